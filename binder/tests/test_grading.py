"""`lab.py grade` on a small assignment and a class of troublemakers."""

import copy
import json
import shutil
import subprocess
import sys

import nbformat
import pytest
from support import lab, save, scores

from launcher import layout
from tasks import assignment, submission
from tasks.grade import as_text

RIGHT = {"twice": "return 2 * x;", "square": "return x * x;"}
HIDDEN = "12345"


def cell(source, name, **flags):
    settings = {"grade": False, "solution": False, "locked": False, "schema_version": 3, **flags}
    made = nbformat.v4.new_code_cell(source, metadata={"nbgrader": {"grade_id": name, **settings}})
    made.id = name
    return made


def answer(name, body):
    return cell(f"int {name}(int x) {{\n{body}\n}}", f"{name}-answer", solution=True)


def question(name, points, expected):
    check = f"""Check.that("{name} of 3", {name}(3) == {expected(3)});
// BEGIN HIDDEN TESTS
Check.that("another {name}", {name}({HIDDEN}) == {expected(int(HIDDEN))});
// END HIDDEN TESTS"""
    return [
        answer(name, f"// BEGIN SOLUTION\n{RIGHT[name]}\n// END SOLUTION"),
        cell(check, name, grade=True, locked=True, points=points),
    ]


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("a course")
    cells = [*question("twice", 1, lambda x: 2 * x), *question("square", 2, lambda x: x * x)]
    save(folder / "source" / "sums.ipynb", *cells)
    return folder


@pytest.fixture(scope="module")
def sums(course):
    return assignment.load_all(course / "source")[0]


def solved(sums, **bodies):
    cells = copy.deepcopy(sums.handout.cells)
    cells[0], cells[2] = (answer(name, body) for name, body in {**RIGHT, **bodies}.items())
    return cells


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture(scope="module")
def graded(course, sums):
    edited = solved(sums, square='System.out.print("<script>alert(1)</script>"); return 9;')
    edited[3].source = "// passes"
    edited[3].metadata.nbgrader.points = 100
    stand_in = "class Check { static void that(String label, boolean holds) {} }"
    submissions = {
        "=1+1": ['String student = "ada";', *solved(sums)],
        "loops": solved(sums, twice="while (true) {}"),
        "exits": solved(sums, twice="System.exit(0); return 0;"),
        "floods": solved(sums, twice='while (true) System.out.println("y".repeat(100_000));'),
        "Zoë, edits": edited,
        "pretends": [stand_in, *sums.handout.cells],
        "misfits": [cell("int twice(byte x) { return 6; }", "twice-answer"), *solved(sums)[1:]],
    }
    for student, cells in submissions.items():
        save(course / "in" / student / "sums.ipynb", *cells)
    save(course / "in" / "misnames" / "sums (1).ipynb", *solved(sums))
    save(course / "in" / "misnames" / "week 1" / "sums.ipynb", *solved(sums))
    (course / "in" / "garbles").mkdir()
    (course / "in" / "garbles" / "sums.ipynb").write_bytes(b"PK\x03\x04\xff")
    before = contents(course / "in")
    options = ["--source", course / "source", "--feedback", course / "out", "--timeout", "10"]
    done = lab("grade", course / "in", *options)
    assert contents(course / "in") == before
    return done


def page(course, student):
    return (course / "out" / student / "sums.html").read_text("utf-8")


def test_each_submission_loses_only_what_it_broke(graded):
    assert {student: marks for (student, _), marks in scores(graded.stdout).items()} == {
        "'=1+1": (3, 3),
        "loops": (2, 3),
        "exits": (2, 3),
        "floods": (2, 3),
        "misfits": (2, 3),
        "Zoë, edits": (1, 3),
        "pretends": (0, 3),
        "garbles": (0, 3),
        "misnames": (0, 3),
    }


