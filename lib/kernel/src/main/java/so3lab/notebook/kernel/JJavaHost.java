package so3lab.notebook.kernel;

import java.util.function.Function;
import org.dflib.jjava.jupyter.kernel.BaseKernel;
import org.dflib.jjava.jupyter.kernel.display.DisplayData;
import org.dflib.jjava.jupyter.kernel.display.Renderer;
import org.dflib.jjava.jupyter.kernel.display.mime.MIMEType;
import so3lab.notebook.display.Bundle;
import so3lab.notebook.display.Host;

/** Shows the library's values in JJava. */
public final class JJavaHost implements Host {
  /** Returns a host for the JJava that this code runs in. */
  public static Host running() {
    return new JJavaHost();
  }

  @Override
  public <T> void register(Class<T> type, Function<T, Object> shownAs) {
    Renderer renderer = BaseKernel.notebookKernel().getRenderer();
    renderer
        .createRegistration(type)
        .preferring(MIMEType.TEXT_HTML, MIMEType.IMAGE_PNG)
        .register(
            (value, context) -> {
              Object shown = shownAs.apply(value);
              context
                  .getOutputContainer()
                  .assign(shown instanceof Bundle bundle ? data(bundle) : renderer.render(shown));
            });
  }

  @Override
  public void display(String id, Bundle output) {
    BaseKernel.notebookKernel().display(data(id, output));
  }

  @Override
  public void update(String id, Bundle output) {
    BaseKernel.notebookKernel().getIO().display.updateDisplay(data(id, output));
  }

  private static DisplayData data(String id, Bundle bundle) {
    DisplayData data = data(bundle);
    data.putTransientData("display_id", id); // setDisplayId's signature differs between releases.
    return data;
  }

  private static DisplayData data(Bundle bundle) {
    DisplayData data = new DisplayData();
    bundle.data().forEach(data::putData);
    bundle.metadata().forEach(data::putMetaData);
    return data;
  }
}
