package so3lab.study;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.data.ImuRecording;
import so3lab.data.Recording;
import so3lab.internal.Flat;
import so3lab.internal.Require;
import so3lab.internal.Text;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.ImuSamples;
import so3lab.study.allan.AllanCurve;
import so3lab.study.allan.NoiseTerms;
import so3lab.study.allan.NoiseTerms.Term;
import so3lab.study.allan.SensorSamples;
import so3lab.study.allan.StillStretch;
import tech.tablesaw.api.Table;

/**
 * The noise of sensors that lay still, and the settings that it gives a filter.
 *
 * <p>The Allan deviation σ(τ) says how much an average over τ seconds differs from the next one.
 * White noise makes it fall as 1/√τ, an unstable bias gives it a floor, and a bias that walks makes
 * it rise as √τ. The single numbers here are those of the three axes together. Read {@link #notes}:
 * it says what was left out, and which terms the log is too short to show.
 *
 * <pre>{@code
 * var noise = AllanDeviation.of(stillRecording);
 * Filters.mekf().withNoise(noise.g(), noise.k())
 * }</pre>
 */
public final class AllanDeviation {
  private static final int LEAST_SAMPLES = 100;
  private static final double LEAST_SECONDS = 5;
  private static final List<String> AXES = List.of("x", "y", "z");

  /** The gyro, then a sensor for each direction. */
  private final List<Analysis> sensors = new ArrayList<>();

  private final List<String> notes = new ArrayList<>();

  /** A sensor as logged. A filter divides its readings by {@code scale}; 0 means their own size. */
  private record Logged(String name, String unit, double scale, SensorSamples samples) {
    Logged between(double from, double to) {
      return new Logged(name, unit, scale, samples.between(from, to));
    }
  }

  private record Analysis(
      String name,
      String unit,
      double scale,
      double interval,
      Vec3 mean,
      List<AllanCurve> curves,
      NoiseTerms terms) {
    /** Returns the deviation of one sample of white noise with this sensor's density. */
    double perSample() {
      return terms.white().value() / Math.sqrt(interval) / (scale > 0 ? scale : mean.norm());
    }
  }

  private AllanDeviation(List<Logged> logged) {
    SensorSamples gyro = logged.get(0).samples();
    require(gyro, "The log is too short: its gyro has", "record the sensor at rest for longer");
    StillStretch still = StillStretch.longest(gyro, logged.get(1).samples());
    SensorSamples used = gyro.between(still.from(), still.to());
    require(
        used,
        "The log was not still: its longest still stretch has",
        "record the sensor lying untouched on a firm surface");
    if (used.size() < gyro.size()) {
      notes.add(
          "The log was not still throughout. Only its longest still stretch is used, from t = %s to %s s."
              .formatted(Text.number(still.from()), Text.number(still.to())));
    }
    if (used.gaps() > 0) {
      notes.add(
          "Gaps of %s s in all were closed up, which can overstate the random walk."
              .formatted(Text.number(used.gaps(), 3)));
    }
    logged.forEach(sensor -> analyse(sensor.between(still.from(), still.to())));
    Analysis rate = sensors.get(0);
    if (rate.terms().white().value() > 0 && !rate.terms().walk().shown()) {
      notes.add(
          "%s s is too short to show the gyro's %s the most that the log allows. It often takes hours."
              .formatted(
                  Text.number(used.span(), 4),
                  rate.terms().instability().shown()
                      ? "rate random walk, so biasWalk() is"
                      : "bias instability and rate random walk, so biasInstability() and biasWalk() are"));
    }
  }

