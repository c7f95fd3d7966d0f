package so3lab.control;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import so3lab.filter.FilterBridge;
import so3lab.filter.core.Kernel;
import so3lab.internal.Require;
import so3lab.internal.Text;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.Model;
import so3lab.internal.stream.Row;
import so3lab.internal.stream.RunState;
import so3lab.internal.stream.Source;
import so3lab.internal.stream.Stepper;
import so3lab.simulation.Scenario;
import so3lab.simulation.SimulationBridge;

/** One run of a loop, a row at a time: the body moves, the sensors read, and a command follows. */
final class LoopRun {
  final Model model;
  final int rows;
  final Source source;
  final Target.Path path;
  final RunState estimate;

  /** Null if the loop has none. */
  final Certificate certificate;

  Row row;

  /** Why the run ended early, or null. */
  String failure;

  /** sin²(θ/2), for the angle θ between the body and the target. */
  double separation;

  /** The command from this row on, and its size without what only follows the target. */
  final Vec3 command = new Vec3();

  double effort;

  /** The time of the first row of the stretch within the settling angle, or NaN outside it. */
  double settledAt = Double.NaN;

  private final Loop loop;
  private final double step;
  private final double settledSeparation;
  private final RigidBody body;
  private final Stepper filter;
  private final ControlLaw law;
  private final String commandName;
  private int done;
  private int clipped;

  LoopRun(Loop loop, Scenario scenario, Source source) {
    this.loop = loop;
    this.source = source;
    model = SimulationBridge.model(scenario);
    rows = scenario.size();
    step = scenario.step();
    path = loop.target.path(rows, step);
    settledSeparation = Math.pow(Math.sin(loop.settlingAngle / 2), 2);
    body = loop.plant.inertia == null ? null : new RigidBody(loop.plant);
    Quat target = new Quat().load(path.attitudes(), 0);
    certificate = loop.terms == null ? null : new Certificate(loop.terms, model, target);
    filter = loop.filter == null ? null : FilterBridge.stepper(loop.filter, model, 1);
    law = filter == null ? null : loop.controller.start(loop.plant);
    estimate = filter == null ? new RunState(target, null) : filter.states()[0];
    commandName = "The command from " + (filter == null ? loop.name() : loop.controller.name());
  }

  /** Makes the next row, and returns false if there is none. */
  boolean step() {
    Require.notInterrupted();
    if (done == rows) {
      return false;
    }
    Vec3 rate =
        done == 0
            ? loop.plant.initialRate
            : body == null ? command : body.advance(command, row.time, step);
    if (!(rate.norm() * step < Math.PI)) {
      return fail(
          "the body makes half a turn or more in one step; lower the gains, or shorten the step");
    }
    row = source.next(rate, body == null);
    Quat target = new Quat().load(path.attitudes(), done);
    if (certificate != null && done > 0) {
      certificate.book(row, target, effort);
    }
    if (filter == null) {
      estimate.attitude().set(certificate.accounts.estimate);
    } else {
      filter.step(new Row[] {row});
    }
    if (estimate.failure != null || (certificate != null && !Double.isFinite(certificate.margin))) {
      return fail(
          "its filter diverged: "
              + Objects.requireNonNullElse(estimate.failure, Kernel.NOT_FINITE));
    }
    separation = source.truth().separation(target);
    settledAt =
        separation > settledSeparation
            ? Double.NaN
            : Double.isNaN(settledAt) ? row.time : settledAt;
    decide(target, new Vec3().load(path.rates(), done++));
    return true;
  }

  private void decide(Quat target, Vec3 targetRate) {
    if (filter == null) {
      command.set(certificate.regulate(target)).add(1, targetRate);
    } else {
      Vec3 rate = new Vec3().set(row.gyro);
      if (estimate.reports().bias() != null) {
        rate.add(-1, new Vec3().load(estimate.reports().bias(), 0));
      }
      Feedback feedback =
          new Feedback(row.time, step, estimate.quaternion(new Quat()), rate, target, targetRate);
      Vec3 wanted = Plant.vector(commandName, law.command(feedback), row.time);
      command.set(clip(wanted.x), clip(wanted.y), clip(wanted.z));
      clipped += wanted.add(-1, command).norm() > 0 ? 1 : 0;
    }
    effort = new Vec3().set(command).add(body == null ? -1 : 0, targetRate).norm();
  }

  private double clip(double torque) {
    return Math.max(-loop.plant.torqueLimit, Math.min(loop.plant.torqueLimit, torque));
  }

  private boolean fail(String reason) {
    failure =
        "The loop diverged at t = %s s: %s. The flight ends there."
            .formatted(Text.number(done * step), reason);
    if (done == 0) {
      throw new IllegalArgumentException(failure);
    }
    return false;
  }

  List<String> notes() {
    List<String> notes = new ArrayList<>(filter == null ? List.of() : filter.notes(0));
    if (clipped > 0) {
      notes.add("The torque was at its limit in %s of %s rows.".formatted(clipped, done));
    }
    if (failure != null) {
      notes.add(failure);
    }
    return notes;
  }
}
