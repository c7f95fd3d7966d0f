"""Executes notebooks with no browser, for `lab.py run`."""

import argparse
import re
import sys
import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from nbconvert import HTMLExporter
from nbformat import NotebookNode

from launcher import layout
from launcher.files import write_whole
from launcher.process import LabError, say

PORTABLE_METADATA = {
    "kernelspec": {"name": layout.KERNEL_NAME, "display_name": "Java (so3lab)", "language": "java"},
    "language_info": {
        "name": "Java",
        "codemirror_mode": "java",
        "file_extension": ".jshell",
        "mimetype": "text/x-java-source",
        "pygments_lexer": "java",
    },
}


def read(path: Path) -> NotebookNode:
    """The notebook in this file."""
    try:
        notebook: NotebookNode = nbformat.reads(path.read_text("utf-8-sig"), as_version=4)
    except OSError as error:
        raise LabError(f"{path} cannot be read: {error.strerror}.") from None
    except Exception:
        raise LabError(f"{path} is not a Jupyter notebook.") from None
    return notebook


def write(notebook: NotebookNode, path: Path) -> None:
    """Store the notebook with nothing that tells one machine or one run from another."""
    notebook.metadata.update(nbformat.from_dict(PORTABLE_METADATA))
    for cell in notebook.cells:
        cell.metadata.pop("execution", None)
    write_whole(path, nbformat.writes(notebook) + "\n")


def plain(text: str) -> str:
    """The text without a terminal's colours."""
    return re.sub(r"\x1b\[[0-9;]*m", "", text)


def execute(notebook: NotebookNode, folder: Path) -> str | None:
    """Run every cell in a fresh kernel, and return what went wrong, if anything did."""
    client = NotebookClient(
        notebook,
        kernel_name=layout.KERNEL_NAME,
        record_timing=False,
        coalesce_streams=True,
        resources={"metadata": {"path": str(folder)}},
    )
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
    try:
        client.execute()
    except (CellExecutionError, CellTimeoutError, DeadKernelError) as error:
        return plain(str(error))
    return None


def run(path: Path, save: bool) -> bool:
    """Execute one notebook, write its page, and say how it went."""
    notebook = read(path)
    started = time.monotonic()
    failure = execute(notebook, path.resolve().parent)
    seconds = time.monotonic() - started
    page = layout.BUILD / f"{path.stem}.html"
    html, _ = HTMLExporter().from_notebook_node(notebook, {"metadata": {"name": path.stem}})
    write_whole(page, html)
    if failure is not None:
        say(f"{failure}\nFAILED {path}: see {page}")
        return False
    if save:
        write(notebook, path)
    print(f"ok {path.name} in {seconds:.0f} s: {page}", flush=True)
    return True


def main() -> int:
    """Run each notebook named on the command line, even after one has failed."""
    parser = argparse.ArgumentParser()
    parser.add_argument("notebooks", nargs="*", type=Path)
    parser.add_argument("--save", action="store_true")
    given = parser.parse_args()
    status = 0
    for path in given.notebooks:
        try:
            status |= not run(path, given.save)
        except LabError as error:
            say(str(error))
            status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