  /**
   * Returns the analysis of a recording's longest still stretch.
   *
   * @throws IllegalArgumentException if it was never still for 5 s and 100 samples
   */
  public static AllanDeviation of(Recording recording) {
    return of(recording, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  /** As {@link #of(Recording)}, between two times in s: to leave out the warm-up, say. */
  public static AllanDeviation of(Recording recording, double from, double to) {
    Require.present("recording", recording);
    Require.that(to > from, "to", to, "after from = " + Text.number(from), "give times in s");
    Require.heap(
        "The Allan deviation of " + recording.size() + " rows",
        130.0 * recording.size(),
        "use a shorter log");
    return new AllanDeviation(
        logged(recording).stream().map(sensor -> sensor.between(from, to)).toList());
  }

  private static List<Logged> logged(Recording recording) {
    double[] time = Flat.values(recording.time());
    Function<INDArray, SensorSamples> samples = a -> new SensorSamples(time, Flat.values(a));
    List<Logged> all = new ArrayList<>();
    all.add(new Logged("gyro", "rad/s", 1, samples.apply(recording.gyro())));
    if (recording instanceof ImuRecording imu) {
      all.add(
          new Logged(
              "accelerometer", "m/s²", ImuSamples.GRAVITY, samples.apply(imu.accelerometer())));
      if (imu.hasMagnetometer()) {
        all.add(new Logged("magnetometer", "µT", 0, samples.apply(imu.magnetometer())));
      }
    } else {
      INDArray directions = recording.directions();
      for (int i = 0; i < directions.size(1); i++) {
        all.add(new Logged("direction " + i, "1", 1, samples.apply(directions.slice(i, 1))));
      }
    }
    return all;
  }

  private static void require(SensorSamples samples, String fault, String cure) {
    if (samples.size() < LEAST_SAMPLES || samples.span() < LEAST_SECONDS) {
      throw new IllegalArgumentException(
          "%s %s samples over %s s, and an Allan deviation needs %s over %s s: %s."
              .formatted(
                  fault,
                  samples.size(),
                  Text.number(samples.span(), 3),
                  LEAST_SAMPLES,
                  Text.number(LEAST_SECONDS),
                  cure));
    }
  }

  private void analyse(Logged sensor) {
    SensorSamples samples = sensor.samples();
    String name = sensor.name();
    if (samples.size() < LEAST_SAMPLES || samples.span() == 0) {
      notes.add(
          "The " + name + " is left out: it has only " + samples.size() + " samples at rest.");
      sensors.add(new Analysis(name, sensor.unit(), 1, 0, new Vec3(), List.of(), null));
      return;
    }
    List<AllanCurve> curves =
        IntStream.range(0, 3).mapToObj(a -> AllanCurve.of(samples, a)).toList();
    NoiseTerms terms = NoiseTerms.of(AllanCurve.mean(curves.get(0), curves.get(1), curves.get(2)));
    if (sensors.size() > 1 && StillStretch.turns(samples)) {
      notes.add(
          "The log may not have been still: the "
              + name
              + " moved by over 2°. The body turned steadily, or what it measures changed.");
    } else if (terms.misfit() > 0) {
      notes.add(
          "The %s's curve is not that of noise alone near τ = %s s, so doubt its figures. The log may not have been still: look for sway, vibration or a change of temperature."
              .formatted(name, Text.number(terms.misfit(), 2)));
    } else if (terms.white().value() == 0) {
      notes.add("The " + name + " shows no noise at all. Some devices hold their output at rest.");
    } else if (!terms.white().shown()) {
      notes.add("The " + name + "'s white noise does not show, so its density is an upper limit.");
    }
    sensors.add(
        new Analysis(
            name,
            sensor.unit(),
            sensor.scale(),
            samples.interval(),
            samples.mean(),
            curves,
            terms));
  }

  /**
   * Returns σ_ω, the density of the gyro's white noise, or angle random walk, in rad/s/√Hz. It is
   * what {@code Filters.imu().withGyroNoise} takes.
   */
  public double gyroDensity() {
    return sensors.get(0).terms().white().value();
  }

  /**
   * Returns the gyro's bias instability in rad/s: the lowest point of its curve over 0.664. If the
   * curve is still falling at its end, this is an upper limit, and a note says so.
   */
  public double biasInstability() {
    return sensors.get(0).terms().instability().value();
  }

  /**
   * Returns σ_b, the density of the gyro's rate random walk, in rad/s/√s. If the log is too short
   * to show it, this is an upper limit, which is a safe setting, and a note says so.
   */
  public double biasWalk() {
    return sensors.get(0).terms().walk().value();
  }

  /** Returns the gyro's mean reading, [3], rad/s: its bias during this log. */
  public INDArray bias() {
    Vec3 mean = sensors.get(0).mean();
    return Flat.array(new double[] {mean.x, mean.y, mean.z}, 3);
  }

  /** Returns the g of {@code withNoise} for logs at this one's sample rate: σ_ω/√dt, rad/s. */
  public double g() {
    return sensors.get(0).perSample();
  }

  /**
   * Returns the k of {@code withNoise} for logs at this one's sample rates, one for each direction.
   * This is the sensor's own noise: a body that accelerates, or passes iron, needs more.
   */
  public double[] k() {
    List<Analysis> directions = sensors.subList(1, sensors.size());
    for (Analysis sensor : directions) {
      if (sensor.curves().isEmpty() || !Double.isFinite(sensor.perSample())) {
        throw new IllegalArgumentException(
            "The %s has too few readings to give its k: record it at rest for %s samples or more."
                .formatted(sensor.name(), LEAST_SAMPLES));
      }
    }
    return directions.stream().mapToDouble(Analysis::perSample).toArray();
  }

  /** Returns the curves: sensor, tau_s, and the deviations x, y, z in that sensor's unit. */
  public Table table() {
    Rows rows = new Rows();
    for (Analysis sensor : analysed()) {
      double[] tau = sensor.curves().get(0).tau();
      for (int i = 0; i < tau.length; i++) {
        rows.put("sensor", sensor.name()).put("tau_s", tau[i]);
        for (int axis = 0; axis < 3; axis++) {
          rows.put(AXES.get(axis), Math.sqrt(sensor.curves().get(axis).variance()[i]));
        }
      }
    }
    return rows.table("Allan deviation");
  }

  /**
   * Returns three terms for each sensor: sensor, term, value, unit, upper_limit, x, y, z. Where
   * upper_limit is true, the log does not show the term, and value is the most that it allows. An
   * axis's own value is missing where that axis alone does not show the term.
   */
  public Table summary() {
    Rows rows = new Rows();
    for (Analysis sensor : analysed()) {
      List<NoiseTerms> axes = sensor.curves().stream().map(NoiseTerms::of).toList();
      addTerm(rows, sensor, axes, "white noise", "/√Hz", NoiseTerms::white);
      addTerm(rows, sensor, axes, "bias instability", "", NoiseTerms::instability);
      addTerm(rows, sensor, axes, "random walk", "/√s", NoiseTerms::walk);
    }
    return rows.table("Noise terms from the Allan deviation");
  }

  private static void addTerm(
      Rows rows,
      Analysis sensor,
      List<NoiseTerms> axes,
      String name,
      String per,
      Function<NoiseTerms, Term> pick) {
    Term all = pick.apply(sensor.terms());
    rows.put("sensor", sensor.name()).put("term", name).put("value", all.value());
    rows.put("unit", sensor.unit() + per).put("upper_limit", !all.shown());
    for (int axis = 0; axis < 3; axis++) {
      Term term = pick.apply(axes.get(axis));
      rows.put(AXES.get(axis), term.shown() ? term.value() : Double.NaN);
    }
  }

  private List<Analysis> analysed() {
    return sensors.stream().filter(sensor -> !sensor.curves().isEmpty()).toList();
  }

  /** Returns what a reader must know: that the log moved, or is too short to show a term. */
  public List<String> notes() {
    return List.copyOf(notes);
  }

  @Override
  public String toString() {
    return "Allan deviation: gyro noise %s rad/s/√Hz, bias instability %s rad/s, bias walk %s rad/s/√s. %s"
        .formatted(
            Text.number(gyroDensity(), 3),
            Text.number(biasInstability(), 3),
            Text.number(biasWalk(), 3),
            String.join(" ", notes))
        .strip();
  }
}
