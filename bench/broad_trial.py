"""A trial of the BROAD benchmark, its score, and the trial as other devices would record it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from scipy.io import loadmat, savemat
from scipy.io.matlab import MatReadError
from scipy.spatial.transform import Rotation

from launcher.process import LabError
from numpy_study import Array

_VARIABLES = ("imu_gyr", "imu_acc", "imu_mag", "opt_quat", "movement")


@dataclass(frozen=True)
class Trial:
    """Rows of rad/s, m/s², µT, the true (w, x, y, z) or NaN, and 1 where the body moves."""

    gyro: Array
    force: Array
    field: Array
    truth: Array
    movement: Array
    rate: float

    @staticmethod
    def read(path: Path) -> "Trial":
        """Read one of BROAD's MAT files."""
        try:
            data = loadmat(path)
            gyro, force, field, truth, movement = (
                np.ascontiguousarray(data[name], dtype=float) for name in _VARIABLES
            )
            return Trial(gyro, force, field, truth, movement, float(data["sampling_rate"].item()))
        except (KeyError, MatReadError, OSError, ValueError) as error:
            raise LabError(f"{path} is no BROAD trial ({error}): download it again.") from error

    def write(self, path: Path) -> None:
        """Write a MAT file of BROAD's form."""
        arrays = (self.gyro, self.force, self.field, self.truth, self.movement)
        savemat(path, {**dict(zip(_VARIABLES, arrays, strict=True)), "sampling_rate": self.rate})

    def errors(self, estimate: Array) -> Array:
        """The total and inclination RMS errors, degrees, over the movement that has a truth."""
        scored = (self.movement.ravel() > 0) & np.isfinite(self.truth).all(axis=1)
        ours, true = (
            Rotation.from_quat(q[scored][:, [1, 2, 3, 0]]) for q in (estimate, self.truth)
        )
        _, _, z, w = (ours * true.inv()).as_quat().T
        angles = 2 * np.arccos(np.minimum([np.abs(w), np.hypot(w, z)], 1))
        return np.asarray(np.degrees(np.sqrt(np.mean(angles**2, axis=1))))

    def rows(self, kept: slice) -> "Trial":
        """Only these rows."""
        gyro, force, field, truth, movement = (
            np.ascontiguousarray(array[kept])
            for array in (self.gyro, self.force, self.field, self.truth, self.movement)
        )
        return Trial(gyro, force, field, truth, movement, self.rate / (kept.step or 1))


def _averaged(trial: Trial, count: int) -> Trial:
    def mean(sensor: Array) -> Array:
        return np.asarray(sensor[: len(sensor) // count * count].reshape(-1, count, 3).mean(axis=1))

    last = trial.rows(slice(count - 1, None, count))
    return replace(last, gyro=mean(trial.gyro), force=mean(trial.force), field=mean(trial.field))


def _without_rest(trial: Trial) -> Trial:
    return trial.rows(slice(int(trial.movement.argmax() + 10 * trial.rate), None))


def _noisy(trial: Trial, random: np.random.Generator) -> Trial:
    gyro, force, field = random.normal(size=(3, *trial.gyro.shape))
    return replace(
        trial,
        gyro=trial.gyro + 0.01 * gyro,
        force=trial.force + 0.15 * force,
        field=trial.field + 1.5 * field,
    )


def _late_field(trial: Trial) -> Trial:
    """Each sample is 6 rows old when it comes, and is then repeated for 12."""
    rows = np.maximum(np.arange(len(trial.field)) // 12 * 12 - 6, 0)
    return replace(trial, field=trial.field[rows])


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
    "magnetometer offset, 1.5 µT": lambda t, r: replace(t, field=t.field + r.normal(0, 1.5, 3)),
    "magnetometer slow and late": lambda t, _: _late_field(t),
    "more noise in all three": _noisy,
}
