"""Recordings with a true attitude: finding, scoring, and altering them as other devices would."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.io import loadmat
from scipy.io.matlab import MatReadError
from scipy.spatial.transform import Rotation

from launcher.process import LabError
from numpy_study import Array

_VARIABLES = ("imu_gyr", "imu_acc", "imu_mag", "opt_quat", "movement")


@dataclass(frozen=True)
class Trial:
    """Rows of rad/s, m/s², µT if measured, and the true (w, x, y, z), NaN where not scored."""

    name: str
    gyro: Array
    force: Array
    field: Array | None
    truth: Array
    rate: float

    def rows(self, kept: slice) -> "Trial":
        """Only these rows."""
        gyro, force, truth = (
            np.ascontiguousarray(array[kept]) for array in (self.gyro, self.force, self.truth)
        )
        field = None if self.field is None else np.ascontiguousarray(self.field[kept])
        return Trial(self.name, gyro, force, field, truth, self.rate / (kept.step or 1))

    def sensors(self) -> Array:
        """Rows of the time and each sensor."""
        time = np.arange(len(self.gyro)) / self.rate
        fields = [] if self.field is None else [self.field]
        return np.column_stack([time, self.gyro, self.force, *fields])

    def scored(self) -> Array:
        """The indices of the rows that have a truth."""
        return np.flatnonzero(np.isfinite(self.truth).all(axis=1))  # type: ignore[return-value]

    def errors(self, estimate: Array) -> Array:
        """The heading, inclination and total errors of the scored rows, [3,m], in degrees.

        With no magnetometer, heading counts from the first of them.
        """
        rows = self.scored()
        error = _rotation(estimate[rows]) * _rotation(self.truth[rows]).inv()
        if self.field is None:
            error = Rotation.from_quat(error[0].as_quat() * [0, 0, 1, 1]).inv() * error
        x, y, z, w = np.abs(error.as_quat().T)
        halves = (
            np.arctan2(z, w),
            np.arctan2(np.hypot(x, y), np.hypot(z, w)),
            np.arccos(w.clip(max=1)),
        )
        return np.asarray(np.degrees(halves) * 2)

    def integrated(self) -> Array:
        """What the gyro alone gives, from the truth in the first scored row."""
        turns = Rotation.from_rotvec(self.gyro / self.rate).as_matrix()
        for k in range(len(turns).bit_length()):  # a prefix product, by doubling
            turns[2**k :] = turns[: -(2**k)] @ turns[2**k :]
        first = self.scored()[0]
        start = _rotation(self.truth[[first]]).as_matrix() @ turns[first].T
        return np.asarray(Rotation.from_matrix(start @ turns).as_quat()[:, [3, 0, 1, 2]])


def _rotation(quaternions: Array) -> Rotation:
    return Rotation.from_quat(quaternions[:, [1, 2, 3, 0]])


def _read_mat(path: Path) -> Trial:
    try:
        data = loadmat(path)
        gyro, force, field, truth, movement = (
            np.ascontiguousarray(data[name], dtype=float) for name in _VARIABLES
        )
        truth[movement.ravel() == 0] = np.nan
        return Trial(path.stem, gyro, force, field, truth, float(data["sampling_rate"].item()))
    except (KeyError, MatReadError, OSError, ValueError) as error:
        raise LabError(f"{path} is no BROAD trial ({error}): download it again.") from error


def _read_csv(path: Path) -> Trial:
    try:
        table = pd.read_csv(path).rename(columns=lambda name: name.split()[0])

        def columns(letter: str, axes: str = "xyz") -> Array:
            return np.ascontiguousarray(table[[letter + axis for axis in axes]], dtype=float)

        field = columns("m") if "mx" in table else None
        rate = (len(table) - 1) / float(np.ptp(table["t"]))
        name = path.name.split(".")[0]
        return Trial(name, columns("g"), columns("a"), field, columns("q", "wxyz"), rate)
    except (KeyError, OSError, ValueError, ZeroDivisionError) as error:
        raise LabError(f"{path} is no trial ({error}): docs/imu.md gives the columns.") from error


def find_sets(folder: Path) -> dict[str, list[Trial]]:
    """The trials in a folder, or in its broad/, phones/ and motion/, by set.

    The first word of a set's name is its device.
    """
    sets: dict[str, list[Trial]] = {}
    for file in sorted([*folder.glob("*.mat"), *folder.glob("broad/*.mat")]):
        sets.setdefault("BROAD", []).append(_read_mat(file))
    for kind in ("raw", "calibrated"):
        for file in sorted([*folder.glob(f"{kind}/*.csv*"), *folder.glob(f"phones/{kind}/*.csv*")]):
            sets.setdefault(f"{file.name.split('_')[0]} {kind}", []).append(_read_csv(file))
    for name, trials in list(sets.items()):
        sets[f"{name} 6-axis"] = [replace(trial, field=None) for trial in trials]
    for file in sorted([*folder.glob("*-*.csv*"), *folder.glob("motion/*-*.csv*")]):
        device = file.name.split("-")[0]
        sets.setdefault("BROAD extra" if device == "broad" else device, []).append(_read_csv(file))
    return sets


def _averaged(trial: Trial, count: int) -> Trial:
    def mean(sensor: Array) -> Array:
        return np.asarray(sensor[: len(sensor) // count * count].reshape(-1, count, 3).mean(axis=1))

    last = trial.rows(slice(count - 1, None, count))
    field = None if trial.field is None else mean(trial.field)
    return replace(last, gyro=mean(trial.gyro), force=mean(trial.force), field=field)


def _without_rest(trial: Trial) -> Trial:
    return trial.rows(slice(int(trial.scored()[0] + 10 * trial.rate), None))


def _with_field(trial: Trial, change: Callable[[Array], Array]) -> Trial:
    return trial if trial.field is None else replace(trial, field=change(trial.field))


def _noisy(trial: Trial, random: np.random.Generator) -> Trial:
    gyro, force, field = random.normal(size=(3, *trial.gyro.shape))
    noisy = replace(trial, gyro=trial.gyro + 0.01 * gyro, force=trial.force + 0.15 * force)
    return _with_field(noisy, lambda clean: clean + 1.5 * field)


def _late(field: Array) -> Array:
    """Each sample is 6 rows old when it comes, and is then repeated for 12."""
    return field[np.maximum(np.arange(len(field)) // 12 * 12 - 6, 0)]


ALTERATIONS: dict[str, Callable[[Trial, np.random.Generator], Trial]] = {
    "every third row": lambda t, _: t.rows(slice(None, None, 3)),
    "means of 6 rows": lambda t, _: _averaged(t, 6),
    "means of 14 rows": lambda t, _: _averaged(t, 14),
    "from 10 s into the motion": lambda t, _: _without_rest(t),
    "gyro bias, 1°/s": lambda t, r: replace(t, gyro=t.gyro + r.normal(0, np.radians(1), 3)),
    "gyro scale and axes, 1 %": lambda t, r: replace(
        t, gyro=t.gyro @ r.normal(np.eye(3), 0.01, (3, 3))
    ),
    "gyro clipped at 500°/s": lambda t, _: replace(t, gyro=np.clip(t.gyro, -8.73, 8.73)),
    "accelerometer bias, 0.1 m/s²": lambda t, r: replace(t, force=t.force + r.normal(0, 0.1, 3)),
    "magnetometer offset, 1.5 µT": lambda t, r: _with_field(t, lambda m: m + r.normal(0, 1.5, 3)),
    "magnetometer slow and late": lambda t, _: _with_field(t, _late),
    "more noise in all three": _noisy,
}
