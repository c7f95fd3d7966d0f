import html
import re
import shutil

import pytest
from support import lab, scores

from launcher import layout
from tasks import assignment, release

ASSIGNMENTS = assignment.load_all(layout.SOURCES)
each_assignment = pytest.mark.parametrize("each", ASSIGNMENTS, ids=lambda each: each.name)


def secrets(each):
    """The longer lines of the solutions and the hidden tests."""
    regions = [
        region
        for cell in each.source.cells
        for region in re.findall(r"BEGIN (?:SOLUTION|HIDDEN TESTS)(.*?)// END", cell.source, re.S)
    ]
    assert regions
    lines = {line.strip() for region in regions for line in region.splitlines()}
    # A hidden test repeats the visible one's call of the answer, on lines that start with "in".
    return {line for line in lines if len(line) > 30 and not line.startswith(("in ->", "in."))}


@pytest.fixture(scope="module")
def marked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    for student, origin in (("solution", layout.SOURCES), ("handout", layout.HANDOUTS)):
        (folder / "in" / student).mkdir(parents=True)
        for each in ASSIGNMENTS:
            shutil.copy(origin / f"{each.name}.ipynb", folder / "in" / student)
    done = lab("grade", folder / "in", "--feedback", folder / "out")
    return scores(done.stdout), folder / "out"


def test_the_handouts_are_those_of_the_sources():
    assert not release.stale_handouts(layout.SOURCES, layout.HANDOUTS), "Run lab.py release."
    assert {path.stem for path in layout.HANDOUTS.glob("*.ipynb")} == {a.name for a in ASSIGNMENTS}


def test_a_changed_source_makes_its_handout_stale(tmp_path):
    source = layout.SOURCES / f"{ASSIGNMENTS[0].name}.ipynb"
    changed = source.read_text("utf-8").replace("# Assignment", "# Homework")
    (tmp_path / source.name).write_text(changed, "utf-8")
    assert list(release.stale_handouts(tmp_path, layout.HANDOUTS)) == [
        layout.HANDOUTS / source.name
    ]


@each_assignment
def test_the_solution_earns_full_marks_and_the_handout_none(marked, each):
    assert each.max_score > 0
    assert marked[0]["solution", each.name] == (each.max_score, each.max_score)
    assert marked[0]["handout", each.name] == (0, each.max_score)


@each_assignment
def test_neither_the_handout_nor_the_feedback_gives_anything_away(marked, each):
    page = html.unescape((marked[1] / "handout" / f"{each.name}.html").read_text("utf-8"))
    handout = "\n".join(cell.source for cell in each.handout.cells)
    assert [line for line in secrets(each) if line in handout or line in page] == []
    assert not any(cell.get("outputs") for cell in each.handout.cells)
    # The stubs compile, so each check gets as far as saying what is missing.
    assert "not answered yet" in page
    assert "cannot find symbol" not in page
