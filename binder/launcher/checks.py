"""Every check of the project, for `lab.py test`."""

import os
import shutil
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor

from launcher import commands, environment, layout, library
from launcher.prerequisites import find_maven
from launcher.process import Command, say

_CLASSES = "*/target/*classes"
_TUTORIALS = layout.BINDER / "tests" / "test_tutorials.py"


def run_all(quick: bool = False) -> int:
    """Run each check, two at a time and even after one has failed, and say how each went."""
    os.environ.setdefault("SO3LAB_HEAP", "512m")  # What a kernel gets on Binder.
    requirements = (commands.GRADING, layout.BINDER / "requirements-dev.txt")
    maven: Command = [find_maven(), "--batch-mode", "--no-transfer-progress"]
    linters = {
        "Python lint": environment.module("ruff", "check"),
        "Python format": environment.module("ruff", "format", "--check"),
        "Python types": environment.module("mypy"),
    }
    if quick:
        environment.install(layout.BINDER / "requirements.txt", *requirements)
        java = [*maven, "-DexcludedGroups=slow", "spotless:check", "test"]  # Error Prone is slow.
        pytest = environment.module("pytest", "-m", "not slow")
        stages = [{"Java": java, **linters, "Python tests": pytest}]
    else:
        with ThreadPoolExecutor(1) as pool:
            built = pool.submit(library.build)
            environment.install(layout.BINDER / "requirements.txt", *requirements)
            built.result()
        commands.prepare()
        # Error Prone sees only what is compiled, and Maven compiles only what has changed.
        for classes in [*layout.ROOT.glob(_CLASSES), *layout.LIBRARY.glob(_CLASSES)]:
            shutil.rmtree(classes)
        java = [*maven, "-Plint,bench", "-Dquick", "verify"]  # test_outside builds the Javadoc.
        notebooks = environment.module("pytest", _TUTORIALS)
        pytest = environment.module("pytest", f"--ignore={_TUTORIALS}", "-n2", "--dist=loadfile")
        # Some Python tests run Maven, and two of those must not download at once.
        stages = [{"Java": java, **linters, "Notebooks": notebooks}, {"Python tests": pytest}]
    with ThreadPoolExecutor(2) as pool:
        results = [result for steps in stages for result in pool.map(_run, steps, steps.values())]
    say("\n" + "\n".join(line for _, line in results))
    return int(not all(passed for passed, _ in results))


def _run(name: str, command: Command) -> tuple[bool, str]:
    """Show a check's output once it has ended. Return whether it passed, and a line on it."""
    say(f"Started: {name}")
    started = time.monotonic()
    done = subprocess.run(
        command,
        cwd=layout.ROOT,
        env=environment.variables(),
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
        check=False,
    )
    print(f"\n== {name}\n{done.stdout}", flush=True)
    verdict = "FAILED" if done.returncode else "ok"
    return not done.returncode, f"{verdict:6} {name:14} {time.monotonic() - started:4.0f} s"
