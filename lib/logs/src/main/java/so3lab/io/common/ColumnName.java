package so3lab.io.common;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;

/**
 * A column's name, taken apart.
 *
 * @param words what is left without the axis and the unit, in lower case, parted by spaces
 * @param axis w, x, y, z, a digit, or 0 for none
 * @param unit as written, or null
 * @param kind what the words say that it holds, or null
 * @param brief whether only a letter says so, as in "gx"
 */
public record ColumnName(String words, char axis, String unit, Kind kind, boolean brief) {
  private static final int LONGEST = 160;
  private static final Pattern BRACKETS =
      Pattern.compile("[(\\[]((?:[^()\\[\\]]|\\([^()]*\\))*+)[)\\]]");
  private static final Pattern BREAK =
      Pattern.compile(
          "[\\s_.,:;#%/\"()\\[\\]-]+|(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})"
              + "|(?<=[\\p{IsHan}\\p{IsKatakana}])(?=\\w)");

  /** What is glued to a sensor's name where no change of case shows the joint. */
  private static final Pattern GLUED =
      Pattern.compile("(?:[A-Z]{2}|(?i:imu|raw|cal|sensor)\\d?)(?=acc|gyr|mag|grav|quat)");

  private static final Pattern G_FORCE = Pattern.compile("(?i)^g ?f(?= ?[xyz]\\b)");
  private static final String SENSOR_WORD =
      "(?:.*(?:acc|accl|accel|acceleration|meter|gyr|gyro|scope|mag|magn|magnet|field|rate|rotation"
          + "|vel|velocity|grav|gravity|quat|quaternion|orientation|raw|omega|compass))";
  private static final Pattern AXIS_LAST =
      Pattern.compile("(" + SENSOR_WORD + "|[agmwbhqω]|as|ac|gy|mg|gf)([xyzw])\\d{0,2}");
  private static final Pattern AXIS_FIRST =
      Pattern.compile("([xyz])((?:acc|gyr|mag|rate|grav)[a-z]*|out|axis)");
  private static final Pattern INDEX_LAST = Pattern.compile("(.{3,}|q)(?<=\\D)(\\d)");
  private static final Pattern TURN = Pattern.compile("(roll|pitch|yaw)(rate|speed)?");

  private static final List<WordRule> LETTERS =
      List.of(
          new WordRule(Kind.GYRO, "^(g|gy|w|ω|as)$"),
          new WordRule(Kind.ACCELEROMETER, "^(a|ac|alpha)$"), // The last as Kalibr names it.
          new WordRule(Kind.MAGNETOMETER, "^(m|mg|b|h)$"),
          new WordRule(Kind.QUATERNION, "^q$"));

  private record WordRule(Kind kind, Pattern pattern) {
    WordRule(Kind kind, String regex) {
      this(kind, Pattern.compile(regex));
    }
  }

  private static final Pattern DECOY =
      Pattern.compile(
          "bias|offset|covariance|accuracy|delta|integral|setpoint|target|clip|drift|magnitude"
              + "|euler|ang(ular)? ?acc|\\b(cov|std|stddev|sigma|var|variance|err|error|angles?|ofs"
              + "|noise|scale|earth|world|global|min|max|cmd|des|dq)\\b");

