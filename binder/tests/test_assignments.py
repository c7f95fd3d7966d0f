import contextlib
import dataclasses
import html
import re
import shutil

import pytest
from support import RELEASES, release_and_name, released, text

from launcher import layout
from tasks import assignment, feedback, marking, release, written
from tasks.collect import collect
from tasks.kernel import Kernel

EDITIONS = assignment.load_editions(layout.SOURCES)
ASSIGNMENTS = [each for each in EDITIONS if not each.is_earlier]
RELEASED = released("assignments/*.ipynb", layout.SOURCES.glob("*.ipynb"))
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
def course_kernel():
    """One kernel marks all. That no source needs another's cells is shown by its saved run."""
    with Kernel(layout.SOURCES) as kernel:
        kernel.warm_up()
        yield kernel


def mark_file(path, folder, is_secret=False, editions=EDITIONS):
    """With nothing kept secret, one run serves for both the marks and the outputs."""
    (folder / "ada").mkdir()
    shutil.copy(path, folder / "ada")
    (work,) = collect(folder, editions)
    if not is_secret:
        work.cells[:] = [dataclasses.replace(cell, shown=cell.source) for cell in work.cells]
    return marking.mark(work, [], 120)


@pytest.fixture
def mark(course_kernel, tmp_path, monkeypatch):
    monkeypatch.setattr(marking, "Kernel", lambda _: contextlib.nullcontext(course_kernel))
    return lambda path, **how: mark_file(path, tmp_path, **how)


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
def test_a_handout_holds_no_solution_and_no_output(each):
    handout = "\n".join(cell.source for cell in each.handout.cells)
    assert [line for line in secrets(each) if line in handout] == []
    assert not any(cell.get("outputs") for cell in each.handout.cells)


def earns_full_marks(marked, each):
    outputs = [output for outcome in marked.outcomes for output in outcome.outputs]
    assert text(output for output in outputs if output.output_type == "error") == ""
    assert marked.assignment is each
    assert marked.score == 20


# In a kernel of its own: the two editions' methods would overload each other.
@pytest.mark.slow
def test_the_released_edition_of_assignment_2_still_earns_full_marks(tmp_path):
    (earlier,) = (each for each in EDITIONS if each.is_earlier)
    earns_full_marks(mark_file(earlier.folder / "a2-gain-updates.ipynb", tmp_path), earlier)


@pytest.mark.slow
@each_assignment
def test_a_handout_earns_nothing_and_its_feedback_gives_nothing_away(mark, each):
    marked = mark(layout.HANDOUTS / f"{each.name}.ipynb", is_secret=True)
    assert (marked.score, marked.max_score) == (0, 20)
    page = html.unescape(feedback.page(marked))
    assert [line for line in secrets(each) if line in page] == []
    # The stubs compile, so each check gets as far as saying what is missing.
    assert all("not answered yet" in text(o.outputs) for o in marked.outcomes if o.test)


@pytest.mark.slow
@each_assignment
def test_a_solution_earns_full_marks(mark, each):
    earns_full_marks(mark(each.folder / f"{each.name}.ipynb"), each)


@pytest.mark.slow
@pytest.mark.parametrize("path", RELEASED, ids=release_and_name)
def test_a_released_source_still_loads_and_its_solution_earns_full_marks(mark, path, tmp_path):
    own = assignment.load_editions(path.parent)
    earns_full_marks(mark(path, editions=own), next(each for each in own if each.name == path.stem))
    (today,) = collect(tmp_path, EDITIONS)
    assert today.assignment is next(each for each in ASSIGNMENTS if each.name == path.stem)


WRONG_FLIGHTS = [
    ("return states;", "return states.subList(1, t.length);", "the start included"),
    ("return states;", "states.set(0, states.get(1)); return states;", "is not the start"),
    ("omega[j],", "omega[j - 1],", "with no report"),
    ("t[j] - t[j - 1], gyro", "0.5, gyro", "with no report"),
    ("- 1], gyro)", "- 1], new Gyro(2e-3, 2.6e-3, 30))", "use the gyro"),
    ("isTrusted ? correct(x, Y[j], N) : x", "x", "after a good report"),
    ("16.27", "11.34", "NIS over 16.27"),
    ("16.27", "22", "NIS over 16.27"),
]


@pytest.mark.slow
def test_a_wrong_flight_is_told_its_fault(course_kernel):
    (a6,) = (each for each in ASSIGNMENTS if each.name.startswith("a6"))
    cells = {cell.id: cell.source for cell in a6.source.cells if cell.cell_type == "code"}
    helpers, check, _ = re.split(r'(Exercise.named\("flight"\).*)', cells["nees-test"], maxsplit=1)
    answers = [source for name, source in cells.items() if name.endswith("-answer")]
    assert "✓" in text(
        course_kernel.run("\n".join([cells["records"], *answers, helpers, check]), 120)
    )
    for right, wrong, words in WRONG_FLIGHTS:
        fly = cells["fly-answer"].replace(right, wrong)
        assert words in text(course_kernel.run(f"{fly}\n{check}", 120)), wrong


def test_released_handouts_are_known_and_their_sheet_of_marks_is_read_whole(tmp_path):
    shutil.copytree(RELEASES / "0.2.0" / "handouts", tmp_path / "ada")
    works = collect(tmp_path, EDITIONS)
    assert sorted(work.assignment.name for work in works) == sorted(
        path.stem for path in (tmp_path / "ada").iterdir()
    )
    marks = written.read_marks(RELEASES / "0.2.0" / "marks.csv", works)
    given = [(m.points, m.most, m.comment) for work in works for m in marks.of(work)]
    assert given == [(1.5, 2, "Good, but γ?")] * 12


@pytest.mark.slow
@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("byHelper(v)", "your answer calls Vector3D"),
        ("byLambda.apply(v)", "your answer calls Vector3D"),
        ("SO3.hat(v).mul(0).add(madeOutside)", "Expected:"),
        ("matmul(v, v.sum())", "your method borrowed threw IllegalArgumentException"),
    ],
)
def test_a_check_sees_into_the_methods_of_a_notebook(course_kernel, body, words):
    code = f"""
        INDArray byHelper(INDArray v) {{
            var e = new org.apache.commons.math3.geometry.euclidean.threed.Vector3D(1, 0, 0);
            return SO3.identity().mul(e.getNorm());
        }}
        java.util.function.UnaryOperator<INDArray> byLambda = v -> byHelper(v);
        var madeOutside = byHelper(null);
        INDArray borrowed(INDArray v) {{ return {body}; }}
        Exercise.named("exp").check(1, 2, in -> borrowed(in.get("v")));"""
    assert words in text(course_kernel.run(code, 120))
