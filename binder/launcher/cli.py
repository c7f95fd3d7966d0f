"""The command line."""

import argparse
from pathlib import Path

from launcher import commands
from launcher.process import LabError, say


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="lab.py")
    sub = parser.add_subparsers(metavar="COMMAND")

    run = sub.add_parser("run", help="execute notebooks with no browser, and write HTML")
    run.add_argument("notebooks", nargs="*", type=Path, metavar="NOTEBOOK")
    run.add_argument("--save", action="store_true", help="also store the outputs in the notebook")
    run.set_defaults(action=lambda given: commands.run(given.notebooks, given.save))
    return parser


def main(arguments: list[str]) -> int:
    """Run the command that the arguments name, and return the exit status."""
    try:
        if not arguments or (arguments[0].startswith("-") and arguments[0] not in ("-h", "--help")):
            return commands.lab(arguments)
        given = _parser().parse_args(arguments)
        status: int = given.action(given)
        return status
    except (LabError, OSError) as error:
        say(str(error))
        return 1
    except KeyboardInterrupt:
        return 130
