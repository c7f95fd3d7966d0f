"""An assignment's source, and the handout that nbgrader makes from it."""

import copy
from dataclasses import dataclass
from pathlib import Path

from nbformat import NotebookNode
from nbgrader import preprocessors, utils
from nbgrader.nbgraderformat import ValidationError
from traitlets.config.loader import PyFileConfigLoader

from launcher import layout
from launcher.process import LabError
from tasks import notebooks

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
    """The two versions have the same cells in the same order."""

    name: str
    source: NotebookNode
    handout: NotebookNode
    folder: Path

    @property
    def max_score(self) -> float:
        """The points of all its test cells."""
        return sum(points(cell) for cell in self.source.cells if is_test(cell))


def is_test(cell: NotebookNode) -> bool:
    """Whether running the cell decides its points. A written answer is left to a person."""
    return bool(cell.cell_type == "code" and utils.is_grade(cell) and not utils.is_solution(cell))


def points(cell: NotebookNode) -> float:
    """What a graded cell is worth."""
    return float(cell.metadata.nbgrader.points)


def load_all(folder: Path) -> list[Assignment]:
    """Every assignment whose source is in the folder."""
    paths = sorted(folder.glob("*.ipynb"))
    if not paths:
        raise LabError(f"{folder} holds no assignment: give the sources' folder with --source.")
    return [_load(path) for path in paths]


def _load(path: Path) -> Assignment:
    source = notebooks.read(path)
    config = PyFileConfigLoader("nbgrader_config.py", str(layout.BINDER)).load_config()
    handout = copy.deepcopy(source)
    try:
        for step in _RELEASE_STEPS:
            handout, _ = step(config=config).preprocess(handout, {})
    except (RuntimeError, ValueError, ValidationError) as error:
        raise LabError(f"nbgrader cannot make a handout of {path}: {error}") from None
    made = Assignment(path.stem, source, handout, path.parent)
    if made.max_score == 0:
        raise LabError(
            f"{path} has no points to give: in the Create Assignment panel, mark its checks as"
            " Autograded tests and set their points."
        )
    return made
