"""Finding the JDK and Maven."""

import ctypes
import functools
import os
import re
import shutil
import sys
from pathlib import Path

from launcher import maven
from launcher.process import LabError, quietly

OLDEST_JAVA = 17
_INSTALL_JDK = (
    f"install a JDK, version {OLDEST_JAVA} or newer (for example from https://adoptium.net)"
)
# Where ND4J has a native library, in Java's own words. The top POM names each.
_PROCESSORS = {"Linux": ("amd64", "aarch64"), "Mac": ("x86_64", "aarch64"), "Windows": ("amd64",)}


def find_java() -> Path:
    """The java of JAVA_HOME, or else the one on the PATH.

    Its JDK becomes the JAVA_HOME of every program that the launcher starts, since Maven may
    otherwise pick another: Homebrew's brings its own.
    """
    home = os.environ.get("JAVA_HOME")
    java = shutil.which("java", path=str(Path(home, "bin")) if home else None)
    if java is None and home:
        raise LabError(f"JAVA_HOME is {home}, which holds no Java: unset it, or {_INSTALL_JDK}.")
    if java is None:
        raise LabError(f"Java was not found: {_INSTALL_JDK}.")
    properties = _properties(java)
    if "os.name" in properties and "os.arch" in properties:
        _require_native_library(java, properties["os.name"], properties["os.arch"])
    # Java is asked, since on macOS and Windows the java on the PATH may be a stub outside the JDK.
    if not home and "java.home" in properties and Path(properties["java.home"]).is_dir():
        os.environ["JAVA_HOME"] = properties["java.home"]
    return Path(java).absolute()


def java_platform(java: Path) -> str:
    """The JDK's system and processor, by which Maven picks ND4J's native library."""
    properties = _properties(str(java))
    return f"{properties.get('os.name', 'any').split()[0]}-{properties.get('os.arch', 'any')}"


@functools.cache
def _properties(java: str) -> dict[str, str]:
    unfit = f"{java} is too old or only a runtime: {_INSTALL_JDK}."
    try:
        report = quietly([java, "-XshowSettings:properties", "--list-modules"], unfit)
    except LabError:
        raise LabError(unfit) from None
    compiler = re.search(r"^jdk\.jshell@(\d+)", report, re.MULTILINE)
    if compiler is None or int(compiler[1]) < OLDEST_JAVA:
        raise LabError(unfit)
    return dict(re.findall(r"^ +([\w.]+) = (.+)$", report, re.MULTILINE))


def _require_native_library(java: str, system: str, processor: str) -> None:
    family = system.split()[0]
    if (family, processor) == ("Linux", "aarch64"):
        try:
            ctypes.CDLL("libgomp.so.1")  # ND4J brings its own only for x86-64.
        except OSError:
            raise LabError("On ARM, ND4J needs OpenMP: install the package libgomp1.") from None
    if processor in _PROCESSORS.get(family, ()):
        return
    if family == "Windows" or processor in ("x86", "i386"):
        cure = "install a JDK for x86-64, which Windows on ARM runs too"
    else:
        cure = "use Binder or a JupyterHub"
    raise LabError(
        f"{java} is for the processor {processor} under {system}, which is not supported. ND4J runs"
        f" on Linux and macOS with x86-64 or 64-bit ARM, and on Windows with x86-64: {cure}."
    )


def find_maven() -> str:
    """The Maven on the PATH, or else a copy of the launcher's own."""
    # On Windows a plain "mvn" may find the shell script that lies beside the batch file.
    script = "mvn.cmd" if sys.platform == "win32" else "mvn"
    return shutil.which(script) or str(maven.fetched() / "bin" / script)
