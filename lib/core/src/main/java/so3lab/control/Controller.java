package so3lab.control;

import java.util.function.Function;
import java.util.function.Supplier;
import so3lab.geometry.Matrix;
import so3lab.internal.Require;
import so3lab.internal.Text;
import so3lab.internal.algebra.Vec3;

/** What turns an estimate into a command. It is an immutable value. */
public final class Controller {
  private final String name;
  private final String settings;
  private final Function<Plant, ControlLaw> factory;

  private Controller(String name, String settings, Function<Plant, ControlLaw> factory) {
    this.name = Require.name(name);
    this.settings = settings;
    this.factory = factory;
  }

  /** As {@link #pd(double, double, double)}, with a hysteresis of 0.2. */
  public static Controller pd(double kP, double kD) {
    return pd(kP, kD, Hysteresis.USUAL);
  }

  /**
   * Returns the geometric PD controller, −kP e − kD (ω − the target's ω), where e = 2 sin(θ/2)
   * along the error's axis. On the rate-commanded body ω is the command itself, so that is the
   * target's ω less kP e / (1 + kD).
   *
   * @param kP N m/rad on a rigid body, and otherwise 1/s
   * @param kD N m s/rad on a rigid body; 0 will do on the other
   * @param hysteresis how far below 0 cos(θ/2) may go before it turns the other way round. At 0 it
   *     dithers at half a turn, and at 1 it unwinds.
   */
  public static Controller pd(double kP, double kD, double hysteresis) {
    Require.positive("kP", kP, "give the pull for each radian of error");
    Require.nonNegative("kD", kD, "give the damping, or 0 for the rate-commanded body");
    Require.that(
        hysteresis >= 0 && hysteresis <= 1,
        "hysteresis",
        hysteresis,
        "from 0 to 1",
        "0.2 is usual");
    return new Controller(
        "PD",
        " (kP = %s, kD = %s, hysteresis = %s)"
            .formatted(Text.number(kP, 4), Text.number(kD, 4), Text.number(hysteresis, 4)),
        plant -> {
          Hysteresis sign = new Hysteresis(hysteresis);
          return feedback -> {
            Vec3 e = sign.pull(feedback.errorQuaternion());
            Matrix pull = Matrix.vector(e.x, e.y, e.z).times(-kP);
            if (plant.inertia == null) {
              return feedback.targetRate().plus(pull.times(1 / (1 + kD)));
            }
            Matrix wanted = feedback.error().transpose().times(feedback.targetRate());
            return pull.minus(feedback.rate().minus(wanted).times(kD));
          };
        });
  }

  /**
   * Returns a controller of your own that keeps no state, such as {@code custom("Mine", f ->
   * Rot.log(f.error()).times(-2))}. A study calls it from several threads.
   */
  public static Controller custom(String name, ControlLaw law) {
    Require.present("law", law);
    return new Controller(name, "", unused -> law);
  }

  /**
   * Returns a controller of your own that keeps state. The factory makes a new law for each run.
   */
  public static Controller custom(String name, Supplier<? extends ControlLaw> factory) {
    Require.present("factory", factory);
    return new Controller(name, "", unused -> Require.present("The factory's law", factory.get()));
  }

  /** Returns its name. */
  public String name() {
    return name;
  }

  ControlLaw start(Plant plant) {
    return factory.apply(plant);
  }

  @Override
  public String toString() {
    return name + settings;
  }
}
