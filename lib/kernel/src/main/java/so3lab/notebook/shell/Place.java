package so3lab.notebook.shell;

import java.util.regex.Pattern;

/**
 * A place in the code that a user typed. Lines and columns count from 0.
 *
 * @param origin names the code, as "cell [4]" or a file's name does
 */
public record Place(String origin, String typed, int line, int column) {
  private static final Pattern NOT_CODE =
      Pattern.compile(
          "(?s)\"\"\".*?\"\"\"|\"(\\\\.|[^\"\\\\\n])*+\"?|'\\\\?.'|//[^\n]*|/\\*.*?\\*/");

  /** Returns the text with spaces for its comments, and for its strings but their first quote. */
  public static String bare(String text) {
    return NOT_CODE.matcher(text).replaceAll(m -> blank(m.group()));
  }

  /** A letter such as 𝛾 is two chars long, and so leaves two spaces. */
  private static String blank(String text) {
    return text.replaceAll("[^\\x00-\\uffff]", "  ").replaceAll("(?!\\A[\"'])[^\n]", " ");
  }

  /** Returns the index of the innermost of these brackets that the text leaves open, or -1. */
  public static int openBracket(String text, String opening, String closing) {
    String code = bare(text);
    int i = code.length();
    for (int depth = 0; depth >= 0 && --i >= 0; ) {
      char next = code.charAt(i);
      depth += closing.indexOf(next) >= 0 ? 1 : opening.indexOf(next) >= 0 ? -1 : 0;
    }
    return i;
  }

  /** Returns the place at which a text that starts here ends. */
  public Place after(String text) {
    String[] lines = text.split("\n", -1);
    int last = lines.length - 1;
    return new Place(origin, typed, line + last, (last == 0 ? column : 0) + lines[last].length());
  }

  String code() {
    return typed.lines().skip(line).findFirst().orElse("");
  }

  String quote() {
    return "line " + (line + 1) + " of " + origin + ":\n|   " + code();
  }
}
