package so3lab.notebook.shell;

import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import so3lab.internal.Html;

/** A Javadoc comment as a reader should see it, with its tags spelled out. */
final class DocComment {
  private static final Pattern INLINE_TAG = Pattern.compile("\\{@(\\w+)\\s?");
  private static final Pattern BLOCK_TAG = Pattern.compile("(?m)^\\s*@(\\w+)\\s+(\\S+)");
  private static final Map<String, String> HEADINGS =
      Map.of("param", "", "return", "Returns", "throws", "Throws", "see", "See");

  private DocComment() {}

  static String html(String comment) {
    StringBuilder out = new StringBuilder();
    Matcher tag = INLINE_TAG.matcher(comment);
    int done = 0;
    while (tag.find(done)) {
      int end = closingBrace(comment, tag.end());
      out.append(comment, done, tag.start());
      out.append(inline(tag.group(1), comment.substring(tag.end(), end)));
      done = Math.min(end + 1, comment.length());
    }
    out.append(comment, done, comment.length());
    return BLOCK_TAG
        .matcher(out)
        .replaceAll(block -> Matcher.quoteReplacement(block(block.group(1), block.group(2))));
  }

  /** Returns the words of what {@link #html} has made. */
  @SuppressWarnings("deprecation") // Its successor is in a library that we do not need otherwise.
  static String text(String html) {
    String words =
        html.replaceAll("<(p|br)>", "\n").replaceAll("<[^>]*>", "").replaceAll("(?m)^ ", "");
    return org.apache.commons.lang3.StringEscapeUtils.unescapeHtml4(
        words.replaceAll("\n{3,}", "\n\n"));
  }

  private static int closingBrace(String text, int from) {
    int depth = 1;
    for (int i = from; i < text.length(); i++) {
      depth += text.charAt(i) == '{' ? 1 : text.charAt(i) == '}' ? -1 : 0;
      if (depth == 0) {
        return i;
      }
    }
    return text.length();
  }

  private static String inline(String tag, String body) {
    String shown = body;
    if (tag.startsWith("link")) { // A label if there is one, and otherwise the name.
      String[] parts = body.strip().split("\\s+(?![^(]*\\))", 2);
      shown = parts.length > 1 ? parts[1] : parts[0].replaceFirst("^#", "").replace('#', '.');
    }
    String text = Html.escape(shown).replace("@", "&#64;");
    return tag.equals("code") || tag.equals("link") ? "<code>" + text + "</code>" : text;
  }

  private static String block(String tag, String firstWord) {
    String word = tag.equals("param") ? "<code>" + Html.escape(firstWord) + "</code>:" : firstWord;
    return "<br>" + (HEADINGS.getOrDefault(tag, tag + ":") + " " + word).strip();
  }
}
