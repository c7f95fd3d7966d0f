package so3lab.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.internal.Flat;
import so3lab.internal.Require;
import so3lab.internal.Text;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.ImuSamples;

/**
 * The hard and soft iron of a magnetometer, which put its readings on an ellipsoid where they
 * should lie on a sphere. The corrected reading is matrix · (reading − offset). It is immutable.
 *
 * <p>The magnetometer's axes must already be the gyro's.
 */
public final class MagnetometerCalibration {
  private static final int MOST_SAMPLES = 100_000;

  /** The readings' range is cut into this many cells each way, so that lingering adds no weight. */
  private static final int CELLS = 24;

  /** The first guess is the best of this many fits, each to this many cells drawn at random. */
  private static final int GUESSES = 200;

  private static final int GUESS_POINTS = 14;
  private static final double LEAST_COVERAGE = 0.08;
  private static final double MOST_RESIDUAL = 0.08;
  private static final double MOST_ELONGATION = 3;

  /** A fit to turns must move every axis by this much, rad: a gyro's own errors feign less. */
  private static final double LEAST_TILT = 0.01;

  /** It must also fix the offset to this share of the field. */
  private static final double MOST_DOUBT = 0.25;

  private static final String CURE =
      ": record about 30 s, away from iron and electronics, in which the device is carried round a"
          + " few corners and tilted, or better, turned slowly to point every way.";

  private final Vec3 offset;
  private final Mat3 matrix;
  private final double strength;
  private final double coverage;
  private final double residual;

  private MagnetometerCalibration(
      Vec3 offset, Mat3 matrix, double strength, double coverage, double residual) {
    this.offset = offset;
    this.matrix = matrix;
    this.strength = strength;
    this.coverage = coverage;
    this.residual = residual;
  }

  /**
   * Fits a recording in a steady field. If the device was turned every way, the fit is an
   * ellipsoid, which needs no gyro. Otherwise the gyro supplies what is missing, so that an
   * ordinary walk will do: it gives the offset, and as much of the soft iron as the motion shows.
   * Missing rows, spikes and a brief disturbance are left out.
   *
   * @throws IllegalArgumentException if the device turned about one axis at most, or neither fits
   */
  public static MagnetometerCalibration fit(ImuRecording recording) {
    double[] field = fieldOf(recording);
    try {
      return fitEllipsoid(field);
    } catch (IllegalArgumentException refusal) {
      TurnFit fit = new TurnFit(recording.imuSamples());
      double residual = fit.scatter / fit.strength;
      if (fit.coverage > LEAST_TILT && residual > MOST_RESIDUAL) {
        throw new IllegalArgumentException(
            "The magnetometer's readings have too little coverage for an ellipsoid, and miss the gyro's turns by "
                + Text.number(100 * residual, 2)
                + " %. Check that the two sensors have the same axes. If so"
                + CURE);
      }
      if (!(fit.coverage > LEAST_TILT && fit.doubt < MOST_DOUBT * fit.strength)) {
        throw refusal;
      }
      double size = Math.cbrt(fit.correction().determinant());
      return new MagnetometerCalibration(
          fit.offset(),
          fit.correction().scale(1 / size),
          fit.strength / size,
          fit.coverage,
          residual);
    }
  }

  private static MagnetometerCalibration fitEllipsoid(double[] field) {
    List<Vec3> readings = usable(field);
    dropSpikes(readings);
    if (readings.size() < 3 * GUESS_POINTS) {
      throw new IllegalArgumentException(
          "The magnetometer has only " + readings.size() + " usable samples" + CURE);
    }
    // The fit works on readings that have been moved and scaled to about the unit cube.
    Vec3 low = percentile(readings, 0.002);
    Vec3 range = percentile(readings, 0.998).add(-1, low);
    double size = Math.max(range.x, Math.max(range.y, range.z));
    readings.forEach(p -> p.add(-1, low).scale(1 / size));
    List<Vec3> cells = cellMeans(readings);
    Ellipsoid fit = cells.size() < 3 * GUESS_POINTS ? null : guess(cells);
    List<Vec3> kept = cells;
    for (int pass = 0; pass < 4 && fit != null; pass++) {
      Ellipsoid last = fit;
      double limit = 3 * last.scatter(cells) + 1e-3;
      kept = cells.stream().filter(p -> last.miss(p) < limit).toList();
      fit = Ellipsoid.fit(kept);
    }
    if (fit == null || fit.elongation() > MOST_ELONGATION) {
      throw new IllegalArgumentException(
          "The magnetometer's readings have too little coverage of directions to fix an ellipsoid"
              + CURE);
    }
    double residual = Math.max(fit.scatter(readings), fit.scatter(cells));
    if (residual > MOST_RESIDUAL) {
      throw new IllegalArgumentException(
          "The magnetometer's readings miss the best ellipsoid by "
              + Text.number(100 * residual, 2)
              + " %, so either the field changed or they have too little coverage of directions"
              + CURE);
    }
    double coverage = fit.coverage(kept);
    // Noise alone spreads the directions, and would pass for about this much coverage.
    double needed = Math.max(LEAST_COVERAGE, 4 * residual);
    if (coverage < needed) {
      throw new IllegalArgumentException(
          "The magnetometer's readings have a coverage of "
              + Text.number(coverage, 2)
              + ", where 1 is all directions and a calibration needs "
              + Text.number(needed, 2)
              + CURE);
    }
    double radius = 1 / Math.cbrt(fit.shape().determinant());
    return new MagnetometerCalibration(
        low.add(size, fit.centre()), fit.shape().scale(radius), radius * size, coverage, residual);
  }

