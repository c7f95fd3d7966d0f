package so3lab.notebook;

import org.dflib.jjava.jupyter.Extension;
import org.dflib.jjava.jupyter.kernel.BaseKernel;

/**
 * Not API. The extension that JJava finds when the jar is added.
 *
 * @hidden
 */
public final class JJavaBridge implements Extension {
  /** If the dependencies are not there yet, it is left to the user to call {@code install}. */
  @Override
  public void install(BaseKernel kernel) {
    if (JJavaBridge.class.getResource("/tech/tablesaw/api/Table.class") != null
        && JJavaBridge.class.getResource("/org/nd4j/linalg/factory/Nd4j.class") != null) {
      Notebook.install();
    }
  }
}
