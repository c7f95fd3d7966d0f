package so3lab.control;

import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Sym3;
import so3lab.internal.algebra.Vec3;

/**
 * Euler's equations in one run, by the implicit midpoint rule on the body's momentum, with Cayley's
 * map for the turn. With no torque, that keeps the energy and the world's momentum to rounding
 * (Austin, Krishnaprasad and Wang, 1993).
 */
final class RigidBody {
  /** The most that the body turns in one part of a step, rad. The error goes with its square. */
  private static final double MOST_TURN = 0.01;

  /** Jω. */
  final Vec3 momentum;

  private final Plant plant;
  private final Sym3 inverse;

  RigidBody(Plant plant) {
    this.plant = plant;
    momentum = new Vec3().setProduct(plant.inertia, plant.initialRate);
    inverse = new Sym3().set(plant.inertia);
    inverse.invert();
  }

  /**
   * Returns the constant rate that makes the step's turn, or NaN if that is half a turn or more.
   */
  Vec3 advance(Vec3 command, double time, double dt) {
    Vec3 rate = new Vec3().setProduct(inverse, momentum);
    double reach =
        dt * (rate.norm() + dt * new Vec3().setProduct(inverse, torque(command, time)).norm());
    if (!(reach < Math.PI)) {
      return rate.scale(Double.NaN);
    }
    int parts = 1 + (int) (reach / MOST_TURN);
    double h = dt / parts;
    Quat turn = new Quat();
    Vec3 middle = new Vec3();
    Vec3 change = new Vec3();
    for (int part = 0; part < parts; part++) {
      Vec3 torque = torque(command, time + (part + 0.5) * h);
      middle.set(momentum);
      for (int round = 0; round < 50; round++) {
        change.setCross(middle, rate.setProduct(inverse, middle)).add(1, torque);
        double moved = middle.add(-1, momentum).add(-h / 2, change).norm();
        if (moved <= 1e-15 * middle.set(momentum).add(h / 2, change).norm()) {
          break;
        }
      }
      momentum.add(h, change);
      turn.setProduct(turn, new Quat().set(2 / h, rate.x, rate.y, rate.z).normalize());
    }
    return turn.log(rate).scale(1 / dt);
  }

  private Vec3 torque(Vec3 command, double time) {
    return plant.disturbingTorque == null
        ? command
        : Plant.vector("The disturbing torque", plant.disturbingTorque.apply(time), time)
            .add(1, command);
  }
}
