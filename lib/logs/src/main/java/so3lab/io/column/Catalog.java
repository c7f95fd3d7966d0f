package so3lab.io.column;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import so3lab.internal.algebra.Vec3;
import so3lab.io.common.Kind;
import so3lab.io.common.Overrides;
import so3lab.io.common.Quantity;
import so3lab.io.common.Refusal;
import so3lab.io.common.Series;
import so3lab.io.common.Words;
import so3lab.io.sheet.Sheet;
import so3lab.io.vendor.Vendor;
import so3lab.io.vendor.Vendors;

/** Chooses, among all the columns of all the sheets, those that make the log. */
final class Catalog {

  private static final int TOGETHER = 5;
  private static final int SPELLING = 3;
  private static final Pattern TRUTH =
      Pattern.compile("(?i)truth|(\\b|_)(gt|true)(\\b|_)|\\bopt_quat");

  private final List<Sheet> sheets;
  private final Overrides options;
  private final List<String> passedOver;
  private final List<Group> groups = new ArrayList<>();

  /** The sheets that hold both a gyro and an accelerometer. */
  private final Set<Sheet> complete = new HashSet<>();

  /** Takes the sheets, and the reason for each file that gave none. */
  Catalog(List<Sheet> sheets, List<String> passedOver, Overrides options) {
    this.sheets = sheets;
    this.options = options;
    this.passedOver = passedOver;
    sheets.forEach(sheet -> groups.addAll(Group.in(sheet)));
    groups.stream().map(Group::vendor).distinct().toList().forEach(this::keepTopics);
    ofKind(Kind.GYRO).forEach(g -> complete.add(g.sheet()));
    List<Group> forces = ofKind(Kind.ACCELEROMETER, Kind.LINEAR);
    complete.retainAll(forces.stream().map(Group::sheet).collect(Collectors.toSet()));
  }

  /** Drops what only looks like a sensor in the other topics of a maker's log. */
  private void keepTopics(Vendor vendor) {
    for (Quantity channel : Quantity.values()) {
      Predicate<Group> offers = g -> g.kind().channel == channel;
      List<Sheet> offering = groups.stream().filter(offers).map(Group::sheet).toList();
      List<Sheet> kept = vendor.select(channel, offering);
      groups.removeIf(offers.and(g -> !kept.contains(g.sheet())));
    }
  }

  Group gyro() {

    return choose(
        Quantity.GYRO, ofKind(Kind.GYRO), null, g -> complete.contains(g.sheet()) ? TOGETHER : 0);
  }

  Group accelerometer(Group gyro) {
    List<Group> candidates = ofKind(Kind.ACCELEROMETER, Kind.LINEAR);
    return choose(
        Quantity.ACCELEROMETER,
        candidates.isEmpty() ? ofKind(Kind.GRAVITY) : candidates,
        gyro,
        g -> g.kind() != Kind.LINEAR ? 0 : ofKind(Kind.GRAVITY).isEmpty() ? -10 : -3);
  }

  /** Returns the gravity that may have been taken out of the accelerometer, or null. */
  Group gravity(Group accelerometer) {
    List<Group> all =
        ofKind(Kind.GRAVITY).stream()
            .filter(g -> g.device().equals(accelerometer.device()))
            .toList();
    List<Group> beside = all.stream().filter(g -> g.sheet().equals(accelerometer.sheet())).toList();
    List<Group> candidates =
        best(best(beside.isEmpty() ? all : beside, Group::rank), accelerometer::nameShared);
    Group found = candidates.size() == 1 ? candidates.get(0) : accelerometer;
    boolean same =
        found.sheet().equals(accelerometer.sheet())
            && found.columns().equals(accelerometer.columns());
    return same ? null : found;
  }

  Group magnetometer(Group gyro) {
    return choose(Quantity.MAGNETOMETER, ofKind(Kind.MAGNETOMETER), gyro, g -> 0);
  }

  /** Returns the true attitude, or null. What a device's own filter wrote is not the truth. */
  Group truth(Group gyro) {
    List<Group> candidates =
        quaternions().stream()
            .filter(g -> isCalledTruth(g, gyro) || (g.isPlain() && g.sheet().equals(gyro.sheet())))
            .toList();
    return choose(Quantity.TRUTH, candidates, gyro, g -> isCalledTruth(g, gyro) ? 10 : 0);
  }

  private static boolean isCalledTruth(Group group, Group gyro) {
    return TRUTH.matcher(group.names().get(0)).find()
        || (TRUTH.matcher(group.sheet().name()).find() && !group.sheet().equals(gyro.sheet()));
  }

  List<Group> quaternions() {
    return ofKind(Kind.QUATERNION);
  }

  private List<Group> ofKind(Kind... kinds) {
    return groups.stream().filter(g -> Arrays.asList(kinds).contains(g.kind())).toList();
  }

