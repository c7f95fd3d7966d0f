import itertools
import re
import unicodedata

import pytest

from launcher import layout
from tasks import notebooks

COMMITTED = [*layout.tutorials(), *sorted(layout.SOURCES.glob("*.ipynb"))]
# An earlier edition of an assignment is kept only to mark the handouts that were made from it.
UNREAD = {".ipynb_checkpoints", "earlier"}
ALL = sorted(path for path in layout.NOTEBOOKS.rglob("*.ipynb") if path.parent.name not in UNREAD)
each_notebook = pytest.mark.parametrize(
    "path", ALL, ids=lambda path: path.relative_to(layout.NOTEBOOKS).as_posix()
)

# In a window of 1200 pixels with the file browser open, JupyterLab's editor is 766 pixels wide and
# shows 96 characters. The rest is for a scroll bar, line numbers and wider fonts.
MOST_COLUMNS = 88
# A call with just numbers, four or more. Arrays, shapes and indices are such runs anyway.
BARE_NUMBERS = re.compile(r"\b(\w+)\(\s*-?[\d.]+(?:\s*,\s*-?[\d.][\d.e-]*){3,}\s*\)")
ARRAYS = {"matrix", "vector", "diagonal", "of", "createFromArray", "reshape", "gaussian", "block"}


def sources(path, kind):
    return [cell.source for cell in notebooks.read(path).cells if cell.cell_type == kind]


def columns(line):
    """A hat or a tilde stands over its letter, and takes no room."""
    return sum(not unicodedata.combining(character) for character in line.expandtabs(4))


@pytest.mark.parametrize("path", COMMITTED, ids=lambda path: path.stem)
def test_a_notebook_is_small_and_holds_the_outputs_of_one_clean_run(path):
    assert path.stat().st_size < 1_000_000
    notebook = notebooks.read(path)
    assert notebook.metadata.kernelspec.name == layout.KERNEL_NAME
    code = [cell for cell in notebook.cells if cell.cell_type == "code" and cell.source.strip()]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    assert not any(output.get("name") == "stderr" for cell in code for output in cell.outputs)


@each_notebook
def test_the_code_fits_a_window_of_1200_pixels(path):
    prose = "\n".join(sources(path, "markdown"))
    samples = re.findall(r"^```\w*\n(.*?)^```", prose, re.MULTILINE | re.DOTALL)
    lines = "\n".join(sources(path, "code") + samples).splitlines()
    assert [line for line in lines if columns(line) > MOST_COLUMNS] == []


@each_notebook
def test_no_call_is_a_bare_run_of_numbers(path):
    calls = BARE_NUMBERS.finditer("\n".join(sources(path, "code")))
    assert [call[0] for call in calls if call[1] not in ARRAYS] == []


@pytest.mark.parametrize("path", sorted(layout.NOTEBOOKS.glob("*.ipynb")), ids=lambda p: p.stem)
def test_run_all_does_not_land_on_the_answers(path):
    cells = notebooks.read(path).cells
    after = itertools.dropwhile(lambda cell: "## Exercises" not in cell.source, cells)
    for cell in (cell for cell in after if cell.cell_type == "code"):
        assert cell.metadata.jupyter.source_hidden
        for output in cell.outputs:
            assert re.fullmatch(r"(✓ the answer to exercise \d\n)+", output.text)


@pytest.mark.parametrize("path", layout.tutorials(), ids=lambda path: path.stem)
def test_a_tutorials_links_and_pictures_lead_to_files(path):
    prose = "\n".join(sources(path, "markdown"))
    prose = re.sub(r"```.*?```|`.*?`|\$\$.*?\$\$|\$.*?\$", "", prose, flags=re.DOTALL)
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", prose)
    assert [target for target in targets if not (path.parent / target).exists()] == []
