package so3lab.io.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import so3lab.io.common.Limits;
import so3lab.io.file.Encoding;
import so3lab.io.file.LogFile;
import so3lab.io.file.UnreadForms;

/** A file of delimited text, with the encoding and the delimiter that its first lines show. */
public record TextFile(LogFile source, Encoding encoding, char delimiter, Framing framing) {
  private static final int HEAD_BYTES = 1 << 16;
  private static final int LINES_JUDGED = 40;

  /** In order of preference: a comma may also be a decimal mark, but a tab is nothing else. */
  private static final List<Character> DELIMITERS = List.of('\t', ';', '|', ',');

  private static final Pattern SEP_LINE = Pattern.compile("(?i)\"?sep=([\t;|, ])\"?");

  /**
   * Looks at the start of a file.
   *
   * @param stated the delimiter, or null to find it
   * @param log whether to look for forms that only logs have: framing, and blanks as the delimiter
   */
  public static TextFile of(LogFile source, Charset charset, Character stated, boolean log) {
    Encoding encoding = Encoding.of(source, charset);
    String head = head(source, encoding);
    Framing framing = log ? Framing.of(head) : Framing.NONE;
    return new TextFile(
        source, encoding, stated != null ? stated : delimiter(framing.values(head), log), framing);
  }

  /** Returns the start of a file, or refuses one that is no text. */
  public static String head(LogFile source, Encoding encoding) {
    try (InputStream in = encoding.open(source)) {
      byte[] bytes = in.readNBytes(HEAD_BYTES);
      UnreadForms.check(source.name(), bytes);
      return Encoding.decode(bytes, 0, bytes.length);
    } catch (IOException e) {
      throw Limits.unreadable(source.name(), e);
    }
  }

  public Records open(boolean multiline) throws IOException {
    return new Records(encoding.open(source), source.name(), delimiter, framing, multiline);
  }

  public static boolean isSepLine(Records row) {
    return row.line() == 1 && row.filled() == 1 && row.text(0).matches("(?i)sep=[\t;|,]?");
  }

  /** Returns the delimiter that leaves the most numbers, or failing that, splits the most lines. */
  private static char delimiter(String head, boolean blanks) {
    Matcher declared = SEP_LINE.matcher(head.lines().findFirst().orElse(""));
    if (declared.matches()) {
      return declared.group(1).charAt(0);
    }
    List<String> lines =
        withoutQuotes(head, !blanks).lines().filter(l -> !l.matches("[\\s,;|]*|[#%/].*")).toList();
    lines = lines.subList(Math.max(0, lines.size() - LINES_JUDGED), lines.size());
    char best = ',';
    double most = 0;
    for (char candidate : candidates(lines)) {
      double score = score(lines, Pattern.compile(Pattern.quote(String.valueOf(candidate))));
      if (score > most) {
        most = score;
        best = candidate;
      }
    }
    return blanks && score(lines, Pattern.compile("\\s+")) > 2 * most ? Records.BLANKS : best;
  }

  /** If one delimiter splits every line alike, those that miss a line only part a cell's list. */
  private static List<Character> candidates(List<String> lines) {
    List<Character> everywhere =
        DELIMITERS.stream().filter(d -> lines.stream().allMatch(l -> l.indexOf(d) >= 0)).toList();
    Predicate<Character> regular =
        d -> lines.stream().map(l -> StringUtils.countMatches(l, d)).distinct().count() == 1;
    return everywhere.stream().anyMatch(regular) ? everywhere : DELIMITERS;
  }

  private static double score(List<String> lines, Pattern delimiter) {
    return lines.stream()
        .map(line -> List.of(delimiter.split(line, Limits.COLUMNS)))
        .filter(cells -> cells.size() > 1)
        .mapToDouble(cells -> 0.5 + cells.stream().filter(Numbers::isQuantity).count())
        .sum();
  }

  /** Replaces each quoted cell by 0 if it is a number and by q if not. */
  private static String withoutQuotes(String text, boolean multiline) {
    List<String> lines = new ArrayList<>();
    for (String line : multiline ? List.of(text) : text.lines().toList()) {
      String[] parts = line.split("\"", -1);
      for (int i = 1; i < parts.length; i += 2) {
        parts[i] = Numbers.isNumber(parts[i]) ? "0" : "q";
      }
      lines.add(String.join("", parts));
    }
    return String.join("\n", lines);
  }
}
