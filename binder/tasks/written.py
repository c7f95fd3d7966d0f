"""Written answers go out in a sheet, and come back with an instructor's marks."""

from dataclasses import dataclass, field
from pathlib import Path

from launcher.process import LabError
from tasks import sheet
from tasks.collect import Work
from tasks.roster import Student, folded

_COLUMNS = ("student", "assignment", "question", "points", "max_points", "comment", "answer")
_NEEDED = _COLUMNS[:4]
_CELL_LIMIT = 30_000  # characters; a cell of Excel holds 32,767


@dataclass(frozen=True)
class Mark:
    """The mark of one written answer. `points` is None until it has been given."""

    question: str
    points: float | None
    most: float
    comment: str = ""


@dataclass
class Marks:
    """An instructor's sheet. It may say that a question is worth other than its source does."""

    given: dict[tuple[str, str, str], tuple[float | None, str]] = field(default_factory=dict)
    worth: dict[tuple[str, str], float] = field(default_factory=dict)

    def of(self, work: Work) -> list[Mark]:
        """One mark for each written question of the assignment."""
        marks = []
        for question, most in work.assignment.written.items():
            key = (work.assignment.name, question)
            points, comment = self.given.get((work.student.label, *key), (None, ""))
            marks.append(Mark(question, points, self.worth.get(key, most), comment))
        return marks


def write_answers(path: Path, works: list[Work], marks: Marks) -> int:
    """Write the sheet, a question at a time, with any marks so far. Return the number of rows."""
    if path.exists():
        raise LabError(f"{path} exists, and may hold your marks: give --answers a new name.")
    rows = [
        (
            work.student.label,
            work.assignment.name,
            mark.question,
            "" if mark.points is None else f"{mark.points:g}",
            f"{mark.most:g}",
            mark.comment,
            _answer(work, mark.question),
        )
        for work in works
        if work.cells
        for mark in marks.of(work)
    ]
    rows.sort(key=lambda row: row[1:3])
    sheet.write(path, [_COLUMNS, *rows], "utf-8-sig")  # Without its mark, Excel misreads UTF-8.
    return len(rows)


def _answer(work: Work, question: str) -> str:
    text = "\n".join(cell.source for cell in work.cells if cell.question == question)
    return text if len(text) <= _CELL_LIMIT else f"{text[:_CELL_LIMIT]}\n[The notebook has more]"


def read_marks(path: Path, works: list[Work]) -> Marks:
    """The marks in the sheet. One that fits no student or question is an error, and never lost."""
    table = sheet.read(
        path,
        lambda row: set(_NEEDED) <= set(map(str.casefold, row)),
        f"a sheet of marks, with the columns {', '.join(_NEEDED)}: make one with --answers",
    )
    names = [folded(name) for name in table.header]
    for name in _COLUMNS:
        if names.count(folded(name)) > 1:
            raise LabError(f"{path} has two columns named {name}: keep one.")
    marks = Marks()
    for line, cells in table.rows.items():
        by_name = dict(zip(names, cells, strict=True))
        row = {name: by_name.get(folded(name), "") for name in _COLUMNS}
        if row["points"] or row["comment"]:
            try:
                _add(marks, row, works)
            except ValueError as error:
                raise table.error(line, str(error)) from None
    return marks


def _add(marks: Marks, row: dict[str, str], works: list[Work]) -> None:
    if not row["student"] or not row["assignment"]:
        raise ValueError("it names no student, or no assignment: fill that in or delete the row.")
    work = _work(row["student"], row["assignment"], works)
    questions = work.assignment.written
    question = next((q for q in questions if q.casefold() == row["question"].casefold()), None)
    if question is None:
        known = ", ".join(questions) or "none"
        raise ValueError(f'"{row["question"]}" is not a written question. There are: {known}.')
    key = (work.assignment.name, question)
    most = sheet.number(row["max_points"]) if row["max_points"] else questions[question]
    if most is None:
        raise ValueError(f'max_points is "{row["max_points"]}": give a number.')
    if marks.worth.setdefault(key, most) != most:
        raise ValueError(
            f"{question} is out of {most:g} here, and out of {marks.worth[key]:g} above: give all"
            " its rows the same max_points."
        )
    points = sheet.number(row["points"])
    if row["points"] and (points is None or points > most):
        raise ValueError(
            f'points is "{row["points"]}": give a number from 0 to max_points, which is {most:g}.'
        )
    if (work.student.label, *key) in marks.given:
        raise ValueError(f"{work.student.label} has a mark for {question} above: keep one.")
    marks.given[(work.student.label, *key)] = (points, row["comment"])


def _work(student: str, assignment: str, works: list[Work]) -> Work:
    same = [work for work in works if work.assignment.name.casefold() == assignment.casefold()]
    if not same:
        known = ", ".join(sorted({work.assignment.name for work in works}))
        raise ValueError(f'"{assignment}" is not being marked, only {known}.')
    found = [work for work in same if work.student.label == student]
    found = found or [work for work in same if _may_be(work.student, student)]
    if len(found) > 1:
        raise ValueError(f'"{student}" may be {" or ".join(w.student.label for w in found)}.')
    if not found:
        raise ValueError(f'no student is called "{student}": use the name that --answers writes.')
    return found[0]


def _may_be(student: Student, name: str) -> bool:
    """A spreadsheet turns the id 007 into 7."""
    known = (student.name, f"{student.name}_{student.id}", student.id)
    return name.casefold().lstrip("0") in [n.casefold().lstrip("0") for n in known if n]
