package so3lab.io;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import so3lab.data.ImuRecording;
import so3lab.internal.Require;
import so3lab.internal.stream.ImuSamples;
import so3lab.internal.stream.Truth;
import so3lab.io.common.Report;
import so3lab.io.common.Words;
import so3lab.io.file.LogFiles;
import so3lab.io.sheet.Sheet;
import so3lab.io.sheet.TableSheet;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * A recording read from what a phone or an IMU exported, with an account of how it was read.
 *
 * <p>It has a row for each gyro sample. Time is in seconds from 0 and strictly increases, and the
 * gyro is in rad/s and never NaN. The accelerometer is the specific force in m/s², pointing up at
 * rest. The magnetometer is in µT if its unit is known. The truth maps body to ENU. These three are
 * NaN in rows where they have no sample: nothing is interpolated.
 *
 * <p>Whatever the files leave in doubt is refused with a {@link LogException} that names the
 * setting of {@link LogOptions} to give. A file may have 20 million rows and 8 GB.
 */
public final class ImuLog extends ImuRecording {
  private final Map<String, String> items;
  private final List<String> warnings;

  ImuLog(ImuSamples samples, Truth truth, Report report) {
    super(samples, truth);
    items = report.items();
    warnings = report.warnings();
  }

  /**
   * Reads one recording from delimited text, workbooks or MAT files, folders of them, or zips.
   *
   * @throws LogException if it cannot be read beyond doubt
   */
  public static ImuLog read(Path... paths) {
    return read(LogOptions.defaults(), paths);
  }

  /** Does the same, with what the files leave unsaid. */
  public static ImuLog read(LogOptions options, Path... paths) {
    Require.present("options", options);
    if (Require.present("paths", paths).length == 0) {
      throw new LogException("No path was given: name a file, a folder or a zip.", null);
    }
    List<Path> distinct =
        Arrays.stream(paths).map(p -> Require.present("path", p)).distinct().toList();
    return LogException.guard(
        LogFiles.name(paths[0]), () -> Pipeline.read(distinct, options.stated));
  }

  /**
   * Reads a table by the same rules as a file. The table is not changed.
   *
   * @throws LogException if it cannot be read beyond doubt
   */
  public static ImuLog read(Table table) {
    return read(LogOptions.defaults(), table);
  }

  /** Does the same, with what the table leaves unsaid. */
  public static ImuLog read(LogOptions options, Table table) {
    Require.present("options", options);
    String name =
        "the table " + Words.quote(String.valueOf(Require.present("table", table).name()));

    List<Sheet> sheets = List.of(new TableSheet(name, table.columns(), "", options.stated));
    return LogException.guard(name, () -> Pipeline.assemble(sheets, List.of(), options.stated));
  }

  /**
   * Returns how the log was read, as the text columns item and value. The items are source, rows,
   * duration, rate, time, gyro, accelerometer, magnetometer, truth, gaps and skipped rows.
   */
  public Table summary() {
    return Table.create(
        "IMU log",
        StringColumn.create("item", List.copyOf(items.keySet())),
        StringColumn.create("value", List.copyOf(items.values())));
  }

  /** Returns what was repaired or may spoil an estimate, each with its cure. */
  public List<String> warnings() {
    return warnings;
  }

  /** Returns the summary and the warnings, a line each. */
  @Override
  public String toString() {
    StringBuilder text = new StringBuilder("IMU log");
    items.forEach((item, value) -> text.append("\n  %-15s%s".formatted(item, value)));
    warnings.forEach(warning -> text.append("\nWarning: ").append(warning));
    return text.toString();
  }
}
