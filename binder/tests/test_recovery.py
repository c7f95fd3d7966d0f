"""Answers that have left their cells. No kernel runs."""

import copy

import pytest
from course import cell, notebook, question
from nbformat.v4 import new_markdown_cell
from support import RELEASES, save

from launcher import layout
from tasks import assignment, notebooks, submission

RIGHT = "int twice(int x) { return 2 * x; }"
WRONG = "int twice(int x) { return 6; }"
STUDENT, ANSWER, CHECK, ASK, WHY, ASK_AGAIN, HOW, TASK, END = range(9)


@pytest.fixture(scope="module")
def quiz(tmp_path_factory):
    def given(text, name, **flags):
        return cell(text, name, new_markdown_cell, **(flags or {"locked": True}))

    answer, check = question("twice", 1)
    check.source = f"println(student);\n{check.source}"
    path = save(
        tmp_path_factory.mktemp("source") / "quiz.ipynb",
        cell('String student = "your-id";', "student"),
        answer,
        check,
        given("Why is it so?", "ask"),
        given("Model.", "why", grade=True, solution=True, points=1),
        given("And how?", "ask-again"),
        given("Model.", "how", grade=True, solution=True, points=1),
        given("Draw it.", "task", task=True, locked=True, points=1),
        given("Hand it in.", "end"),
    )
    return assignment.load_all(path.parent)[0]


@pytest.fixture
def cells(quiz):
    made = copy.deepcopy(quiz.handout.cells)
    made[ANSWER].source, made[WHY].source, made[HOW].source = RIGHT, "Because.", "Thus."
    return made


def text(source):
    return {"cell_type": "markdown", "source": source}


def copy_of(original, source, **changes):
    return {**original, "id": "copy", "source": source, **changes}


def restored(source, cells):
    """The student's code above the check, the written answers, and the remarks."""
    notes, answers = [], {}
    made = submission.restore(source, submission.read(notebook(*cells)), notes)
    for each in made:
        answers.setdefault(each.question, []).append(each.source)
    above = made[: [each.by_student for each in made].index(False)]
    return [each.source for each in above if each.is_code], answers, " ".join(notes)


def test_a_sound_notebook_gets_no_remark_even_without_its_metadata(quiz, cells):
    code, answers, notes = restored(quiz, cells)
    assert (code[-1], answers["why"], answers["how"], notes) == (RIGHT, ["Because."], ["Thus."], "")
    bare = [{"cell_type": each.cell_type, "source": f"{each.source}\r\n"} for each in cells]
    code, answers, _ = restored(quiz, bare)
    assert [code[-1], *answers["why"], *answers["how"]] == [bare[i]["source"] for i in (1, 4, 6)]


def test_no_handout_or_source_of_any_release_gets_a_remark():
    editions = assignment.load_editions(layout.SOURCES)
    for path in sorted(RELEASES.glob("*/*/a?-*.ipynb")):
        source = next(each for each in editions if each.name == path.stem)
        assert restored(source, notebooks.read(path).cells)[2] == "", path


CODE_SLIPS = {
    "stub copied below": lambda c, stub: c.insert(CHECK, copy_of(c[ANSWER], stub)),
    "stub copied to the end": lambda c, stub: c.append(copy_of(c[ANSWER], stub)),
    "wrong copy at the end": lambda c, _: c.append(copy_of(c[ANSWER], WRONG)),
    "wrong copy above": lambda c, _: c.insert(ANSWER, copy_of(c[ANSWER], WRONG)),
    "copy switched off": lambda c, _: c.insert(
        CHECK, copy_of(c[ANSWER], WRONG, cell_type="markdown")
    ),
    "older copy below": lambda c, _: (
        c[ANSWER].update(execution_count=7),
        c[CHECK].update(execution_count=8),
        c.insert(CHECK, copy_of(c[ANSWER], WRONG, execution_count=2)),
    ),
    "markdown": lambda c, _: c[ANSWER].update(cell_type="markdown"),
    "raw in fences": lambda c, _: c[ANSWER].update(cell_type="raw", source=f"```\n{RIGHT}\n```"),
    "new text cell": lambda c, stub: (c[ANSWER].update(source=stub), c.append(text(RIGHT))),
    "retyped above the stub": lambda c, stub: (c[ANSWER].update(source=stub), c.insert(1, RIGHT)),
    "retyped at the end": lambda c, stub: (c[ANSWER].update(source=stub), c.append(RIGHT)),
    "merged into the check": lambda c, _: (
        c[CHECK].update(source=f"{RIGHT}\n\n{c[CHECK].source}"),
        c.pop(ANSWER),
    ),
}


