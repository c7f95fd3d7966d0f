package so3lab.io;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import so3lab.io.Sheet.Field;

/**
 * The columns of one vector or quaternion, in the order (w,) x, y, z.
 *
 * @param rank how likely this is the sensor meant, among groups of its kind
 */
record Group(Sheet sheet, Vendor vendor, Kind kind, List<Integer> columns, int rank) {
  private static final int NAMED = 20;
  private static final int BY_LETTER = 18;
  private static final int BY_TITLE = 16;
  private static final int BY_UNIT = 12;

  private static final List<String> ORDERS = List.of("wxyz", "xyz", "0123", "012", "1234", "123");
  private static final Pattern NO_UNIT =
      Pattern.compile("(?i)a\\.?u\\.?|lsb|raw|counts?|adc|bits?|-|r");
  private static final Map<Pattern, Integer> PREFERENCES =
      Map.of(
          Pattern.compile("total|including|with g(rav|\\b)|\\bg ?force|\\bgf\\b"),
          6,
          Pattern.compile("gyr|field|\\bcal(ibrated)?\\b"),
          1,
          Pattern.compile("\\bwr\\b|wide range"),
          1,
          Pattern.compile("filt|smooth|\\bhigh ?g\\b"),
          -2,
          Pattern.compile("uncal|\\b(raw|alpha)\\b"),
          -5);
  private static final Pattern WORN = Pattern.compile("(?i)^(watch|wristmotion|headphone)");

  /** Returns the groups of a sheet whose kind is known. */
  static List<Group> in(Sheet sheet) {
    List<Heading> headings = sheet.header().stream().map(Heading::of).toList();
    // A name that comes again starts another group: "x,y,z,x,y,z" is two of them.
    Map<String, Integer> seen = new LinkedHashMap<>();
    Map<String, Map<Character, Integer>> byName = new LinkedHashMap<>();
    for (int i = 0; i < headings.size(); i++) {
      Heading heading = headings.get(i);
      if (heading.axis() != 0) {
        int repeat = seen.merge(heading.words() + "/" + heading.axis(), 1, Integer::sum);
        byName
            .computeIfAbsent(heading.words() + "/" + repeat, unused -> new LinkedHashMap<>())
            .put(heading.axis(), i);
      }
    }
    List<List<Integer>> complete = new ArrayList<>();
    for (Map<Character, Integer> axes : byName.values()) {
      ORDERS.stream()
          .filter(
              o -> o.length() == axes.size() && o.chars().allMatch(c -> axes.containsKey((char) c)))
          .forEach(o -> complete.add(o.chars().mapToObj(c -> axes.get((char) c)).toList()));
    }
    Vendor vendor = Vendor.of(sheet);
    Kind titled = complete.size() == 1 ? Heading.kindOfTitle(sheet.title()) : null;
    return complete.stream()
        .map(columns -> classify(sheet, vendor, columns, titled))
        .filter(Objects::nonNull)
        .toList();
  }

  private static Group classify(Sheet sheet, Vendor vendor, List<Integer> columns, Kind titled) {
    Heading heading = Heading.of(sheet.header().get(columns.get(0)));
    String unit = heading.unit();
    Channel measured = unit == null ? null : Unit.channel(unit);
    Kind kind = heading.kind();
    int rank = heading.brief() ? BY_LETTER : NAMED;
    if (kind != null && heading.brief() && unit != null && !fits(kind, unit)) {
      kind = kind == Kind.GYRO && measured == Channel.ACCELEROMETER ? Kind.GRAVITY : null;
    }
    if (kind == null && titled != null && (unit == null || fits(titled, unit))) {
      kind = titled;
      rank = BY_TITLE;
    } else if (kind == null && measured != null) {
      kind = Kind.of(measured);
      rank = heading.firstLetter() == kind ? BY_LETTER : BY_UNIT;
    } else if (kind == null && columns.size() == 4 && heading.firstLetter() == Kind.QUATERNION) {
      kind = Kind.QUATERNION;
    } else if (kind == Kind.ACCELEROMETER && (titled == Kind.LINEAR || titled == Kind.GRAVITY)) {
      kind = titled;
    }
    if (kind == null || kind == Kind.DECOY || (kind == Kind.QUATERNION) != (columns.size() == 4)) {
      return null;
    }
    String title = String.join(" ", Heading.tokens(sheet.title()));
    String words = heading.words() + " " + (titled == null ? "" : title);
    if (vendor.equals(Vendor.SENSOR_LOGGER)
        && kind == Kind.ACCELEROMETER
        && !words.matches(".*(total|uncal).*")) {
      kind = Kind.LINEAR;
    }
    for (Map.Entry<Pattern, Integer> preference : PREFERENCES.entrySet()) {
      rank += preference.getKey().matcher(words).find() ? preference.getValue() : 0;
    }
    rank -= vendor.equals(Vendor.SENSOR_LOGGER) && WORN.matcher(sheet.title()).find() ? 20 : 0;
    return new Group(sheet, vendor, kind, columns, rank);
  }

  private static boolean fits(Kind kind, String unit) {
    return kind == Kind.DECOY
        || Unit.of(kind.channel, unit) != null
        || NO_UNIT.matcher(unit).matches();
  }

  /** Returns how many words, such as "thigh" or "imu2", its name shares with another group's. */
  int wordsShared(Group other) {
    List<String> own = Heading.tokens(names().get(0));
    return (int)
        Heading.tokens(other.names().get(0)).stream()
            .filter(w -> !w.matches("[xyz]") && own.contains(w))
            .count();
  }

  Field field() {
    return new Field(columns, false);
  }

  List<String> names() {
    return columns.stream().map(sheet.header()::get).toList();
  }

  /** Returns whether the columns are named as in {@code ImuLog.table()}, letter case aside. */
  boolean isPlain() {
    String names = String.join(",", names()).toLowerCase(Locale.ROOT).replaceAll("[ _]", "");
    return names.matches("([gam])x,\\1y,\\1z|qw,qx,qy,qz");
  }

  /** Returns the unit in the header, or null if there is none that is known. */
  Unit headerUnit() {
    List<Unit> units =
        names().stream()
            .map(name -> Heading.of(name).unit())
            .filter(Objects::nonNull)
            .flatMap(text -> Stream.ofNullable(Unit.of(kind.channel, text)))
            .distinct()
            .toList();
    if (units.size() > 1) {
      throw new LogException(
          this
              + " are in different units: correct the header, or state the one unit with "
              + Words.option(Words.withUnit(kind.channel, units.get(0).label()))
              + ".");
    }
    return units.isEmpty() ? null : units.get(0);
  }

  @Override
  public String toString() {
    return Words.list(names()) + " in " + sheet.name();
  }
}
