"""What each of the launcher's commands does."""

import json
from collections.abc import Sequence
from pathlib import Path

from launcher import environment, kernelspec, layout, library
from launcher.files import write_whole
from launcher.prerequisites import find_jdk
from launcher.process import hand_over


def prepare(*requirements: Path) -> library.Library:
    """Bring the jar, the environment and its kernel up to date."""
    jdk = find_jdk()
    built = library.build()
    environment.install(layout.BINDER / "requirements.txt", *requirements)
    kernelspec.write(kernelspec.folder(layout.KERNEL_PREFIX), jdk, built)
    return built


def lab(options: Sequence[str]) -> int:
    """Open JupyterLab on the notebooks."""
    prepare()
    # In a file, these give way to the same settings among the user's options.
    settings = {
        "ServerApp": {"root_dir": str(layout.ROOT)},
        "MappingKernelManager": {"default_kernel_name": layout.KERNEL_NAME},
        "LabApp": {"default_url": "/lab/tree/notebooks/00-start-here.ipynb"},
    }
    config = layout.BUILD / "jupyter" / "lab.json"
    write_whole(config, json.dumps(settings, indent=1))
    command = environment.module("jupyterlab", f"--config={config}", *options)
    return hand_over(command, environment.variables())


def run(notebooks: Sequence[Path], save: bool) -> int:
    """Execute notebooks with no browser."""
    prepare()
    chosen = notebooks or sorted(layout.NOTEBOOKS.glob("*.ipynb"))
    command = environment.module("tasks.run", *(["--save"] if save else []), *chosen)
    return hand_over(command, environment.variables())
