package so3lab.study;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import so3lab.internal.Progress;
import so3lab.internal.Require;

/**
 * Spreads a study's runs over threads. The calling thread adds them up in the order of their
 * numbers, so the result depends neither on the threads nor on how runs are grouped.
 */
final class Engine {
  private static final double BLOCK_BYTES = 16e6;

  private final MonteCarlo plan;
  private final int width;
  private final int blockCount;
  private final List<Block> slots = new ArrayList<>();
  private final List<Tally> tallies = new ArrayList<>();

  private Engine(MonteCarlo plan, int rivals, int widest, IntFunction<Block> blocks) {
    this.plan = plan;
    double runBytes = 8.0 * plan.scenario.size() * rivals;
    width = (int) Math.max(1, Math.min(Math.min(plan.runs, widest), BLOCK_BYTES / runBytes));
    blockCount = (plan.runs + width - 1) / width;
    int affordable = (int) Math.max(1, Runtime.getRuntime().maxMemory() / (4 * width * runBytes));
    int slotCount = Math.min(Math.min(blockCount, 2 * plan.threads), affordable);
    Require.heap(
        "This study",
        (slotCount * width + 1) * runBytes
            + 56.0 * plan.scenario.size()
            + 24.0 * plan.runs * rivals,
        "shorten the scenario or compare fewer filters");
    for (int slot = 0; slot < slotCount; slot++) {
      slots.add(blocks.apply(width));
    }
    Stream.generate(() -> new Tally(plan)).limit(rivals).forEach(tallies::add);
  }

  /**
   * Returns a tally for each rival.
   *
   * @param widest the most runs to put into a block
   * @param blocks makes a block for so many runs
   */
  static List<Tally> run(MonteCarlo plan, int rivals, int widest, IntFunction<Block> blocks) {
    Engine engine = new Engine(plan, rivals, widest, blocks);
    ExecutorService pool =
        Executors.newFixedThreadPool(Math.min(plan.threads, engine.slots.size()), Engine::daemon);
    try (Progress progress = Progress.start(plan.runs + " runs")) {
      engine.drive(pool, progress);
      Require.notInterrupted(); // A wait that ends with its block can miss an interrupt.
    } catch (InterruptedException interrupt) {
      Thread.currentThread().interrupt();
      throw new CancellationException("The study was interrupted.");
    } finally {
      pool.shutdownNow();
    }
    return engine.tallies;
  }

  private static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "so3lab-study");
    thread.setDaemon(true);
    return thread;
  }

  private void drive(ExecutorService pool, Progress progress) throws InterruptedException {
    Future<?>[] pending = new Future<?>[slots.size()];
    for (int block = 0; block < pending.length; block++) {
      pending[block] = submit(pool, block);
    }
    long rows = plan.scenario.size();
    for (int block = 0; block < blockCount; block++) {
      int slot = block % pending.length;
      do {
        progress.update(rows * block * width + slots.get(slot).rowsDone, rows * plan.runs);
      } while (!finishes(pending[slot]));
      slots.get(slot).addTo(tallies);
      if (block + pending.length < blockCount) {
        pending[slot] = submit(pool, block + pending.length);
      }
    }
  }

  private Future<?> submit(ExecutorService pool, int block) {
    Block slot = slots.get(block % slots.size());
    slot.assign(block * width);
    return pool.submit(slot::compute);
  }

  /** Waits a moment for a block, and throws what its filters threw. */
  private static boolean finishes(Future<?> block) throws InterruptedException {
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    try {
      block.get(100, TimeUnit.MILLISECONDS);
      return true;
    } catch (TimeoutException stillRunning) {
      return false;
    } catch (ExecutionException failure) {
      if (failure.getCause() instanceof Error error) {
        throw error;
      }
      throw failure.getCause() instanceof RuntimeException cause
          ? cause
          : new IllegalStateException(failure.getCause());
    }
  }
}
