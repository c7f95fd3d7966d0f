package so3lab.io.column;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import so3lab.io.common.ColumnName;
import so3lab.io.common.Kind;
import so3lab.io.common.Quantity;
import so3lab.io.common.Refusal;
import so3lab.io.common.Unit;
import so3lab.io.common.Words;
import so3lab.io.sheet.Sheet;
import so3lab.io.sheet.Sheet.Field;
import so3lab.io.vendor.Vendor;
import so3lab.io.vendor.Vendors;

/**
 * The columns of one vector or quaternion, in the order (w,) x, y, z.
 *
 * @param rank how likely this is the sensor meant, among groups of its kind
 */
public record Group(Sheet sheet, Vendor vendor, Kind kind, List<Integer> columns, int rank) {
  private static final int NAMED = 20;
  private static final int BY_LETTER = 18;
  private static final int BY_TITLE = 16;
  private static final int BY_UNIT = 12;

  /** What a watch or earphones lose, so that the phone's own sensors come first. */
  private static final int WORN = 20;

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
          Pattern.compile("filt|smooth|\\b(high ?g|hr)\\b"),
          -2,
          Pattern.compile("uncal|\\b(raw|alpha)\\b"),
          -5);

  /** Returns the groups of a sheet whose kind is known. */
  static List<Group> in(Sheet sheet) {
    List<List<Integer>> complete = vectors(sheet);
    Vendor vendor = Vendors.of(sheet);
    // A title speaks of the only vector, or of bare x, y, z beside others that name no sensor.
    List<ColumnName> labels =
        complete.stream().map(c -> label(sheet, c)).filter(l -> l.kind() != Kind.DECOY).toList();
    Kind titled =
        labels.size() == 1 || labels.stream().allMatch(l -> l.kind() == null)
            ? ColumnName.kindOfTitle(sheet.title())
            : null;
    List<Group> groups = new ArrayList<>();
    for (List<Integer> columns : complete) {
      boolean bare = labels.size() == 1 || label(sheet, columns).words().isEmpty();
      groups.add(classify(sheet, vendor, columns, bare ? titled : null));
    }
    return groups.stream().filter(Objects::nonNull).toList();
  }

  private static ColumnName label(Sheet sheet, List<Integer> columns) {
    return ColumnName.of(sheet.header().get(columns.get(0)));
  }

  /** Returns the columns that make vectors or quaternions by their names, whatever these hold. */
  static List<List<Integer>> vectors(Sheet sheet) {
    List<ColumnName> labels = sheet.header().stream().map(ColumnName::of).toList();
    // A name that comes again starts another group: "x,y,z,x,y,z" is two of them.
    Map<String, Integer> seen = new LinkedHashMap<>();
    Map<String, Map<Character, Integer>> byName = new LinkedHashMap<>();
    for (int i = 0; i < labels.size(); i++) {
      ColumnName label = labels.get(i);
      if (label.axis() != 0) {
        int repeat = seen.merge(label.words() + "/" + label.axis(), 1, Integer::sum);
        byName
            .computeIfAbsent(label.words() + "/" + repeat, unused -> new LinkedHashMap<>())
            .put(label.axis(), i);
      }
    }
    List<List<Integer>> complete = new ArrayList<>();
    for (Map<Character, Integer> axes : byName.values()) {
      ORDERS.stream()
          .filter(
              o -> o.length() == axes.size() && o.chars().allMatch(c -> axes.containsKey((char) c)))
          .forEach(o -> complete.add(o.chars().mapToObj(c -> axes.get((char) c)).toList()));
    }
    return complete;
  }

  private static Group classify(Sheet sheet, Vendor vendor, List<Integer> columns, Kind titled) {
    ColumnName label = label(sheet, columns);
    String unit = label.unit();
    Quantity measured = unit == null ? null : Unit.channel(unit);
    Kind kind = label.kind();
    int rank = label.brief() ? BY_LETTER : NAMED;
    if (kind != null && label.brief() && unit != null && !fits(kind, unit)) {
      kind = kind == Kind.GYRO && measured == Quantity.ACCELEROMETER ? Kind.GRAVITY : null;
    }
    if (kind == null && titled != null && (unit == null || fits(titled, unit))) {
      kind = titled;
      rank = BY_TITLE;
    } else if (kind == null && measured != null) {
      kind = Kind.of(measured);
      rank = label.firstLetter() == kind ? BY_LETTER : BY_UNIT;
    } else if (kind == null && columns.size() == 4 && label.firstLetter() == Kind.QUATERNION) {
      kind = Kind.QUATERNION;
    } else if (kind == Kind.ACCELEROMETER && (titled == Kind.LINEAR || titled == Kind.GRAVITY)) {
      kind = titled;
    }
    if (kind == null || kind == Kind.DECOY || (kind == Kind.QUATERNION) != (columns.size() == 4)) {
      return null;
    }
    String title = String.join(" ", ColumnName.tokens(sheet.title()));
    String words = label.words() + " " + (titled == null ? "" : title);
    if (kind == Kind.ACCELEROMETER && vendor.removesGravity(words)) {
      kind = Kind.LINEAR;
    }
    for (Map.Entry<Pattern, Integer> preference : PREFERENCES.entrySet()) {
      rank += preference.getKey().matcher(words).find() ? preference.getValue() : 0;
    }
    return new Group(
        sheet, vendor, kind, columns, rank - (vendor.device(sheet).isEmpty() ? 0 : WORN));
  }

  private static boolean fits(Kind kind, String unit) {
    return kind == Kind.DECOY
        || Unit.of(kind.channel, unit) != null
        || NO_UNIT.matcher(unit).matches();
  }

  /** Returns how many words, such as "thigh" or "imu2", its name shares with another group's. */
  int wordsShared(Group other) {
    List<String> own = ColumnName.tokens(names().get(0));
    return (int)
        ColumnName.tokens(other.names().get(0)).stream()
            .filter(w -> !w.matches("[xyz]") && own.contains(w))
            .count();
  }

  /** Returns how far its sheet's name runs like another's, as those of one recording do. */
  int nameShared(Group other) {
    String shared = StringUtils.getCommonPrefix(sheet.name(), other.sheet.name());
    return (int) shared.chars().filter(c -> !Character.isLetter(c)).count();
  }

  String device() {
    return vendor.device(sheet);
  }

  public Field field() {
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
            .map(name -> ColumnName.of(name).unit())
            .filter(Objects::nonNull)
            .flatMap(text -> Stream.ofNullable(Unit.of(kind.channel, text)))
            .distinct()
            .toList();
    if (units.size() > 1) {
      throw new Refusal(
          "%s are in different units: correct the header, or state the one unit with %s."
              .formatted(this, Words.option(Words.withUnit(kind.channel, units.get(0).label()))));
    }
    return units.isEmpty() ? null : units.get(0);
  }

  @Override
  public String toString() {
    return Words.list(names()) + " in " + sheet.name();
  }
}
