"""`lab.py grade` on a small assignment and a class of troublemakers."""

import contextlib
import copy
import json
import os
import shutil
import subprocess
import sys
from types import SimpleNamespace

import nbformat
import pytest
from course import HIDDEN, cell, notebook, solved, write_sums, zipped
from support import BRIEF, lab, save, scores

from launcher import layout
from tasks import assignment, marking, submission
from tasks.collect import Work
from tasks.roster import Student


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    return tmp_path_factory.mktemp("a course")


@pytest.fixture(scope="module")
def sums(course):
    return write_sums(course / "source")


@pytest.fixture(scope="module")
def graded(course, sums):
    """One run serves all the tests, and one student has several faults, since kernels are slow."""
    stuck = solved(
        sums,
        twice="while (true) {}",
        square="System.exit(0); return 0;",
        next='while (true) System.out.println("y".repeat(100_000));',
    )
    sly = solved(sums, square='System.out.print("<script>" + x); return 9;')
    sly[0] = cell("int twice(byte x) { return 6; }", "twice-answer")
    sly[3].source = "// passes"
    sly[3].metadata.nbgrader.points = 100
    sly[4] = copy.deepcopy(sums.handout.cells[4])
    sly[6].source = 'int minus(int x) { seen += " " + x; display(seen); return -x; }'
    sly[-1:-1] = ["println(seen);"]
    sly.insert(0, 'String seen = "";')
    sly.insert(0, "class Check { static void that(String label, boolean holds) {} }")
    untidy = solved(sums, next='System.err.println("x is " + x); return x + 1;')
    untidy[2].cell_type = "markdown"
    untidy.insert(1, {**sums.handout.cells[0], "id": "copy"})
    download = zipped(
        course / "submissions.zip",
        {
            "=1_LATE_11_901_sums (1).ipynb": notebook(*untidy),
            "stuck_12_902_sums-2.ipynb": notebook(*stuck),
            "zoë_13_903_my work.ipynb": notebook(*sly),
            "garbles_14_904_sums.ipynb": b"PK\x03\x04\xff",
            "prints_15_905_sums.pdf": b"%PDF",
        },
    )
    marks = "student,assignment,question,points,comment\n'=1,sums,why,1.5,<b>Nearly</b>\n"
    (course / "marks.csv").write_text(marks)
    options = ["--source", course / "source", "--feedback", course / "out", "--timeout", "10"]
    options += ["--marks", course / "marks.csv", "--canvas", course / "canvas.csv"]
    return lab("grade", download, *options, **BRIEF)


def page(course, student):
    return (course / "out" / student / "sums.html").read_text("utf-8")


@pytest.mark.slow
def test_each_submission_loses_only_what_it_broke(graded, course):
    assert {student: marks for (student, _), marks in scores(graded.stdout).items()} == {
        "'=1": (16.5, 17),
        "stuck": (8, 17),
        "zoë": (8, 17),
        "garbles": (0, 17),
        "prints": (0, 17),
    }
    assert (course / "canvas.csv").read_text("utf-8").splitlines()[1:4] == [
        "Points Possible,,,,,17",
        "'=1,11,,,,16.5",
        "garbles,14,,,,0",
    ]


@pytest.mark.slow
def test_the_instructor_and_the_student_are_told_why(graded, course):
    for student, words in [
        ("=1", "Took =1_LATE_11_901_sums (1).ipynb"),
        ("=1", "2 versions"),
        ("=1", "“square-answer” was in a text cell"),
        ("stuck", "did not finish in 10 s"),
        ("stuck", "ended the kernel"),
        ("stuck", "No mark has been given yet for why"),
        ("zoë", "replaces the checks"),
        ("garbles", "not a Jupyter notebook"),
        ("prints", "Nothing was submitted"),
    ]:
        assert words in page(course, student)
        assert any(student in line and words in line for line in graded.stderr.splitlines())


@pytest.mark.slow
def test_feedback_is_text_and_keeps_the_hidden_tests_hidden(graded, course):
    assert "&lt;script&gt;" in page(course, "zoë")
    assert "<script" not in page(course, "zoë")
    assert "1.5 / 2<td>&lt;b&gt;Nearly" in page(course, "=1")
    assert "incompatible types" in page(course, "zoë")
    assert "0 / 2<td>Your answer passes what you can see, but fails" in page(course, "zoë")
    assert "square fails a hidden check" in graded.stderr
    assert str(int(HIDDEN) ** 2) not in page(course, "zoë").replace(",", "")
    assert not any(HIDDEN in path.read_text("utf-8") for path in (course / "out").rglob("*.html"))


