package so3lab.notebook.course;

import static so3lab.notebook.course.UncertaintyExercises.carried;

import so3lab.geometry.Matrix;
import so3lab.geometry.Rot;
import so3lab.notebook.Exercise.Inputs;

/**
 * The state of an MEKF for a star tracker and a Gauss–Markov bias, with its error about the world's
 * axes. It makes one slip on request, so that each known mistake stands beside the right formula.
 */
record StarFilter(Matrix attitude, Matrix bias, Matrix p, Slip slip) {
  private static final Matrix I = Matrix.identity(3);
  private static final Matrix O = Matrix.zeros(3, 3);

  /** χ² with 3 degrees of freedom is below this 999 times in 1000. */
  private static final double GATE = 16.27;

  enum Slip {
    NONE(""),
    BIAS_SIGN("a larger bias means that the body turns less than you think: mind the sign"),
    BIAS_UNTURNED("the bias is in the body's axes, and ξ_L in the world's: turn it"),
    BIAS_TURNED_BACK("your R̂ is transposed: it takes the body's axes to the world's"),
    RANDOM_WALK("your bias is a random walk, but this one is pulled back with τ"),
    EULER_DECAY("1 − dt/τ is only the start of the decay: be exact"),
    NOISE_DT("σ_ω is a density, so a step adds σ_ω² dt to the variance"),
    NO_NOISE("the noise Q is missing"),
    RAW_GYRO("you follow the gyro without taking the estimated bias off"),
    WORLD_GYRO("the gyro turns the body about its own axes, not about the world's"),
    BODY_ERROR("your attitude's error is about the body's axes, as in the primer. Here it is not"),
    NOISE_UNTURNED("the tracker's N is in the body's axes, and ν in the world's: turn it"),
    BODY_CORRECTION("the correction is about the world's axes, so it goes on the left of R̂"),
    RESET("you apply the Jacobian of the reset. That is no fault, but leave it out here"),
    BACKWARDS("your attitude's error runs from the truth to the estimate: mind its sign");

    final String message;

    Slip(String message) {
      this.message = message;
    }
  }

  static StarFilter of(Inputs in, Slip slip) {
    return new StarFilter(in.get("Rhat"), in.get("biasHat"), in.get("P"), slip);
  }

  private static double decay(double dt, double tau, Slip slip) {
    return switch (slip) {
      case RANDOM_WALK -> 1;
      case EULER_DECAY -> 1 - dt / tau;
      default -> Math.exp(-dt / tau);
    };
  }

  static Matrix transition(Matrix attitude, double dt, double tau, Slip slip) {
    Matrix drift =
        switch (slip) {
          case BIAS_SIGN -> attitude.times(dt);
          case BIAS_UNTURNED -> I.times(-dt);
          case BIAS_TURNED_BACK -> attitude.transpose().times(-dt);
          default -> attitude.times(-dt);
        };
    return Matrix.blocks(2, 2, I, drift, O, I.times(decay(dt, tau, slip)));
  }

  static Matrix noise(double dt, Inputs gyro, Slip slip) {
    double tau = gyro.get("tau");
    double ofAngle = Math.pow(gyro.get("sigmaGyro"), 2) * (slip == Slip.NOISE_DT ? dt * dt : dt);
    double span = slip == Slip.RANDOM_WALK ? dt : tau / 2 * (1 - Math.exp(-2 * dt / tau));
    double ofBias = Math.pow(gyro.get("sigmaBias"), 2) * span;
    return Matrix.blockDiagonal(I.times(ofAngle), I.times(ofBias));
  }

  StarFilter coast(Matrix omega, double dt, Inputs gyro) {
    double tau = gyro.get("tau");
    Matrix turn = Rot.exp((slip == Slip.RAW_GYRO ? omega : omega.minus(bias)).times(dt));
    Matrix moved = carried(transition(attitude, dt, tau, slip), p);
    return new StarFilter(
        slip == Slip.WORLD_GYRO ? turn.times(attitude) : attitude.times(turn),
        bias.times(decay(dt, tau, slip)),
        slip == Slip.NO_NOISE ? moved : moved.plus(noise(dt, gyro, slip)),
        slip);
  }

  /** Returns the turn from the estimate to another attitude. */
  Matrix errorTo(Matrix other) {
    return switch (slip) {
      case BODY_ERROR -> Rot.log(attitude.transpose().times(other));
      case BACKWARDS -> Rot.log(attitude.times(other.transpose()));
      default -> Rot.log(other.times(attitude.transpose()));
    };
  }

  private Matrix innovationCovariance(Matrix n) {
    boolean isUnturned = slip == Slip.NOISE_UNTURNED || slip == Slip.BODY_ERROR;
    return p.block(0, 0, 3, 3).plus(isUnturned ? n : carried(attitude, n));
  }

  double nis(Matrix y, Matrix n) {
    Matrix nu = errorTo(y);
    return nu.dot(innovationCovariance(n).solve(nu));
  }

  StarFilter correct(Matrix y, Matrix n) {
    Matrix gain = p.columns(0, 3).times(innovationCovariance(n).inverse());
    Matrix error = gain.times(errorTo(y));
    Matrix xi = error.rows(0, 3);
    Matrix shrunk = p.minus(gain.times(p.rows(0, 3))).symmetric();
    boolean isOnRight = slip == Slip.BODY_CORRECTION || slip == Slip.BODY_ERROR;
    return new StarFilter(
        isOnRight ? attitude.times(Rot.exp(xi)) : Rot.exp(xi).times(attitude),
        bias.plus(error.rows(3, 6)),
        slip == Slip.RESET
            ? carried(Matrix.blockDiagonal(Rot.leftJacobian(xi), I), shrunk)
            : shrunk,
        slip);
  }

  /** Takes in the report, unless it is null or fails the gate. */
  StarFilter gated(Matrix y, Matrix n) {
    return y != null && nis(y, n) <= GATE ? correct(y, n) : this;
  }

  double nees(Matrix truth, Matrix trueBias) {
    Matrix error = Matrix.blocks(2, 1, errorTo(truth), trueBias.minus(bias));
    return error.dot(p.solve(error));
  }
}
