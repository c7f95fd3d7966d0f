package so3lab.io.sheet;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import so3lab.io.common.Limits;
import so3lab.io.common.Words;
import so3lab.io.sheet.Sheet.Field;
import so3lab.io.text.Numbers;
import so3lab.io.text.Stamps;

/** The numbers loaded from a sheet: for each field a flat array, NaN where a cell was missing. */
public final class Readings {
  /** Growing by blocks, unlike doubling, never holds much more than the data. */
  private static final int BLOCK = 4096;

  /** The heap for each row that the copies take which are made on the way to a log. */
  static final double WORKING_BYTES = 64;

  private final NavigableMap<Integer, String> names = new TreeMap<>();
  final Numbers numbers;
  private final String noun;
  final List<Field> fields;
  private final Stamps[] stamps;
  private final int[] widths;
  private final List<double[][]> blocks = new ArrayList<>();
  private final double[][] joined;
  private double[][] block;
  private final IntList lines = new IntArrayList();
  private int size;
  private final BitSet damaged = new BitSet();
  private String firstDamage;

  /** The lines of text among the rows. */
  public int ignored;

  /** Starts empty. Messages count its rows as {@code noun}: "line" or "row". */
  Readings(String name, String noun, List<Field> fields, Numbers numbers) {
    names.put(0, name);
    this.numbers = numbers;
    this.noun = noun;
    this.fields = fields;
    stamps =
        fields.stream().map(f -> f.stamps() ? new Stamps(numbers) : null).toArray(Stamps[]::new);
    widths = fields.stream().mapToInt(f -> f.columns().size()).toArray();
    joined = new double[fields.size()][];
  }

  /** Returns the heap that a row takes, with its working room. */
  double bytesPerRow() {
    return 8.0 * Arrays.stream(widths).sum() + Integer.BYTES + WORKING_BYTES;
  }

  /** Adds a row, whose every value must then be set. */
  void add(int line) {
    if (size % BLOCK == 0) {
      block = new double[widths.length][];
      Arrays.setAll(block, f -> new double[BLOCK * widths[f]]);
      blocks.add(block);
    }
    Limits.rows(names.get(0), ++size);
    lines.add(line);
  }

  /** Sets a value of the last row, and returns whether it is a measurement or a missing one. */
  boolean set(int field, int component, double value) {
    double kept = Double.isInfinite(value) ? Double.NaN : value;
    block[field][((size - 1) % BLOCK) * widths[field] + component] = kept;
    return !(Math.abs(kept) > 1e30);
  }

  /** Blanks the last row. It keeps its place, since without stamps the place is the time. */
  void damage(String cause) {
    for (int f = 0; f < widths.length; f++) {
      for (int i = 0; i < widths[f]; i++) {
        set(f, i, Double.NaN);
      }
    }
    if (damaged.isEmpty()) {
      firstDamage = where(size - 1) + ", " + cause;
    }
    damaged.set(size - 1);
  }

  static String unreadable(String cell, String column) {
    return "has %s in column %s, which is no usable number"
        .formatted(Words.quote(cell), Words.quote(column));
  }

  /** Notes that the rows from here on come from another file. */
  public void continueIn(String file) {
    names.put(size, file);
  }

  public int size() {
    return size;
  }

  public int damaged() {
    return damaged.cardinality();
  }

  public boolean isDamaged(int row) {
    return damaged.get(row);
  }

  public String firstDamage() {
    return firstDamage;
  }

  public String where(int row) {
    return names.floorEntry(row).getValue() + ", " + noun + " " + lines.getInt(row);
  }

  /** Returns the line of the last row, or 0. */
  public int lastLine() {
    return size == 0 ? 0 : lines.getInt(size - 1);
  }

  public Stamps stamps(int field) {
    return stamps[field];
  }

  public Stamps stamps(Field field) {
    return stamps[fields.indexOf(field)];
  }

  /** Returns a field's values, [size, width]: the same array on each call. */
  public double[] values(Field field) {
    int f = fields.indexOf(field);
    if (joined[f] == null) {
      joined[f] = new double[size * widths[f]];
      int at = 0;
      for (double[][] part : blocks) {
        int length = Math.min(part[f].length, joined[f].length - at);
        System.arraycopy(part[f], 0, joined[f], at, length);
        at += length;
        part[f] = null;
      }
    }
    return joined[f];
  }
}
