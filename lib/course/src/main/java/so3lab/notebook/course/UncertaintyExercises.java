package so3lab.notebook.course;

import static so3lab.notebook.course.GainExercises.power;

import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import so3lab.geometry.Matrix;
import so3lab.geometry.Rot;
import so3lab.notebook.Exercise;
import so3lab.notebook.Exercise.Inputs;

/** The checks of the assignment on the primer's first three parts. */
final class UncertaintyExercises {
  private UncertaintyExercises() {}

  static List<Exercise> all() {
    return List.of(
        hadamard(),
        correlatedBlend(),
        sawtooth(),
        scaleFilter(),
        worstCase(),
        safestGain(),
        turnCovariance(),
        midpointCovariance());
  }

  private static double number(Inputs in, String name) {
    return in.get(name);
  }

  private static Exercise hadamard() {
    Function<Inputs, Double> right = in -> deviation(in, in.get("m"), 1, -2, 1);
    return Draw.exercise(
            "Hadamard deviation",
            draw -> {
              int m = 1 + draw.inTurn(4);
              double[] omega = draw.numbers(3 * m + draw.below(3 * m), -1, 1).toDoubleVector();
              return Map.of("omega", omega, "m", m);
            })
        .withExample(Map.of("omega", new double[] {1, 3, 4, 6, 0, 4, 0, 2, 9}, "m", 2))
        .withReference(right, 1e-9)
        .withMistake("this is the Allan deviation", in -> deviation(in, in.get("m"), -1, 1))
        .withMistake("you return the variance, not the deviation", right.andThen(s -> s * s))
        .withMistake(
            "your weights cancel the climb, but their squares must add up to 1",
            right.andThen(s -> s * Math.sqrt(6)))
        .withMistake(
            "Allan's factor ½ is for two weights of size 1: work out the one for yours",
            right.andThen(s -> s * Math.sqrt(3)))
        .withMistake(
            "your blocks overlap, but these lie end to end", in -> deviation(in, 1, 1, -2, 1))
        .withMistake(
            "you add up each block, but its mean is asked for",
            in -> right.apply(in) * in.<Integer>get("m"));
  }

  /** Returns the RMS of the blocks' weighted means, taken at every {@code stride} readings. */
  private static double deviation(Inputs in, int stride, double... weights) {
    double[] omega = in.get("omega");
    int m = in.get("m");
    int span = weights.length * m;
    double meanSquare =
        IntStream.iterate(0, j -> j + span <= omega.length, j -> j + stride)
            .mapToDouble(
                j -> IntStream.range(0, span).mapToDouble(i -> weights[i / m] * omega[j + i]).sum())
            .map(sum -> Math.pow(sum / m, 2))
            .average()
            .orElseThrow();
    return Math.sqrt(meanSquare) / Matrix.vector(weights).norm();
  }

  private static Exercise correlatedBlend() {
    BiFunction<Inputs, Double, Double> weight =
        (in, share) -> {
          double common = share * number(in, "P12");
          return (number(in, "P1") - common) / (number(in, "P1") + number(in, "P2") - 2 * common);
        };
    return Draw.exercise(
            "correlated blend",
            draw -> {
              // Close correlation puts the best weight outside 0 to 1.
              double p1 = draw.between(0.2, 4);
              double p2 = draw.between(0.2, 4);
              double correlation = draw.inTurn(3) == 0 ? 0.95 : draw.between(-0.9, 0.9);
              return Map.of("P1", p1, "P2", p2, "P12", correlation * Math.sqrt(p1 * p2));
            })
        .withExample(Map.of("P1", 2.0, "P2", 4.0, "P12", 1.0))
        .withReference(in -> weight.apply(in, 1.0), 1e-9)
        .withMistake("this is the weight for independent errors", in -> weight.apply(in, 0.0))
        .withMistake("P₁₂ enters with the wrong sign", in -> weight.apply(in, -1.0))
        .withMistake("the cross term of a square has a factor 2", in -> weight.apply(in, 0.5))
        .withMistake("this is the first estimate's weight", in -> 1 - weight.apply(in, 1.0));
  }

