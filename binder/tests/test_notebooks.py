import pytest

from launcher import layout
from tasks import notebooks

COMMITTED = [*layout.tutorials(), *sorted(layout.SOURCES.glob("*.ipynb"))]


@pytest.mark.parametrize("path", COMMITTED, ids=lambda path: path.stem)
def test_a_notebook_is_small_and_holds_the_outputs_of_one_clean_run(path):
    assert path.stat().st_size < 1_000_000
    notebook = notebooks.read(path)
    assert notebook.metadata.kernelspec.name == layout.KERNEL_NAME
    code = [cell for cell in notebook.cells if cell.cell_type == "code" and cell.source.strip()]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    assert not any(output.get("name") == "stderr" for cell in code for output in cell.outputs)
