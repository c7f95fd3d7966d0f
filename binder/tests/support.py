"""What the tests share. They run under `lab.py test`, which has registered the kernel."""

import csv
import io
import os
import subprocess
import sys
from pathlib import Path

import nbformat

from launcher import layout
from tasks.notebooks import plain, read

RELEASES = Path(__file__).with_name("released")
# For kernels that live a few seconds, which the optimising compiler only slows.
BRIEF = {"JAVA_TOOL_OPTIONS": "-XX:TieredStopAtLevel=1"}


def code(path):
    return [cell.source for cell in read(path).cells if cell.cell_type == "code"]


def within(cells, others):
    """Whether each of the cells is among the others, and in the same order."""
    rest = iter(others)
    return all(cell in rest for cell in cells)


def released(pattern, current):
    """Each release's notebooks, but for those whose very code is run as a current notebook's."""
    today = [code(path) for path in current]
    return [path for path in sorted(RELEASES.glob(f"*/{pattern}")) if code(path) not in today]


def release_and_name(path):
    return f"{path.relative_to(RELEASES).parts[0]}-{path.stem}"


def lab(*arguments, root=layout.ROOT, check=True, **variables):
    done = subprocess.run(
        [sys.executable, root / "binder" / "lab.py", *arguments],
        env={**os.environ, **{name: str(value) for name, value in variables.items()}},
        capture_output=True,
        encoding="utf-8",
        timeout=600,
        check=False,
    )
    assert not check or done.returncode == 0, done.stderr
    assert "Traceback" not in done.stderr
    return done


def save(path, *cells):
    """Write a notebook. A string is a code cell."""
    made = [nbformat.v4.new_code_cell(cell) if isinstance(cell, str) else cell for cell in cells]
    kernel = {"name": "so3lab", "display_name": "Java (so3lab)", "language": "java"}
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(nbformat.v4.new_notebook(cells=made, metadata={"kernelspec": kernel}), path)
    return path


def scores(stdout):
    header, *rows = csv.reader(io.StringIO(stdout))
    assert header == ["student", "assignment", "score", "max_score"]
    return {(student, name): (float(score), float(most)) for student, name, score, most in rows}


def text(outputs):
    """All that a cell showed in words."""
    return "".join(
        plain("\n".join(output.get("traceback", [])))
        + output.get("text", "")
        + output.get("data", {}).get("text/plain", "")
        for output in outputs
    )


def kinds(outputs):
    return {kind for output in outputs for kind in output.get("data", {})}


FIRST_STUDY = """\
var study = MonteCarlo.of(Scenario.caseA()).runs(50).seed(1).compare(Filters.hInfinity(0.9));
display(study.summary());
Plots.rmsError(study)"""


def until_idle(kernel, request):
    """All that the kernel publishes until it has dealt with this request."""
    messages = []
    while True:
        message = kernel.client.get_iopub_msg(timeout=60)
        if message["content"].get("execution_state") == "idle":
            if message["parent_header"].get("msg_id") == request:
                return messages
        elif message["msg_type"] != "status":
            messages.append(message)


def reply(kernel, request):
    """The content of the kernel's reply to this request."""
    while True:
        message = kernel.client.get_shell_msg(timeout=60)
        if message["parent_header"]["msg_id"] == request:
            return message["content"]


def send(kernel, kind, content, metadata=None):
    """Send a request as a front end would, and return its id."""
    message = kernel.client.session.msg(kind, content, metadata=metadata)
    kernel.client.shell_channel.send(message)
    return message["header"]["msg_id"]
