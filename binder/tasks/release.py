"""Writes the handouts, for `lab.py release`."""

import argparse
from pathlib import Path

from launcher import layout
from launcher.files import write_whole
from launcher.process import LabError, exit_with
from tasks import assignment, notebooks


def stale_handouts(sources: Path, handouts: Path) -> dict[Path, str]:
    """Each handout that is missing or differs from its source, with the text it should have."""
    wanted = {
        handouts / f"{each.name}.ipynb": notebooks.portable_text(each.handout)
        for each in assignment.load_all(sources)
    }
    return {
        path: text
        for path, text in wanted.items()
        if not path.is_file() or path.read_bytes() != text.encode()
    }


def main() -> int:
    """Bring the handouts up to date."""
    parser = argparse.ArgumentParser()
    parser.add_argument("--source", type=Path, required=True)
    source = parser.parse_args().source
    if source.resolve() == layout.HANDOUTS:
        raise LabError(f"{source} is where the handouts go: keep the sources in another folder.")
    stale = stale_handouts(source, layout.HANDOUTS)
    for path, text in stale.items():
        write_whole(path, text)
        print(f"Wrote {path}")
    if not stale:
        print("The handouts are up to date.")
    return 0


if __name__ == "__main__":
    exit_with(main)
