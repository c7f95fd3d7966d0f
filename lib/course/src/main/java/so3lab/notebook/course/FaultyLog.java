package so3lab.notebook.course;

import static so3lab.geometry.Batch.matrix;
import static so3lab.geometry.Batch.matvec;
import static so3lab.geometry.Batch.transpose;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.data.ImuRecording;
import so3lab.internal.Flat;
import so3lab.simulation.SimulatedImu;

/**
 * A simulated log whose faults depend on the seed: rows are lost, the gyro is biased, wired wrongly
 * and perhaps in degrees, and a magnet passes. The true rate is map · (gyro − bias).
 */
final class FaultyLog {
  static final double SECONDS = 40;

  /** The deviation of one gyro sample, rad/s. */
  private static final double GYRO_NOISE = 0.003;

  /** An axis with the wrong sign, two axes exchanged, or a chip that is mounted turned. */
  private static final double[][] WIRINGS = {
    {-1, 0, 0, 0, 1, 0, 0, 0, 1},
    {1, 0, 0, 0, -1, 0, 0, 0, 1},
    {1, 0, 0, 0, 1, 0, 0, 0, -1},
    {0, 1, 0, 1, 0, 0, 0, 0, 1},
    {0, 0, 1, 0, 1, 0, 1, 0, 0},
    {1, 0, 0, 0, 0, 1, 0, 1, 0},
    {0, -1, 0, 1, 0, 0, 0, 0, 1},
    {0, 1, 0, 0, 0, 1, 1, 0, 0}
  };

  private FaultyLog() {}

  /** Returns the log's arrays, and under names that start with _ what a student is to find. */
  static Map<String, Object> of(Draw draw, String expected) {
    // A student's own log is the one to repair. The others' rates differ, so none can be assumed.
    double hertz = expected.equals("_rate") ? 50 : 50 + 15 * draw.inTurn(3);
    double restEnd = draw.between(4, 9);
    double magnetPeak = draw.between(24, 34);
    double[] frequencies = {draw.between(0.5, 0.8), draw.between(1, 1.3), draw.between(1.5, 1.8)};
    ImuRecording clean =
        SimulatedImu.atRest()
            .withSampleRate(hertz)
            .withDuration(SECONDS)
            .withInitialAttitude(draw.rotation())
            .withRate(
                t ->
                    Arrays.stream(frequencies)
                        .map(w -> 0.7 * Math.sin(w * Math.max(0, t - restEnd)))
                        .toArray())
            .withNoise(GYRO_NOISE / Math.sqrt(hertz), 3e-3, 0.03)
            .withMagnet(magnetPeak - 2, magnetPeak + 2, 7 * draw.sign(), 0, 14 * draw.sign())
            .simulate(draw.seed());

    int lostFrom = (int) (hertz * draw.between(12, 20));
    int lostTo = lostFrom + 8 + draw.below(20);
    int[] kept =
        IntStream.range(0, clean.size()).filter(j -> j < lostFrom || j >= lostTo).toArray();
    double unit = draw.below(2) == 0 ? 1 : Math.PI / 180;
    INDArray wiring = matrix(WIRINGS[draw.below(WIRINGS.length)]);
    INDArray bias = draw.vector(draw.between(0.03, 0.06)).div(unit);
    INDArray rate = rows(clean.gyro(), kept);
    Map<String, Object> log = new HashMap<>();
    log.put("t", rows(clean.time(), kept));
    log.put("gyro", matvec(transpose(wiring), rate).div(unit).addRowVector(bias));
    log.put("accelerometer", rows(clean.accelerometer(), kept));
    log.put("magnetometer", rows(clean.magnetometer(), kept));
    log.put("truth", rows(clean.truth(), kept));
    log.putAll(Map.of("_restEnd", restEnd, "_magnetPeak", magnetPeak));
    log.putAll(Map.of("_unit", unit, "_bias", bias, "_rate", rate));
    log.put("_expected", log.get(expected));
    return log;
  }

  /** Returns the chosen rows of an array of any rank. */
  static INDArray rows(INDArray array, int[] chosen) {
    double[] all = Flat.values(array);
    int width = (int) (all.length / array.size(0));
    double[] some = new double[width * chosen.length];
    Arrays.setAll(some, i -> all[width * chosen[i / width] + i % width]);
    long[] shape = array.shape().clone();
    shape[0] = chosen.length;
    return Flat.array(some, shape);
  }
}