  private static double[] fieldOf(ImuRecording recording) {
    if (!Require.present("recording", recording).hasMagnetometer()) {
      throw new IllegalArgumentException(
          "This recording has no magnetometer to calibrate: read a log that has one.");
    }
    return recording.imuSamples().magnetometer();
  }

  static boolean isUsable(Vec3 reading) {
    return Double.isFinite(reading.dot(reading)) && reading.dot(reading) > 0;
  }

  /** Returns the usable readings, thinned evenly if there are very many. */
  private static List<Vec3> usable(double[] field) {
    List<Vec3> readings = new ArrayList<>();
    int n = field.length / 3;
    Vec3 v = new Vec3();
    int next = 0;
    for (int j = 0; j < n; j++) {
      if (j >= next && isUsable(v.load(field, j))) {
        readings.add(new Vec3().set(v));
        next = j + 1 + n / MOST_SAMPLES;
      }
    }
    return readings;
  }

  /** Drops each reading that lies far from two neighbours that agree with each other. */
  private static void dropSpikes(List<Vec3> readings) {
    List<Vec3> all = List.copyOf(readings);
    readings.clear();
    Vec3 v = new Vec3();
    for (int j = 1; j < all.size() - 1; j++) {
      double across = v.set(all.get(j + 1)).add(-1, all.get(j - 1)).norm();
      if (v.set(all.get(j)).add(-1, all.get(j - 1)).norm() <= 5 * across) {
        readings.add(all.get(j));
      }
    }
  }

  private static Vec3 percentile(List<Vec3> points, double share) {
    int index = (int) Math.round(share * (points.size() - 1));
    return new Vec3()
        .set(
            points.stream().mapToDouble(p -> p.x).sorted().toArray()[index],
            points.stream().mapToDouble(p -> p.y).sorted().toArray()[index],
            points.stream().mapToDouble(p -> p.z).sorted().toArray()[index]);
  }

  /** Returns the mean of each occupied cell, leaving out whatever is far from the unit cube. */
  private static List<Vec3> cellMeans(List<Vec3> points) {
    Map<Integer, List<Vec3>> cells = new TreeMap<>();
    for (Vec3 p : points) {
      if (p.norm() < 2) {
        int key = (cell(p.x) * 4 * CELLS + cell(p.y)) * 4 * CELLS + cell(p.z);
        cells.computeIfAbsent(key, unused -> new ArrayList<>()).add(p);
      }
    }
    List<Vec3> means = new ArrayList<>();
    for (List<Vec3> members : cells.values()) {
      Vec3 mean = new Vec3();
      members.forEach(p -> mean.add(1.0 / members.size(), p));
      means.add(mean);
    }
    return means;
  }

  private static int cell(double coordinate) {
    return (int) ((coordinate + 2) * CELLS);
  }

  /** Returns the fit with the least median distance, or null. The same points give the same fit. */
  private static Ellipsoid guess(List<Vec3> points) {
    SplittableRandom random = new SplittableRandom(1);
    Ellipsoid best = null;
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < GUESSES; i++) {
      Ellipsoid fit =
          Ellipsoid.fit(random.ints(GUESS_POINTS, 0, points.size()).mapToObj(points::get).toList());
      if (fit != null && fit.elongation() <= MOST_ELONGATION) {
        double distance = fit.scatter(points) / Math.cbrt(fit.shape().determinant());
        best = distance < least ? fit : best;
        least = Math.min(least, distance);
      }
    }
    return best;
  }

  /** Returns the recording with its magnetometer corrected. Unusable rows stay as they are. */
  public ImuRecording apply(ImuRecording recording) {
    Require.heap(
        "Correcting the magnetometer", 8.0 * fieldOf(recording).length, "use a shorter log");
    double[] field = Arrays.copyOf(fieldOf(recording), 3 * recording.size());
    Vec3 v = new Vec3();
    for (int j = 0; j < recording.size(); j++) {
      if (isUsable(v.load(field, j))) {
        v.setProduct(matrix, v.add(-1, offset)).store(field, j);
      }
    }
    ImuSamples raw = recording.imuSamples();
    return new ImuRecording(
        new ImuSamples(raw.time(), raw.gyro(), raw.accelerometer(), field),
        recording.hasTruth() ? recording.rawTruth() : null);
  }

  /** Returns the hard iron, [3], in the magnetometer's unit. */
  public INDArray offset() {
    return Flat.array(new double[] {offset.x, offset.y, offset.z}, 3);
  }

  /** Returns the correction of the soft iron, [3,3]: symmetric, with determinant 1. */
  public INDArray matrix() {
    return Flat.matrix(matrix);
  }

  /** Returns how well the readings' directions fix the fit: 1 if they were spread evenly, to 0. */
  public double coverage() {
    return coverage;
  }

  /** Returns the scatter of the corrected readings about the fit, as a share of their strength. */
  public double residual() {
    return residual;
  }

  @Override
  public String toString() {
    return "Magnetometer calibration: offset ("
        + String.join(
            ", ", Text.number(offset.x, 3), Text.number(offset.y, 3), Text.number(offset.z, 3))
        + "), field strength "
        + Text.number(strength, 3)
        + ", residual "
        + Text.number(100 * residual, 2)
        + " %, coverage "
        + Text.number(coverage, 2);
  }
}
