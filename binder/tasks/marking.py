"""Running one submission and scoring its test cells.

It runs twice: as the student saw it, for the feedback, and then with the hidden tests, for the
marks. Their values could come out through any later cell, so no output of that run is shown.
"""

import copy
import re
import shutil
import tempfile
from dataclasses import dataclass, field, replace
from pathlib import Path

from nbformat import NotebookNode
from nbgrader import utils

from tasks import java
from tasks.assignment import Assignment, is_test, points
from tasks.collect import Work
from tasks.kernel import Kernel, LostKernelError
from tasks.notebooks import plain
from tasks.submission import Cell
from tasks.written import Mark

_KERNELS_PER_SUBMISSION = 4

# What a check cannot see from inside the kernel: a stand-in for itself, or the library's plumbing.
_TAMPERING = re.compile(
    r"\b(?:class|interface|enum|record)\s+(?:Exercise|Check)\b"
    r"|(?<![.\w])(?:Exercise|Check)\s*[=;]"
    r"|\bso3lab\s*\.\s*internal\b"
)
_COMPLAINS = re.compile(r"\berr\s*\.\s*print|\bprintStackTrace\b")


@dataclass
class Outcome:
    """What became of one cell. `problem` says why it has no outputs.

    `hidden` is the run of the whole cell, if it has hidden tests and they could earn anything.
    """

    cell: Cell
    outputs: list[NotebookNode] = field(default_factory=list)
    problem: str | None = None
    hidden: "Outcome | None" = None
    minds_stderr: bool = False

    @property
    def test(self) -> NotebookNode | None:
        """The source's cell, if this is a test."""
        original = self.cell.original
        return original if original is not None and is_test(original) else None

    @property
    def error(self) -> str:
        """What the cell threw, or what the compiler said of it."""
        errors = [each for each in self.outputs if each.output_type == "error"]
        return "\n".join(plain("\n".join(e.traceback)) or f"{e.ename}: {e.evalue}" for e in errors)

    @property
    def score(self) -> float:
        """The points earned."""
        return (self.hidden or self).result[0]

    @property
    def result(self) -> tuple[float, str]:
        """The points of this run alone, and why. The rule is nbgrader's, but for stderr."""
        if self.test is None or self.problem or self.error:
            return 0, self.problem or self.error
        ran = copy.copy(self.test)
        ran.outputs = [each for each in self.outputs if each.get("name") != "stderr"]
        if self.minds_stderr and ran.outputs != self.outputs:
            return 0, "This check counts any output on stderr (System.err) as a failure."
        try:
            score = float(utils.determine_grade(ran)[0])
        except (ValueError, KeyError):
            return 0, "This check ends in a value that cannot be its points: tell your instructor."
        return score, "Passed." if score == points(self.test) else "The check gave these points."

    @property
    def reason(self) -> str:
        """Why it earned its score, in words that tell nothing of the hidden tests."""
        if self.hidden is None:
            return self.result[1]
        if not self.hidden.error:
            return self.hidden.result[1]
        return self.error or "Your answer passes what you can see, but fails a hidden check."


@dataclass(frozen=True)
class Marked:
    """One student's result for one assignment."""

    student: str
    assignment: Assignment
    outcomes: list[Outcome]
    written: list[Mark]
    notes: list[str]

    @property
    def score(self) -> float:
        """The sum over the test cells and the written answers."""
        by_hand = sum(each.points or 0 for each in self.written)
        return sum(outcome.score for outcome in self.outcomes) + by_hand

    @property
    def max_score(self) -> float:
        """Written answers count only once the instructor has handed in marks for them."""
        return self.assignment.max_score + sum(each.most for each in self.written)

    @property
    def hidden_faults(self) -> list[str]:
        """For the instructor alone: what failed where the student could see nothing wrong."""
        return [
            f"{each.test.metadata.nbgrader.grade_id} fails a hidden check (not shown to the"
            f" student): {' '.join(each.hidden.error.split())[:300]}"
            for each in self.outcomes
            if each.test is not None and each.hidden and each.hidden.error and not each.error
        ]


def mark(work: Work, written: list[Mark], seconds: float) -> Marked:
    """Run the work in a scratch folder, giving each cell this long."""
    assignment = work.assignment
    outcomes = [Outcome(cell, minds_stderr=_complains(cell, work.cells)) for cell in work.cells]
    for outcome in outcomes:
        if _tampers(outcome.cell):
            outcome.problem = "A cell was left out: it replaces the checks or uses so3lab.internal."
    code = [outcome for outcome in outcomes if outcome.cell.is_code and not outcome.problem]
    _run(code, assignment.folder, seconds)
    code = [outcome for outcome in code if not outcome.problem]
    whole = [
        replace(each, cell=replace(each.cell, shown=each.cell.source), outputs=[]) for each in code
    ]
    undecided = [i for i, outcome in enumerate(code) if _is_undecided(outcome)]
    _run(whole[: max(undecided, default=-1) + 1], assignment.folder, seconds)
    for i in undecided:
        code[i].hidden = whole[i]

    problems = [(each.hidden or each).problem for each in outcomes]
    notes = [*work.notes, *dict.fromkeys(filter(None, problems))]
    unmarked = [each.question for each in written if each.points is None and each.most]
    if outcomes and unmarked:
        notes.append(f"No mark has been given yet for {', '.join(unmarked)}, which counts as 0.")
    return Marked(work.student.label, assignment, outcomes, written, notes)


def _tampers(cell: Cell) -> bool:
    code = java.bare(cell.source)
    return cell.by_student and cell.is_code and _TAMPERING.search(code) is not None


def _complains(test: Cell, cells: list[Cell]) -> bool:
    """An answer may print on stderr, unless that is how the test or its helper says "wrong"."""
    return not test.by_student and any(
        cell is test or java.methods(cell.source) & java.used(test.source)
        for cell in cells
        if not cell.by_student and _COMPLAINS.search(java.bare(cell.source))
    )


def _is_undecided(outcome: Outcome) -> bool:
    """A check that fails ends its cell, so the hidden tests below it would never run."""
    source, shown = outcome.cell.source, outcome.cell.shown
    has_failed = "AssertionError" in outcome.error and source.startswith(shown)
    return source != shown and not has_failed


def _run(outcomes: list[Outcome], sources: Path, seconds: float) -> None:
    """Run what is shown of each cell, in a fresh folder with the sources' data files."""
    if outcomes:
        with tempfile.TemporaryDirectory(prefix="so3lab-", ignore_cleanup_errors=True) as scratch:
            folder = Path(scratch, "work")
            shutil.copytree(sources, folder, ignore=shutil.ignore_patterns("*.ipynb", ".*"))
            _run_in(outcomes, folder, seconds)


def _run_in(outcomes: list[Outcome], folder: Path, seconds: float) -> None:
    """After a cell that hangs or kills the kernel, start afresh without it."""
    reached = 0
    for _ in range(_KERNELS_PER_SUBMISSION):
        with Kernel(folder) as kernel:
            kernel.warm_up()
            for i, outcome in enumerate(outcomes):
                if outcome.problem is not None:
                    continue
                reached = max(reached, i + 1)
                try:
                    outcome.outputs = kernel.run(outcome.cell.shown, seconds)
                except LostKernelError as error:
                    outcome.outputs, outcome.problem = [], f"A cell {error}."
                    break
            else:
                return
    for outcome in outcomes[reached:]:
        outcome.problem = f"Marking stopped after {_KERNELS_PER_SUBMISSION} such cells."
