package so3lab.notebook.shell;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Jupyter's Stop button.
 *
 * <p>Java can only ask a thread to end. So Stop interrupts the cell's thread, which the library's
 * long loops heed, and makes {@link #check} throw on every thread, which ends the cells' own code
 * at its next {@linkplain Checkpoints checkpoint}. A thread that is deep in some other library is
 * abandoned: it is not heard any more, and ends when it returns to the cell's code.
 *
 * <p>The state is static, since the cells' classes call it, and a process holds one kernel.
 */
public final class Stop {
  private static final long PATIENCE_NANOS = 2_000_000_000L;

  private static final ConcurrentHashMap<Thread, Future<?>> RUNNING = new ConcurrentHashMap<>();
  private static final Set<Thread> ABANDONED = ConcurrentHashMap.newKeySet();

  private static final ExecutorService THREADS =
      new ThreadPoolExecutor(0, Integer.MAX_VALUE, 1, TimeUnit.DAYS, new SynchronousQueue<>()) {
        @Override
        protected void beforeExecute(Thread thread, Runnable job) {
          lastStart = System.nanoTime();
          ABANDONED.remove(thread);
          RUNNING.put(thread, (Future<?>) job);
          if (pressed) {
            ((Future<?>) job).cancel(true);
          }
        }

        @Override
        protected void afterExecute(Runnable job, Throwable thrown) {
          RUNNING.remove(Thread.currentThread());
        }
      };

  private static volatile boolean pressed;
  private static volatile long lastStart = System.nanoTime();

  /** Whether any thread must end, so that a checkpoint costs one read as a rule. */
  private static volatile boolean armed;

  /** An error, so that a student's {@code catch (Exception e)} lets it pass. */
  private static final class Stopped extends Error {
    private static final long serialVersionUID = 1;

    Stopped() {
      super("Interrupted.");
    }
  }

  private Stop() {}

  /** Returns the threads for the cells' code. Stop cancels what has been submitted to them. */
  public static ExecutorService threads() {
    return THREADS;
  }

  /** Returns when the latest job began, by {@link System#nanoTime}. */
  public static long lastStart() {
    return lastStart;
  }

  /** The cells' code calls this at each checkpoint. */
  public static void check() {
    if (armed && (pressed || isAbandoned())) {
      throw new Stopped();
    }
  }

  /** Returns whether the calling thread has outlived a cell that was stopped. */
  public static boolean isAbandoned() {
    return ABANDONED.contains(Thread.currentThread());
  }

  public static synchronized void press() {
    pressed = true;
    RUNNING.values().forEach(job -> job.cancel(true));
    armed = true; // Only now, or a job could end with the checkpoint's error in place of Stop's.
  }

  /** Call this before running anything for a new request. */
  public static synchronized void release() {
    if (!ABANDONED.isEmpty()) {
      ABANDONED.retainAll(busy());
    }
    pressed = false;
    armed = !ABANDONED.isEmpty();
  }

  /** Waits a little for what was stopped to end, and returns whether all of it has. */
  public static boolean settle() {
    long deadline = System.nanoTime() + PATIENCE_NANOS;
    while (pressed) {
      Set<Thread> busy = busy();
      busy.removeAll(ABANDONED);
      if (busy.isEmpty()) {
        break;
      }
      busy.forEach(Thread::interrupt);
      if (System.nanoTime() - deadline > 0) {
        ABANDONED.addAll(busy);
        return false;
      }
      LockSupport.parkNanos(10_000_000);
    }
    return true;
  }

  /** Returns the threads that run a request, or any code from a cell. */
  private static Set<Thread> busy() {
    Set<Thread> busy = new HashSet<>(RUNNING.keySet());
    Thread.getAllStackTraces()
        .forEach(
            (thread, stack) -> {
              if (Arrays.stream(stack).anyMatch(ErrorText::isTyped)) {
                busy.add(thread);
              }
            });
    return busy;
  }
}
