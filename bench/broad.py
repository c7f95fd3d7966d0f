"""Our accuracy beside VQF's on the BROAD recordings: `python3 binder/lab.py bench broad FOLDER`."""

import argparse
import tempfile
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path

import numpy as np
from vqf import VQF, offlineVQF

from broad_trial import ALTERATIONS, Trial
from jvm import java
from launcher.process import LabError, exit_with
from numpy_study import Array

SOURCE = "the folder data_mat of github.com/dlaidig/broad"
MEASURES = ("total", "inclination", "smoothed total", "smoothed incl.")
NAME_WIDTH = 46


def scores(files: Sequence[Path], scratch: Path) -> Array:
    """The RMS errors, degrees, by trial, then by measure, then ours and VQF's."""
    trials = [Trial.read(file) for file in files]
    java(scratch, "so3lab.bench.BroadEstimates", scratch, *files)
    rows = []
    for i, trial in enumerate(trials):
        sensors = trial.gyro, trial.force, trial.field
        theirs = (
            VQF(1 / trial.rate).updateBatch(*sensors)["quat9D"],
            offlineVQF(*sensors, 1 / trial.rate)["quat9D"],
        )
        both = (np.load(scratch / f"{i}.npy"), theirs)
        rows.append([np.concatenate([trial.errors(q) for q in pair]) for pair in both])
    return np.array(rows).swapaxes(1, 2)


def line(name: str, errors: Array) -> None:
    """Print a row of the table."""
    cells = "".join(f"{ours:10.2f}{theirs:7.2f}" for ours, theirs in errors)
    print(f"{name:{NAME_WIDTH}.{NAME_WIDTH}}{cells}", flush=True)


def main() -> int:
    """Print the table."""
    parser = argparse.ArgumentParser(prog="lab.py bench broad", description=__doc__)
    parser.add_argument("folder", type=Path, help=f"holds MAT files from {SOURCE}")
    parser.add_argument(
        "--altered", action="store_true", help="add the means over altered copies of the trials"
    )
    parser.add_argument(
        "--held-out", action="store_true", help="add a search of the settings, leaving trials out"
    )
    given = parser.parse_args()
    files = sorted(file.resolve() for file in given.folder.glob("*.mat"))
    if not files:
        raise LabError(f"{given.folder} holds no MAT file: get some from {SOURCE}.")
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        table = scores(files, scratch)
        print(f"RMS error in degrees, beside vqf {version('vqf')}, both with their defaults\n")
        print(" " * NAME_WIDTH + "".join(f"{measure:>17}" for measure in MEASURES))
        print(" " * NAME_WIDTH + f"{'ours':>10}{'VQF':>7}" * len(MEASURES))
        for file, errors in zip(files, table, strict=True):
            line(file.stem, errors)
        line(f"mean of {len(files)}", table.mean(axis=0))
        for title, alter in ALTERATIONS.items() if given.altered else ():
            random = np.random.default_rng(1)
            for file in files:
                alter(Trial.read(file), random).write(scratch / file.name)
            line(title, scores([scratch / file.name for file in files], scratch).mean(axis=0))
    if given.held_out:
        java(given.folder, "so3lab.bench.BroadHeldOut", *files)
    return 0


if __name__ == "__main__":
    exit_with(main)
