"""Marks a folder of submissions, for `lab.py grade`."""

import argparse
import csv
import io
import os
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from launcher.files import write_whole
from launcher.process import LabError, exit_with, say
from tasks import feedback
from tasks.assignment import Assignment, load_all
from tasks.marking import mark

# A kernel keeps two cores busy while it compiles, and a crowded one would run into the time limit.
_WORKERS = min(4, max(1, (os.cpu_count() or 1) // 2))


def as_text(name: str) -> str:
    """The name in a form that a spreadsheet does not take for a formula."""
    return f"'{name}" if name.lstrip().startswith(("=", "+", "-", "@")) else name


def find_work(folder: Path, assignments: list[Assignment]) -> list[tuple[Path, Assignment]]:
    """Each student's folder, with each assignment that anybody has handed in."""
    students = sorted(
        path
        for path in folder.iterdir()
        if path.is_dir() and not path.name.startswith(".") and path.name != "__MACOSX"
    )
    files = [path for student in students for path in student.glob("*.ipynb")]
    names = [each.name for each in assignments]
    for path in [*folder.glob("*.ipynb"), *(path for path in files if path.stem not in names)]:
        say(f"Not marked: {path} is not <student>/<NAME>.ipynb for a known assignment.")
    handed_in = [each for each in assignments if any(path.stem == each.name for path in files)]
    if not handed_in:
        raise LabError(
            f"{folder} holds no <student>/<NAME>.ipynb, where NAME is one of {', '.join(names)}."
        )
    return [(student, each) for student in students for each in handed_in]


def main() -> int:
    """Print a row of CSV for each submission as it is marked, and write its feedback page."""
    parser = argparse.ArgumentParser()
    parser.add_argument("folder", type=Path)
    parser.add_argument("--source", type=Path, required=True)
    parser.add_argument("--feedback", type=Path, required=True)
    parser.add_argument("--timeout", type=float, required=True)
    given = parser.parse_args()
    work = find_work(given.folder, load_all(given.source))

    def grade(job: tuple[Path, Assignment]) -> list[str]:
        folder, assignment = job
        student = folder.name.encode(errors="replace").decode()
        marked = mark(student, assignment, folder / f"{assignment.name}.ipynb", given.timeout)
        write_whole(given.feedback / folder.name / f"{assignment.name}.html", feedback.page(marked))
        for note in marked.notes:
            say(f"{student}/{assignment.name}: {note}")
        scores = (f"{marked.score:g}", f"{assignment.max_score:g}")
        return [as_text(student), as_text(assignment.name), *scores]

    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", newline="", line_buffering=True)
    rows = csv.writer(sys.stdout, lineterminator="\n")
    rows.writerow(["student", "assignment", "score", "max_score"])
    with ThreadPoolExecutor(_WORKERS) as pool:
        rows.writerows(pool.map(grade, work))
    say(f"The feedback pages are in {given.feedback}.")
    return 0


if __name__ == "__main__":
    exit_with(main)
