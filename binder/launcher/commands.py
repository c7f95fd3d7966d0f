"""The commands that end in the virtual environment."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path

from launcher import environment, kernelspec, layout, library, reference
from launcher.files import write_whole
from launcher.prerequisites import find_java
from launcher.process import LabError, hand_over

GRADING = layout.BINDER / "requirements-grading.txt"

# Once `grade` has installed nbgrader, these would show menus for a course that does not exist.
_UNUSED_EXTENSIONS = ("assignment-list", "course-list", "formgrader", "menu")


def prepare(*requirements: Path) -> library.Library:
    """Bring the jar, the environment and its kernel up to date."""
    java = find_java()
    kernelspec.heap_option()  # A slip in SO3LAB_HEAP is reported before the slow steps.
    built = library.build(java)
    environment.install(layout.BINDER / "requirements.txt", *requirements)
    kernelspec.write(kernelspec.folder(layout.KERNEL_PREFIX), java, built)
    return built


def lab(options: Sequence[str]) -> int:
    """Open JupyterLab on the checkout."""
    built = prepare()
    reference.write(kernelspec.folder(layout.KERNEL_PREFIX), find_java(), built)
    # In a file, these give way to the same settings among the user's options.
    settings = {
        "ServerApp": {"root_dir": str(layout.ROOT), "allow_root": True},
        "MappingKernelManager": {"default_kernel_name": layout.KERNEL_NAME},
        "LabApp": {"default_url": "/lab/tree/notebooks/00-start-here.ipynb"},
    }
    disabled = [f"@jupyter/nbgrader:{name}" for name in _UNUSED_EXTENSIONS]
    disabled.append("@jupyterlab/apputils-extension:announcements")
    config = environment.JUPYTER_CONFIG / "so3lab.json"
    write_whole(config, json.dumps(settings, indent=1))
    page = environment.JUPYTER_CONFIG / "labconfig" / "page_config.json"
    if not page.exists():
        write_whole(page, json.dumps({"disabledExtensions": dict.fromkeys(disabled, True)}))
    return _hand_over("jupyterlab", f"--config={config}", *options)


def run(notebooks: Sequence[Path], save: bool) -> int:
    """Execute notebooks with no browser."""
    for path in notebooks:
        if not path.is_file():
            raise LabError(f"{path} is not a file: give the path of a notebook.")
    prepare()
    chosen = notebooks or layout.tutorials()
    return _hand_over("tasks.run", *(["--save"] if save else []), "--", *chosen)


def release(source: Path) -> int:
    """Write the handouts."""
    environment.install(layout.BINDER / "requirements.txt", GRADING)
    return _hand_over("tasks.release", f"--source={source}")


def grade(folder: Path, timeout: float, **options: Path | str | None) -> int:
    """Mark submissions."""
    if not folder.is_dir() and not (folder.is_file() and folder.suffix.lower() == ".zip"):
        raise LabError(
            f"{folder} is not a folder or a zip: give the download from Canvas or Moodle, or the"
            " folder that holds a folder per student."
        )
    if not timeout > 0:
        raise LabError(f"--timeout is {timeout:g}: give the seconds that a cell may take.")
    given = {name: value for name, value in options.items() if value is not None}
    _require_sound_files(given)
    prepare(GRADING)
    flags = [f"--{name}={value}" for name, value in given.items()]
    return _hand_over("tasks.grade", f"--timeout={timeout}", *flags, "--", folder)


def _require_sound_files(given: Mapping[str, Path | str]) -> None:
    inputs = {name: Path(given[name]) for name in ("marks", "gradebook") if name in given}
    outputs = {name: Path(given[name]) for name in ("canvas", "moodle") if name in given}
    for name, path in inputs.items():
        if not path.is_file():
            raise LabError(f"--{name} is {path}, which is not a file.")
    for name, path in outputs.items():
        if path.is_dir() or path.resolve() in [each.resolve() for each in inputs.values()]:
            raise LabError(f"--{name} would replace {path}: give the name of a new file.")
    if "answers" in given and outputs:
        raise LabError("--answers marks nothing: ask for the import file later, with --marks.")
    if "gradebook" in given and len(outputs) != 1:
        raise LabError("--gradebook needs either --canvas or --moodle, for the file to write.")
    if "column" in given and "canvas" not in given:
        raise LabError("--column is for Canvas's file: give --canvas too.")


def bench(name: str, arguments: Sequence[str]) -> int:
    """Run one of the scripts in bench/."""
    folder = layout.ROOT / "bench"
    if name == "kernel":
        prepare(layout.BINDER / "requirements-dev.txt")  # for Playwright
    else:
        prepare(folder / "requirements.txt")
        library.maven("-Pbench", *library.QUICK, "package")
    if name in ("broad", "phones"):  # the IMU's scoreboard, on the folder of that one source
        name, arguments = "imu", ["--each", *arguments] if name == "broad" else arguments
    script = folder / f"{name}.py"
    return hand_over([environment.PYTHON, script, *arguments], environment.variables())


def _hand_over(module: str, *arguments: str | Path) -> int:
    return hand_over(environment.module(module, *arguments), environment.variables())
