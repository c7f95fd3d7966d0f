package so3lab.io.column;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import so3lab.io.common.Overrides;
import so3lab.io.common.Series;
import so3lab.io.sheet.Readings;
import so3lab.io.sheet.Sheet;
import so3lab.io.sheet.TextSheet;

/** The files of a logger that starts a new one now and then, as one sheet. */
public final class Parts extends Sheet {
  /** A longer pause between files, in samples, makes them separate recordings. */
  private static final int LONGEST_PAUSE = 200;

  private record Span(TextSheet sheet, double first, double last, double step) {}

  private final List<TextSheet> parts;

  private Parts(List<TextSheet> parts) {
    super(
        parts.get(0).name() + " to " + parts.get(parts.size() - 1).name(),
        parts.get(0).header(),
        parts.get(0).preamble);
    this.parts = parts;
  }

  /** Joins the sheets that have one header and whose stamps run on from each to the next. */
  public static List<Sheet> join(List<Sheet> sheets, Overrides options) {
    Map<List<?>, List<TextSheet>> alike = new LinkedHashMap<>();
    for (Sheet sheet : sheets.size() > 1 ? sheets : List.<Sheet>of()) {
      List<String> groups = Group.in(sheet).stream().map(g -> g.kind() + " " + g.rank()).toList();
      if (sheet instanceof TextSheet text && !groups.isEmpty()) {
        alike.computeIfAbsent(List.of(sheet.header(), groups), k -> new ArrayList<>()).add(text);
      }
    }
    List<Sheet> joined = new ArrayList<>(sheets);
    for (List<TextSheet> candidates : alike.values()) {
      List<TextSheet> ordered = candidates.size() > 1 ? inOrder(candidates, options) : List.of();
      if (!ordered.isEmpty()) {
        joined.removeAll(ordered);
        joined.add(new Parts(ordered));
      }
    }
    return joined;
  }

  /** Returns the sheets by time, or none if they overlap or lie apart. */
  private static List<TextSheet> inOrder(List<TextSheet> sheets, Overrides options) {
    List<Span> spans = new ArrayList<>();
    for (TextSheet sheet : sheets) {
      Span span = span(sheet, options);
      if (span == null
          || spans.stream().anyMatch(s -> s.first <= span.last && span.first <= s.last)) {
        return List.of();
      }
      spans.add(span);
    }
    spans.sort(Comparator.comparingDouble(Span::first));
    for (int i = 1; i < spans.size(); i++) {
      if (!(spans.get(i).first - spans.get(i - 1).last < LONGEST_PAUSE * spans.get(i - 1).step)) {
        return List.of();
      }
    }
    return spans.stream().map(Span::sheet).toList();
  }

  private static Span span(TextSheet sheet, Overrides options) {
    TimeColumn column = TimeColumn.stamps(Group.in(sheet).get(0), options);
    if (column == null) {
      return null;
    }
    Readings rows = sheet.load(column.fields(), Integer.MAX_VALUE);
    double[] t = Series.finite(column.values(rows));
    double origin = (double) rows.stamps(0).origin();
    return t.length == 0
        ? null
        : new Span(sheet, origin + t[0], origin + t[t.length - 1], Series.roughStep(t));
  }

  @Override
  public String title() {
    return parts.get(0).title();
  }

  @Override
  public Readings load(List<Field> fields, int limit) {
    Readings rows = parts.get(0).load(fields, limit);
    for (int i = 1; i < parts.size() && rows.size() < limit; i++) {
      rows.continueIn(parts.get(i).name());
      parts.get(i).append(rows, limit);
    }
    return rows;
  }
}
