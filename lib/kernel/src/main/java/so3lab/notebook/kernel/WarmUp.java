package so3lab.notebook.kernel;

import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import so3lab.filter.Filters;
import so3lab.geometry.SO3;
import so3lab.plot.PlotBridge;
import so3lab.plot.Plots;
import so3lab.simulation.Scenario;
import so3lab.study.MonteCarlo;

/**
 * Does unseen what the first cells will do, so that Java has loaded and compiled it by then. The
 * first figure is drawn at once, beside JShell's start. The rest waits for pauses in which the
 * reader reads, so a notebook that is run from top to bottom pays for none of it.
 */
final class WarmUp extends Thread {
  private static final int FIGURES = 6;

  private final BooleanSupplier paused;
  private final Runnable hints;

  WarmUp(BooleanSupplier paused, Runnable hints) {
    super("so3lab-warm-up");
    this.paused = paused;
    this.hints = hints;
    setDaemon(true);
  }

  @Override
  public void run() {
    try {
      figure(2);
      inPause(SO3::identity); // Loads ND4J.
      for (int i = 0; i < FIGURES; i++) {
        inPause(() -> figure(20));
      }
    } finally {
      inPause(hints);
    }
  }

  private void inPause(Runnable job) {
    while (!paused.getAsBoolean()) {
      LockSupport.parkNanos(100_000_000);
    }
    job.run();
  }

  private static void figure(int runs) {
    MonteCarlo plan = MonteCarlo.of(Scenario.caseA()).runs(runs);
    var unused =
        PlotBridge.render(Plots.rmsError(plan.compare(Filters.mekf(), Filters.hInfinity(0.9))));
  }
}
