package so3lab.notebook.display;

import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.LongSupplier;
import so3lab.internal.Html;
import so3lab.internal.Progress;

/**
 * Shows a bar for each job that lasts over half a second, and erases it when the job ends. A job
 * inside another, such as a study in a sweep, moves the outer job's bar.
 */
public final class ProgressBars {
  private static final long DELAY_NANOS = 500_000_000;
  private static final long REDRAW_NANOS = 200_000_000;

  /** The outputs of a cell, each of which can be changed later through its id. */
  public interface Screen {
    /** Adds an output to the running cell, under an id by which it can be replaced. */
    void display(String id, Bundle output);

    void update(String id, Bundle output);
  }

  private final Screen screen;
  private final LongSupplier nanoTime;

  @SuppressWarnings("ThreadLocalUsage") // There is one instance in a kernel.
  private final ThreadLocal<Job> innermost = new ThreadLocal<>();

  private final Queue<String> toErase = new ConcurrentLinkedQueue<>();

  public ProgressBars(Screen screen, LongSupplier nanoTime) {
    this.screen = screen;
    this.nanoTime = nanoTime;
  }

  public Progress start(String label) {
    eraseEnded();
    Job job = new Job(label, innermost.get());
    innermost.set(job);
    return job;
  }

  /** An interrupted cell has lost its line to the front end, so its bar waits for the next job. */
  private void eraseEnded() {
    for (String id; !interrupted() && (id = toErase.poll()) != null; ) {
      screen.update(id, Bundle.EMPTY);
    }
  }

  private static boolean interrupted() {
    return Thread.currentThread().isInterrupted();
  }

  private final class Job extends Progress {
    private final String label;
    private final Job outer;
    private final long started = nanoTime.getAsLong();
    private long nextDraw = started + DELAY_NANOS;
    private long done;
    private long total;
    private String id;

    Job(String label, Job outer) {
      this.label = label;
      this.outer = outer;
    }

    @Override
    public void update(long done, long total) {
      this.done = done;
      this.total = total;
      advance(0);
    }

    /** Shows the job with this share of its current step done. */
    private void advance(double partOfStep) {
      double share = total > 0 ? Math.min(1, (done + partOfStep) / total) : 0;
      long now = nanoTime.getAsLong();
      if (outer != null) {
        outer.advance(share);
      } else if (now - nextDraw >= 0 && !interrupted() && (id != null || share < 1)) {
        nextDraw = now + REDRAW_NANOS;
        Bundle bar = Bundle.of(view(share, (now - started) / 1e9));
        if (id == null) {
          id = UUID.randomUUID().toString();
          screen.display(id, bar);
        } else {
          screen.update(id, bar);
        }
      }
    }

    private View view(double share, double seconds) {
      int percent = (int) (100 * share);
      String text = label + ": " + percent + "%";
      if (share >= 0.02) {
        text += ", about " + (long) Math.ceil(seconds * (1 - share) / share) + " s left";
      }
      return new View()
          .add(
              "<progress max=\"100\" value=\"" + percent + "\"></progress> " + Html.escape(text),
              text);
    }

    @Override
    public void close() {
      innermost.set(outer);
      if (id != null) {
        toErase.add(id);
        id = null;
      }
      eraseEnded();
    }
  }
}
