"""The private virtual environment, and running programs in it."""

import os
import shutil
import sys
from pathlib import Path

from launcher import layout
from launcher.files import fingerprint, write_whole
from launcher.process import Command, LabError, quietly, say

_BIN = layout.VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = _BIN / ("python.exe" if os.name == "nt" else "python")
_STAMPS = layout.VENV / "so3lab-installed"
_JUPYTER = layout.BUILD / "jupyter"
JUPYTER_CONFIG = _JUPYTER / "config"


def install(*requirements: Path) -> None:
    """Make the environment if there is none, and install each file that is new or has changed."""
    if not PYTHON.exists() or shutil.which("pip", path=str(_BIN)) is None:
        _create()
    for path in requirements:
        stamp = _STAMPS / f"{path.parent.name}-{path.name}"
        wanted = fingerprint([path])
        if not stamp.is_file() or stamp.read_text("utf-8") != wanted:
            say(f"Installing {path.relative_to(layout.ROOT)} ...")
            quietly(
                [PYTHON, "-m", "pip", "install", "--quiet", "--no-compile", "-r", path],
                "pip failed, as shown above. The first start needs the network.",
            )
            write_whole(stamp, wanted)


def _create() -> None:
    say(f"Making a virtual environment in {layout.VENV} ...")
    if PYTHON.is_symlink() and not PYTHON.exists():  # The Python that made it has been removed.
        for link in _BIN.glob("python*"):
            link.unlink()
    try:
        quietly([sys.executable, "-m", "venv", layout.VENV], "Python's venv module failed.")
    except LabError as error:
        if "ensurepip" not in str(error):
            raise
        raise LabError(
            "This Python cannot make a virtual environment: install the package python3-venv."
        ) from None
    shutil.rmtree(_STAMPS, ignore_errors=True)


def variables() -> dict[str, str]:
    """Environment variables under which Jupyter neither reads nor writes the user's own."""
    JUPYTER_CONFIG.mkdir(parents=True, exist_ok=True)
    return {
        **os.environ,
        "PATH": f"{_BIN}{os.pathsep}{os.environ.get('PATH', '')}",
        "PYTHONPATH": str(layout.BINDER),
        "PYTHONUTF8": "1",
        "JUPYTER_PATH": str(layout.KERNEL_PREFIX / "share" / "jupyter"),
        "JUPYTER_CONFIG_DIR": str(JUPYTER_CONFIG),
        "JUPYTER_DATA_DIR": str(_JUPYTER / "data"),
        "JUPYTER_RUNTIME_DIR": str(_JUPYTER / "runtime"),
        "JUPYTER_PREFER_ENV_PATH": "1",
        "IPYTHONDIR": str(_JUPYTER / "ipython"),
    }


def module(name: str, *arguments: str | Path) -> Command:
    """The command that runs a Python module in the environment."""
    return [PYTHON, "-m", name, *arguments]
