package so3lab.io.common;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import so3lab.data.Frame;

/** What the user stated with {@code LogOptions}. A field that is null leaves it to the reader. */
public final class Overrides {
  public final Map<Quantity, List<String>> columns = new EnumMap<>(Quantity.class);
  public final Map<Quantity, Unit> units = new EnumMap<>(Quantity.class);
  public final Map<Quantity, AxisMap> axes = new EnumMap<>(Quantity.class);
  public final Map<Quantity, List<Double>> zeros = new EnumMap<>(Quantity.class);
  public List<String> header;
  public AxisMap bodyAxes;
  public Double rate;
  public Double longestGap;
  public Frame truthFrame = Frame.ENU;
  public Character delimiter;
  public Character decimal;
  public Charset encoding;

  @Override
  public String toString() {
    List<String> set = new ArrayList<>();
    columns.forEach((channel, names) -> set.add(channel + " columns " + names));
    units.forEach((channel, unit) -> set.add(channel + " in " + unit.label()));
    zeros.forEach((channel, levels) -> set.add(channel + " zero at " + levels));
    axes.forEach((channel, order) -> set.add(channel + " axes " + order));
    describe(set, "header", header);
    describe(set, "axes", bodyAxes);
    describe(set, "rate", rate);
    describe(set, "longest gap", longestGap);
    describe(set, "truth frame", truthFrame == Frame.ENU ? null : truthFrame);
    describe(set, "delimiter", delimiter);
    describe(set, "decimal", decimal);
    describe(set, "encoding", encoding);
    return "LogOptions" + set;
  }

  private static void describe(List<String> set, String name, Object value) {
    Optional.ofNullable(value).ifPresent(v -> set.add(name + " " + v));
  }
}