@pytest.mark.parametrize("slip", CODE_SLIPS)
def test_the_answer_is_the_last_to_run_before_its_check(quiz, cells, slip):
    CODE_SLIPS[slip](cells, quiz.handout.cells[ANSWER].source)
    code, answers, notes = restored(quiz, cells)
    assert code[-1].strip() == RIGHT
    assert "twice" in notes
    assert (answers["why"], answers["how"]) == (["Because."], ["Thus."])


def test_a_helper_moves_up_only_if_the_students_own_check_saw_it(quiz, cells):
    helper = {"cell_type": "code", "source": "int two() { return 2; }"}
    cells[ANSWER].source = "int twice(int x) { return two() * x; }"
    code, _, notes = restored(quiz, [*cells, helper])
    assert helper["source"] not in code
    assert "two is below the check" in notes
    cells[CHECK].execution_count = 5
    code, _, notes = restored(quiz, [*cells, {**helper, "execution_count": 4}])
    assert code[-2:] == [helper["source"], cells[ANSWER].source]


def test_given_code_comes_back_unless_the_student_has_their_own(quiz, cells):
    own = 'String student = "ada";'
    assert restored(quiz, cells[1:])[0] == [cells[STUDENT].source, RIGHT]
    assert restored(quiz, [own, *cells[1:]])[0] == [own, RIGHT]
    cells[STUDENT].update(cell_type="markdown", source=own)
    assert restored(quiz, cells)[0] == [own, RIGHT]


MINE = "It is my view."
TEXT_SLIPS = {
    "lost its id": lambda c: c.__setitem__(HOW, text(MINE)),
    "retyped below": lambda c: c.insert(HOW + 1, text(MINE)),
    "retyped above": lambda c: c.insert(HOW, text(MINE)),
    "in a code cell": lambda c: c.insert(HOW + 1, MINE),
    "in a copy": lambda c: c.append(copy_of(c[HOW], MINE)),
    "in a copy of another": lambda c: c.__setitem__(HOW, copy_of(c[WHY], MINE)),
    "after the question": lambda c: c[ASK_AGAIN].update(source=f"And how? {MINE}"),
    "over the question": lambda c: c[ASK_AGAIN].update(source=MINE),
}


@pytest.mark.parametrize("slip", TEXT_SLIPS)
def test_a_written_answer_is_found_outside_its_cell(quiz, cells, slip):
    cells[HOW] = copy.deepcopy(quiz.handout.cells[HOW])
    TEXT_SLIPS[slip](cells)
    _, answers, notes = restored(quiz, cells)
    assert (answers["why"], answers["how"]) == (["Because."], [MINE])
    assert notes == "The answer to “how” was taken from outside its own cell."


def test_a_second_cell_continues_an_answer_and_a_task_gets_what_follows_it(quiz, cells):
    cells[END:END] = [text("See this."), "plot();"]
    cells.insert(WHY + 1, text("![](attachment:a.png)"))
    _, answers, notes = restored(quiz, cells)
    assert answers["why"] == ["Because.", "![](attachment:a.png)"]
    assert answers["task"] == ["See this.", "plot();"]
    assert "“why” has a picture" in notes


def test_what_cannot_be_placed_is_told(quiz, cells):
    del cells[WHY], cells[ANSWER]
    _, answers, notes = restored(quiz, [*cells, text(MINE)])
    assert answers["why"] == [f"[Found after “end”, and may be no answer]\n{MINE}"]
    assert answers["how"] == ["Thus."]
    for words in ("found for “twice-answer”", "found for “why”", "Text after “end” belongs"):
        assert words in notes