  private static Exercise sawtooth() {
    Function<Inputs, Double> added = in -> power(in, "sigmaGyro", 2) * number(in, "tau");
    BiFunction<Inputs, Double, Double> peak =
        (in, q) -> q / 2 + Math.sqrt(q * q / 4 + q * power(in, "k", 2));
    Function<Inputs, Double> right = in -> peak.apply(in, added.apply(in));
    return Draw.exercise("sawtooth", draw -> draw.named(0.3, 3, "sigmaGyro", "k", "tau"))
        .withReference(right, 1e-9)
        .withMistake("this is P just after a measurement", in -> right.apply(in) - added.apply(in))
        .withMistake("you return a deviation, not a variance", right.andThen(Math::sqrt))
        .withMistake(
            "σ_ω is a density, so the variance grows with τ and not with τ²",
            in -> peak.apply(in, added.apply(in) * number(in, "tau")))
        .withMistake(
            "this holds only for measurements so frequent that the teeth vanish",
            in -> Math.sqrt(added.apply(in)) * number(in, "k"))
        .withRule("a variance is positive: take the other root", (in, p) -> p.getDouble(0) > 0);
  }

  private enum ScaleSlip {
    NONE,
    SIGN,
    NO_NOISE,
    NOISE_DT,
    DEVIATION,
    UNUSED_SCALE
  }

  private static Exercise scaleFilter() {
    return Draw.exercise(
            "scale filter",
            draw -> {
              int n = 3 + draw.inTurn(4);
              double[] y = draw.gaussian(n).toDoubleVector();
              if (draw.inTurn(3) == 0) {
                y[draw.below(n)] = Double.NaN;
              }
              Map<String, Object> inputs = draw.named(0.2, 0.8, "dt", "sigmaGyro", "k");
              inputs.put("omega", draw.gaussian(n).toDoubleVector());
              inputs.put("y", y);
              inputs.put("P0", Matrix.of(draw.positiveDefinite(0.1, 1)).block(0, 0, 2, 2));
              return inputs;
            })
        .withReference(in -> filtered(in, ScaleSlip.NONE), 1e-9)
        .withMistake(
            "the true rate is (1 + s) ω, not (1 − s) ω", in -> filtered(in, ScaleSlip.SIGN))
        .withMistake("the gyro's noise is missing", in -> filtered(in, ScaleSlip.NO_NOISE))
        .withMistake(
            "σ_ω is a density, so a step adds σ_ω² dt to the variance",
            in -> filtered(in, ScaleSlip.NOISE_DT))
        .withMistake(
            "k is a standard deviation, and S is a variance",
            in -> filtered(in, ScaleSlip.DEVIATION))
        .withMistake(
            "you estimate s, but do not use it when you move the angle on",
            in -> filtered(in, ScaleSlip.UNUSED_SCALE));
  }

  private static Matrix filtered(Inputs in, ScaleSlip slip) {
    double[] omega = in.get("omega");
    double[] y = in.get("y");
    double dt = in.get("dt");
    double noise =
        slip == ScaleSlip.NO_NOISE
            ? 0
            : power(in, "sigmaGyro", 2) * (slip == ScaleSlip.NOISE_DT ? dt * dt : dt);
    double sensor = slip == ScaleSlip.DEVIATION ? number(in, "k") : power(in, "k", 2);
    Matrix x = Matrix.zeros(2, 1);
    Matrix p = in.get("P0");
    for (int j = 0; j < omega.length; j++) {
      double turn = omega[j] * dt;
      Matrix phi = Matrix.of(2, 2, 1, slip == ScaleSlip.SIGN ? -turn : turn, 0, 1);
      x = (slip == ScaleSlip.UNUSED_SCALE ? x : phi.times(x)).plus(Matrix.vector(turn, 0));
      p = carried(phi, p).plus(Matrix.diagonal(noise, 0));
      if (!Double.isNaN(y[j])) {
        Matrix gain = p.columns(0, 1).times(1 / (p.get(0, 0) + sensor));
        x = x.plus(gain.times(y[j] - x.get(0)));
        p = p.minus(gain.times(p.rows(0, 1)));
      }
    }
    return x;
  }

  private static Exercise worstCase() {
    Function<Inputs, Double> sensor = in -> number(in, "K") * number(in, "k");
    Function<Inputs, Double> both = in -> Math.hypot(number(in, "g"), sensor.apply(in));
    Function<Inputs, Double> pull = in -> number(in, "a") + number(in, "K");
    Function<Inputs, Double> right = in -> both.apply(in) / pull.apply(in);
    return Draw.exercise("worst case", draw -> draw.named(0.2, 3, "K", "a", "g", "k"))
        .withExample(Map.of("K", 2.0, "a", 8.0, "g", 3.0, "k", 2.0))
        .withReference(right, 1e-9)
        .withMistake(
            "this is the primer's answer, with no pull a", in -> both.apply(in) / number(in, "K"))
        .withMistake("you return γ², not γ", right.andThen(gamma -> gamma * gamma))
        .withMistake(
            "you give δ and ε a unit each, but the opponent has one unit of energy for both",
            in -> (number(in, "g") + sensor.apply(in)) / pull.apply(in))
        .withMistake(
            "this is the RMS error under white noise, not the worst case",
            in -> both.apply(in) / Math.sqrt(2 * pull.apply(in)));
  }

