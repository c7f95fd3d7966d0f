"""What `lab.py release` refuses to publish. No kernel runs."""

import nbformat
import pytest
from course import HIDDEN, cell, question, written
from nbformat.v4 import new_code_cell, new_markdown_cell
from support import save

from launcher.process import LabError
from tasks import assignment, markers, submission

TEST = {"grade": True, "locked": True, "points": 1}


@pytest.mark.parametrize(
    "line",
    [
        "// BEGIN HIDDEN TEST",
        "// begin hidden tests",
        "//BEGIN  HIDDEN\tTESTS",
        "// BEGIN\u00a0HIDDEN TESTS",
        "// BEGIN HID\u200bDEN TESTS",
        "// BEGIN_HIDDEN_TESTS",
        "// BeginHiddenTests",
        "// BEGIN HIDEN TESTS",
        "// BEIGN HIDDEN TESTS",
        "// BEG\u0406N HIDDEN TESTS",
        "// BEGIN HIDDEN",
        "// BEGIN TESTS",
        "// START HIDDEN TESTS",
        "// HIDDEN TESTS BEGIN",
        "// --- hidden tests ---",
        "// end of the hidden tests",
        "// Begin: hidden tests, on other seeds",
        "/* begin secret tests */",
        "### Begin Solution",
        "f(); // begin solution",
        "// BEGINSOLUTION",
        "// BEGIN SOLUTON",
        "// BEGIN SOLN",
        "// begin model answer",
        "// END MARKING SCHEME",
    ],
)
def test_a_near_miss_is_refused_with_its_line_and_cure(line):
    (fault,) = markers.faults(cell(f"f();\n{line}\ng();", "a", **TEST))
    assert fault.startswith("line 2: ")
    assert "write exactly BEGIN HIDDEN TESTS and END HIDDEN TESTS" in fault


@pytest.mark.parametrize(
    "made",
    [
        new_code_cell("beginSolution(start, end);\nString s = end + solution;"),
        new_code_cell("// the solution starts at zero\n// The hidden tests use other seeds."),
        new_code_cell("// start the solution from here on\n// end of the tests\n// Solution"),
        new_markdown_cell("## Solution\nBegin your solution with a sketch.\n## Hidden tests"),
        new_markdown_cell("At the end, answer this. Send solutions and answers by Friday."),
    ],
)
def test_prose_and_code_are_no_markers(made):
    assert markers.faults(made) == []


def region(name):
    return f"// BEGIN {name}\n{HIDDEN}\n// END {name}"


@pytest.mark.parametrize(
    ("made", "words"),
    [
        (cell("// BEGIN HIDDEN TESTS\nf();", "a", **TEST), "line 1: .* never closed"),
        (cell("f();\n// END HIDDEN TESTS", "a", **TEST), "line 2: .* has no BEGIN"),
        (cell("f();\n// END SOLUTION", "a"), "has no BEGIN"),
        (cell("// BEGIN SOLUTION\n// END HIDDEN TESTS", "a", solution=True), "has no BEGIN"),
        (cell("// BEGIN SOLUTION\n" + region("SOLUTION"), "a", solution=True), "close that"),
        (cell("/* BEGIN SOLUTION */ 1 /* END SOLUTION */", "a", solution=True), "two markers"),
        (cell(region("SOLUTION"), "a", **TEST), "belongs in an Autograded answer"),
        (cell(region("HIDDEN TESTS"), "a", solution=True), "belongs in a code cell"),
        (written(region("HIDDEN TESTS")), "belongs in a code cell"),
        (written(region("MARK SCHEME")), "belongs in a Manually graded task"),
        (new_code_cell(region("HIDDEN TESTS")), "cell 3, line 1: .* belongs in"),
        (new_code_cell(region("solution").lower()), "cell 3, line 1: .* hides nothing"),
        (new_markdown_cell("Why?\n=== begin mark scheme ==="), "line 2: .* hides nothing"),
    ],
)
def test_a_region_that_is_broken_or_misplaced_is_refused(tmp_path, made, words):
    save(tmp_path / "a.ipynb", *question("twice", 1), made)
    with pytest.raises(LabError, match=words):
        assignment.load_all(tmp_path)


def test_a_source_that_is_out_already_is_still_marked_but_not_shown(tmp_path, capsys):
    answer, test = question("twice", 1)
    test.source = test.source.replace("TESTS", "TEST")
    save(tmp_path / "a.ipynb", answer, test)
    (loaded,) = assignment.load_editions(tmp_path)
    assert "may have given a solution away" in capsys.readouterr().err
    (restored,) = submission.restore(loaded, [])
    assert HIDDEN in restored.source
    assert HIDDEN not in restored.shown


def test_a_test_without_points_is_warned_of_and_a_source_without_any_refused(tmp_path, capsys):
    save(tmp_path / "a.ipynb", *question("twice", 0), *question("square", 1))
    assignment.load_all(tmp_path)
    (warning,) = capsys.readouterr().err.splitlines()
    assert "twice: this test is worth 0 points" in warning
    save(tmp_path / "a.ipynb", *question("twice", 0))
    with pytest.raises(LabError, match="has no points"):
        assignment.load_all(tmp_path)


def test_a_model_answers_picture_and_saved_widgets_stay_behind(tmp_path):
    model, prompt = written("![](attachment:a.png)"), new_markdown_cell("![](attachment:a.png)")
    model.attachments = {"a.png": {"image/png": "secret"}}
    prompt.attachments = {"a.png": {"image/png": "public"}}
    path = save(tmp_path / "a.ipynb", *question("twice", 1), prompt, model)
    source = nbformat.read(path, 4)
    source.metadata.widgets = {"state": "secret"}
    nbformat.write(source, path)
    handout = nbformat.writes(assignment.load_all(tmp_path)[0].handout)
    assert "public" in handout
    assert "secret" not in handout
