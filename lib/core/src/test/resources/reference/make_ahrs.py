"""Write ahrs.csv: a second of sensor data, and what the `ahrs` package makes of it."""

from pathlib import Path

import numpy as np
from ahrs.filters import Madgwick, Mahony
from scipy.spatial.transform import Rotation

DT, ROWS = 0.01, 101
REFERENCES = np.array([[0, 0, 1], [0.6, 0, -0.8]])
# ahrs skips a row whose gyro reads exactly zero.
STILL = np.full(3, 1e-100)

random = np.random.default_rng(1)
t = DT * np.arange(ROWS)
rate = np.array([0.5, -0.3, 0.4])
truth = Rotation.from_rotvec([0.3, -0.2, 0.5]) * Rotation.from_rotvec(np.outer(t, rate))
gyro = (rate + 0.05 * random.standard_normal((ROWS, 3))).round(4)
up, field = (
    (truth.inv().apply(r) + 0.05 * random.standard_normal((ROWS, 3))).round(4) for r in REFERENCES
)

madgwick = Madgwick(gain=0.1, Dt=DT)
mahony = Mahony(k_P=1, k_I=0.3, Dt=DT)
first = np.array([1.0, 0, 0, 0])
stock, split, complementary = first, first, first
rows = []
for j in range(ROWS):
    if j > 0:
        stock = madgwick.updateMARG(stock, gyro[j], up[j], field[j])
        # The gyro's turn first, and then the correction, as so3lab takes them.
        split = madgwick.updateMARG(split, gyro[j], np.zeros(3), field[j])
        split = madgwick.updateMARG(split, STILL, up[j], field[j])
        bias = mahony.b.copy()
        complementary = mahony.updateIMU(complementary, gyro[j] - bias, np.zeros(3))
        complementary = mahony.updateIMU(complementary, bias + STILL, up[j])
    rows.append(np.hstack([t[j], gyro[j], up[j], field[j], stock, split, complementary, mahony.b]))

vectors = {"g": "xyz", "up_": "xyz", "field_": "xyz", "stock_": "wxyz", "madgwick_": "wxyz"}
vectors |= {"mahony_": "wxyz", "bias_": "xyz"}
header = ",".join(["t", *(name + axis for name, axes in vectors.items() for axis in axes)])
np.savetxt(Path(__file__).with_name("ahrs.csv"), rows, "%.7g", ",", header=header, comments="")
