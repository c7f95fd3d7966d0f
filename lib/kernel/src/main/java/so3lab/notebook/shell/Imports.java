package so3lab.notebook.shell;

import jdk.jshell.JShell;

/** What every cell can name without an import of its own. */
public final class Imports {
  /** IJava's own, and then ours. No room is among them. */
  private static final String ALL =
      """
      import java.util.*;
      import java.io.*;
      import java.math.*;
      import java.net.*;
      import java.util.concurrent.*;
      import java.util.prefs.*;
      import java.util.regex.*;
      import static io.github.spencerpark.ijava.runtime.Display.*;
      import static io.github.spencerpark.ijava.runtime.Kernel.*;
      import static io.github.spencerpark.ijava.runtime.Magics.*;
      import so3lab.geometry.*;
      import so3lab.data.*;
      import so3lab.filter.*;
      import so3lab.io.*;
      import so3lab.simulation.*;
      import so3lab.control.*;
      import so3lab.study.*;
      import so3lab.plot.*;
      import so3lab.notebook.*;
      import static so3lab.geometry.Batch.*;
      import org.nd4j.linalg.api.ndarray.INDArray;
      import org.nd4j.linalg.factory.Nd4j;
      import tech.tablesaw.api.Table;
      import java.nio.file.Path;
      """;

  private static final String PRINTF =
      "public void printf(String format, Object... args) { System.out.printf(format, args); }";

  private Imports() {}

  /**
   * Declares the imports, and IJava's {@code printf}.
   *
   * <p>JShell runs the compiler for each snippet, which for these imports takes a second. Given all
   * as one snippet, it files them under the first and keeps the whole text. So the first is one
   * that nobody will import again. A JShell that keeps only that one gets them one by one.
   */
  public static void declare(JShell shell) {
    shell.eval("import java.lang.Void;\n" + ALL);
    if (shell.imports().noneMatch(snippet -> snippet.source().contains(ALL.strip()))) {
      ALL.lines().forEach(shell::eval);
    }
    shell.eval(PRINTF);
  }
}
