package so3lab.notebook.shell;

import java.lang.reflect.Field;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import jdk.jshell.DeclarationSnippet;
import jdk.jshell.JShell;
import jdk.jshell.Snippet;
import jdk.jshell.Snippet.Status;
import jdk.jshell.SnippetEvent;
import jdk.jshell.VarSnippet;
import jdk.jshell.execution.LoaderDelegate;
import org.apache.commons.lang3.function.Failable;

/**
 * Keeps the variables' values through edits, and lets go of those that no cell can name any more.
 *
 * <p>JShell keeps a variable in a static field of a class that is never unloaded. It makes a new
 * class, with an empty field, when the variable or anything that it was made with is edited, and
 * for each expression that ends a cell. Left alone, an edit would empty other variables, and ten
 * edits of a line that filters a long log would keep ten estimates.
 */
public final class Variables {
  private final JShell shell;
  private final LoaderDelegate loader;

  /** Every field that has stood for a name, the present one last. */
  private final Map<String, Deque<Field>> fields = new HashMap<>();

  /** The text with which each name was last declared. */
  private final Map<String, String> sources = new HashMap<>();

  public Variables(JShell shell, LoaderDelegate loader) {
    this.shell = shell;
    this.loader = loader;
  }

  /** If this new class holds a variable, gives it the value that it had, where the type allows. */
  public void carryOver(String className) {
    if (className.matches("REPL.\\$JShell\\$\\w+")) {
      for (Field field : Failable.get(() -> loader.findClass(className)).getDeclaredFields()) {
        Deque<Field> all = fields.computeIfAbsent(field.getName(), name -> new ArrayDeque<>());
        field.setAccessible(true);
        copy(all.peekLast(), field);
        all.add(field);
      }
    }
  }

  private static void copy(Field from, Field to) {
    if (from != null && from.getType() == to.getType() && !to.isSynthetic()) {
      Failable.run(() -> to.set(null, from.get(null)));
    }
  }

  /**
   * Returns a line on the variables that a cell's edits have left behind. JShell tells first of the
   * snippet that it was given, and then of those that depend on it.
   */
  public Optional<String> outdated(List<SnippetEvent> events) throws IllegalAccessException {
    Set<String> names = new LinkedHashSet<>();
    Set<String> causes = new LinkedHashSet<>();
    String cause = null;
    boolean edited = false;
    for (SnippetEvent event : events) {
      if (event.causeSnippet() == null && event.snippet() instanceof DeclarationSnippet made) {
        cause = shell.status(made) == Status.VALID ? made.name() : null;
        edited = !made.source().equals(sources.put(made.name(), made.source()));
      } else if (cause != null
          && event.snippet() instanceof VarSnippet old
          && shell.status(old).isActive()) {
        boolean empty =
            !shell.status(old).isDefined() || fields.get(old.name()).getLast().get(null) == null;
        if (edited || empty) {
          names.add(old.name() + (empty ? " (now empty)" : ""));
          causes.add(cause);
        }
      }
    }
    String line =
        "Made with the old %s: %s. To renew one, run its cell again."
            .formatted(String.join(" or ", causes), String.join(", ", names));
    return names.isEmpty() ? Optional.empty() : Optional.of(line);
  }

  /** Call this between cells. A lambda from an earlier one may still read an old field. */
  public void releaseOldValues() throws IllegalAccessException {
    for (VarSnippet variable : shell.variables().toList()) {
      Deque<Field> all = fields.getOrDefault(variable.name(), new ArrayDeque<>());
      if (variable.subKind() == Snippet.SubKind.TEMP_VAR_EXPRESSION_SUBKIND) {
        if (!all.isEmpty() && !all.getLast().getType().isPrimitive()) {
          all.getLast().set(null, null);
        }
        shell.drop(variable);
      }
      all.forEach(field -> copy(all.getLast(), field));
    }
  }
}
