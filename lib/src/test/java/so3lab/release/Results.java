package so3lab.release;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import so3lab.control.Loop;
import so3lab.data.Estimate;
import so3lab.data.ImuRecording;
import so3lab.data.Recording;
import so3lab.filter.Filters;
import so3lab.io.ImuLog;
import so3lab.simulation.Scenario;
import so3lab.simulation.SimulatedImu;
import so3lab.study.Accuracy;
import so3lab.study.AllanDeviation;
import so3lab.study.Audit;
import so3lab.study.MonteCarlo;
import so3lab.study.SteadyState;
import so3lab.study.Study;
import so3lab.study.Sweep;
import so3lab.study.Tuner;
import tech.tablesaw.api.Table;

/** A small example of each table that the library returns. */
final class Results {
  private Results() {}

  /** Returns a line for each column of each table. */
  static Stream<String> columns() {
    return tables().entrySet().stream()
        .flatMap(
            table ->
                table.getValue().columns().stream()
                    .map(c -> table.getKey() + ": column " + c.name() + " of " + c.type().name()));
  }

  static Map<String, Table> tables() {
    Scenario scenario = Scenario.caseA().withDuration(0.2);
    Recording recording = scenario.simulate(1);
    Estimate estimate = Filters.mekf().run(recording);
    ImuRecording imu = SimulatedImu.handheld().withDuration(3).simulate(1);
    MonteCarlo plan = MonteCarlo.of(scenario).runs(3).seed(1).transientUntil(0.1);
    Study study = plan.compare(Filters.mekf(), Filters.game());
    Audit audit = Audit.worstCase(Filters.hInfinity(0.9), scenario.withInitialAngle(0.5), 0.9);
    Map<String, Table> tables = new LinkedHashMap<>();
    tables.put("recording", recording.table());
    tables.put("estimate", estimate.table());
    tables.put("chordal-estimate", Filters.chordal(0.9).run(recording).table());
    tables.put("imu-recording", imu.table());
    tables.put("imu-estimate", Filters.imu().run(imu).table());
    tables.put("imu-smoothed", Filters.imuSmoother().run(imu).table());
    tables.put("log-summary", ImuLog.read(imu.table()).summary());
    tables.put("accuracy-over-time", Accuracy.overTime(recording, estimate));
    tables.put("accuracy-summary", Accuracy.summary(recording, estimate));
    tables.put("study-summary", study.summary());
    tables.put("study-over-time", study.errorOverTime());
    tables.put("study-per-run", study.perRun());
    tables.put("study-differences", study.differences("MEKF"));
    tables.put("study-nees", study.nees());
    tables.put("audit", audit.table());
    tables.put("audit-summary", audit.summary());
    tables.put(
        "sweep", Sweep.of("gamma", new double[] {1}, g -> plan.compare(Filters.hInfinity(g))));
    tables.put(
        "tuner",
        Tuner.of(plan)
            .vary("gamma", 1, 2)
            .minimize("steady_rms_deg", s -> Filters.hInfinity(s[0])));
    tables.put("world-acceleration", Filters.imu().run(imu).worldAcceleration(imu));
    tables.put("bias-estimate", Filters.mekfWithBias().run(recording).table());
    tables.put("study-nees-with-bias", plan.compare(Filters.mekfWithBias()).neesWithBias());
    tables.put("trade-off", SteadyState.tradeOff(scenario));
    Loop loop = Loop.hInfinity(1.5, 1);
    tables.put("flight", loop.fly(scenario, 1).table());
    tables.put("loop-summary", plan.fly(loop).summary());
    tables.put("loop-per-run", plan.fly(loop).perRun());
    tables.put("loop-over-time", plan.fly(loop).errorOverTime());
    AllanDeviation allan = AllanDeviation.of(SimulatedImu.atRest().withDuration(60).simulate(1));
    tables.put("allan", allan.table());
    tables.put("allan-summary", allan.summary());
    return tables;
  }
}
