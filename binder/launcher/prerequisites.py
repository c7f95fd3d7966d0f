"""Finding the JDK and Maven."""

import os
import re
import shutil
from pathlib import Path

from launcher.process import LabError, quietly

OLDEST_JAVA = 17
_INSTALL_JDK = (
    f"install a JDK, version {OLDEST_JAVA} or newer (for example from https://adoptium.net)"
)


def find_java() -> Path:
    """The java of the JDK that Maven uses too: JAVA_HOME's, or else the one on the PATH."""
    home = os.environ.get("JAVA_HOME")
    java = shutil.which("java", path=str(Path(home, "bin")) if home else None)
    if java is None and home:
        raise LabError(f"JAVA_HOME is {home}, which holds no Java: unset it, or {_INSTALL_JDK}.")
    if java is None:
        raise LabError(f"Java was not found: {_INSTALL_JDK}.")
    unfit = f"{java} is too old or only a runtime: {_INSTALL_JDK}."
    try:
        modules = quietly([java, "--list-modules"], unfit)
    except LabError:
        raise LabError(unfit) from None
    compiler = re.search(r"^jdk\.jshell@(\d+)", modules, re.MULTILINE)
    if compiler is None or int(compiler[1]) < OLDEST_JAVA:
        raise LabError(unfit)
    return Path(java).absolute()


def find_maven() -> str:
    """The mvn command."""
    maven = shutil.which("mvn")
    if maven is None:
        raise LabError("Maven was not found: install it (https://maven.apache.org/install.html).")
    return maven