  private static Exercise safestGain() {
    Function<Inputs, Double> ratio = in -> number(in, "g") / number(in, "k");
    return Draw.exercise("safest gain", draw -> draw.named(0.5, 2, "a", "g", "k"))
        .withReference(in -> Math.pow(ratio.apply(in), 2) / number(in, "a"), 1e-6)
        .withMistake(
            "this is the Kalman gain, which is best on average",
            in -> Math.hypot(number(in, "a"), ratio.apply(in)) - number(in, "a"))
        .withMistake(
            "you return the least worst case, and not the gain that gives it",
            in -> number(in, "g") / Math.hypot(number(in, "a"), ratio.apply(in)));
  }

  private static Exercise onPair(String name) {
    return GainExercises.symmetric(
        "your covariance",
        Draw.exercise(
                name,
                draw -> {
                  Matrix a = Matrix.of(draw.rotation());
                  Matrix turn = Rot.exp(Matrix.of(draw.vector(draw.between(0.5, 2.8))));
                  return Map.of(
                      "A", a,
                      "B", a.times(turn),
                      "PA", Matrix.of(draw.positiveDefinite(0.002, 0.03)),
                      "PB", Matrix.of(draw.positiveDefinite(0.002, 0.03)));
                })
            .withAllowed("SO3"));
  }

  private static Matrix turn(Inputs in) {
    return Rot.log(in.<Matrix>get("A").transpose().times(in.<Matrix>get("B")));
  }

  /** Returns the covariance of map × x, for an x of this covariance. */
  static Matrix carried(Matrix map, Matrix covariance) {
    return map.times(covariance).times(map.transpose());
  }

  private static Matrix spread(Inputs in, Matrix fromA, Matrix fromB) {
    return carried(fromA, in.get("PA")).plus(carried(fromB, in.get("PB")));
  }

  private static Exercise turnCovariance() {
    Function<Inputs, Matrix> left = in -> Rot.leftJacobian(turn(in));
    Function<Inputs, Matrix> right = in -> Rot.rightJacobian(turn(in));
    Matrix identity = Matrix.identity(3);
    return onPair("turn covariance")
        .withReference(in -> spread(in, left.apply(in).inverse(), right.apply(in).inverse()), 1e-9)
        .withMistake("P_A + P_B holds only for a small turn", in -> spread(in, identity, identity))
        .withMistake(
            "a Jacobian takes a change of v to a turn, and you need the other way",
            in -> spread(in, left.apply(in), right.apply(in)))
        .withMistake(
            "your left and right Jacobians are exchanged",
            in -> spread(in, right.apply(in).inverse(), left.apply(in).inverse()))
        .withMistake(
            "this is the doubt about the rotation AᵀB in its own axes, and not about its log",
            in -> spread(in, Rot.exp(turn(in)).transpose(), identity));
  }

  private static Exercise midpointCovariance() {
    Function<Inputs, Matrix> direct = in -> Rot.exp(turn(in).times(0.5)).transpose();
    Function<Inputs, Matrix> half = in -> Rot.rightJacobian(turn(in).times(0.5)).times(0.5);
    Function<Inputs, Matrix> viaTurn =
        in -> half.apply(in).times(Rot.leftJacobian(turn(in)).inverse());
    Function<Inputs, Matrix> fromB =
        in -> half.apply(in).times(Rot.rightJacobian(turn(in)).inverse());
    Matrix share = Matrix.identity(3).times(0.5);
    return onPair("midpoint covariance")
        .withReference(
            in -> spread(in, direct.apply(in).minus(viaTurn.apply(in)), fromB.apply(in)), 1e-9)
        .withMistake("(P_A + P_B)/4 holds only for a small turn", in -> spread(in, share, share))
        .withMistake(
            "an error in A shortens the turn v as it moves A: mind that path's sign",
            in -> spread(in, direct.apply(in).plus(viaTurn.apply(in)), fromB.apply(in)))
        .withMistake(
            "you take A and v for independent, but A's error is in both",
            in ->
                spread(in, viaTurn.apply(in), fromB.apply(in))
                    .plus(carried(direct.apply(in), in.get("PA"))))
        .withMistake(
            "you turn each error into the midpoint's axes and halve it, but leave out the Jacobians",
            in -> spread(in, direct.apply(in).times(0.5), direct.apply(in).transpose().times(0.5)));
  }
}