  /** The first rule that matches wins. */
  private static final List<WordRule> RULES =
      List.of(
          // Android's attitudes are named after the sensors that they are made from.
          new WordRule(Kind.DECOY, "rot(ation)? ?vec|magnetic (orient|rot|head)|geo ?mag\\w* rv"),
          new WordRule(
              Kind.ACCELEROMETER, "(including|with|plus) ?g(rav|\\b)|\\bg ?force|^gf$|total ?acc"),
          new WordRule(
              Kind.LINEAR,
              "without ?g|\\b(ohne|sans|sin|senza|sem|zonder) g\\b|no ?grav|acc[a-z]* linear|(linear?e?|user|free|\\blin|dynamic) ?(acc|besch)"),
          new WordRule(Kind.GRAVITY, "gravit|\\bgrav\\b"),
          new WordRule(
              Kind.GYRO,
              "gyr|giro(s|\\b)|ang(ular)? ?(vel|rate|speed)|rot(ation)? ?(rate|vel)|omega|drehrate|角速度"
                  + "|陀螺|гироскоп|ジャイロ|^(body |turn )?rates?$"),
          new WordRule(
              Kind.ACCELEROMETER,
              "acc(el|él|l|\\b|\\d)|aceler|beschleunig|specific ?force|加速度|акселером|ускорени"),
          new WordRule(Kind.MAGNETOMETER, "magn[eé]t|\\bmagn?(\\b|\\d|field)|compass|磁|магнит"),
          new WordRule(Kind.QUATERNION, "quat|orientation|attitude"),
          // A phone may name its magnetometer only by the chip.
          new WordRule(Kind.MAGNETOMETER, "\\b(akm?|mmc|[hq]mc|yas|bmm|ist)\\d{3}|\\blis\\d ?mdl"));

  public static ColumnName of(String name) {
    if (name.length() > LONGEST) {
      return new ColumnName("", (char) 0, null, null, false);
    }
    String text = Normalizer.normalize(name, Normalizer.Form.NFKC);
    String unit = null;
    StringBuilder rest = new StringBuilder();
    Matcher brackets = BRACKETS.matcher(text);
    while (brackets.find()) {
      String inside = brackets.group(1).strip();
      boolean isUnit = Unit.channel(inside) != null;
      boolean isWords =
          !isUnit
              && (inside.matches("(?i)[\\dwxyz]?|[a-z]*time[a-z]*") || kindOfTitle(inside) != null);
      if (isUnit || (!isWords && unit == null)) {
        unit = inside;
      }
      brackets.appendReplacement(rest, isWords ? " $1 " : " ");
    }
    return of(tokens(brackets.appendTail(rest).toString()), unit);
  }

  private static ColumnName of(List<String> tokens, String bracketed) {
    if (tokens.size() == 1 && tokens.get(0).matches("[pqr]")) { // Body rates, in flight mechanics.
      return new ColumnName(
          "pqr", "xyz".charAt("pqr".indexOf(tokens.get(0))), bracketed, Kind.GYRO, true);
    }
    int at = splitAxis(tokens);
    if (at < 0) {
      String words = String.join(" ", tokens);
      return new ColumnName(words, (char) 0, bracketed, kindOf(words), false);
    }
    char axis = tokens.remove(at).charAt(0);
    String unit = bracketed != null ? bracketed : takeUnit(tokens, at);
    tokens.removeAll(List.of("axis", "out"));
    String words = String.join(" ", tokens);
    Kind kind = kindOf(words);
    unit = unit == null && words.matches("gf|.*\\bg ?force.*") ? "g" : unit;
    if (kind != null || at == 0 || at > tokens.size()) {
      return new ColumnName(words, axis, unit, kind, false);
    }
    Kind letter = first(LETTERS, tokens.get(at - 1));
    // Among other words, "m" is more often metres than a magnetometer.
    boolean doubtful =
        letter == Kind.MAGNETOMETER && at > 1 && !words.matches("(imu|sensor|raw).*");
    return new ColumnName(words, axis, unit, doubtful ? null : letter, true);
  }

  public static List<String> tokens(String text) {
    List<String> tokens = new ArrayList<>();
    for (String token :
        BREAK.split(
            GLUED.matcher(G_FORCE.matcher(text).replaceFirst("gf ")).replaceAll("$0 "), -1)) {
      if (!token.isEmpty()) {
        tokens.add(token.toLowerCase(Locale.ROOT));
      }
    }
    return tokens;
  }

