"""The command line."""

import argparse
from pathlib import Path

from launcher import checks, commands, installation, layout

_DESCRIPTION = """\
With no command, builds what is stale and opens JupyterLab.
Options such as --no-browser or --port=9000 are passed on to JupyterLab."""

_EPILOG = """\
environment:
  SO3LAB_HEAP          the kernel's heap limit, such as 512m or 8g (default: half the memory)
  SO3LAB_VENV          the virtual environment's folder (default: .venv in the checkout)
  SO3LAB_MAVEN_MIRROR  where to fetch Maven, if there is none (default: Maven Central)
  JAVA_HOME            the JDK (default: the one on the PATH)"""


def _add_source(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--source",
        type=Path,
        default=layout.SOURCES,
        metavar="DIR",
        help="the assignments with their solutions (default: notebooks/assignments/source)",
    )


def add_grade_options(grade: argparse.ArgumentParser) -> None:
    """The arguments of `grade`, which the task in the environment reads again."""
    grade.add_argument(
        "folder",
        type=Path,
        metavar="FOLDER",
        help="a download from Canvas or Moodle, or a folder for each student; zipped or not",
    )
    _add_source(grade)
    grade.add_argument(
        "--feedback",
        type=Path,
        default=layout.BUILD / "feedback",
        metavar="DIR",
        help="where the feedback pages go (default: build/feedback)",
    )
    grade.add_argument(
        "--timeout", type=float, default=30, metavar="SECONDS", help="for one cell (default: 30)"
    )
    grade.add_argument("--assignment", metavar="NAME", help="mark only this one")
    for flag, summary in {
        "--answers": "write the written answers to this sheet, for you to mark, and run nothing",
        "--marks": "add your marks from that sheet",
        "--canvas": "also write the marks to this file, for Canvas to import",
        "--moodle": "also write the marks to this file, for Moodle to import",
        "--gradebook": "the system's own export, which says what the assignment is worth there",
    }.items():
        grade.add_argument(flag, type=Path, metavar="CSV", help=summary)
    grade.add_argument("--column", metavar="TITLE", help="the assignment's title in Canvas")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="lab.py",
        description=_DESCRIPTION,
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    sub = parser.add_subparsers(title="commands", metavar="COMMAND")

    def command(name: str, action: object, summary: str) -> argparse.ArgumentParser:
        added = sub.add_parser(name, help=summary, description=summary)
        added.set_defaults(action=action)
        return added

    run = command("run", commands.run, "execute notebooks with no browser; write HTML into build/")
    run.add_argument(
        "notebooks", nargs="*", type=Path, metavar="NOTEBOOK", help="default: every tutorial"
    )
    run.add_argument("--save", action="store_true", help="also store the outputs in the notebook")

    _add_source(command("release", commands.release, "make the handouts from their sources"))
    add_grade_options(command("grade", commands.grade, "mark a class's notebooks; print CSV"))

    install = command("install", installation.install, "copy the kernel into your own Jupyter")
    uninstall = command("uninstall", installation.uninstall, "remove that kernel")
    for each in (install, uninstall):
        each.add_argument(
            "--prefix",
            type=Path,
            metavar="DIR",
            help="a Python environment, such as a JupyterHub's (default: for you alone)",
        )
    install.add_argument(
        "--without-course",
        action="store_true",
        help="leave out the built-in assignments' checks, which hold their solutions",
    )

    test = command("test", checks.run_all, "run the linters, type checks, all tests and notebooks")
    test.add_argument("--quick", action="store_true", help="linters and the fast tests alone")
    bench = command("bench", commands.bench, "run a benchmark")
    bench.add_argument("name", choices=("speed", "imu", "broad", "phones", "log", "kernel"))
    bench.add_argument("arguments", nargs=argparse.REMAINDER, help="passed on to the benchmark")
    return parser


def main(arguments: list[str]) -> int:
    """Run the command that the arguments name, and return the exit status."""
    if not arguments or (arguments[0].startswith("-") and arguments[0] not in ("-h", "--help")):
        return commands.lab(arguments)
    given = vars(_parser().parse_args(arguments))
    return int(given.pop("action")(**given))
