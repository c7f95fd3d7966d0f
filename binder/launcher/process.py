"""Running other programs, and telling the user what happened."""

import os
import re
import subprocess
import sys
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import NoReturn

Command = Sequence[str | Path]

# How pip, Python and Java each say that a path is over Windows's limit.
_LONG_PATH = re.compile(r"Long Path support|WinError 206|error=206|or extension is too long")
_SHORTEN = (
    "A path is over Windows's limit of 260 characters: move the checkout to a short folder such as"
    " C:\\so3lab, or turn on LongPathsEnabled in Windows."
)


class LabError(Exception):
    """A failure that the user can cure. It is shown as its message, with no traceback."""


def say(message: str) -> None:
    """Report progress on stderr, since stdout is kept for results."""
    print(message, file=sys.stderr, flush=True)


def quietly(command: Command, failure: str, cwd: Path | None = None) -> str:
    """Run a command and return its output, which the user sees only if it fails."""
    done = subprocess.run(
        command,
        cwd=cwd,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
        check=False,
    )
    if done.returncode != 0:
        failure = _SHORTEN if _LONG_PATH.search(done.stdout) else failure
        raise LabError(f"{done.stdout.strip()}\n\n{failure}".strip())
    return done.stdout


def hand_over(command: Command, env: Mapping[str, str]) -> int:
    """Become the command, so that Ctrl-C and other signals reach it. Windows waits for it."""
    if os.name != "nt":
        os.execve(command[0], [str(part) for part in command], env)
    with subprocess.Popen(command, env=env) as child:
        while True:
            try:
                return child.wait()
            except KeyboardInterrupt:
                continue  # The console has sent it to the child too.


def exit_with(main: Callable[[], int]) -> NoReturn:
    """End the process with the status that `main` returns, or with its error as one message."""
    try:
        sys.exit(main())
    except (LabError, OSError) as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit(130)
