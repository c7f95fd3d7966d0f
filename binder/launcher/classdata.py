"""Java's class-data archive, from which a kernel maps its classes in place of loading them.

It holds the classes of the JDK and of the dependencies, and none of ours. So it outlasts every
rebuild of the library, whose jar comes last on the class path. Java ignores an archive that is
missing or does not fit, and a kernel then merely starts more slowly.
"""

import contextlib
import hashlib
import os
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

from launcher.library import Library, class_path
from launcher.process import say

_SECONDS = 300


def ensure(folder: Path, java: Path, options: Sequence[str], library: Library) -> Path:
    """The archive in this folder for this Java and these jars. It is made if it is not there."""
    files = [java.resolve(), *library.other_jars]
    identity = [*options, *((path, path.stat().st_size, path.stat().st_mtime) for path in files)]
    archive = folder / f"classes-{hashlib.sha256(repr(identity).encode()).hexdigest()[:16]}.jsa"
    failed = archive.with_suffix(".failed")  # So that a Java which cannot do it is asked once.
    if not archive.exists() and not failed.exists():
        say("Preparing a quick start for the kernel ...")
        folder.mkdir(parents=True, exist_ok=True)
        for old in folder.glob("classes-*"):
            with contextlib.suppress(OSError):  # Windows keeps a file that is in use.
                old.chmod(0o644)
                old.unlink()
        try:
            _make(archive, [java, *options, "-XX:TieredStopAtLevel=1"], library)
        except (OSError, subprocess.SubprocessError) as error:
            say("That did not work, so the kernel will take a little longer to start.")
            failed.write_bytes(getattr(error, "output", None) or str(error).encode())
    return archive


def _make(archive: Path, java: Sequence[str | Path], library: Library) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        listed = Path(scratch, "classes.txt")
        draft = archive.with_name(f".{archive.name}.{os.getpid()}")
        rehearse = (f"-XX:DumpLoadedClassList={listed}", "-cp", class_path(library.kernel_jars))
        dump = ("-Xshare:dump", f"-XX:SharedClassListFile={listed}")
        for step in (
            [*rehearse, "so3lab.notebook.Rehearsal"],
            [*dump, f"-XX:SharedArchiveFile={draft}", "-cp", class_path(library.other_jars)],
        ):
            subprocess.run(
                [*java, *step],
                cwd=scratch,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                timeout=_SECONDS,
                check=True,
            )
        draft.replace(archive)
