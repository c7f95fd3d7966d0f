"""Every check of the project, for `lab.py test`."""

import os
import subprocess
import time

from launcher import commands, environment, layout
from launcher.prerequisites import find_maven
from launcher.process import Command, say


def run_all() -> int:
    """Run each check, even after one has failed, and say how each went."""
    os.environ.setdefault("SO3LAB_HEAP", "512m")  # What a kernel gets on Binder.
    commands.prepare(commands.GRADING, layout.BINDER / "requirements-dev.txt")
    steps: dict[str, Command] = {
        "Python lint": environment.module("ruff", "check"),
        "Python format": environment.module("ruff", "format", "--check"),
        "Python types": environment.module("mypy"),
        "Java": [find_maven(), "--batch-mode", "--no-transfer-progress", "-Plint,bench", "verify"],
        "Notebooks": environment.module("tasks.run", *layout.tutorials()),
        "Python tests": environment.module("pytest"),
    }
    report = []
    failed = False
    for name, command in steps.items():
        say(f"\n== {name}")
        started = time.monotonic()
        done = subprocess.run(command, cwd=layout.ROOT, env=environment.variables(), check=False)
        failed |= done.returncode != 0
        verdict = "FAILED" if done.returncode else "ok"
        report.append(f"{verdict:6} {name:14} {time.monotonic() - started:4.0f} s")
    say("\n" + "\n".join(report))
    return int(failed)
