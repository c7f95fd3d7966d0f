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


def _is_hidden(name: str) -> bool:
    return name.startswith(".") or name == "__MACOSX"


def find_work(folder: Path, assignments: list[Assignment]) -> list[tuple[Path, Assignment]]:
    """Each student's folder, with each assignment that anybody has handed in."""
    students = sorted(p for p in folder.iterdir() if p.is_dir() and not _is_hidden(p.name))
    names = [each.name for each in assignments]
    expected = {student / f"{name}.ipynb" for student in students for name in names}
    for path in sorted(set(folder.rglob("*.ipynb*")) - expected):
        if not any(map(_is_hidden, path.relative_to(folder).parts)):
            say(f"Not marked: {path} is not <student>/<NAME>.ipynb for a known assignment.")
    found = {path.stem for path in expected if path.exists()}
    handed_in = [each for each in assignments if each.name in found]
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
    # So that one submission cannot starve the others. SO3LAB_HEAP, on the command line, wins.
    os.environ["JAVA_TOOL_OPTIONS"] = f"{os.environ.get('JAVA_TOOL_OPTIONS', '')} -Xmx1g"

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
