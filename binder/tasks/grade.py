"""Marks a class's submissions, for `lab.py grade`."""

import argparse
import csv
import io
import os
import re
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from launcher.cli import add_grade_options
from launcher.files import write_whole
from launcher.process import LabError, exit_with, say
from tasks import feedback, gradebook, written
from tasks.assignment import load_editions
from tasks.collect import Work, collect
from tasks.marking import Marked, mark
from tasks.sheet import as_text

# A kernel keeps two cores busy while it compiles, and a crowded one would run into the time limit.
_WORKERS = min(4, max(1, (os.cpu_count() or 1) // 2))


def forms(
    given: argparse.Namespace, works: list[Work], marks: written.Marks | None
) -> dict[Path, gradebook.Form]:
    """The import files that were asked for. A slip in them is found before any notebook runs."""
    if not given.canvas and not given.moodle:
        return {}
    counts = Counter(work.assignment.name for work in works if work.cells)
    if len({work.assignment.name for work in works}) > 1:
        found = ", ".join(f"{name} from {count}" for name, count in counts.most_common())
        raise LabError(
            f"An import file is for one assignment, and there are several ({found}): choose one"
            " with --assignment."
        )
    students, first = [work.student for work in works], works[0]
    most = first.assignment.max_score + sum(m.most for m in (marks.of(first) if marks else []))
    made = {}
    if given.canvas:
        made[given.canvas] = gradebook.canvas(
            students, first.assignment, most, given.gradebook, given.column
        )
    if given.moodle:
        made[given.moodle] = gradebook.moodle(students, most, given.gradebook)
    return made


def page_of(work: Work, folder: Path) -> Path:
    """Where the feedback goes. A name from a zip may hold what no folder's name can."""
    name = work.student.label
    if os.name == "nt":
        name = re.sub(r'[<>:"|?*]', "_", name)
    return folder / name.encode()[:255].decode(errors="ignore") / f"{work.assignment.name}.html"


def main() -> int:
    """Print a row of CSV for each submission as it is marked, and write its feedback page."""
    parser = argparse.ArgumentParser()
    add_grade_options(parser)
    given = parser.parse_args()
    works = collect(given.folder, load_editions(given.source), given.assignment)
    marks = written.read_marks(given.marks, works) if given.marks else None
    if given.answers:
        for work in works:
            for note in work.notes:
                say(f"{work.student.label}/{work.assignment.name}: {note}")
        count = written.write_answers(given.answers, works, marks or written.Marks())
        say(
            f"Wrote {count} answers to {given.answers}. Fill in the points, and give it to --marks."
        )
        return 0
    imports = forms(given, works, marks)
    # So that one submission cannot starve the others. SO3LAB_HEAP, on the command line, wins.
    os.environ["JAVA_TOOL_OPTIONS"] = f"{os.environ.get('JAVA_TOOL_OPTIONS', '')} -Xmx1g"

    def grade(work: Work) -> Marked:
        marked = mark(work, marks.of(work) if marks else [], given.timeout)
        write_whole(page_of(work, given.feedback), feedback.page(marked))
        return marked

    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", newline="", line_buffering=True)
    rows = csv.writer(sys.stdout, lineterminator="\n")
    rows.writerow(["student", "assignment", "score", "max_score"])
    scores = {}
    with ThreadPoolExecutor(_WORKERS) as pool:
        for marked in pool.map(grade, works):
            student, name = marked.student, marked.assignment.name
            for note in marked.notes + marked.hidden_faults:
                say(f"{student}/{name}: {note}")
            scores[student] = (marked.score, marked.max_score)
            rows.writerow([as_text(student), as_text(name), *(f"{n:g}" for n in scores[student])])
    for path, form in imports.items():
        form.write(path, scores)
    say(f"The feedback pages are in {given.feedback}.")
    return 0


if __name__ == "__main__":
    exit_with(main)
