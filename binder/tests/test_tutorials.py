"""Every tutorial runs in a fresh kernel, with the checks in it."""

import nbformat
import pytest
from support import RELEASES, code, within

from launcher import layout
from tasks import notebooks, run

pytestmark = pytest.mark.slow

RELEASED = [code(path) for path in sorted(RELEASES.glob("*/*.ipynb"))]


@pytest.mark.parametrize("path", layout.tutorials(), ids=lambda path: path.stem)
def test_a_tutorial_runs_and_so_do_its_released_endings(path):
    cells = code(path)
    endings = [last for *body, last in RELEASED if within(body, cells) and last not in cells]
    notebook = notebooks.read(path)
    notebook.cells += [nbformat.v4.new_code_cell(source) for source in endings]
    assert run.execute(notebook, path.parent) is None