@pytest.mark.parametrize(
    ("check", "output", "result"),
    [
        ("f();", {"name": "stderr", "text": "debug"}, (1, "Passed")),
        ('if (!f()) System.err.println("no");', {"name": "stderr", "text": "no"}, (0, "stderr")),
        ("if (!f()) no();", {"name": "stderr", "text": "no"}, (0, "stderr")),
        ("f()", {"data": {"text/plain": "0.5"}}, (0.5, "gave these points")),
        ("f()", {"data": {"text/plain": "7"}}, (0, "cannot be its points")),
    ],
)
def test_every_score_has_its_reason(sums, monkeypatch, check, output, result):
    made = nbformat.v4.new_output("stream" if "name" in output else "execute_result", **output)
    kernel = SimpleNamespace(warm_up=lambda: None, run=lambda *_: [made])
    monkeypatch.setattr(marking, "Kernel", lambda _: contextlib.nullcontext(kernel))
    given = [
        cell('void no() { System.err.print("no"); }', "no"),
        cell(check, "f", grade=True, points=1),
    ]
    cells = [submission.Cell(each.source, each.source, True, each, False) for each in given]
    outcome = marking.mark(Work(Student("ada", "", "", "ada"), sums, cells, []), [], 1).outcomes[1]
    assert outcome.score == result[0]
    assert result[1] in outcome.reason


def restored(sums, cells):
    submitted = submission.read(json.dumps({"cells": cells}).encode())
    return [each.source for each in submission.restore(sums, submitted)]


def test_tests_that_were_deleted_moved_copied_or_retyped_come_back(sums):
    twice, twice_test, square, square_test, *_ = solved(sums)
    tests = [each.source for each in sums.source.cells if assignment.is_test(each)]
    expected = [twice.source, tests[0], square.source, *tests[1:]]
    assert restored(sums, [twice, square]) == expected
    assert restored(sums, [twice_test, twice_test, square, twice]) == expected
    assert restored(sums, [twice, square, {**square_test, "cell_type": "markdown"}]) == expected


def test_helper_cells_keep_their_place_even_without_metadata(sums):
    cells = [{"cell_type": "code", "source": each.source} for each in solved(sums)[:8]]
    cells.insert(2, {"cell_type": "code", "source": ["int ", "helper;"]})
    sources = restored(sums, cells)
    assert sources[1:4] == [sums.source.cells[1].source, "int helper;", cells[3]["source"]]
    assert len(sources) == 9


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b" ", "it is empty"),
        (b'{"cells":\n["\xe9"]}', "line 2 is not in UTF-8"),
        (b'{\n"cells": [\n,]}', "breaks at line 3"),
        (b"[]", "no list of"),
        (b'{"cells": [3]}', "no list of"),
        (b'{"cells": [{"cell_type": "CODE", "source": ""}]}', "no list of"),
        pytest.param(b"[" * 10**5, "no list of", id="deep"),
    ],
)
def test_what_is_no_notebook_is_refused_with_its_cause(content, cause):
    with pytest.raises(submission.UnreadableError, match=f"not a Jupyter notebook: .*{cause}"):
        submission.read(content)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_notebook_that_a_windows_editor_saved_is_read(sums, encoding):
    cells = solved(sums, twice="return 2 * x; // γ")
    content = json.dumps({"cells": cells}, indent=1, ensure_ascii=False).replace("\n", "\r\n")
    assert submission.read(content.encode(encoding))[0].source == cells[0].source


@pytest.mark.slow
def test_nbgraders_own_commands_give_the_same_marks(course, sums, tmp_path):
    shutil.copytree(course / "source", tmp_path / "source" / "week1")
    shutil.copy(layout.BINDER / "nbgrader_config.py", tmp_path)
    save(tmp_path / "submitted" / "ada" / "week1" / "sums.ipynb", *solved(sums, square="return 9;"))
    for command in (["generate_assignment", "week1"], ["autograde", "week1"], ["export"]):
        subprocess.run(
            [sys.executable, "-m", "nbgrader", *command],
            cwd=tmp_path,
            env=os.environ | BRIEF,
            check=True,
        )
    assert (tmp_path / "grades.csv").read_text().strip().endswith(",13.0,17.0")
    released = nbformat.read(tmp_path / "release" / "week1" / "sums.ipynb", as_version=4)
    assert [c.source for c in released.cells] == [c.source for c in sums.handout.cells]
