"""Rebuilding a submission so that only the student's own cells come from their file."""

import json
import re
from dataclasses import dataclass
from typing import Any

import nbformat
from nbformat import NotebookNode
from nbgrader import utils

from tasks import java, markers
from tasks.assignment import Assignment, is_test, label
from tasks.recovery import Found, Recovery

_STUDENT_ID = re.compile(r'^\s*(?:var|String)\s+student\s*=\s*"([^"\n]*)"', re.MULTILINE)


class UnreadableError(Exception):
    """The file cannot be marked. The message is for the student."""


@dataclass(frozen=True)
class Cell:
    """A cell to be marked. `source` is what runs, and `shown` leaves out the hidden tests."""

    source: str
    shown: str
    is_code: bool
    original: NotebookNode | None
    by_student: bool
    question: str | None = None  # the id of the written question that it answers


@dataclass(frozen=True)
class Submitted:
    """A cell of a student's file, with all the names that it may be known by."""

    source: str
    kind: str
    names: tuple[str, ...]
    ran: int  # its execution count, or 0
    is_edited: bool | None  # by nbgrader's checksum, which holds for a handout of any age


def restore(
    assignment: Assignment, submitted: list[Submitted], notes: list[str] | None = None
) -> list[Cell]:
    """The source's cells in the source's order, with the student's answers and extra cells.

    Tests and read-only cells are the source's, whether they were edited, moved, copied or deleted.
    A cell that the student added stays behind the cell that it followed. Remarks go into `notes`.
    """
    notes = [] if notes is None else notes
    originals = assignment.source.cells
    own = Recovery(assignment, *_locate(assignment, submitted, notes), notes).run()
    cells: list[tuple[int, Cell]] = []
    for i, (original, public) in enumerate(zip(originals, assignment.handout.cells, strict=True)):
        if _is_fixed(original) and original.cell_type == "code":
            is_unsafe = is_test(original) and markers.faults(original)
            shown = "// This check is hidden." if is_unsafe else public.source
            cells.append((i, Cell(original.source, shown, True, original, by_student=False)))
    for cell in own:
        question = None if cell.question is None else label(originals, cell.question)
        cells.append((cell.place, Cell(cell.source, cell.source, cell.runs, None, True, question)))
    return [cell for _, cell in sorted(cells, key=lambda pair: pair[0])]


def _locate(
    assignment: Assignment, submitted: list[Submitted], notes: list[str]
) -> tuple[list[Found], dict[int, int]]:
    """What the student wrote, and the execution count of each handout's cell that is there."""
    handout = assignment.handout.cells
    places = {name: i for i, cell in enumerate(handout) for name in _names(cell)}
    places |= {_text(c.source): i for i, c in enumerate(handout) if not utils.is_solution(c)}
    origins = [next((places[n] for n in cell.names if n in places), None) for cell in submitted]
    # A copy keeps the metadata and gets a new id, so the cell with the most names is the first.
    owners: dict[int | None, int] = {}
    for k in sorted(range(len(submitted)), key=lambda k: -len(places.keys() & submitted[k].names)):
        owners.setdefault(origins[k], k)

    found, present, place = [], {}, -1
    for k, (cell, origin) in enumerate(zip(submitted, origins, strict=True)):
        home = origin if owners[origin] == k else None
        runs = cell.kind == "code"
        if home is not None:
            place, present[home] = home, cell.ran
        if origin is None or _is_editable(handout[origin]):
            found.append(Found(cell.source, runs, place, home, origin, cell.ran))
        elif added := _added(cell, handout[origin]):
            if handout[origin].cell_type != "code":
                found.append(Found(added, runs, place, ran=cell.ran))
                continue
            given = java.declared(assignment.source.cells[origin].source)
            is_kept = not runs or bool(java.declared(added) - given)
            if is_kept:
                found.append(Found(added, runs, place - (home is not None), ran=cell.ran))
            if is_kept or cell.is_edited:
                name = label(handout, origin)
                more = "; what was typed into it was kept apart" if is_kept else ""
                notes.append(f"The cell “{name}” was edited, and ran as handed out{more}.")
    return found, present


