package so3lab.notebook;

import io.github.spencerpark.jupyter.kernel.KernelConnectionProperties;
import java.util.UUID;
import so3lab.notebook.kernel.Channels;
import so3lab.notebook.kernel.LabKernel;

/**
 * Runs a kernel through a first session with nobody connected. The launcher notes which classes
 * that loads, and has Java keep them ready in an archive.
 */
final class Rehearsal {
  private static final String CELL =
      """
      record Pair(String name, double value) {}
      var study = MonteCarlo.of(Scenario.caseA()).runs(2).compare(Filters.mekf());
      var rotations = SO3.random(3, 1);
      for (var value : List.of(study, matmul(rotations, rotations).mul(2).sum(0))) display(value);
      Play.with(Control.slider("x", 0, 1), x -> Plots.rmsError(study).withTitle("x = " + x))
      """;

  private Rehearsal() {}

  public static void main(String[] args) {
    int status = 1;
    try {
      String key = UUID.randomUUID().toString();
      var anyPorts =
          new KernelConnectionProperties("127.0.0.1", 0, 0, 0, 0, 0, "tcp", "hmac-sha256", key);
      new LabKernel(new Channels(anyPorts), Notebook::install).eval("the rehearsal", CELL);
      status = 0;
    } catch (Exception | LinkageError e) {
      System.err.println("The rehearsal failed: " + e);
    } finally {
      System.exit(status); // The sockets' threads would keep the process.
    }
  }
}
