"""What users of a release rely on in the launcher and the kernel. ReleaseTest holds the jar."""

from pathlib import Path

import pytest
from support import RELEASES, code, release_and_name, within

from launcher import cli, commands, layout
from tasks import notebooks, run

# Each release's tutorials, as users have kept and built on them, but for what test_tutorials runs.
TODAY = [code(path) for path in layout.tutorials()]
NOTEBOOKS = [
    path
    for path in sorted(RELEASES.glob("*/*.ipynb"))
    if not any(within(code(path)[:-1], cells) for cells in TODAY)
]

COMMAND_LINES = {
    "run": {"save": False},
    "run --save a.ipynb b.ipynb": {"save": True, "notebooks": [Path("a.ipynb"), Path("b.ipynb")]},
    "release --source s": {"source": Path("s")},
    "grade f --source s --feedback b --timeout 9": {
        "folder": Path("f"),
        "source": Path("s"),
        "feedback": Path("b"),
        "timeout": 9,
    },
    "grade f --assignment n --answers a --marks m": {
        "assignment": "n",
        "answers": Path("a"),
        "marks": Path("m"),
    },
    "grade f --canvas c --moodle m --gradebook g --column t": {
        "canvas": Path("c"),
        "moodle": Path("m"),
        "gradebook": Path("g"),
        "column": "t",
    },
    "install": {"prefix": None},
    "install --prefix p": {"prefix": Path("p")},
    "uninstall --prefix p": {"prefix": Path("p")},
    "test": {"quick": False},
    "test --quick": {"quick": True},
    "bench speed": {"name": "speed"},
    "bench broad f --altered --held-out": {"arguments": ["f", "--altered", "--held-out"]},
    "bench phones f": {"name": "phones", "arguments": ["f"]},
    "bench log": {"name": "log"},
    "bench kernel reruns": {"name": "kernel", "arguments": ["reruns"]},
}


@pytest.mark.parametrize("line", COMMAND_LINES)
def test_a_released_command_line_means_what_it_did(line):
    given = vars(cli._parser().parse_args(line.split()))
    assert {name: given[name] for name in COMMAND_LINES[line]} == COMMAND_LINES[line]


def test_options_with_no_command_go_to_jupyterlab(monkeypatch):
    monkeypatch.setattr(commands, "lab", lambda options: options)
    assert cli.main(["--no-browser", "--port=9000"]) == ["--no-browser", "--port=9000"]


@pytest.mark.slow
@pytest.mark.parametrize("path", NOTEBOOKS, ids=release_and_name)
def test_a_released_notebook_runs_unchanged(path, blank_kernel, tmp_path):
    # The primers' methods read their variables, and go wrong in a kernel that has dropped others.
    if path.name.startswith("primer"):
        assert run.execute(notebooks.read(path), tmp_path) is None
        return
    for source in code(path):
        outputs = blank_kernel.run(source, 300)
        assert [output for output in outputs if output.output_type == "error"] == [], source