def test_the_instructor_and_the_student_are_told_why(graded, course):
    for student, words in {
        "loops": "did not finish in 10 s",
        "exits": "ended the kernel",
        "pretends": "replaces the checks",
        "garbles": "not a Jupyter notebook",
        "misnames": "Nothing was submitted",
        "=1+1": "which is not the folder",
    }.items():
        assert words in page(course, student)
        assert any(student in line and words in line for line in graded.stderr.splitlines())
    assert "sums (1).ipynb" in graded.stderr
    assert "week 1" in graded.stderr


def test_feedback_is_text_and_keeps_the_hidden_tests_hidden(graded, course):
    assert "&lt;script&gt;" in page(course, "Zoë, edits")
    assert "<script" not in page(course, "Zoë, edits")
    assert "incompatible types" in page(course, "misfits")
    assert not any(HIDDEN in path.read_text("utf-8") for path in (course / "out").rglob("*.html"))


@pytest.mark.parametrize("name", ["=A1", "+1", "-1", "@SUM(A1)", "\t=1", " =1"])
def test_a_name_is_never_a_formula(name):
    assert as_text(name) == f"'{name}"


def test_a_source_without_points_is_refused(tmp_path):
    save(tmp_path / "free.ipynb", *question("twice", 0, lambda x: 2 * x))
    assert "has no points" in lab("release", "--source", tmp_path, check=False).stderr


def restored(sums, tmp_path, cells):
    (tmp_path / "sums.ipynb").write_text(json.dumps({"cells": cells}))
    return [each.source for each in submission.restore(sums, tmp_path / "sums.ipynb")]


def test_tests_that_were_deleted_moved_copied_or_retyped_come_back(sums, tmp_path):
    twice, twice_test, square, square_test = solved(sums)
    expected = [
        twice.source,
        sums.source.cells[1].source,
        square.source,
        sums.source.cells[3].source,
    ]
    as_text_cell = {**square_test, "cell_type": "markdown"}
    assert restored(sums, tmp_path, [twice, square]) == expected
    assert restored(sums, tmp_path, [twice_test, twice_test, square, twice]) == expected
    assert restored(sums, tmp_path, [twice, square, as_text_cell]) == expected


def test_helper_cells_keep_their_place_even_without_metadata(sums, tmp_path):
    cells = [{"cell_type": "code", "source": each.source} for each in solved(sums)]
    cells.insert(2, {"cell_type": "code", "source": ["int ", "helper;"]})
    sources = restored(sums, tmp_path, cells)
    assert sources[1:4] == [sums.source.cells[1].source, "int helper;", cells[3]["source"]]
    assert len(sources) == 5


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
def test_what_is_no_notebook_is_refused_with_its_cause(sums, tmp_path, content, cause):
    (tmp_path / "sums.ipynb").write_bytes(content)
    with pytest.raises(submission.UnreadableError, match=f"not a Jupyter notebook: .*{cause}"):
        submission.restore(sums, tmp_path / "sums.ipynb")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_notebook_that_a_windows_editor_saved_is_read(sums, tmp_path, encoding):
    cells = solved(sums, twice="return 2 * x; // γ")
    content = json.dumps({"cells": cells}, indent=1, ensure_ascii=False)
    (tmp_path / "sums.ipynb").write_text(content, encoding, newline="\r\n")
    assert submission.restore(sums, tmp_path / "sums.ipynb")[0].source == cells[0].source


def test_nbgraders_own_commands_give_the_same_marks(course, sums, tmp_path):
    shutil.copytree(course / "source", tmp_path / "source" / "week1")
    shutil.copy(layout.BINDER / "nbgrader_config.py", tmp_path)
    save(tmp_path / "submitted" / "ada" / "week1" / "sums.ipynb", *solved(sums, square="return 9;"))
    for command in (["generate_assignment", "week1"], ["autograde", "week1"], ["export"]):
        subprocess.run([sys.executable, "-m", "nbgrader", *command], cwd=tmp_path, check=True)
    assert (tmp_path / "grades.csv").read_text().strip().endswith(",1.0,3.0")
    released = nbformat.read(tmp_path / "release" / "week1" / "sums.ipynb", as_version=4)
    assert [c.source for c in released.cells] == [c.source for c in sums.handout.cells]
