"""Running the Java half of a benchmark."""

import os
import subprocess
from pathlib import Path

from launcher import layout
from launcher.prerequisites import find_java
from launcher.process import LabError


def java(folder: Path, *arguments: str | Path) -> None:
    """Run a class of the benchmark module in the folder."""
    target = layout.ROOT / "bench" / "target"
    jars = (target / "bench.classpath").read_text("utf-8")
    class_path = f"{target / 'classes'}{os.pathsep}{jars}"
    options = ["-XX:MaxRAMPercentage=50", "-Djava.awt.headless=true", "-cp", class_path]
    if subprocess.run([find_java(), *options, *arguments], cwd=folder, check=False).returncode:
        raise LabError("A benchmark failed, as shown above.")
