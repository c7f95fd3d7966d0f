"""The IMU filter's accuracy beside VQF's and the bare gyro's, on recordings with a truth."""

import argparse
import os
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from importlib.metadata import version
from pathlib import Path

import numpy as np
from vqf import VQF, offlineVQF

from imu_trial import ALTERATIONS, Trial, find_sets
from jvm import java
from launcher.process import LabError, exit_with
from numpy_study import Array

Scores = dict[str, Array]  # by measure: ours, VQF's, and so on

# The second table's measures are those of the sets' own papers, and our predicted errors.
TABLES = (
    {
        "heading": ("ours", "VQF", "gyro"),
        "inclination": ("ours", "VQF", "gyro"),
        "smoothed heading": ("ours", "VQF"),
        "smoothed incl.": ("ours", "VQF"),
    },
    {
        "total": ("ours", "VQF"),
        "smoothed total": ("ours", "VQF"),
        "mean total": ("ours", "VQF"),
        "smoothed mean": ("ours", "VQF"),
        "% within 2 sd": ("heading", "incl."),
    },
)
NAME_WIDTH = 34
CELL_WIDTH = 9
GRID_STRIDE = 25


def estimates(trials: Sequence[Trial], stride: int = 1) -> Iterator[Array]:
    """What ImuEstimates gives for each trial."""
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        for i, trial in enumerate(trials):
            np.save(scratch / f"{i}.npy", trial.sensors())
        java(scratch, "so3lab.bench.ImuEstimates", str(len(trials)), str(stride))
        for i in range(len(trials)):
            yield np.load(scratch / f"{i}.npy")


def rms(errors: Array) -> Array:
    """Over the last axis."""
    return np.asarray(np.sqrt(np.mean(errors**2, axis=-1)))


def score(trial: Trial, ours: Array) -> Scores:
    """Every measure of a trial, given the filter's and the smoother's rows."""
    sensors = trial.gyro, trial.force, trial.field
    kind = "quat6D" if trial.field is None else "quat9D"
    online = ours[0], VQF(1 / trial.rate).updateBatch(*sensors)[kind], trial.integrated()
    offline = ours[1], offlineVQF(*sensors, 1 / trial.rate)[kind]
    causal, smoothed = (np.array([trial.errors(q) for q in each]) for each in (online, offline))
    predicted = ours[0][trial.scored(), 4:].T
    return {
        "heading": rms(causal[:, 0]),
        "inclination": rms(causal[:, 1]),
        "smoothed heading": rms(smoothed[:, 0]),
        "smoothed incl.": rms(smoothed[:, 1]),
        "total": rms(causal[:2, 2]),
        "smoothed total": rms(smoothed[:, 2]),
        "mean total": causal[:2, 2].mean(axis=1),
        "smoothed mean": smoothed[:, 2].mean(axis=1),
        "% within 2 sd": 100 * (causal[0, :2] <= 2 * predicted).mean(axis=1),
    }


def board(sets: Mapping[str, Sequence[Trial]], *, each: bool) -> None:
    """Print the tables of each set's mean, and perhaps of each trial."""
    found = estimates([trial for trials in sets.values() for trial in trials])
    rows: list[tuple[str, Scores]] = []
    for name, trials in sets.items():
        scores = [score(trial, next(found)) for trial in trials]
        rows += [(f"  {t.name}", s) for t, s in zip(trials, scores, strict=True) if each]
        mean = {measure: np.mean([s[measure] for s in scores], axis=0) for measure in scores[0]}
        rows.append((f"{name} ({len(trials)})", mean))
    for table in TABLES:
        titles = (f"{title:>{CELL_WIDTH * len(parts)}}" for title, parts in table.items())
        heads = (f"{part:>{CELL_WIDTH}}" for parts in table.values() for part in parts)
        print("\n" + " " * NAME_WIDTH + "".join(titles) + "\n" + " " * NAME_WIDTH + "".join(heads))
        for name, values in rows:
            cells = (f"{v:{CELL_WIDTH}.2f}" for measure in table for v in values[measure])
            print(f"{name:{NAME_WIDTH}.{NAME_WIDTH}}" + "".join(cells), flush=True)


def held_out(sets: Mapping[str, Sequence[Trial]]) -> None:
    """Print each set's total error under the settings that are best without its device.

    With one device only, each trial is left out in turn.
    """
    names = np.array([name for name, trials in sets.items() for _ in trials])
    trials = [trial for trials in sets.values() for trial in trials]
    errors = np.array(
        [
            [rms(trial.rows(slice(None, None, GRID_STRIDE)).errors(q)[2]) for q in grid]
            for trial, grid in zip(trials, estimates(trials, GRID_STRIDE), strict=True)
        ]
    )
    groups = np.array([name.split()[0] for name in names])
    if len(set(groups)) == 1:
        groups = np.array([trial.name for trial in trials])
    if len(set(groups)) == 1:
        raise LabError("One trial leaves nothing to choose settings on: give at least two.")
    chosen = [np.log(errors[groups != group]).mean(axis=0).argmin() for group in groups]
    left_out = errors[np.arange(len(trials)), chosen]
    print(f"\nTotal error of {errors.shape[1]} filters with five settings halved, kept or doubled")
    print(" " * NAME_WIDTH + "     best   median    worst left out")
    for name in sets:
        spread = np.percentile(errors[names == name].mean(axis=0), [0, 50, 100])
        cells = (f"{v:{CELL_WIDTH}.2f}" for v in (*spread, left_out[names == name].mean()))
        print(f"{name:{NAME_WIDTH}.{NAME_WIDTH}}" + "".join(cells))


def main() -> int:
    """Print the tables."""
    parser = argparse.ArgumentParser(prog="lab.py bench imu", description=__doc__)
    parser.add_argument(
        "folder",
        type=Path,
        nargs="?",
        default=os.environ.get("SO3LAB_DATA", "."),
        help="holds broad/, phones/ and motion/, or is one of them; by default SO3LAB_DATA",
    )
    parser.add_argument("--each", action="store_true", help="add a row for each trial")
    parser.add_argument(
        "--altered", action="store_true", help="add altered copies of the first set's trials"
    )
    parser.add_argument(
        "--held-out", action="store_true", help="add a search of the settings, leaving devices out"
    )
    given = parser.parse_args()
    sets = find_sets(given.folder)
    if not sets:
        raise LabError(f"{given.folder} holds no trial: docs/imu.md says where to get them.")
    print(f"Errors in degrees, beside vqf {version('vqf')}, both with their defaults: the RMS over")
    print("time, unless a mean is named, then the mean over trials. VQF does not calibrate a raw")
    print("magnetometer. The sets' makers and licences are in docs/imu.md.")
    board(sets, each=given.each)
    if given.altered:
        name, trials = next(iter(sets.items()))
        print(f"\n{name}, altered")
        altered = {}
        for title, alter in ALTERATIONS.items():
            random = np.random.default_rng(1)
            altered[title] = [alter(trial, random) for trial in trials]
        board(altered, each=False)
    if given.held_out:
        held_out(sets)
    return 0


if __name__ == "__main__":
    exit_with(main)
