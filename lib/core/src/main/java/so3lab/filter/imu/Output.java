package so3lab.filter.imu;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import so3lab.data.DataBridge;
import so3lab.data.Estimate;
import so3lab.internal.Require;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Sym3;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.ImuSamples;
import so3lab.internal.stream.Track;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.columns.Column;

/** The rows of an IMU filter's estimate, while they are written. */
public final class Output {
  private static final String[] VALUES = {
    "bias_x", "bias_y", "bias_z", "inclination_sd_deg", "heading_sd_deg"
  };

  /** The columns that follow the flags if a magnetometer is used. */
  private static final String[] OFFSETS = {
    "magnetometer_offset_x", "magnetometer_offset_y", "magnetometer_offset_z",
    "magnetometer_offset_sd_x", "magnetometer_offset_sd_y", "magnetometer_offset_sd_z"
  };

  /** In the order of the bits of {@link Solution#flags}. */
  private static final String[] FLAGS = {
    "at_rest", "gyro_rejected", "accelerometer_rejected", "magnetometer_rejected"
  };

  /** In {@link #flags}: the row starts a new set of values. */
  private static final int NEW_VALUES = 1 << FLAGS.length;

  final double[] quaternions;
  final byte[] flags;
  private final double[] time;
  private final boolean hasOffset;
  private final double[] gains;
  private final List<double[]> values = new ArrayList<>();
  private final Quat q = new Quat();
  private final Sym3 gain = new Sym3();

  Output(ImuSamples samples, Parameters settings, boolean smoothed) {
    time = samples.time();
    hasOffset = samples.magnetometer() != null && settings.magnetometer;
    int n = time.length;
    double updates = Math.min(n, (time[n - 1] - time[0]) / Fusion.INTERVAL);
    double tape = smoothed ? 500 * updates + 5e4 * Math.min(updates, 2 * Smoothing.LOOK_AHEAD) : 0;
    String job = (smoothed ? "Smoothing " : "An estimate of ") + n + " rows";
    Require.heap(job, 81.0 * n + 112 * updates + tape, "use a shorter log");
    quaternions = new double[4 * n];
    gains = new double[6 * n];
    flags = new byte[n];
  }

  /** Runs the causal filter over the samples. */
  public static Estimate filter(Parameters settings, ImuSamples samples, String name) {
    Output rows = new Output(samples, settings, false);
    Fusion engine = new Fusion(settings, samples.magnetometer() != null, Fusion.Pass.FILTER);
    feed(samples, engine, j -> rows.write(j, engine));
    return rows.estimate(name, engine.notes());
  }

  /** Gives every row of the samples to the engine, and then its index to the listener. */
  static void feed(ImuSamples samples, Fusion engine, IntConsumer listener) {
    Vec3 gyro = new Vec3();
    Vec3 force = new Vec3();
    Vec3 field = new Vec3().set(Double.NaN, Double.NaN, Double.NaN);
    double[] time = samples.time();
    double[] fields = engine.usesField ? samples.magnetometer() : null;
    for (int j = 0; j < time.length; j++) {
      if (fields != null) {
        field.load(fields, j);
      }
      gyro.load(samples.gyro(), j);
      force.load(samples.accelerometer(), j);
      engine.step(time[j], gyro, force, field);
      if (engine.updated) {
        Require.notInterrupted();
      }
      listener.accept(j);
    }
  }

  private void write(int j, Fusion engine) {
    flags[j] = (byte) (engine.state.flags | engine.strapdown.faults);
    write(j, engine.strapdown.attitude, engine.strapdown.matrix, engine.state, engine.updated);
  }

  /** Writes row j from the strapdown's attitude, given both ways. Rows must come in order. */
  void write(int j, Quat attitude, Mat3 matrix, Solution state, boolean updated) {
    q.setProduct(state.frame, attitude).store(quaternions, j);
    gain.set(state.gain).transform(matrix).store(gains, j);
    if (updated) {
      flags[j] |= (byte) NEW_VALUES;
      Vec3 b = state.bias;
      double tilt = Math.toDegrees(Math.sqrt(state.gain.xx + state.gain.yy));
      double heading = Math.toDegrees(Math.sqrt(state.gain.zz));
      double[] o = state.offset;
      double[] sd = state.offsetError;
      values.add(
          new double[] {b.x, b.y, b.z, tilt, heading, o[0], o[1], o[2], sd[0], sd[1], sd[2]});
    }
  }

  Estimate estimate(String name, List<String> notes) {
    Track.withoutSignFlips(quaternions);
    return DataBridge.estimate(new Track(name, time, quaternions, gains, this::columns, notes));
  }

  private List<Column<?>> columns() {
    int n = time.length;
    Require.heap("A table of " + n + " rows", 104.0 * n, "use a shorter recording");
    List<Column<?>> columns = new ArrayList<>();
    addValues(columns, VALUES, 0);
    boolean[] bits = new boolean[n];
    for (int i = 0; i < FLAGS.length; i++) {
      for (int j = 0; j < n; j++) {
        bits[j] = (flags[j] & (1 << i)) != 0;
      }
      columns.add(BooleanColumn.create(FLAGS[i], bits));
    }
    if (hasOffset) {
      addValues(columns, OFFSETS, VALUES.length);
    }
    return columns;
  }

  private void addValues(List<Column<?>> columns, String[] names, int first) {
    double[] numbers = new double[time.length];
    for (int i = 0; i < names.length; i++) {
      int set = -1;
      for (int j = 0; j < numbers.length; j++) {
        set += (flags[j] & NEW_VALUES) != 0 ? 1 : 0;
        numbers[j] = values.get(set)[first + i];
      }
      columns.add(DoubleColumn.create(names[i], numbers));
    }
  }
}
