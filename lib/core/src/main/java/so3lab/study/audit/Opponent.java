package so3lab.study.audit;

import java.util.List;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.Row;

/**
 * Chooses the disturbances δ and εᵢ of an audited run. The start, the gyro's readings and the
 * references are those of the scenario's own run, the course.
 */
public abstract class Opponent {
  final AuditRun course;

  /** The row that is being played, and the row of the course whose step it lies in. */
  Row row;

  int parent;

  /** R: before the step in {@link #push}, and after it from then on. */
  final Mat3 truth = new Mat3();

  Opponent(AuditRun course) {
    this.course = course;
  }

  /** Sets δ. The gyro reads the course's true rate, unless this changes it. */
  abstract void push(Vec3 delta);

  /** Sets εᵢ, or NaN for a direction that is not measured. */
  abstract void lie(int i, Vec3 epsilon);

  /** Is called when the row is complete. */
  void watch() {}

  /** Returns the accounts of what happened, which share their readings. The worst one counts. */
  List<AuditRun> accounts(AuditRun played) {
    return List.of(played);
  }

  /** Plays at these times, which include all of the course's. */
  AuditRun play(double[] times) {
    AuditRun run = new AuditRun(course.model, times.length);
    Quat attitude = new Quat().load(course.truth, 0);
    Quat turn = new Quat();
    Vec3 rate = new Vec3();
    Vec3 epsilon = new Vec3();
    truth.set(attitude);
    row = course.model.row();
    parent = 0;
    for (int j = 0; j < times.length; j++) {
      parent += times[j] > course.time[parent] ? 1 : 0;
      row = row.next(times[j]);
      row.gyro.load(course.rate, parent);
      push(rate);
      rate.scale(course.g).add(1, row.gyro);
      truth.set(attitude.setProduct(attitude, turn.setExp(row.dt, rate)).normalize());
      for (int i = 0; i < course.k.length; i++) {
        Vec3 reference = row.references[i].load(course.references, course.k.length * parent + i);
        lie(i, epsilon);
        double scale = reference.dot(reference) > 0 ? course.k[i] : Double.NaN;
        row.directions[i].setTransposedProduct(truth, reference).add(scale, epsilon);
      }
      run.store(j, row.seal(), attitude, rate);
      watch();
    }
    return run;
  }

  /** Returns the opponent who plays the course's own noise and disturbances. */
  public static Opponent replaying(AuditRun course) {
    return new Opponent(course) {
      @Override
      void push(Vec3 delta) {
        row.gyro.load(course.gyro, parent);
        course.delta(parent, delta);
      }

      @Override
      void lie(int i, Vec3 epsilon) {
        boolean measured = epsilon.load(course.directions, course.k.length * parent + i).isFinite();
        course.epsilon(parent, i, epsilon).scale(measured ? 1 : Double.NaN);
      }

      @Override
      AuditRun play(double[] times) {
        return times.length == course.rows() ? course : super.play(times);
      }
    };
  }
}
