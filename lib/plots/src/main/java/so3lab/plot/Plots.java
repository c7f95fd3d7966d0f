package so3lab.plot;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.control.Flight;
import so3lab.data.Estimate;
import so3lab.data.Recording;
import so3lab.internal.Require;
import so3lab.plot.canvas.Picture;
import so3lab.plot.canvas.Range;
import so3lab.plot.canvas.Tiles;
import so3lab.plot.chart.Curve.Kind;
import so3lab.plot.chart.Layers;
import so3lab.plot.recipe.AllanPlot;
import so3lab.plot.recipe.ArrayPlots;
import so3lab.plot.recipe.AuditPlot;
import so3lab.plot.recipe.FlightPlots;
import so3lab.plot.recipe.HeatMap;
import so3lab.plot.recipe.Histogram;
import so3lab.plot.recipe.RecordingPlots;
import so3lab.plot.recipe.StudyPlots;
import so3lab.plot.recipe.TablePlots;
import so3lab.plot.scene.Frames;
import so3lab.plot.scene.Replay;
import so3lab.simulation.Scenario;
import so3lab.study.Accuracy;
import so3lab.study.AllanDeviation;
import so3lab.study.Audit;
import so3lab.study.SteadyState;
import so3lab.study.Study;
import tech.tablesaw.api.Table;

/**
 * The figures. A filter has the same colour-blind-safe colour in all of them, found by its name.
 * Long series are thinned to the page without losing a peak, and a missing value leaves a gap. In a
 * notebook, a figure of curves gives its values under the pointer, and zooms on a drag.
 */
public final class Plots {
  private Plots() {}

  /**
   * Returns columns of a table as lines against the column x, joined in the order of the rows. With
   * no y, it draws every other column of numbers.
   *
   * <p>If the table has a column {@code filter}, there is a line for each of its values and a panel
   * for each y. Otherwise there is a line for each y, in one panel if they have the same unit.
   * Labels come from the names: {@code t} is time, and the endings {@code _deg}, {@code _rad},
   * {@code _deg_s}, {@code _rad_s}, {@code _s}, {@code _ms}, {@code _hz}, {@code _arcsec} and
   * {@code _arcsec_s} are units. Confidence intervals are drawn if the table has their half-widths:
   * {@code a_ci_deg} for {@code a_rms_deg} or {@code a_deg}, and {@code a_ci} for {@code a}.
   */
  public static Figure lines(Table table, String x, String... y) {
    return new Figure("", TablePlots.chart(table, Kind.LINE, x, y));
  }

  /**
   * Returns a line for each y against x: {@code Plots.lines(time, truth, estimate)}. Each is a
   * {@code double[]}, an {@code INDArray}, or any other array, list or column of numbers. A y of
   * shape [n,m] gives m lines, which are a grey fan if m is over 10. With no y, it draws x against
   * its index. {@link Figure#withNames} names the lines, and {@link Figure#withXLabel} an axis.
   */
  public static Figure lines(Object x, Object... y) {
    return new Figure("", ArrayPlots.chart(Kind.LINE, x, y));
  }

  /**
   * Returns a line for each function, through its values at x: {@code Plots.lines(x, Math::sin)}.
   */
  public static Figure lines(Object x, DoubleUnaryOperator... functions) {
    return lines(x, (Object[]) functions);
  }

  /**
   * Returns a line for each function between two values of x: {@code Plots.lines(0, 6, Math::sin)}.
   */
  public static Figure lines(Number from, Number to, DoubleUnaryOperator... functions) {
    int count = Require.present("functions", functions).length;
    Require.positive("The number of functions", count, "give one, such as x -> x * x");
    double low = Require.present("from", from).doubleValue();
    Range range = new Range(low, Require.present("to", to).doubleValue());
    return lines(ArrayPlots.across(range, false), functions);
  }

  /**
   * As {@link #lines(Table, String, String...)}, with a dot for each row and no line between them.
   */
  public static Figure points(Table table, String x, String... y) {
    return new Figure("", TablePlots.chart(table, Kind.POINTS, x, y));
  }

  /** As {@link #lines(Object, Object...)}, with a dot for each value and no line between them. */
  public static Figure points(Object x, Object... y) {
    return new Figure("", ArrayPlots.chart(Kind.POINTS, x, y));
  }

  /** Returns a dot for each function's value at each x. */
  public static Figure points(Object x, DoubleUnaryOperator... functions) {
    return points(x, (Object[]) functions);
  }

  /**
   * Returns a histogram of each sample, which is an array or list of numbers. Its height is the
   * probability density, so that samples of any size, and a formula, can be compared. The bins are
   * shared, and chosen from the data. The title counts values that are missing or infinite.
   */
  public static Figure histogram(Object... samples) {
    return new Figure(Histogram.of(samples));
  }

  /**
   * Returns the histogram of a column, or one for each value of the table's column {@code filter}.
   */
  public static Figure histogram(Table table, String column) {
    return new Figure(Histogram.of(table, column));
  }