def _added(cell: Submitted, given: NotebookNode) -> str:
    """What was typed or merged into a cell that is not the student's to change."""
    source = cell.source.replace("\r\n", "\n")
    if cell.is_edited is False or _text(source) == _text(given.source):
        return ""
    if given.source.strip() in source:
        return source.replace(given.source.strip(), "", 1).strip()
    if given.cell_type == "code":
        return source
    # With no checksum, a cell much like the source's may be from a handout that was reworded since.
    lines = {_text(line) for line in given.source.splitlines()}
    added = "\n".join(line for line in source.splitlines() if _text(line) not in lines)
    is_alike = len(set(source.split()) & set(given.source.split())) > len(set(source.split())) / 2
    return added if cell.is_edited or not is_alike else ""


def fit(assignment: Assignment, submitted: list[Submitted]) -> tuple[int, float]:
    """How many names of the handout's cells the file holds, and what share of its checks."""
    held = {name for cell in submitted for name in cell.names}
    shared = [
        (is_test(cell), held & {*_names(cell), _text(cell.source)})
        for cell in assignment.handout.cells
    ]
    checks = [bool(names) for is_check, names in shared if is_check]
    return sum(len(names) for _, names in shared), sum(checks) / len(checks)


def has_answers(assignment: Assignment, submitted: list[Submitted]) -> tuple[bool, bool]:
    """Whether the file holds any code that the handout does not, an id aside, and any text."""
    handout = {_text(_STUDENT_ID.sub("", cell.source)) for cell in assignment.handout.cells}
    new = [
        cell
        for cell in submitted
        if cell.is_edited is not False and cell.source.strip()
        if _text(_STUDENT_ID.sub("", cell.source)) not in handout
    ]
    return any(cell.kind == "code" or java.methods(cell.source) for cell in new), bool(new)


def student_id(cells: list[Cell]) -> str | None:
    """The id from which the student's variant is drawn, if the notebook sets one."""
    ids = [found for cell in cells if cell.is_code for found in _STUDENT_ID.findall(cell.source)]
    return ids[-1] if ids else None


def _is_fixed(cell: NotebookNode) -> bool:
    return is_test(cell) or bool(utils.is_locked(cell))


def _is_editable(cell: NotebookNode) -> bool:
    return bool(utils.is_solution(cell) or (cell.cell_type == "code" and not _is_fixed(cell)))


def _text(source: str) -> str:
    """A cell's text as one more of its names. Editors differ in line ends and trailing spaces."""
    return f"text:{' '.join(source.split())}"


def _names(cell: dict[str, Any]) -> tuple[str, ...]:
    """What a cell is known by, best first. Some editors drop the metadata but keep the id."""
    metadata = cell.get("metadata")
    nbgrader = metadata.get("nbgrader") if isinstance(metadata, dict) else None
    grade_id = nbgrader.get("grade_id") if isinstance(nbgrader, dict) else None
    names = {"grade_id": grade_id, "id": cell.get("id")}
    return tuple(f"{key}:{name}" for key, name in names.items() if isinstance(name, str))


def read(content: bytes) -> list[Submitted]:
    """The cells of a notebook's file."""
    # Read as plain JSON, since a slip in metadata that nbformat refuses should cost no marks.
    try:
        return [_submitted(cell) for cell in json.loads(content)["cells"]]
    except UnicodeDecodeError as error:
        line = error.object.count(b"\n", 0, error.start) + 1
        cause = f"line {line} is not in UTF-8"
    except json.JSONDecodeError as error:
        cause = f"its JSON breaks at line {error.lineno}" if error.doc.strip() else "it is empty"
    except (ValueError, KeyError, TypeError, RecursionError):
        cause = "it has no list of code and text cells"
    raise UnreadableError(
        f"The file is not a Jupyter notebook: {cause}. Hand in the file that Jupyter saves."
    )


def _submitted(cell: dict[str, Any]) -> Submitted:
    if cell["cell_type"] not in ("code", "markdown", "raw"):
        raise ValueError(cell["cell_type"])
    source = "".join(cell["source"]).encode(errors="replace").decode()
    count = cell.get("execution_count")
    ran = count if isinstance(count, int) else 0
    names = (*_names(cell), _text(source))
    return Submitted(source, cell["cell_type"], names, ran, _is_edited(cell, source))


def _is_edited(cell: dict[str, Any], source: str) -> bool | None:
    try:
        node = nbformat.from_dict({**cell, "source": source, "outputs": []})
        return bool(node.metadata.nbgrader.checksum != utils.compute_checksum(node))
    except (AttributeError, KeyError, TypeError, ValueError):
        return None
