package so3lab.notebook.shell;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import jdk.jshell.DeclarationSnippet;
import jdk.jshell.JShell;
import jdk.jshell.Snippet;
import jdk.jshell.SnippetEvent;
import jdk.jshell.VarSnippet;
import jdk.jshell.execution.LoaderDelegate;

/**
 * Lets go of the values that no cell can name any more, and tells of those that JShell has emptied.
 *
 * <p>JShell keeps a variable in a static field of a class that is never unloaded. Each edit of a
 * declaration makes a new class, and so does each expression that ends a cell. Ten edits of a line
 * that filters a long log would therefore keep ten estimates.
 */
public final class Variables {
  private final JShell shell;
  private final LoaderDelegate loader;

  /** Every field that has stood for a name. */
  private final Map<String, Set<Field>> fields = new HashMap<>();

  private final Map<VarSnippet, String> emptiedBy = new HashMap<>();

  public Variables(JShell shell, LoaderDelegate loader) {
    this.shell = shell;
    this.loader = loader;
    shell.onSnippetEvent(this::note);
  }

  /** JShell forgets a variable, or makes it null, when a class that made its value has changed. */
  private void note(SnippetEvent event) {
    if (event.snippet() instanceof VarSnippet variable) {
      if (event.causeSnippet() instanceof DeclarationSnippet cause && event.isSignatureChange()) {
        emptiedBy.put(variable, cause.name());
      }
    }
  }

  /** Returns a sentence for each variable that the last cell emptied and did not fill again. */
  public List<String> losses() throws ReflectiveOperationException {
    List<String> losses = new ArrayList<>();
    for (VarSnippet variable : shell.variables().toList()) {
      String cause = emptiedBy.get(variable);
      if (cause != null
          && (!shell.status(variable).isDefined() || field(variable).get(null) == null)) {
        losses.add(
            "%s was made with the old %s, and has lost its value: run its cell again."
                .formatted(variable.name(), cause));
      }
    }
    emptiedBy.clear();
    return losses;
  }

  /** Call this between cells. */
  public void releaseOldValues() throws ReflectiveOperationException {
    for (VarSnippet variable : shell.variables().toList()) {
      if (!shell.status(variable).isDefined()) {
        continue;
      }
      Field field = field(variable);
      if (variable.subKind() == Snippet.SubKind.TEMP_VAR_EXPRESSION_SUBKIND) {
        if (!field.getType().isPrimitive()) {
          field.set(null, null);
        }
        shell.drop(variable);
      } else {
        update(field);
      }
    }
  }

  /** A lambda from an earlier cell may still read an old field, so that gets the present value. */
  private void update(Field present) throws IllegalAccessException {
    Set<Field> all = fields.computeIfAbsent(present.getName(), name -> new HashSet<>());
    all.add(present);
    for (Field old : all) {
      if (!old.equals(present) && old.getType() == present.getType()) {
        old.set(null, present.get(null));
      }
    }
  }

  private Field field(VarSnippet variable) throws ReflectiveOperationException {
    String owner = shell.sourceCodeAnalysis().wrapper(variable).fullClassName();
    Field field = loader.findClass(owner).getDeclaredField(variable.name());
    field.setAccessible(true);
    return field;
  }
}
