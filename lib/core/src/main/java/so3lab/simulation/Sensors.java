package so3lab.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import so3lab.internal.Gaussian;
import so3lab.internal.Require;
import so3lab.internal.Text;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.Model;
import so3lab.internal.stream.Noise;
import so3lab.internal.stream.Row;

/**
 * What a scenario measures, and when. It is immutable. The plain directions come first, and then
 * three for each star tracker. A sensor is a plain direction or a star tracker, in that order.
 *
 * @param references of the plain directions, [p,3]; zeros if they move
 * @param moving null if they do not
 * @param timings by sensor; one that has none reports in every row
 */
@SuppressWarnings("ArrayRecordComponent") // Never written to, and never compared.
record Sensors(
    double[] references,
    MovingReferences moving,
    List<StarTracker> trackers,
    Map<Integer, Timing> timings) {
  /** A sensor reports in the first row at or after each time phase + m / hertz. */
  record Timing(double hertz, double phase) {
    boolean isDue(long row, double step) {
      return count(row * step) > Math.max(-1, count((row - 1) * step));
    }

    private double count(double time) {
      return Math.floor((time - phase) * hertz + 1e-6);
    }
  }

  /**
   * Reports a whole attitude R̄ as three axes bᵢ of the body, with the references R̄ bᵢ. Their
   * weights make Σ kᵢ⁻² (I − bᵢbᵢᵀ) the inverse of the covariance of R̄'s error.
   *
   * @param axes the boresight, and two at right angles to it
   */
  record StarTracker(List<Vec3> axes, double across, double about) {
    static StarTracker of(Vec3 boresight, double across, double about) {
      boresight.scale(1 / boresight.norm());
      Vec3 second = Math.abs(boresight.x) < 0.6 ? new Vec3().set(1, 0, 0) : new Vec3().set(0, 1, 0);
      second.add(-second.dot(boresight), boresight).scale(1 / second.norm());
      return new StarTracker(
          List.of(boresight, second, new Vec3().setCross(boresight, second)), across, about);
    }

    DoubleStream k() {
      double side = Math.sqrt(2) * about;
      return DoubleStream.of(1 / Math.sqrt(1 / (across * across) - 1 / (side * side)), side, side);
    }

    /** Writes its directions and references, from this index on. */
    void read(Quat truth, Gaussian noise, double scale, Row row, int first) {
      Vec3 error = new Vec3();
      for (int i = 0; i < 3; i++) {
        error.add(scale * noise.next() * (i == 0 ? about : across), axes.get(i));
      }
      Mat3 measured = new Mat3().set(new Quat().setProduct(truth, new Quat().setExp(1, error)));
      for (int i = 0; i < 3; i++) {
        row.references[first + i].setProduct(measured, row.directions[first + i].set(axes.get(i)));
      }
    }
  }

  Sensors withReferences(double[] fixed, MovingReferences changing) {
    return new Sensors(fixed, changing, trackers, timings);
  }

  Sensors with(StarTracker tracker) {
    return new Sensors(
        references, moving, Stream.concat(trackers.stream(), Stream.of(tracker)).toList(), timings);
  }

  Sensors with(int sensor, Timing timing) {
    Map<Integer, Timing> more = new TreeMap<>(timings);
    more.put(sensor, timing);
    return new Sensors(references, moving, trackers, more);
  }

  /** Returns the number of plain directions. */
  int plain() {
    return references.length / 3;
  }

  /** Returns the timing of a direction, or null. */
  Timing timing(int direction) {
    return timings.get(direction < plain() ? direction : plain() + (direction - plain()) / 3);
  }

  /** Returns what a filter knows of these sensors, with this noise on the plain directions. */
  Model model(Noise noise, double step) {
    int count = plain() + trackers.size();
    Require.positive("The number of sensors", count, "call withReferences or withStarTracker");
    timings.forEach(
        (sensor, timing) -> {
          Require.that(
              sensor < count,
              "sensor",
              sensor,
              "below " + count,
              "sensors are numbered from 0, with the star trackers last");
          Require.that(
              timing.hertz * step < 1 + 1e-9,
              "hertz",
              timing.hertz,
              "at most the rows' " + Text.number(1 / step) + " Hz",
              "shorten the step");
        });
    double[] k =
        DoubleStream.concat(
                Arrays.stream(plain() == 0 ? references : noise.k(plain())),
                trackers.stream().flatMapToDouble(StarTracker::k))
            .toArray();
    double[] shares = new double[k.length];
    Arrays.setAll(shares, i -> timing(i) == null ? 1 : timing(i).hertz * step);
    boolean fixed = moving == null && trackers.isEmpty();
    return new Model(
        fixed ? references : new double[3 * k.length],
        !fixed,
        new Noise(noise.g(), k, shares),
        new Quat());
  }

  @Override
  public String toString() {
    StringBuilder text =
        new StringBuilder(plain() + (moving == null ? "" : " moving") + " directions");
    trackers.forEach(unused -> text.append(" and a star tracker"));
    timings.forEach(
        (sensor, timing) ->
            text.append(", sensor %s at %s Hz".formatted(sensor, Text.number(timing.hertz))));
    return text.toString();
  }
}
