"""Where things are in the checkout."""

import os
from pathlib import Path

BINDER = Path(__file__).resolve().parent.parent
ROOT = BINDER.parent
LIBRARY = ROOT / "lib"
MODULES = ("core", "logs", "plots", "kernel", "course")
NOTEBOOKS = ROOT / "notebooks"
HANDOUTS = NOTEBOOKS / "assignments"
SOURCES = HANDOUTS / "source"
BUILD = ROOT / "build"

_MOVED_VENV = os.environ.get("SO3LAB_VENV")
VENV = Path(_MOVED_VENV).expanduser().resolve() if _MOVED_VENV else ROOT / ".venv"

# Several checkouts may share a moved environment, so each then keeps its kernel to itself.
KERNEL_PREFIX = BUILD if _MOVED_VENV else VENV
KERNEL_NAME = "so3lab"
KERNEL_TITLE = "Java (so3lab)"


def tutorials() -> list[Path]:
    """The primer and the numbered notebooks."""
    return sorted([*NOTEBOOKS.glob("primer/[0-9]-*.ipynb"), *NOTEBOOKS.glob("[0-9][0-9]-*.ipynb")])
