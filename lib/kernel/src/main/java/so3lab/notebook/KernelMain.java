package so3lab.notebook;

import io.github.spencerpark.jupyter.kernel.KernelConnectionProperties;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.logging.Level;
import java.util.logging.Logger;
import so3lab.notebook.kernel.Channels;
import so3lab.notebook.kernel.LabKernel;

/** Starts IJava as its own {@code main} does, but with a {@link LabKernel} and a head start. */
final class KernelMain {
  private KernelMain() {}

  /** Runs until Jupyter shuts the kernel down. The one argument is Jupyter's connection file. */
  public static void main(String[] args) throws Exception {
    Logger.getLogger("").setLevel(Level.WARNING);
    endWithJupyter();
    Channels channels =
        new Channels(KernelConnectionProperties.parse(Files.readString(Path.of(args[0]))));
    new LabKernel(channels, Notebook::install).getReady(channels);
    channels.serve();
  }

  /** A kernel whose Jupyter was killed would otherwise hold its memory for ever. */
  private static void endWithJupyter() {
    if (System.getenv("JPY_PARENT_PID") != null) {
      ProcessHandle.current()
          .parent()
          .ifPresent(parent -> new Thread(() -> endWith(parent), "so3lab-parent").start());
    }
  }

  private static void endWith(ProcessHandle parent) {
    parent.onExit().join();
    System.exit(0);
  }
}