  /** Makes the axis a token of its own and returns its index, or -1 if there is none. */
  private static int splitAxis(List<String> tokens) {
    for (int i = tokens.size() - 1; i >= 0; i--) {
      if (tokens.get(i).matches("[xyz]")) {
        return i;
      }
    }
    for (int i = tokens.size() - 1; i >= 0; i--) {
      Matcher last = AXIS_LAST.matcher(tokens.get(i));
      Matcher first = AXIS_FIRST.matcher(tokens.get(i));
      if (last.matches()) {
        return replace(tokens, i, last.group(1), last.group(2));
      }
      if (first.matches()) {
        return replace(tokens, i, first.group(2), first.group(1));
      }
    }
    int numbered = ListUtils.indexOf(tokens, token -> token.matches("[wxyz]\\d\\d?"));
    if (numbered >= 0) { // As in AccX1, where the number is the sensor's.
      String token = tokens.get(numbered);
      return replace(tokens, numbered, token.substring(0, 1), token.substring(1)) - 1;
    }
    int end = tokens.size() - 1;
    if (end > 0 && tokens.get(end).matches("[\\dw]")) {
      return end;
    }
    for (int i = 0; i <= end; i++) {
      Matcher turn = TURN.matcher(tokens.get(i));
      if (turn.matches() && (turn.group(2) != null || end > 0)) {
        String axis = String.valueOf("xyz".charAt("rpy".indexOf(turn.group(1).charAt(0))));
        if (turn.group(2) != null) {
          return replace(tokens, i, "rate", axis);
        }
        tokens.set(i, axis);
        return i;
      }
    }
    Matcher index = INDEX_LAST.matcher(end < 0 ? "" : tokens.get(end));
    return index.matches() ? replace(tokens, end, index.group(1), index.group(2)) : -1;
  }

  private static int replace(List<String> tokens, int i, String word, String axis) {
    tokens.set(i, word);
    tokens.add(i + 1, axis);
    return i + 1;
  }

  /** Removes and returns a unit that the last words spell, as in acc_x_m_s2. */
  private static String takeUnit(List<String> tokens, int axisAt) {
    for (int i = Math.max(Math.min(1, axisAt), tokens.size() - 4); i < tokens.size(); i++) {
      List<String> tail = tokens.subList(i, tokens.size());
      for (String unit : List.of(String.join("/", tail), String.join("", tail))) {
        Quantity channel = Unit.channel(unit);
        boolean isLetter = i == axisAt - 1 && tail.size() == 1 && first(LETTERS, unit) != null;
        if (channel != null
            && channel != Quantity.TIME
            && Character.isLetter(unit.replace('°', 'o').charAt(0))
            && !(isLetter && kindOf(String.join(" ", tokens)) == null)) {
          tail.clear();
          return unit;
        }
      }
    }
    return null;
  }

  private static Kind kindOf(String words) {
    return DECOY.matcher(words).find() ? Kind.DECOY : first(RULES, words);
  }

  private static Kind first(List<WordRule> rules, String words) {
    return kinds(rules, words).findFirst().orElse(null);
  }

  private static Stream<Kind> kinds(List<WordRule> rules, String words) {
    return rules.stream().filter(rule -> rule.pattern.matcher(words).find()).map(WordRule::kind);
  }

  /** Returns the one sensor that a file's name or a row's label speaks of, or null. */
  public static Kind kindOfTitle(String title) {
    String words = String.join(" ", tokens(title.substring(0, Math.min(title.length(), LONGEST))));
    List<Kind> kinds = kinds(RULES, words).toList();
    return kinds.stream().map(kind -> kind.channel).distinct().count() == 1 ? kinds.get(0) : null;
  }

  /** Returns the sensor that the first word stands for if it is a letter, as in w_RS_S_x. */
  public Kind firstLetter() {
    return first(LETTERS, words.replaceFirst(" .*", ""));
  }

  public boolean namesSensorAxis() {
    return axis != 0 && kind != null;
  }

  public boolean says(Pattern pattern) {
    return pattern.matcher(words).find();
  }
}
