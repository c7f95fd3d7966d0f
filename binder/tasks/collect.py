"""Choosing the file to mark, for each student and assignment."""

import re
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from launcher.process import LabError, say
from tasks import archive, roster, submission
from tasks.archive import File
from tasks.assignment import Assignment
from tasks.roster import Student, folded
from tasks.submission import Cell

# What a browser, Canvas and Jupyter add to the name of a second copy: " (1)", "-2" and "-Copy1".
_COPY = re.compile(r"(?:\(|-|-Copy)(\d{1,3})\)?(?=\.ipynb|$|[ (-])", re.IGNORECASE)
_RECOGNISED = 0.5  # the share of an assignment's checks that a renamed file must have


@dataclass(frozen=True)
class Work:
    """What one student handed in for one assignment. `cells` is empty if nothing can be marked."""

    student: Student
    assignment: Assignment
    cells: list[Cell]
    notes: list[str]


def collect(download: Path, assignments: list[Assignment], only: str | None = None) -> list[Work]:
    """Each student's work for each assignment that anybody has handed in, or for `only`."""
    current = {each.name: each for each in assignments if not each.is_earlier}
    if only is not None and only not in current:
        raise LabError(f"--assignment is {only}: give one of {', '.join(current)}.")
    students = roster.students(archive.files(download), list(current), download.is_file())
    attempts: dict[tuple[str, str], list[tuple[File, Assignment]]] = defaultdict(list)
    for student in students:
        for file in filter(lambda file: file.is_notebook, student.files):
            if assignment := _recognise(file, assignments):
                attempts[student.label, assignment.name].append((file, assignment))
            else:
                say(f"Not marked: {file} is none of the assignments. {file.problem or ''}".strip())
    handed_in = sorted({name for _, name in attempts if only in (None, name)})
    if not handed_in:
        raise LabError(
            f"{download} holds no <student>/<NAME>.ipynb and no such notebook from Canvas or"
            f" Moodle, where NAME is one of {only or ', '.join(current)}."
        )
    works = [
        _choose(student, current[name], attempts[student.label, name])
        for student in students
        for name in handed_in
    ]
    _note_borrowed_ids(works)
    return works


def _recognise(file: File, assignments: list[Assignment]) -> Assignment | None:
    """By the file's name, unless its cells are clearly another assignment's."""
    fits = [(submission.fit(each, file.cells or []), each) for each in assignments]
    # Of two editions that fit alike the current one comes first, and of two names the longer.
    fits.sort(key=lambda pair: (pair[0], len(pair[1].name), not pair[1].is_earlier), reverse=True)
    (_, share), best = fits[0]
    called = folded(file.parts[-1])
    named = [pair for pair in fits if folded(pair[1].name) in called]
    exact = [pair for pair in named if file.parts[-1] == f"{pair[1].name}.ipynb"]
    for (_, named_share), each in (exact or named)[:1]:
        if share < _RECOGNISED or named_share >= share / 2:
            return each
    return best if share >= _RECOGNISED else None


def _choose(student: Student, current: Assignment, attempts: list[tuple[File, Assignment]]) -> Work:
    if not attempts:
        note = "Nothing was submitted."
        if sent := [file.parts[-1] for file in student.files if file.parts[-1]]:
            more = ", …" if len(sent) > 5 else ""
            note = f"Nothing was submitted for this assignment, only {', '.join(sent[:5])}{more}."
        return Work(student, current, [], [note])

    def rank(attempt: tuple[File, Assignment]) -> tuple[object, ...]:
        file, assignment = attempt
        suffix = file.parts[-1].rpartition(assignment.name)[2]
        return (
            file.cells is not None,
            submission.has_answers(assignment, file.cells or []),
            # In plain folders, the instructor picks a file by giving it the handout's name.
            not student.system and file.parts[-2:] == (student.name, f"{assignment.name}.ipynb"),
            roster.upload_number(file),
            [int(number) for number in _COPY.findall(suffix)],
            file.modified,
        )

    (file, assignment), *others = sorted(attempts, key=rank, reverse=True)
    note = f"Took {file}"
    if others:
        note += f", and not {', '.join(str(other) for other, _ in others)}"
    notes = [f"{note}."]
    if student.system == "Canvas" and roster.is_late(file):
        notes.append("It was handed in late; no points were taken for that.")
    if assignment.is_earlier:
        notes.append("It answers an earlier edition of the assignment, and was marked as that.")
    if file.cells is None:
        return Work(student, assignment, [], [*notes, str(file.problem)])
    cells = submission.restore(assignment, file.cells, notes)
    return Work(student, assignment, cells, list(dict.fromkeys(notes)))


def _note_borrowed_ids(works: list[Work]) -> None:
    """The id in a notebook draws its data, so another student's id may mean a copy."""
    ids = [(work, submission.student_id(work.cells)) for work in works]
    users: dict[str, set[str]] = defaultdict(set)
    for work, variant in ids:
        if variant is not None:
            users[variant.strip().casefold()].add(work.student.label)
    for work, variant in ids:
        if variant is None:
            continue
        key, data = variant.strip().casefold(), f'The data are those of the id "{variant}"'
        if not work.student.system and key != work.student.name.casefold():
            work.notes.append(f"{data}, which is not the folder's name.")
        elif work.student.system and len(users[key]) > 1:
            work.notes.append(f"{data}, which {len(users[key])} students have used.")