  /**
   * Returns figures above one another. Figures of curves become panels with one legend and one x
   * axis, unless they give that axis different labels or ranges. Each keeps its own y axis.
   */
  public static Figure stack(Figure... figures) {
    return new Figure(Layers.stacked(pictures(figures, Layers.MOST_PANELS)));
  }

  /** Returns up to three figures side by side, which share the width in proportion to their own. */
  public static Figure row(Figure... figures) {
    return new Figure("", new Tiles(pictures(figures, 3), true));
  }

  private static List<Picture> pictures(Figure[] figures, int most) {
    int count = Require.present("figures", figures).length;
    Require.within("The number of figures", count, 1, most, "display the others apart");
    return Stream.of(figures).map(figure -> Require.present("A figure", figure).picture).toList();
  }

  /**
   * Returns the column {@code value} as colours over the distinct values of the columns x and y,
   * which hold numbers or words. There is a map for each value of the column {@code filter}, if the
   * table has one. A cell without a value is crossed out, and one with diverged runs has a star.
   */
  public static Figure heatMap(Table table, String x, String y, String value) {
    return new Figure("", new HeatMap(table, x, y, value));
  }

  /**
   * Returns the raw measurements over time: the gyro and each direction, or for an IMU the gyro,
   * the accelerometer and the magnetometer. A sensor's line breaks where it dropped out.
   */
  public static Figure sensors(Recording recording) {
    return new Figure(RecordingPlots.sensors(Require.present("recording", recording)));
  }

  /**
   * Returns roll, pitch and yaw over time, for the estimates and for the recording's truth if it
   * has one, in the world frame of the first estimate. Roll and yaw wrap at ±180°. Near gimbal lock
   * they mean little, so those times are shaded; the error angle is the fair measure there.
   */
  public static Figure trajectories(Recording recording, Estimate... estimates) {
    return trajectories(recording, list(estimates));
  }

  /** As {@link #trajectories(Recording, Estimate...)}, for a list such as a study's replay. */
  public static Figure trajectories(Recording recording, List<Estimate> estimates) {
    return new Figure(
        RecordingPlots.trajectories(
            Require.present("recording", recording), Require.present("estimates", estimates)));
  }

  /** Returns roll, pitch and yaw over time for estimates alone, with no truth. */
  public static Figure trajectories(Estimate... estimates) {
    return new Figure(RecordingPlots.trajectories(null, list(estimates)));
  }

  /**
   * Returns the three eigenvalues of the gain P over time. Estimates without a gain, such as
   * TRIAD's, are named in the title.
   */
  public static Figure gains(Estimate... estimates) {
    return gains(list(estimates));
  }

  /** As {@link #gains(Estimate...)}, for a list such as a study's replay. */
  public static Figure gains(List<Estimate> estimates) {
    return new Figure(RecordingPlots.gains(Require.present("estimates", estimates)));
  }

  /**
   * Returns something that filters report, such as "bias", over time. There is a panel for the
   * column of that name in the estimates' tables, or for each of {@code bias_x}, {@code bias_y} and
   * so on. Estimates without it are named in the title.
   */
  public static Figure reported(String name, Estimate... estimates) {
    return reported(name, list(estimates));
  }

  /** As {@link #reported(String, Estimate...)}, for a list such as a study's replay. */
  public static Figure reported(String name, List<Estimate> estimates) {
    return new Figure(
        RecordingPlots.reported(Require.name(name), Require.present("estimates", estimates)));
  }

  /**
   * Returns each estimate's error angle against the recording's truth, over time. For an IMU's
   * recording, its heading and inclination parts follow, as {@link Accuracy} defines them.
   */
  public static Figure error(Recording recording, Estimate... estimates) {
    return error(recording, list(estimates));
  }

  /** As {@link #error(Recording, Estimate...)}, for a list such as a study's replay. */
  public static Figure error(Recording recording, List<Estimate> estimates) {
    return new Figure(StudyPlots.error(recording, Require.present("estimates", estimates)));
  }

  /**
   * Returns each filter's RMS error over time. The legend counts diverged runs, which the curves
   * leave out. {@link Figure#withLogY} shows the steady state better.
   */
  public static Figure rmsError(Study study) {
    return new Figure(StudyPlots.rmsError(Require.present("study", study)));
  }

  /**
   * Returns {@link Study#nees} over time on a log axis, with the band that a consistent filter
   * keeps to.
   */
  public static Figure nees(Study study) {
    return new Figure(StudyPlots.nees(Require.present("study", study)));
  }

  /**
   * Returns the Allan deviation of the gyro's three axes on log axes, with a straight line for each
   * noise term that the log shows.
   */
  public static Figure allan(AllanDeviation noise) {
    return allan(noise, "gyro");
  }

  /** As {@link #allan(AllanDeviation)}, for a sensor of its table, such as "accelerometer". */
  public static Figure allan(AllanDeviation noise, String sensor) {
    return new Figure(AllanPlot.of(noise, sensor)).withLogX().withLogY();
  }

  /** Returns the figure of {@link #nees(Study)} for a table such as {@link Study#neesWithBias}. */
  public static Figure nees(Table table) {
    return new Figure(StudyPlots.nees(table));
  }

