package so3lab.io.unit;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import so3lab.internal.algebra.Vec3;
import so3lab.io.clock.Clock;
import so3lab.io.clock.Signals;
import so3lab.io.column.Group;
import so3lab.io.column.StatedUnit;
import so3lab.io.column.StatedUnit.Authority;
import so3lab.io.common.Quantity;
import so3lab.io.common.Refusal;
import so3lab.io.common.Report;
import so3lab.io.common.Series;
import so3lab.io.common.Unit;
import so3lab.io.common.Words;

/** Settles the gyro's unit, and checks it against how gravity and the magnetic field turn. */
final class GyroUnit {
  /** Beyond the range of common gyros, 4000 deg/s, if taken as rad/s. */
  private static final double IMPOSSIBLE = 70;

  /** Seldom kept up in rad/s, and ordinary in deg/s. */
  private static final double UNLIKELY = 12;

  /** More than a bias or a banked turn gives, rad/s. */
  private static final double BIASED = 0.5;

  /**
   * How many times stiller than the gyro says gravity must be to speak against a guess, and against
   * a stated unit. A phone in a swinging hand reaches the first.
   */
  private static final double STILLER = 3;

  private static final double FAR_STILLER = 8;

  /** Nearly still in either unit. */
  private static final double STILL = 0.05;

  private final Group group;
  private final Signals signals;
  private final double[] gyro;
  private final Clock clock;
  private final Report report;
  private final Turning gravity;
  private final double g;
  private final double brisk;
  private List<FieldTurning> field;
  private boolean contradicted;

  /** Takes g, the strength of gravity, in the accelerometer's own numbers. */
  GyroUnit(Group group, Signals signals, Turning gravity, double g, Report report) {
    this.group = group;
    gyro = signals.rates;
    clock = signals.clock;
    this.gravity = gravity;
    this.signals = signals;
    this.g = g;
    this.report = report;
    brisk = Series.quantile(Series.norms(gyro), 0.95);
  }

  /** Returns the unit. {@code siAccelerometer} is whether that sensor reads about 9.81. */
  Unit settle(StatedUnit stated, boolean siAccelerometer) {
    if (stated.unit() != null && witness(stated.unit().factor()) != null) {
      return take(stated.unit(), stated.reason() + ", and " + agreement(stated.unit()));
    }
    List<Unit> shown =
        Stream.of(Unit.RADIANS, Unit.DEGREES).filter(u -> witness(u.factor()) != null).toList();
    if (shown.size() == 1 && stated.by() != Authority.USER) {
      return overrule(stated, shown.get(0));
    }
    if (!stated.isFirm()) {
      return withoutEvidence(stated, siAccelerometer);
    }
    contradicted =
        stated.by() != Authority.USER
            && stated.unit().factor() == 1
            && (brisk > UNLIKELY || (brisk > BIASED && isRefuted(FAR_STILLER)));
    if (!checkScale(stated.unit()) && contradicted) {
      String why = brisk > UNLIKELY ? "seldom kept up in rad/s" : "far more than gravity turns by";
      report.warn(
          "The gyro was read in rad/s, %s, but the data contradicts that: rates of %s are %s. If it is in deg/s, use withUnit(Channel.GYRO, \"deg/s\")."
              .formatted(stated.reason(), Words.number(brisk), why));
    }
    return take(stated.unit(), stated.reason());
  }

  /**
   * Returns whether the settled unit stands against the data, so that nothing should rest on it.
   */
  boolean isContradicted() {
    return contradicted;
  }

  /**
   * Returns whether gravity is so many times stiller than the gyro, in rad/s, has it. A steady turn
   * about the vertical, as on a turntable or in a bank, leaves the force still in the body too. It
   * is known by all of gravity lying along the gyro's axis.
   */
  private boolean isRefuted(double times) {
    Vec3 w = new Vec3();
    Vec3 a = new Vec3();
    double[] along =
        IntStream.of(Series.measured(signals.force, 3))
            .filter(j -> w.load(gyro, j).norm() > brisk / 2)
            .mapToDouble(
                j -> Math.abs(a.load(signals.force, j).dot(w) / w.norm()) / Math.min(a.norm(), g))
            .toArray();
    return gravity.refutes(1, times) && !(Series.median(along) > 0.95);
  }

  private Unit overrule(StatedUnit stated, Unit shown) {
    if (stated.by() == Authority.FILE) {
      throw ask(
          "the file says %s, but in %s %s"
              .formatted(stated.unit().label(), shown.label(), agreement(shown)));
    }
    if (stated.unit() != null) {
      report.warn(
          "The gyro was read in %s, not in %s %s, because then %s."
              .formatted(shown.label(), stated.unit().label(), stated.reason(), agreement(shown)));
    }
    return take(shown, "since then " + agreement(shown));
  }