  private Group choose(Quantity channel, List<Group> all, Group gyro, ToIntFunction<Group> bonus) {
    if (options.columns.containsKey(channel)) {
      return named(channel, options.columns.get(channel));
    }
    // A file with a gyro and an accelerometer of its own is another recording, and lends nothing.
    Predicate<Group> lends =
        g ->
            channel == Quantity.TRUTH
                || g.sheet().equals(gyro.sheet())
                || !complete.contains(g.sheet());
    List<Group> candidates =
        gyro == null
            ? all
            : all.stream().filter(lends.and(g -> g.device().equals(gyro.device()))).toList();
    ToIntFunction<Group> rank =
        g ->
            g.rank()
                + bonus.applyAsInt(g)
                + (gyro != null && g.sheet().equals(gyro.sheet()) ? TOGETHER : 0);
    List<Group> filled =
        candidates.size() < 2 || candidates.size() > 16
            ? candidates
            : candidates.stream().filter(Catalog::hasData).toList();
    List<Group> usable = filled.isEmpty() ? candidates : filled;
    List<Group> best = best(usable, rank);
    if (gyro != null) {
      best = best(best(best, gyro::wordsShared), gyro::nameShared);
      best =
          channel == Quantity.ACCELEROMETER && best.size() > 1
              ? best(best, g -> lacksGravity(g) ? 0 : 1)
              : best;
    } else if (best.size() == 1) {
      best = withRivals(best.get(0), usable);
    }
    if (best.size() > 1) {
      Group first = best.get(0);
      String prefix = first.sheet().equals(best.get(1).sheet()) ? "" : first.sheet().name() + ":";
      throw new Refusal(
          "There is more than one %s: %s. Read the files of one recording alone, or choose with %s."
              .formatted(
                  Words.name(channel),
                  best.stream().limit(6).map(Group::toString).collect(Collectors.joining("; ")),
                  Words.option(Words.withColumns(channel, prefix, first.names()))));
    }
    if (best.isEmpty() && (channel == Quantity.GYRO || channel == Quantity.ACCELEROMETER)) {
      throw Inventory.lacks(channel, sheets, passedOver);
    }
    return best.isEmpty() ? null : best.get(0);
  }

  /** Adds the gyros of other whole recordings, which lost by no more than how they are spelt. */
  private List<Group> withRivals(Group gyro, List<Group> candidates) {
    Predicate<Group> whole = g -> !g.sheet().equals(gyro.sheet()) && complete.contains(g.sheet());
    return candidates.stream()
        .filter(g -> g.equals(gyro) || (whole.test(g) && g.rank() >= gyro.rank() - SPELLING))
        .toList();
  }

  private static List<Group> best(List<Group> candidates, ToIntFunction<Group> rank) {
    int top = candidates.stream().mapToInt(rank).max().orElse(0);
    return candidates.stream().filter(g -> rank.applyAsInt(g) == top).toList();
  }

  private static boolean hasData(Group group) {
    double[] values = group.sheet().preview(group.columns());
    // Unreadable rows count, so that their fault is told. A sensor that is switched off reads zero,
    // but so may a gyro at rest.
    return (values.length == 0 && !group.sheet().sample().isEmpty())
        || Arrays.stream(values)
            .anyMatch(v -> Double.isFinite(v) && (v != 0 || group.kind() == Kind.GYRO));
  }

  /** Returns whether it is too weak for gravity in any unit, or wavers about a mean of nothing. */
  private static boolean lacksGravity(Group group) {
    double[] values = group.sheet().preview(group.columns());
    int[] rows = Series.measured(values, 3);
    Vec3 mean = new Vec3();
    Arrays.stream(rows).forEach(j -> mean.add(1.0 / rows.length, new Vec3().load(values, j)));
    double[] norms = Series.norms(values);
    return Series.median(norms) < 0.5
        || (mean.norm() < 0.5 * Series.median(norms) && !Series.isSteady(norms));
  }

  private Group named(Quantity channel, List<String> names) {
    if (names.isEmpty()) {
      return null;
    }
    List<Group> found = new ArrayList<>();
    for (Sheet sheet : sheets) {
      List<Integer> columns = names.stream().map(name -> sheet.column(name)).toList();
      if (!columns.contains(-1)) {
        found.add(new Group(sheet, Vendors.of(sheet), Kind.of(channel), columns, 0));
      }
    }
    if (found.size() != 1) {
      String fault =
          found.isEmpty()
              ? "not all in one file"
              : "in several files: write \"file:column\" to choose one";
      throw new Refusal(
          "The columns %s, given for %s, are %s. Columns found: %s."
              .formatted(Words.list(names), channel, fault, Inventory.of(sheets)));
    }
    return found.get(0);
  }
}