  /** Returns each audit's energy gain over time against its γ, and its error angle beneath. */
  public static Figure audit(Audit... audits) {
    return new Figure(AuditPlot.of(Arrays.asList(Require.present("audits", audits))));
  }

  /** Returns {@link SteadyState#tradeOff}: the RMS error that each worst-case gain costs. */
  public static Figure tradeOff(Scenario scenario) {
    Table table = SteadyState.tradeOff(scenario);
    return stack(
            lines(table, "worst_case_gain", "steady_rms_deg"),
            lines(table, "worst_case_gain", "excess_percent").withYLabel("Above the best (%)"))
        .withVerticalLine(scenario.gammaFloor(), "γ*")
        .withVerticalLine(scenario.chordalGammaFloor(), "√2 γ*")
        .withXLabel("Worst-case gain at small errors")
        .withTitle("The price of a smaller worst case: lower is better");
  }

  /**
   * Returns attitudes side by side in 3-D. Each is a paper dart with its nose along the body's x
   * axis, its left wing along y and its fin along z, over the world's axes X, Y and Z.
   *
   * @param attitudes [3,3] or [n,3,3] with n up to 24, body to world
   * @param captions one for each attitude, or none
   */
  public static Figure frames(INDArray attitudes, String... captions) {
    return new Figure("", Frames.of(attitudes, null, null, captions));
  }

  /**
   * Returns what {@link #frames(INDArray, String...)} does, with a cloud of rotations. Each is
   * three dots on the unit sphere, at the tips of its x (red), y (green) and z (blue) axes.
   *
   * @param attitudes [3,3] or [n,3,3]
   * @param samples [m,3,3], or [n,m,3,3] for a cloud in each picture; the first 3000 are drawn
   * @param captions one for each picture, or none
   */
  public static Figure frames(INDArray attitudes, INDArray samples, String... captions) {
    return new Figure(
        "", Frames.of(attitudes, null, Require.present("samples", samples), captions));
  }

  /**
   * Returns the 2σ ellipsoid of each attitude's error in 3-D. The error is the rotation vector ξ in
   * R = R̂ exp(ξ×), so an ellipsoid that is long in some direction shows doubt of the turn about
   * it. It holds 74% of Gaussian errors. All have one scale, which {@code withXRange(-30, 30)}
   * fixes at 30°.
   *
   * @param attitudes [3,3] or [n,3,3] with n up to 24
   * @param covariances of ξ in rad², [3,3] or [n,3,3]; of larger ones, the first 3×3 block is used
   * @param captions one for each picture, or none
   */
  public static Figure ellipsoids(INDArray attitudes, INDArray covariances, String... captions) {
    return new Figure(
        "", Frames.of(attitudes, Require.present("covariances", covariances), null, captions));
  }

  /**
   * Returns what {@link #ellipsoids(INDArray, INDArray, String...)} does, with a dot at the error ξ
   * of each sampled rotation R.
   *
   * @param attitudes [3,3] or [n,3,3]
   * @param covariances of ξ in rad², [3,3] or [n,3,3]
   * @param samples [m,3,3], or [n,m,3,3] for a cloud in each picture; the first 3000 are drawn
   * @param captions one for each picture, or none
   */
  public static Figure ellipsoids(
      INDArray attitudes, INDArray covariances, INDArray samples, String... captions) {
    Require.present("covariances", covariances);
    Require.present("samples", samples);
    return new Figure("", Frames.of(attitudes, covariances, samples, captions));
  }

  /**
   * Returns a 3-D player of up to eight estimates, each under the outline of the recording's truth
   * if it has one. It needs no network. Where scripts do not run, and in a picture file, it is a
   * strip of snapshots.
   *
   * <p>It holds 30 frames a second, and fewer for a recording of minutes. {@link Figure#withXRange}
   * picks a stretch of time, in seconds, to see in full.
   */
  public static Figure replay(Recording recording, Estimate... estimates) {
    return replay(recording, list(estimates));
  }

  /** As {@link #replay(Recording, Estimate...)}, for a list such as a study's replay. */
  public static Figure replay(Recording recording, List<Estimate> estimates) {
    Require.present("recording", recording);
    return new Figure("Replay", Replay.of(recording, Require.present("estimates", estimates)));
  }

  /** Returns a 3-D player of estimates alone, with no truth. */
  public static Figure replay(Estimate... estimates) {
    return new Figure("Replay", Replay.of((Recording) null, list(estimates)));
  }

  /** Returns a 3-D player of closed loops, with their target as the outline. */
  public static Figure replay(Flight... flights) {
    return new Figure("Replay", FlightPlots.replay(flights));
  }

  /** Returns each flight's pointing error and effort over time, and its margin if it has one. */
  public static Figure flights(Flight... flights) {
    return new Figure(FlightPlots.overTime(flights));
  }

  private static List<Estimate> list(Estimate... estimates) {
    return Arrays.asList(Require.present("estimates", estimates));
  }
}
