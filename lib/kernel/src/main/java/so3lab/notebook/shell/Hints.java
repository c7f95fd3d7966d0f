package so3lab.notebook.shell;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import javax.lang.model.SourceVersion;
import jdk.jshell.SourceCodeAnalysis;
import jdk.jshell.SourceCodeAnalysis.Documentation;
import jdk.jshell.SourceCodeAnalysis.Suggestion;
import org.apache.commons.lang3.StringUtils;
import so3lab.internal.Html;
import so3lab.notebook.display.View;

/** What Tab and Shift-Tab find at a place in a cell. */
public final class Hints {
  /** A full name that is no API: the internals, a room, or a package's bridge to its rooms. */
  private static final Pattern NOT_API =
      Pattern.compile("so3lab\\.(internal\\b|\\w+\\.[a-z]).*|(.*\\.)?[A-Z][a-z]+Bridge");

  private static final Pattern PACKAGES =
      Pattern.compile("\\b([a-z][a-z0-9]*\\.){2,}(?=[A-Z])|REPL\\.\\$JShell\\$\\w+[.$]");

  private final SourceCodeAnalysis analysis;
  private Path sources;

  /** Texts that could replace the cell's from {@code start} to the cursor, the likeliest first. */
  public record Completions(List<String> texts, int start) {}

  /** Takes a jar of the library's source files, or null if there is none. */
  public Hints(SourceCodeAnalysis analysis, Path sources) {
    this.analysis = analysis;
    this.sources = sources;
  }

  public Completions complete(String cell, int cursor) {
    for (int from : starts(cell, cursor)) {
      int[] anchor = new int[1];
      List<Suggestion> found =
          analysis.completionSuggestions(cell.substring(from), cursor - from, anchor);
      if (!found.isEmpty()) {
        int start = from + anchor[0];
        String qualifier = cell.substring(0, start).replaceFirst("(?sU)^.*[^\\w.]", "");
        return new Completions(
            found.stream()
                .sorted(Comparator.comparing(suggestion -> !suggestion.matchesType()))
                .map(Suggestion::continuation)
                .filter(text -> !NOT_API.matcher(qualifier + text).matches())
                .distinct()
                .toList(),
            start);
      }
    }
    return new Completions(List.of(), cursor);
  }

  /** Returns the Javadoc of the name at the cursor, or else of the call that the cursor is in. */
  public Optional<View> describe(String cell, int cursor) {
    int end = cursor + cell.substring(cursor).split("\\P{javaJavaIdentifierPart}", 2)[0].length();
    List<Documentation> found = List.of();
    if (end > 0 && Character.isJavaIdentifierPart(cell.charAt(end - 1))) {
      String upToName = cell.substring(0, end);
      found = documentation(upToName + "(");
      if (found.isEmpty() || !cell.substring(end).stripLeading().startsWith("(")) {
        List<Documentation> asName = documentation(upToName);
        found = asName.isEmpty() ? found : asName;
      }
    }
    int open = Place.openBracket(cell.substring(0, cursor), "(", ")");
    if (open >= 0 && found.stream().allMatch(each -> each.javadoc() == null)) {
      List<Documentation> ofCall = documentation(cell.substring(0, open + 1));
      found = ofCall.isEmpty() ? found : ofCall;
    }
    return found.isEmpty() ? Optional.empty() : Optional.of(view(found));
  }

  /** Returns the forms of the call whose opening bracket ends this code. */
  List<String> signatures(String code) {
    return documentation(code).stream().map(each -> brief(each.signature())).toList();
  }

  /** Returns the name that could follow this code and is most like the typed one, if any is. */
  @SuppressWarnings("deprecation") // Its successor is in a library that we do not need otherwise.
  Optional<String> nearest(String code, String typed) {
    String small = typed.toLowerCase(Locale.ROOT);
    boolean member = code.endsWith(".");
    String best = null;
    int least = 2 * typed.length() / 5 + 1;
    for (String text : complete(code, code.length()).texts()) {
      String name = text.replaceAll("[()]", "");
      int edits = StringUtils.getLevenshteinDistance(name.toLowerCase(Locale.ROOT), small);
      edits = member && least > 1 && name.startsWith(typed) ? Math.min(1, edits) : edits;
      // A variable whose cell has not been run is no misspelt class: study is not Study.
      boolean akin = member || code.contains(name) || name.charAt(0) == typed.charAt(0);
      if (edits < least && akin && !name.endsWith(".") && !SourceVersion.isKeyword(name)) {
        best = name;
        least = edits;
      }
    }
    return Optional.ofNullable(best).filter(name -> !name.equals(typed));
  }

  /** Returns the text without the packages of the classes that it names. */
  static String brief(String text) {
    return PACKAGES.matcher(text).replaceAll("");
  }

  private List<Documentation> documentation(String code) {
    Private.ifPossible(this::findSources);
    for (int from : starts(code, code.length())) {
      var found = analysis.documentation(code.substring(from), code.length() - from, true);
      if (!found.isEmpty()) {
        return found;
      }
    }
    return List.of();
  }

  /**
   * Returns where to begin reading. The whole cell knows the variables that have not been run yet,
   * but JShell reads it as a method's body, so an import or a method in it leaves only its last
   * snippet readable.
   */
  private List<Integer> starts(String cell, int cursor) {
    String rest = cell.substring(0, cursor);
    while (true) {
      var next = analysis.analyzeCompletion(rest);
      if (!next.completeness().isComplete() || next.remaining().isBlank()) {
        return rest.length() == cursor ? List.of(0) : List.of(0, cursor - rest.length());
      }
      rest = next.remaining();
    }
  }

  /** JShell looks only at the JDK's own source files. */
  private void findSources() {
    if (sources != null) {
      List<Object> all = new ArrayList<>(Private.<List<?>>call(analysis, "findSources"));
      all.add(0, sources);
      Private.set(analysis, "availableSources", all);
      sources = null;
    }
  }

  private static View view(List<Documentation> found) {
    View view = new View();
    for (Documentation each : found) {
      String signature = brief(each.signature());
      String comment = each.javadoc() == null ? "" : DocComment.html(each.javadoc());
      view.add(
          "<div style=\"margin-bottom:8px\"><div style=\"font:bold 1em monospace\">%s</div>%s</div>"
              .formatted(Html.escape(signature), comment),
          (signature + "\n" + DocComment.text(comment)).strip() + "\n");
    }
    return view;
  }
}
