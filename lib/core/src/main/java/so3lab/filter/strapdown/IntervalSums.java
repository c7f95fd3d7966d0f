package so3lab.filter.strapdown;

import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Vec3;

/** Sums over the samples since the last Riccati update. R is the attitude at each sample. */
public final class IntervalSums {
  /** From this rate, rad/s, a body is being moved about: a hand that is held still turns less. */
  public static final double MOVING_RATE = 0.2;

  /** ∫ dt, s. */
  public double span;

  /** ∫ R dt, through which a gyro bias turns the attitude. */
  public final Mat3 attitude = new Mat3();

  /** ∫ R ωᵢ dt for each gyro axis i, through which errors of scale and alignment turn it. */
  public final Mat3[] turns = {new Mat3(), new Mat3(), new Mat3()};

  /** The mean of R ω×, which takes a lever arm to the velocity at its end. */
  public final Mat3 swirl = new Mat3();

  /** The mean of R ω, rad/s: the angular velocity in the world frame. */
  public final Vec3 worldRate = new Vec3();

  /** ∫ |ω|² dt. */
  public double rateSquared;

  /** ∫ gyro dt, as measured. */
  public final Vec3 gyro = new Vec3();

  /** How far, in rad, the attitude may have turned unseen while the gyro was missing. */
  public double unseenTurn;

  /** The same while it was at the end of its range. */
  public double clippedTurn;

  /** The mean force in the world frame, had each sample been read at the start of its step. */
  public final Vec3 earlyForce = new Vec3();

  /** The mean of t R a, with t from the start: the last velocity less the mean one, m/s. */
  public final Vec3 lateForce = new Vec3();

  public final Sensor force = new Sensor();
  public final Sensor field = new Sensor();

  private final Mat3 cross = new Mat3();
  private final Vec3 axis = new Vec3();

  /** The mean of a vector sensor, which need not measure in every row. */
  public static final class Sensor {
    public final Vec3 body = new Vec3();
    public final Vec3 world = new Vec3();

    /** The mean of R over the samples, through which an offset enters that mean. */
    public final Mat3 attitude = new Mat3();

    /** The time, s, since the sensor's last mean, for which this one stands. */
    public double cover;

    /** Whether this mean ends a silence too long to span, and stands for its own interval only. */
    public boolean resumed;

    private final Vec3 turned = new Vec3();
    private double weight;

    public void add(double dt, Vec3 sample, Mat3 r) {
      body.add(dt, sample);
      world.add(dt, turned.setProduct(r, sample));
      attitude.add(dt, r);
      weight += dt;
    }

    public boolean measured() {
      return weight > 0;
    }

    /** Follows a rotation of the world frame. */
    public void turn(Mat3 r) {
      world.setProduct(r, world);
      attitude.setProduct(r, attitude);
    }

    private void close(double span) {
      resumed = measured() && cover > Pacing.LONGEST_STEP;
      cover = resumed ? span : cover + span;
      if (measured()) {
        body.scale(1 / weight);
        world.scale(1 / weight);
        attitude.scale(1 / weight);
      }
    }

    private void clear() {
      cover = measured() ? 0 : cover;
      weight = 0;
      body.set(0, 0, 0);
      world.set(0, 0, 0);
      attitude.clear();
    }
  }

  public void add(double dt, Vec3 measuredRate, Vec3 rate, Mat3 r) {
    span += dt;
    gyro.add(dt, measuredRate);
    rateSquared += dt * rate.dot(rate);
    attitude.add(dt, r);
    turns[0].add(dt * rate.x, r);
    turns[1].add(dt * rate.y, r);
    turns[2].add(dt * rate.z, r);
  }

  /** Returns the RMS of |ω|, rad/s. */
  public double rate() {
    return span > 0 ? Math.sqrt(rateSquared / span) : 0;
  }

  /** Returns how far the body counts as moving, from 0 to 1. */
  public double motion() {
    return Math.min(1, rate() / MOVING_RATE);
  }

  /** Turns the sums into means. */
  public void close() {
    swirl.clear();
    worldRate.set(0, 0, 0);
    for (int i = 0; i < 3 && span > 0; i++) {
      cross.setHat(axis.set(i == 0 ? 1 : 0, i == 1 ? 1 : 0, i == 2 ? 1 : 0));
      swirl.add(1 / span, cross.setProduct(turns[i], cross));
      worldRate.add(1 / span, axis.setProduct(turns[i], axis));
    }
    lateForce.scale(force.measured() ? 1 / force.weight : 0);
    force.close(span);
    earlyForce.scale(force.measured() ? 1 / force.weight : 0);
    field.close(span);
  }

  public void clear() {
    span = 0;
    rateSquared = 0;
    unseenTurn = 0;
    clippedTurn = 0;
    gyro.set(0, 0, 0);
    attitude.clear();
    for (Mat3 turn : turns) {
      turn.clear();
    }
    force.clear();
    earlyForce.set(0, 0, 0);
    lateForce.set(0, 0, 0);
    field.clear();
  }
}
