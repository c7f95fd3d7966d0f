package so3lab.io;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import so3lab.internal.stream.ImuSamples;
import so3lab.internal.stream.Truth;
import so3lab.io.check.Diagnosis;
import so3lab.io.clock.Signals;
import so3lab.io.column.ChosenColumns;
import so3lab.io.column.Parts;
import so3lab.io.common.AxisMap;
import so3lab.io.common.Overrides;
import so3lab.io.common.Quantity;
import so3lab.io.common.Report;
import so3lab.io.file.LogFiles;
import so3lab.io.sheet.Sheet;
import so3lab.io.unit.Conversion;
import so3lab.io.vendor.Vendors;

/** The stages from files to a log, in the order that the package's note gives. */
final class Pipeline {
  private Pipeline() {}

  static ImuLog read(List<Path> paths, Overrides options) {
    List<Sheet> sheets = new ArrayList<>();
    List<String> passedOver = new ArrayList<>();
    try (LogFiles files = new LogFiles()) {
      for (Path path : paths) {
        for (Sheet sheet : Sheet.in(files.of(path), passedOver, options)) {
          sheets.addAll(Vendors.named(sheet));
        }
      }
      return assemble(Parts.join(sheets, options), passedOver, options);
    }
  }

  /** Takes the sheets, and the reason for each file that gave none. */
  static ImuLog assemble(List<Sheet> sheets, List<String> passedOver, Overrides options) {
    sheets.forEach(sheet -> sheet.log = sheets);
    Report report = new Report();
    ChosenColumns columns = ChosenColumns.in(sheets, passedOver, options, report);
    Signals signals = new Signals(columns, options, report);
    Conversion conversion = new Conversion(columns, signals, options, report);
    Map<Quantity, AxisMap> applied = conversion.run();
    Diagnosis.check(signals, applied, report);
    conversion.turnBody(); // After the checks, whose cures speak of the file's axes.
    Diagnosis.describe(signals, report);
    return new ImuLog(
        new ImuSamples(signals.clock.time(), signals.rates, signals.force, signals.field),
        signals.attitudes == null ? null : new Truth(signals.attitudes, signals.scored),
        report);
  }
}
