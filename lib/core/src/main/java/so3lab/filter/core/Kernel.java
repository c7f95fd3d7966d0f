package so3lab.filter.core;

import java.util.Arrays;
import java.util.function.Supplier;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Sym3;
import so3lab.internal.stream.Row;
import so3lab.internal.stream.RunState;
import so3lab.internal.stream.Stepper;

/** A filter in one run, in straight-line Java that allocates nothing once it is compiled. */
public abstract class Kernel extends RunState {
  public static final String NOT_FINITE =
      "its state overflowed; check the sizes of the samples and of g and k";

  /** Rounding moves R̂ off SO(3) by about 1e-16 a row, so it is put back this often. */
  private static final int ROWS_BETWEEN_REPAIRS = 64;

  private final Quat repaired = new Quat();

  public Kernel(Quat start, Sym3 initialGain) {
    super(start, initialGain);
  }

  /** Takes row 0, which leaves a recursive filter in its initial state. */
  public void first(Row row) {}

  /** Takes any later row. */
  public abstract void step(Row row);

  /** Turns R̂ on the right by a rotation that is given in both forms. */
  public void turn(Quat quaternion, Mat3 matrix) {
    attitude.setProduct(attitude, matrix);
  }

  /** Removes the rounding that has built up in R̂. */
  public void repair() {
    attitude.set(repaired.set(attitude));
  }

  public boolean isFinite() {
    return Double.isFinite(attitude.trace());
  }

  /** Ends a row, with the housekeeping that all filters need. */
  public final void finish(Row row) {
    if (row.index % ROWS_BETWEEN_REPAIRS == 0) {
      repair();
    }
    if (failure == null && !isFinite()) {
      failure = NOT_FINITE;
    }
  }

  /** Returns a stepper with a kernel of its own for each run. */
  public static Stepper each(int runs, Supplier<Kernel> factory) {
    Kernel[] kernels = new Kernel[runs];
    Arrays.setAll(kernels, unused -> factory.get());
    return new Stepper() {
      @Override
      public RunState[] states() {
        return kernels;
      }

      @Override
      public void step(Row[] rows) {
        for (int run = 0; run < kernels.length; run++) {
          Kernel kernel = kernels[run];
          if (rows[run].index == 0) {
            kernel.first(rows[run]);
          } else if (kernel.failure == null) {
            kernel.step(rows[run]);
            kernel.finish(rows[run]);
          }
        }
      }
    };
  }
}
