package so3lab.internal;

import java.util.SplittableRandom;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Vec3;

/**
 * Standard normal numbers that are the same for a seed on every Java version, which those of the
 * JDK's own {@code nextGaussian} are not.
 */
public final class Gaussian {
  private final ZigguratSampler.NormalizedGaussian sampler;

  public Gaussian(SplittableRandom random) {
    sampler = ZigguratSampler.NormalizedGaussian.of(random::nextLong);
  }

  public double next() {
    return sampler.sample();
  }

  /** Adds noise of this deviation to each axis of v, and returns v. */
  public Vec3 addTo(Vec3 v, double deviation) {
    return v.set(v.x + deviation * next(), v.y + deviation * next(), v.z + deviation * next());
  }

  /** Sets q to a rotation drawn uniformly, and returns q. */
  public Quat rotation(Quat q) {
    return q.set(next(), next(), next(), next()).normalize();
  }
}