  private Unit withoutEvidence(StatedUnit stated, boolean siAccelerometer) {
    if (Series.share(gyro, v -> v == Math.rint(v)) == 1 && brisk > UNLIKELY) {
      String zero =
          " None is negative, so also give each sensor's zero level, as in withZero(Channel.GYRO, %s)."
              .formatted(Math.round(Series.median(gyro)));
      throw new Refusal(
          "The gyro %s holds whole numbers up to %s, which look like raw counts. Give the scale from the sensor's data sheet, as in LogOptions.defaults().withUnit(Channel.GYRO, \"1/131 deg/s\"), and likewise for the accelerometer.%s"
              .formatted(
                  group, Words.number(brisk), Series.share(gyro, v -> v < 0) > 0 ? "" : zero));
    }
    if (stated.by() == Authority.NOBODY) {
      String guess =
          " at %s Hz, a rate that rests on a guess at the time's unit (see withSampleRate)"
              .formatted(Words.number(1 / clock.step()));
      throw ask(
          "the file does not state it, and the motion does not show it"
              + (clock.isGuess() ? guess : ""));
    }
    if (brisk > IMPOSSIBLE && brisk < IMPOSSIBLE / Unit.DEGREES.factor()) {
      report.warn(
          "The gyro was read in deg/s, since it reaches %s, which no common gyro does in rad/s. The motion does not confirm it: if it is wrong, use %s."
              .formatted(Words.number(brisk), Words.withUnit(Quantity.GYRO, "rad/s")));
      checkScale(Unit.DEGREES);
      return take(Unit.DEGREES, "since it is too large for rad/s");
    }
    // The plain names count for less in a file whose other columns are not in SI units.
    boolean refuted = isRefuted(STILLER);
    if (brisk > UNLIKELY
        || (refuted && (brisk > UNLIKELY / 2 || !siAccelerometer || clock.isGuess()))) {
      throw ask(
          "rates of %s are unlikely in rad/s here, and the motion does not show deg/s"
              .formatted(Words.number(brisk)));
    }
    if (!checkScale(Unit.RADIANS) && brisk > STILL) {
      report.warn(
          "The gyro was read in rad/s only because its names are gx, gy, gz: the motion does not show its unit. If it is in deg/s, use withUnit(Channel.GYRO, \"deg/s\").");
    }
    return take(Unit.RADIANS, stated.reason() + "; the motion does not confirm it");
  }

  /** Warns, and returns true, if the gyro fits gravity at another scale or with the other sign. */
  private boolean checkScale(Unit unit) {
    for (int power = 0; power <= 20; power++) {
      double ratio = power == 0 ? -1 : Math.pow(2, power % 2 == 0 ? power / 2 : -(power + 1) / 2);
      if (!gravity.proves(ratio * unit.factor())) {
        continue;
      }
      if (ratio < 0) {
        report.warn(
            "The gyro turns against gravity, so its sign or its axes differ from the accelerometer's:"
                + " see withAxes(Channel.GYRO, \"-x,-y,-z\").");
        return true;
      }
      String fault =
          "Gravity turns roughly %s times as fast as the gyro in %s says, at %s Hz. Check the gyro's unit and the rate, and set them with withUnit or withSampleRate."
              .formatted(Words.number(ratio), unit.label(), Words.number(1 / clock.step()));
      if (clock.isGuess()) {
        throw new Refusal("The time's unit is in doubt (" + clock + "). " + fault);
      }
      report.warn(fault);
      return true;
    }
    if (clock.isGuess()) {
      report.warn(
          "The rate of %s Hz rests on the time's unit, which the file does not state and the motion does not confirm. If it is wrong, use withUnit(Channel.TIME, unit) or withSampleRate(hertz)."
              .formatted(Words.number(1 / clock.step())));
    }
    if (brisk * unit.factor() > IMPOSSIBLE && !contradicted) {
      report.warn(
          "The gyro reaches %s rad/s, beyond the range of common gyros: check its unit."
              .formatted(Words.number(brisk * unit.factor())));
    }
    return false;
  }

  /** Returns what confirms the scale, or null. */
  private String witness(double scale) {
    if (gravity.confirms(scale)) {
      return "gravity";
    }
    if (signals.field != null && field == null) {
      field =
          Stream.of(FieldTurning.LONG, FieldTurning.SHORT)
              .map(span -> new FieldTurning(clock, gyro, signals.field, span))
              .toList();
    }
    // With its offset free, the field cannot tell a scale from a similar one, but gravity may.
    if (field != null
        && field.stream().anyMatch(f -> f.confirms(scale))
        && DoubleStream.of(0.25, 0.5, 2, 4).noneMatch(r -> gravity.proves(r * scale))) {
      return "the magnetic field";
    }
    return signals.attitudes != null
            && new Turning(clock, gyro, TrueAttitude.landmark(signals.attitudes)).confirms(scale)
        ? "the truth"
        : null;
  }

  private String agreement(Unit unit) {
    return "it agrees with how " + witness(unit.factor()) + " turns";
  }

  private Unit take(Unit unit, String reason) {
    report.add(Quantity.GYRO, unit.label() + ", " + reason);
    return unit;
  }

  private Refusal ask(String doubt) {
    return new Refusal(
        "The unit of the gyro %s is in doubt: %s. State it with %s, or \"rad/s\", \"mdps\", or a scale for raw counts."
            .formatted(group, doubt, Words.option(Words.withUnit(Quantity.GYRO, "deg/s"))));
  }
}
