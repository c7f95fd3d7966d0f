"""Putting the kernel, with all its jars, into a Jupyter that is not the checkout's."""

import contextlib
import os
import shutil
import sys
from dataclasses import replace
from pathlib import Path

from launcher import kernelspec, layout, library, reference
from launcher.prerequisites import find_java
from launcher.process import LabError


def install(prefix: Path | None, without_course: bool = False) -> int:
    """Install or replace the kernel. Nothing in it points back at the checkout."""
    java = find_java()
    kernelspec.heap_option()  # A slip in SO3LAB_HEAP is reported before the slow steps.
    built = library.build(java)
    if without_course:
        built = replace(built, modules=tuple(name for name in built.modules if name != "course"))
    destination = _folder(prefix)
    # ND4J's native files are unpacked under their jar's name, so a jar keeps its name if it can.
    names = [jar.name for jar in built.other_jars]
    others = [f"{i}-{name}" if name in names[:i] else name for i, name in enumerate(names)]
    placed_others = tuple(destination / "lib" / name for name in others)
    copy = replace(built, folder=destination, other_jars=placed_others)
    # Not tempfile's folder, whose files on Windows stay private to their owner after a move.
    scratch = destination.with_name(f".{destination.name}-{os.getpid()}")
    draft = scratch / "new"
    umask = os.umask(0o022)  # On a hub, every user must be able to read it.
    try:
        (draft / "lib").mkdir(parents=True)
        for file, placed in zip(_files(built), _files(copy), strict=True):
            shutil.copyfile(file, draft / placed.relative_to(destination))
        reference.write(draft, java, built)
        if destination.exists():
            destination.rename(scratch / "old")
        draft.rename(destination)
        kernelspec.write(destination, java, copy)  # Its archive fits the jars only where they lie.
    except PermissionError:
        raise LabError(
            f"{destination} cannot be written: shut down its kernels and run this as its owner,"
            " or choose another --prefix."
        ) from None
    finally:
        os.umask(umask)
        with contextlib.suppress(OSError):
            _remove(scratch)
    print(f'Installed the kernel "{layout.KERNEL_TITLE}" in {destination}')
    print("For sliders, that Jupyter also needs: pip install jupyterlab_widgets")
    return 0


def _files(built: library.Library) -> list[Path]:
    return [*built.kernel_jars, built.sources]


def uninstall(prefix: Path | None) -> int:
    """Remove what `install` wrote."""
    destination = _folder(prefix)
    if not (destination / "kernel.json").is_file():
        raise LabError(
            f"No kernel is installed in {destination}: give the --prefix of its install."
        )
    _remove(destination)
    print(f"Removed {destination}")
    return 0


def _remove(folder: Path) -> None:
    """Java makes its class-data archive read-only, and Windows deletes no such file."""
    for archive in folder.rglob("*.jsa"):
        archive.chmod(0o644)
    shutil.rmtree(folder)


def _folder(prefix: Path | None) -> Path:
    if prefix is not None:
        return kernelspec.folder(prefix.expanduser().resolve())
    return _user_data().resolve() / "kernels" / layout.KERNEL_NAME


def _user_data() -> Path:
    """The folder that `jupyter --data-dir` prints."""
    if chosen := os.environ.get("JUPYTER_DATA_DIR"):
        return Path(chosen)
    if sys.platform == "darwin":
        return Path.home() / "Library" / "Jupyter"
    if sys.platform == "win32":
        return Path(os.environ["APPDATA"], "jupyter")
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share", "jupyter")
