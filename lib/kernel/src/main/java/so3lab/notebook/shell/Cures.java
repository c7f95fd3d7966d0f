package so3lab.notebook.shell;

import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.Scanner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Advice from the tables beside this class. The head of cures.txt gives their format. */
public final class Cures {
  private static final String ROW = "\\G(?=.{89})(.{1,88}) ";

  private Cures() {}

  static Optional<String> forError(String message, String line) {
    return find("cures.txt", message.replaceAll("\\s+", " ") + "\n" + Place.bare(line));
  }

  /** Returns a warning if code that has run holds a known trap. */
  public static Optional<String> forCode(String code) {
    return find("traps.txt", Place.bare(code));
  }

  private static Optional<String> find(String table, String text) {
    try (var lines = new Scanner(Cures.class.getResourceAsStream(table), StandardCharsets.UTF_8)) {
      lines.useDelimiter("(\\s*\n(#.*)?)+\\s*").skip("#.*");
      while (lines.hasNext()) {
        Matcher found =
            Pattern.compile("(?m)" + lines.next().replace(" IN ", ".*\n.*?")).matcher(text);
        String advice = lines.next();
        if (found.find()) {
          int line = text.substring(0, found.end()).split("\n", -1).length;
          var filled = new StringBuilder();
          found.appendReplacement(filled, advice.replace("LINE", "Line " + line));
          // JupyterLab would break a long line in the middle of a word.
          return Optional.of(filled.substring(found.start()).replaceAll(ROW, "$1\n"));
        }
      }
      return Optional.empty();
    }
  }
}
