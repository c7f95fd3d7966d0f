package so3lab.control;

import java.util.function.DoubleFunction;
import so3lab.geometry.Matrix;
import so3lab.internal.Require;
import so3lab.internal.Text;
import so3lab.internal.algebra.Dense;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Sym3;
import so3lab.internal.algebra.Vec3;

/**
 * The body that a loop steers. It is an immutable value: each {@code with} method returns a copy.
 */
public final class Plant {
  /** Null for the rate-commanded body. */
  final Sym3 inertia;

  final double torqueLimit;
  final DoubleFunction<Matrix> disturbingTorque;
  final Vec3 initialRate;

  private Plant(
      Sym3 inertia, double torqueLimit, DoubleFunction<Matrix> disturbingTorque, Vec3 initialRate) {
    this.inertia = inertia;
    this.torqueLimit = torqueLimit;
    this.disturbingTorque = disturbingTorque;
    this.initialRate = initialRate;
  }

  /**
   * Returns the body of the theory, dR/dt = R (u + g δ)×, whose command u is a rate in rad/s. It
   * turns so that its gyro reads u. So the scenario's gyro noise and gyro disturbances move it.
   */
  public static Plant rateCommanded() {
    return new Plant(null, Double.POSITIVE_INFINITY, null, new Vec3());
  }

  /**
   * Returns a rigid body at rest, J dω/dt = Jω × ω + τ, whose command τ is a torque in N m.
   *
   * @param inertia J in the body's axes, kg m², such as {@code Matrix.diagonal(1, 2, 2.5)}
   */
  public static Plant rigidBody(Matrix inertia) {
    double[] values = Require.present("inertia", inertia).toArray();
    Mat3 full =
        new Mat3().load(values.length == 9 && inertia.rowCount() == 3 ? values : new double[9], 0);
    Sym3 symmetric = new Sym3().set(full);
    if (!(full.vee(new Vec3()).norm() <= 1e-9 * symmetric.trace()
        && symmetric.isPositiveDefinite()
        && Dense.isFinite(values))) {
      throw new IllegalArgumentException(
          "inertia = %s is not a symmetric, positive definite 3×3 matrix: give one, such as Matrix.diagonal(1, 2, 2.5)."
              .formatted(Text.numbers(values)));
    }
    return new Plant(symmetric, Double.POSITIVE_INFINITY, null, new Vec3());
  }

  /** Returns a copy of a rigid body whose command is clipped to this on each axis, N m. */
  public Plant withTorqueLimit(double limit) {
    Require.that(limit > 0, "limit", limit, "positive", "give it in N m");
    return new Plant(rigid("withTorqueLimit"), limit, disturbingTorque, initialRate);
  }

  /** Returns a copy of a rigid body under a torque: from t in s to N m about the body's axes. */
  public Plant withDisturbingTorque(DoubleFunction<Matrix> torque) {
    return new Plant(
        rigid("withDisturbingTorque"), torqueLimit, Require.present("torque", torque), initialRate);
  }

  /** Returns a copy of a rigid body that starts turning at this rate, rad/s about its own axes. */
  public Plant withInitialRate(Matrix rate) {
    return new Plant(
        rigid("withInitialRate"), torqueLimit, disturbingTorque, vector("rate", rate, 0));
  }

  private Sym3 rigid(String method) {
    if (inertia == null) {
      throw new IllegalArgumentException(
          "A rate-commanded body has no inertia: use Plant.rigidBody, or leave out "
              + method
              + ".");
    }
    return inertia;
  }

  /** Returns what a user gave at this time, if it is three finite numbers. */
  static Vec3 vector(String name, Matrix given, double time) {
    double[] values = given == null ? new double[0] : given.toArray();
    if (values.length != 3 || !Dense.isFinite(values)) {
      throw new IllegalArgumentException(
          "%s is %s at t = %s s: give three finite numbers, and look for a division by zero if one is NaN."
              .formatted(name, given == null ? null : Text.numbers(values), Text.number(time)));
    }
    return new Vec3().load(values, 0);
  }

  @Override
  public String toString() {
    return inertia == null ? "a rate-commanded body" : "a rigid body";
  }
}
