package so3lab.notebook.shell;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jdk.jshell.DeclarationSnippet;
import jdk.jshell.Diag;
import jdk.jshell.JShell;
import jdk.jshell.Snippet;

/** Why code does not compile: the compiler's words, the line, and the cure. */
public record Faults(JShell shell, Hints hints, Map<Snippet, Place> places) {
  private static final Pattern NAME = Pattern.compile("(?U)(?:new\\s+)?(\\w+)\\s*\\(?");

  /**
   * JShell accepts a declaration with a wrong call or an unknown name in it, since a later cell may
   * bring that overload or name. So that gets a remark. Returns false for a wrong call after a dot,
   * which is an error.
   */
  public boolean review(Snippet snippet, Consumer<String> remarks) {
    if (shell.status(snippet) == Snippet.Status.RECOVERABLE_DEFINED) {
      var errors = shell.diagnostics(snippet).filter(Diag::isError).map(Diag::getPosition);
      if (errors.anyMatch(at -> snippet.source().startsWith(".", at.intValue()))) {
        return false;
      }
      remarks.accept("This is declared, but cannot run yet: " + ErrorText.plain(of(snippet)));
    }
    return true;
  }

  public List<String> of(Snippet snippet) {
    List<String> lines = new ArrayList<>();
    for (Diag error : shell.diagnostics(snippet).filter(Diag::isError).limit(3).toList()) {
      String message = error.getMessage(Locale.ROOT).replaceAll("\n *location: class *$", "");
      lines.addAll(explain(Hints.brief(message), snippet, (int) error.getPosition()));
      if (error.getCode().matches(".*(expected|illegal|unclosed|stmt|eof|infer).*")) {
        break; // The errors after such a one are its echoes.
      }
    }
    if (lines.isEmpty() && snippet instanceof DeclarationSnippet made) {
      String missing = shell.unresolvedDependencies(made).findFirst().orElse("");
      String name = Pattern.quote(missing.replaceAll("^\\w+ |\\(.*", ""));
      int use = Place.bare(made.source()).split("(?U)\\b" + name + "\\b", 2)[0].length();
      lines.addAll(explain("cannot find symbol\n  symbol: " + missing, made, use));
    }
    return lines;
  }

  /** Adds what Tab and Shift-Tab would have offered there. */
  private List<String> explain(String message, Snippet snippet, int position) {
    String source = snippet.source();
    int at = Math.max(0, Math.min(position, source.length()));
    List<String> lines = explain(message, places.get(snippet).after(source.substring(0, at)));
    Matcher name = NAME.matcher(source);
    if (message.startsWith("cannot find symbol") && name.find(at)) {
      var meant = hints.nearest(source.substring(0, name.start(1)), name.group(1));
      meant.ifPresent(other -> lines.add("Did you mean " + other + "?"));
    } else if (message.contains("cannot be applied to given") && name.find(at)) {
      hints.signatures(source.substring(0, name.end())).forEach(form -> lines.add("  " + form));
    }
    return lines;
  }

  public static List<String> explain(String message, Place place) {
    // Of each overload that does not fit, the compiler's first line is enough.
    String brief =
        message.replaceAll("(?s) is not applicable.*?(?=\n *(method|constructor) |$)", "");
    String mark = "|   " + " ".repeat(place.column()) + "^";
    var lines = new ArrayList<>(List.of(ErrorText.red(brief), "  " + place.quote(), mark));
    Cures.forError(message, place.code()).ifPresent(lines::add);
    return lines;
  }
}
