"""Finding each answer among a student's cells, wherever it went. What is done is remarked on."""

import re
from dataclasses import dataclass

from nbformat import NotebookNode
from nbgrader import utils

from tasks import java
from tasks.assignment import Assignment, is_test, is_written, label

_TEXT_STUB = "YOUR ANSWER HERE"
_CODE_STUB = '"Not answered yet."'
_FENCE = re.compile(r"^ *(?:```|~~~)[^\n]*\n(.*?)^ *(?:```|~~~)", re.DOTALL | re.MULTILINE)


@dataclass(eq=False)
class Found:
    """A student's cell. Each number but `ran` counts the handout's cells."""

    source: str
    runs: bool
    place: int  # the cell that it is, or follows
    home: int | None = None  # the cell that it is
    origin: int | None = None  # the cell that it is, or is a copy of
    ran: int = 0  # its execution count, if it has one
    question: int | None = None

    @property
    def code(self) -> str:
        """What would run. A text cell may have it in fences."""
        return self.source if self.runs else "\n".join(_FENCE.findall(self.source)) or self.source


class Recovery:
    """Puts `cells` in the order in which they are to run, and gives each answer its question.

    `present` has the execution count of each cell of the handout that the file holds.
    """

    def __init__(
        self, assignment: Assignment, cells: list[Found], present: dict[int, int], notes: list[str]
    ) -> None:
        self.originals: list[NotebookNode] = assignment.source.cells
        self.handout: list[NotebookNode] = assignment.handout.cells
        self.cells = sorted(cells, key=lambda cell: cell.place)
        self.present = present
        self.notes = notes

    def run(self) -> list[Found]:
        """The cells that run or answer a question."""
        code = [i for i, cell in enumerate(self.originals) if cell.cell_type == "code"]
        for i in code:
            if utils.is_solution(self.originals[i]):
                self._code_answer(i)
        for i in reversed(code):  # A cell that is put back may need one above it.
            if not utils.is_solution(self.originals[i]) and not utils.is_locked(self.originals[i]):
                self._given_cell(i)
        self._written_answers()
        return [cell for cell in self.cells if cell.runs or cell.question is not None]

    def _name(self, i: int) -> str:
        return f"“{label(self.originals, i)}”"

    def _insert(self, cell: Found, place: int) -> None:
        cell.place = place
        self.cells = sorted(
            [*(c for c in self.cells if c is not cell), cell], key=lambda c: c.place
        )

    def _move_before(self, cell: Found, other: Found) -> None:
        self.cells.remove(cell)
        self.cells.insert(self.cells.index(other), cell)
        cell.place = other.place

    def _wanted(self, i: int) -> tuple[set[str], int]:
        """The names by which an answer is known, and the place of its first check."""
        names = java.declared(self.handout[i].source) or java.declared(self.originals[i].source)
        for j, other in enumerate(self.originals):
            if j != i and other.cell_type == "code":
                names -= java.declared(other.source)
        checks = [j for j, cell in enumerate(self.originals) if j > i and is_test(cell)]
        for j in checks:
            if checked := names & java.used(self.originals[j].source):
                return checked, j
        return names, checks[0] if checks else len(self.originals)

    def _code_answer(self, i: int) -> None:
        """Of several versions, the one that the student's own check saw is the one to run last."""
        wanted, check = self._wanted(i)
        rivals = [
            cell
            for cell in self.cells
            if (cell.runs or cell.home is None or self.originals[cell.home].cell_type == "code")
            and (wanted & java.declared(cell.code) or (not wanted and cell.origin == i))
        ] or [cell for cell in self.cells if cell.home == i and cell.source.strip()]
        if not rivals:
            self.notes.append(
                f"No answer was found for {self._name(i)}, whose cell is gone or empty."
            )
            return

        def is_seen(cell: Found) -> bool:
            return 0 < cell.ran < self.present.get(check, 0)

        def rank(cell: Found) -> tuple[int, ...]:
            is_touched = cell.source.split() != self.handout[i].source.split()
            last_run = cell.ran if is_seen(cell) else 0
            return (
                is_touched,
                _CODE_STUB not in cell.source,
                cell.runs,
                last_run,
                cell.place < check,
            )

        best = max(reversed(rivals), key=rank)
        if len({"".join(cell.code.split()) for cell in rivals}) > 1:
            self.notes.append(
                f"{self._name(i)} has {len(rivals)} versions. The one that was marked is the last"
                " above its check in the feedback."
            )
        if not best.runs:
            best.source, best.runs = best.code, True
            self.notes.append(
                f"The answer to {self._name(i)} was in a text cell, and was run as code."
            )
        earlier = self.cells[: self.cells.index(best)]
        if best.place >= check:
            self._insert(best, i)
            self.notes.append(
                f"The answer to {self._name(i)} was below its check, and was moved up."
            )
        for cell in rivals:
            if not cell.runs and cell.origin == i:
                self.cells.remove(cell)  # An attempt that the student has switched off.
            elif cell.runs:
                cell.question = i if is_written(self.originals[i]) else cell.question
                is_later = self.cells.index(cell) > self.cells.index(best)
                if is_later and (cell.place < check or _CODE_STUB in cell.source):
                    self._move_before(cell, best)
        self._helpers(best, check, [c for c in self.cells if c in earlier or is_seen(c)])

    def _helpers(self, answer: Found, check: int, seen: list[Found]) -> None:
        """One that the check never saw stays: it may hide a library's method of its name."""
        above = [cell for cell in self.cells if cell.runs and cell.place < check]
        missing = java.used(answer.source).difference(*(java.declared(c.source) for c in above))
        for cell in [cell for cell in self.cells if cell.home is None]:
            names = ", ".join(sorted(missing & java.methods(cell.code)))
            if not names or (cell.runs and cell.place < check):
                continue
            if cell.runs and cell in seen:
                self._move_before(cell, answer)
                self.notes.append(f"The helper {names} was below its check, and was moved up.")
                self._helpers(cell, check, seen)
            else:
                where = "below the check that needs it" if cell.runs else "in a text cell"
                self.notes.append(f"The helper {names} is {where}, so that check ran without it.")

    def _given_cell(self, i: int) -> None:
        """Put back a cell of the handout's code, if it is needed and overrides nothing."""
        own = next((cell for cell in self.cells if cell.home == i), None)
        if own and own.runs and own.source.strip():
            return
        source = own.code if own and own.source.strip() else self.originals[i].source
        names = java.declared(source)
        code = [cell.source for cell in self.cells if cell.runs]
        tests = [cell.source for cell in self.originals if is_test(cell)]
        is_needed = any(names & java.used(each) for each in code + tests)
        if is_needed and not any(names & java.declared(each) for each in code):
            self._insert(Found(source, True, i, i, i), i)
            self.notes.append(f"The code of {self._name(i)} was missing, and was put back.")

    def _answers(self, i: int) -> list[Found]:
        stubs = [stub.split() for stub in ("", _TEXT_STUB, self.handout[i].source)]
        return [c for c in self.cells if c.question == i and c.source.split() not in stubs]

    def _written_answers(self) -> None:
        """Text goes to the question that it follows, or else beside each that has no answer."""
        questions = [i for i, cell in enumerate(self.originals) if is_written(cell)]
        for cell in self.cells:
            cell.question = cell.home if cell.home in questions else cell.question
        loose = []
        for cell in [c for c in self.cells if c.home is None and c.question is None]:
            if cell.source.strip() in ("", _TEXT_STUB):
                continue
            cell.question = self._question_of(cell, questions)
            if cell.question is None and _is_text(cell):
                loose.append(cell)
        for i in questions:
            self._settle(i, loose)
        if loose and questions:
            places = ", ".join(dict.fromkeys(self._name(cell.place) for cell in loose))
            self.notes.append(f"Text after {places} belongs to no question, and may be an answer.")

    def _question_of(self, cell: Found, questions: list[int]) -> int | None:
        following = min((i for i in self.present if i > cell.place), default=len(self.originals))
        near = [i for i in questions if cell.place <= i <= following]
        if cell.place in near and utils.is_task(self.originals[cell.place]):
            return cell.place
        if cell.origin in questions:
            near.append(cell.origin)
        unanswered = [i for i in near if not self._answers(i)]
        if _is_text(cell):
            return next(iter(unanswered + near), None)
        is_helper = java.declared(cell.source)
        return next(
            (i for i in unanswered if self.originals[i].cell_type == "code" or not is_helper), None
        )

    def _settle(self, i: int, loose: list[Found]) -> None:
        answers, name = self._answers(i), self._name(i)
        texts = set()
        for cell in [cell for cell in self.cells if cell.question == i]:
            if (answers and cell not in answers) or cell.source in texts:
                cell.question = None
            elif self.originals[i].cell_type != "code" and _is_text(cell):
                cell.runs = False
            texts.add(cell.source)
        if any(cell.home != i for cell in answers) and not utils.is_task(self.originals[i]):
            self.notes.append(f"The answer to {name} was taken from outside its own cell.")
        if any(re.search(r"!\[[^\]]*\]\(|<img\b", cell.source) for cell in answers):
            self.notes.append(f"The answer to {name} has a picture, which only the notebook shows.")
        if not answers and (loose or i not in self.present):
            self.notes.append(f"No written answer was found for {name}.")
            for cell in loose:
                text = (
                    f"[Found after {self._name(cell.place)}, and may be no answer]\n{cell.source}"
                )
                self._insert(Found(text, False, i, question=i), i)


def _is_text(cell: Found) -> bool:
    """A new cell is a code cell, so prose gets typed into those too."""
    has_words = re.search(r"\b[^\W\d]+ [^\W\d]+ [^\W\d]+", cell.source)
    is_code = re.search(r"[;{}]\s*$|\w\(", java.bare(cell.source), re.MULTILINE)
    return not cell.runs or bool(has_words and not is_code)
