package so3lab.study.audit;

import java.util.List;
import so3lab.internal.algebra.PrincipalAxes;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Sym3;
import so3lab.internal.algebra.Vec3;

/**
 * Has two truths, half a turn apart about the axis that the directions measure worst, and reports
 * the midpoint of their directions. No estimate is near both.
 */
public final class MidpointLiar extends Opponent {
  private final Vec3 axis;

  public MidpointLiar(AuditRun course) {
    super(course);
    axis = axes(course).axis(0);
  }

  /** Returns the axes of the information Λ, summed over the course. */
  static PrincipalAxes axes(AuditRun course) {
    Sym3 information = new Sym3();
    Vec3 reference = new Vec3();
    for (int at = 0; at < course.references.length / 3; at++) {
      double k = course.k[at % course.k.length];
      information.addE(1 / (k * k), reference.load(course.references, at));
    }
    return new PrincipalAxes(information);
  }

  @Override
  void push(Vec3 delta) {
    delta.set(0, 0, 0);
  }

  /** Of each reference, only the part along the axis is left. */
  @Override
  void lie(int i, Vec3 epsilon) {
    Vec3 reference = row.references[i];
    epsilon.set(axis).scale(axis.dot(reference)).add(-1, reference);
    epsilon.setTransposedProduct(truth, epsilon).scale(1 / course.k[i]);
  }

  @Override
  List<AuditRun> accounts(AuditRun played) {
    return List.of(played, played.withTruthTurned(new Quat().set(0, axis.x, axis.y, axis.z)));
  }
}
