"""An assignment's source, and the handout that nbgrader makes from it."""

import copy
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote

from nbformat import NotebookNode
from nbgrader import preprocessors, utils
from nbgrader.nbgraderformat import ValidationError
from traitlets.config.loader import PyFileConfigLoader

from launcher import layout
from launcher.process import LabError, say
from tasks import markers, notebooks

# The steps of `nbgrader generate_assignment`, without its database.
_RELEASE_STEPS = (
    preprocessors.LockCells,
    preprocessors.ClearSolutions,
    preprocessors.ClearOutput,
    preprocessors.CheckCellMetadata,
    preprocessors.ClearHiddenTests,
    preprocessors.ClearMarkScheme,
    preprocessors.ComputeChecksums,
)


@dataclass(frozen=True)
class Assignment:
    """The two versions have the same cells in the same order.

    An earlier edition is never released, and marks the handouts that were made from it.
    """

    name: str
    source: NotebookNode
    handout: NotebookNode
    folder: Path
    is_earlier: bool = False

    @property
    def max_score(self) -> float:
        """The points of all its test cells."""
        return sum(points(cell) for cell in self.source.cells if is_test(cell))

    @property
    def written(self) -> dict[str, float]:
        """The points of each question that is left to a person, by its id."""
        cells = [cell for cell in self.source.cells if is_written(cell)]
        return {cell.metadata.nbgrader.grade_id: points(cell) for cell in cells}


def is_test(cell: NotebookNode) -> bool:
    """Whether running the cell decides its points. A written answer is left to a person."""
    return bool(cell.cell_type == "code" and utils.is_grade(cell) and not utils.is_solution(cell))


def is_written(cell: NotebookNode) -> bool:
    """Whether a person decides the cell's points: nbgrader's manually graded answers and tasks."""
    return bool(utils.is_task(cell) or (utils.is_grade(cell) and utils.is_solution(cell)))


def points(cell: NotebookNode) -> float:
    """What a graded cell is worth."""
    return float(cell.metadata.nbgrader.points)


def label(cells: list[NotebookNode], i: int) -> str:
    """What a message calls this cell. Before the first is the start."""
    if i < 0:
        return "the start"
    return str(cells[i].metadata.get("nbgrader", {}).get("grade_id") or f"cell {i + 1}")


def load_all(folder: Path, is_out: bool = False) -> list[Assignment]:
    """Every assignment in the folder. A faulty marker is an error, unless the handout is out."""
    paths = sorted(folder.glob("*.ipynb"))
    if not paths:
        raise LabError(f"{folder} holds no assignment: give the sources' folder with --source.")
    return [_load(path, is_out) for path in paths]


def load_editions(folder: Path) -> list[Assignment]:
    """Every assignment, and the edition of it that the subfolder earlier/ may hold."""
    current = load_all(folder, is_out=True)
    earlier = [folder / "earlier" / f"{each.name}.ipynb" for each in current]
    return current + [_load(path, True, is_earlier=True) for path in earlier if path.is_file()]


def _load(path: Path, is_out: bool, is_earlier: bool = False) -> Assignment:
    source = notebooks.read(path)
    faults = "\n".join(
        f"{path}, {label(source.cells, i)}, {fault}"
        for i, cell in enumerate(source.cells)
        for fault in markers.faults(cell)
    )
    if faults and not is_out:
        raise LabError(f"No handout was written, since one could give a solution away.\n{faults}")
    if faults:
        say(f"Warning: the handout may have given a solution away.\n{faults}")
    config = PyFileConfigLoader("nbgrader_config.py", str(layout.BINDER)).load_config()
    handout = copy.deepcopy(source)
    try:
        for step in _RELEASE_STEPS:
            handout, _ = step(config=config).preprocess(handout, {})
    except (RuntimeError, ValueError, ValidationError) as error:
        raise LabError(f"nbgrader cannot make a handout of {path}: {error}") from None
    handout.metadata.pop("widgets", None)  # They hold what the solutions showed.
    for cell, original in zip(handout.cells, source.cells, strict=True):
        for name in list(cell.get("attachments", {})):
            if cell.source != original.source and name not in unquote(cell.source):
                del cell.attachments[name]  # A picture in a model answer.
    made = Assignment(path.stem, source, handout, path.parent, is_earlier)
    if made.max_score == 0:
        raise LabError(
            f"{path} has no points to give: in the Create Assignment panel, mark its checks as"
            " Autograded tests and set their points."
        )
    for i, cell in enumerate(source.cells):
        if is_test(cell) and points(cell) == 0:
            say(
                f"Warning: {path}, {label(source.cells, i)}: this test is worth 0 points. Set them"
                " in the Create Assignment panel, unless it is for practice."
            )
    return made
