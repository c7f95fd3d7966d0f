package so3lab.internal;

import java.util.function.Function;

/**
 * The progress of one long job. Only the thread that started the job reports to it. Nothing is
 * shown until a front end has called {@link #showWith}.
 */
public abstract class Progress implements AutoCloseable {
  private static final Progress SILENT =
      new Progress() {
        @Override
        public void update(long done, long total) {}

        @Override
        public void close() {}
      };

  private static volatile Function<String, Progress> frontEnd = unused -> SILENT;

  /** Sets what makes the display for each job, given the job's label. */
  public static void showWith(Function<String, Progress> factory) {
    frontEnd = factory;
  }

  public static Progress start(String label) {
    return frontEnd.apply(label);
  }

  /** Reports how far the job is. It is called often, so a front end decides when to draw. */
  public abstract void update(long done, long total);

  /** Reports that the job has ended, finished or not. */
  @Override
  public abstract void close();
}
