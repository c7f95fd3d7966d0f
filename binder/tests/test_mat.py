"""What Mat.write saves, as SciPy loads it. These variables are a stored format."""

import numpy as np
import pytest
from scipy.io import loadmat
from support import text

pytestmark = pytest.mark.slow

SAVE = """{
  var scenario = Scenario.caseA();
  var recording = scenario.simulate(1);
  var six = Filters.mekfWithBias().run(recording).withFrame(Frame.NED);
  var game = Filters.game().run(recording);
  var imu = SimulatedImu.handheld().simulate(1);
  var study = MonteCarlo.of(scenario).runs(3).seed(1).transientUntil(1000)
      .compare(Filters.hInfinity(0.9), Filters.mekf());
  var table = Tables.of("end", List.of("H∞", "", "=1+1", "😀"), "n (ns)",
      new long[] {1700000000000000001L, 2, 3, 4}, "ok", Arrays.asList(true, null, false, true));
  var moving = Recording.of(Nd4j.arange(2), matrix(0, 0, 1, 0, 0, 1),
      Nd4j.arange(12).reshape(2, 2, 3), Nd4j.arange(12).add(1).reshape(2, 2, 3));
  var folder = Path.of("FOLDER");
  Mat.write(recording, folder.resolve("recording.mat"));
  Mat.write(moving, folder.resolve("moving.mat"));
  Mat.write(imu, folder.resolve("imu.mat"));
  Mat.write(six, folder.resolve("six.mat"));
  Mat.write(game, folder.resolve("game.mat"));
  Mat.write(study, folder.resolve("study.mat"));
  Mat.write(table, folder.resolve("table.mat"));
  for (var entry : Map.of("directions", recording.directions(), "references",
      recording.references(), "force", imu.accelerometer(), "covariances", six.covariances(),
      "quaternions", six.quaternions(), "bias", six.values("bias"), "gains", game.gains(),
      "steps", Nd4j.create(study.errorOverTime().doubleColumn("rms_deg").asDoubleArray()),
      "runs", Nd4j.create(study.perRun().doubleColumn("transient_rms_deg").asDoubleArray()))
      .entrySet()) {
    Nd4j.writeAsNumpy(entry.getValue(), folder.resolve(entry.getKey() + ".npy").toFile());
  }
}"""


def test_scipy_loads_what_java_holds(kernel, tmp_path):
    assert text(kernel.run(SAVE.replace("FOLDER", tmp_path.as_posix()), 120)) == ""
    held = {path.stem: np.load(path) for path in tmp_path.glob("*.npy")}
    saved = {path.stem: loadmat(path, simplify_cells=True) for path in tmp_path.glob("*.mat")}
    same = np.testing.assert_array_equal

    def variables(name):
        return {key for key in saved[name] if not key.startswith("__")} - {"so3lab_format", "notes"}

    recording = saved["recording"]
    n = len(recording["t"])
    truth = {"true_quaternions", "true_bias"}
    assert variables("recording") == {"t", "gyro", "directions", "references", *truth}
    same(recording["directions"], held["directions"].transpose(0, 2, 1))
    same(recording["references"], held["references"])
    same(saved["moving"]["references"][1, :, 0], [7, 8, 9])
    assert variables("imu") >= {"t", "gyro", "accelerometer", "magnetometer", "true_quaternions"}
    same(saved["imu"]["accelerometer"], held["force"])

    six = saved["six"]
    angles = {"quaternions", "roll_deg", "pitch_deg", "yaw_deg"}
    assert variables("six") == {"name", "frame", "t", "covariance", "values", *angles}
    assert six["frame"] == "NED"
    assert six["covariance"].shape == (6, 6, n)
    same(six["covariance"], held["covariances"].transpose(1, 2, 0))
    same(six["quaternions"], held["quaternions"])
    same(six["values"]["bias"], held["bias"])
    same(saved["game"]["gain"], held["gains"].transpose(1, 2, 0))

    study = saved["study"]
    assert list(study["filters"]) == ["Hinf", "MEKF"]
    assert study["filters"]["Hinf"]["name"] == "H∞"
    assert "no steady state" in study["notes"]
    np.testing.assert_allclose(study["t"], recording["t"])
    mekf = study["filters"]["MEKF"]
    same(mekf["rms_deg"], held["steps"][n:])
    same(mekf["per_run"]["transient_rms_deg"], held["runs"][3:])
    assert mekf["transient_rms_deg"] == pytest.approx(np.sqrt(np.mean(held["runs"][3:] ** 2)))

    table = saved["table"]
    assert list(table["column_names"]) == ["end", "n (ns)", "ok"]
    assert ["".join(cell) for cell in table["xend"]] == ["H∞", "", "=1+1", "\ufffd"]
    assert int(table["n_ns"][0]) == 1700000000000000001
    same(table["ok"], [1, np.nan, 0, 1])
