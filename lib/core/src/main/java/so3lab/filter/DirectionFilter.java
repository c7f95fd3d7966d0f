package so3lab.filter;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.data.DataBridge;
import so3lab.data.Estimate;
import so3lab.data.Recording;
import so3lab.filter.classic.WahbaStart;
import so3lab.filter.core.BiasPrior;
import so3lab.filter.core.Estimator;
import so3lab.filter.core.Estimator.Option;
import so3lab.filter.core.Gate;
import so3lab.filter.core.Setup;
import so3lab.filter.core.Smoother;
import so3lab.geometry.Matrix;
import so3lab.internal.Flat;
import so3lab.internal.Require;
import so3lab.internal.Text;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Sym3;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.Model;
import so3lab.internal.stream.Noise;
import so3lab.internal.stream.References;
import so3lab.internal.stream.Samples;
import so3lab.internal.stream.Stepper;
import so3lab.internal.stream.Track;

/**
 * A filter for the paper's model (3), dR/dt = R (ω + g δ)× and yᵢ = Rᵀrᵢ + kᵢ εᵢ, with its
 * settings. It is an immutable value, made by {@link Filters}: each {@code with} method returns a
 * copy.
 */
public final class DirectionFilter implements Filter {
  private final Estimator estimator;
  private final Settings settings;

  /** Written only while a copy is being made. Null stands for the default. */
  private static final class Settings {
    String name;
    Noise noise;
    Quat start;
    Sym3 initialGain;
    Scheme scheme = Scheme.SPLIT;
    Form form = Form.KERNEL;
    boolean escapeAllowed;
    boolean wahbaStart;
    BiasPrior prior = BiasPrior.DEFAULT;
    double gate = Double.POSITIVE_INFINITY;
    int patience;
  }

  DirectionFilter(String name, Estimator estimator) {
    this(estimator, new Settings());
    settings.name = Require.name(name);
  }

  private DirectionFilter(Estimator estimator, Settings settings) {
    this.estimator = estimator;
    this.settings = settings;
  }

  private DirectionFilter with(Consumer<Settings> change) {
    Settings copy = new Settings();
    copy.name = settings.name;
    copy.noise = settings.noise;
    copy.start = settings.start;
    copy.initialGain = settings.initialGain;
    copy.scheme = settings.scheme;
    copy.form = settings.form;
    copy.escapeAllowed = settings.escapeAllowed;
    copy.wahbaStart = settings.wahbaStart;
    copy.prior = settings.prior;
    copy.gate = settings.gate;
    copy.patience = settings.patience;
    change.accept(copy);
    return new DirectionFilter(estimator, copy);
  }

  @Override
  public String name() {
    return settings.name;
  }

  /** Returns a copy with this name in tables and legends. */
  public DirectionFilter withName(String name) {
    return with(copy -> copy.name = Require.name(name));
  }

  /**
   * Returns a copy tuned to these disturbances, not to the recording's own.
   *
   * @param g the gyro's, rad/s; a larger g trusts the directions more
   * @param k the directions', in their own unit: one for all, or one for each
   */
  public DirectionFilter withNoise(double g, double... k) {
    return with(copy -> copy.noise = Noise.of(g, k));
  }

  /** Returns a copy that starts from P₀ = p0 I. The default is the paper's 0.5. */
  public DirectionFilter withInitialGain(double p0) {
    Require.positive("p0", p0, "the paper starts from 0.5");
    return withGain(new Sym3().setDiagonal(p0));
  }

  /** Returns a copy that starts from P₀, [3,3], symmetric and positive definite. */
  public DirectionFilter withInitialGain(INDArray p0) {
    double[] values = Flat.finite("p0", p0, "[3,3]");
    Mat3 given = new Mat3().load(values, 0);
    Sym3 gain = new Sym3().set(given);
    if (given.vee(new Vec3()).norm() > 1e-6 * gain.trace() || !gain.isPositiveDefinite()) {
      throw new IllegalArgumentException(
          "p0 = "
              + Text.numbers(values)
              + " is not symmetric and positive definite: give a matrix"
              + " that is, or one positive number.");
    }
    return withGain(gain);
  }

  private DirectionFilter withGain(Sym3 gain) {
    require(
        Option.INITIAL_GAIN,
        "has no gain",
        estimator.options().contains(Option.BIAS_PRIOR)
            ? "withInitialGain, and use withInitialSpread"
            : "withInitialGain");
    return with(copy -> copy.initialGain = gain);
  }

  /**
   * Returns a copy that starts from R̂₀, [3,3]. The default is I, and on an IMU's log the attitude
   * of its first samples.
   */
  public DirectionFilter withInitialAttitude(INDArray r0) {
    return withStart(Flat.rotation("r0", r0));
  }

  /** As {@link #withInitialAttitude}, without ND4J. */
  public DirectionFilter withInitialAttitudeMatrix(Matrix r0) {
    return withStart(Flat.rotation("r0", Require.present("r0", r0).toArray()));
  }

  private DirectionFilter withStart(Quat start) {
    return with(
        copy -> {
          copy.start = start;
          copy.wahbaStart = false;
        });
  }

  /**
   * Returns a copy that starts from the solution of Wahba's problem at the first row that fixes an
   * attitude, as {@link Filters#wahba} finds it. If that is not row 0, the filter runs from its
   * usual start until then, and starts afresh there. One row's solution is noisy, so give it a
   * large initial gain too.
   */
  public DirectionFilter withWahbaStart() {
    return with(copy -> copy.wahbaStart = true);
  }

  /**
   * Returns a copy of a six-state filter with this doubt about its first attitude.
   *
   * @param deviation on each axis, rad; the default is 1
   */
  public DirectionFilter withInitialSpread(double deviation) {
    require(Option.BIAS_PRIOR, "is not one of the six-state filters", "withInitialSpread");
    Require.positive("deviation", deviation, "give it in radians");
    return with(
        copy -> copy.prior = new BiasPrior(deviation, copy.prior.deviation(), copy.prior.walk()));
  }

  /**
   * Returns a copy of a six-state filter with this model of the gyro's bias, whose estimate starts
   * at 0.
   *
   * @param initialDeviation of the first bias on each axis, rad/s; the default is 0.05
   * @param walk the density of its random walk, rad/s/√s; the default is 10⁻⁴
   */
  public DirectionFilter withBiasNoise(double initialDeviation, double walk) {
    require(Option.BIAS_PRIOR, "is not one of the six-state filters", "withBiasNoise");
    Require.positive("initialDeviation", initialDeviation, "give it in rad/s");
    Require.nonNegative("walk", walk, "give it in rad/s/√s");
    return with(copy -> copy.prior = new BiasPrior(copy.prior.spread(), initialDeviation, walk));
  }

  /** As {@link #withGate(double, int)}, with a patience of 100 samples. */
  public DirectionFilter withGate(double distance) {
    return withGate(distance, 100);
  }

  /**
   * Returns a copy that leaves out each direction too far from its prediction, and counts them in
   * its notes. It needs a gain or a covariance that is honest, so start it with enough doubt.
   *
   * @param distance the largest Mahalanobis distance to accept; 4 loses one good sample in 900
   * @param patience after so many misses in a row the filter is taken to be lost, and that
   *     direction is let through until it fits again
   */
  public DirectionFilter withGate(double distance, int patience) {
    Require.that(distance > 0, "distance", distance, "positive", "4 is usual");
    Require.positive("patience", patience, "give a number of samples, such as 100");
    if (estimator instanceof Smoother) {
      throw new IllegalArgumentException(
          name() + " makes no prediction to gate by: leave out withGate.");
    }
    return with(
        copy -> {
          copy.gate = distance;
          copy.patience = patience;
        });
  }

  /** Returns a copy stepped by this scheme. The default is {@link Scheme#SPLIT}. */
  public DirectionFilter withScheme(Scheme scheme) {
    if (Require.present("scheme", scheme) == Scheme.EULER) {
      require(Option.EULER, "is defined row by row, and has no Euler scheme", "withScheme");
    }
    return with(copy -> copy.scheme = scheme);
  }

  /** Returns a copy that runs in this form. The default is {@link Form#KERNEL}. */
  public DirectionFilter withForm(Form form) {
    if (Require.present("form", form) == Form.EQUATIONS) {
      require(Option.EQUATIONS, "has no Riccati equation to run in ND4J", "withForm");
    }
    return with(copy -> copy.form = form);
  }

  /**
   * Returns a copy that accepts a γ at or below the floor. If it diverges, for that or any other
   * reason, {@link #run} returns the estimate up to then, with a note, in place of an exception.
   */
  public DirectionFilter withEscapeAllowed() {
    return with(copy -> copy.escapeAllowed = true);
  }

  private void require(Option option, String lack, String method) {
    if (!estimator.options().contains(option)) {
      throw new IllegalArgumentException(name() + " " + lack + ": leave out " + method + ".");
    }
  }

  /**
   * {@inheritDoc}
   *
   * @throws DivergenceException if the filter diverges, unless {@link #withEscapeAllowed} was
   *     called
   */
  @Override
  public Estimate run(Recording recording) {
    Samples samples = DataBridge.samples(Require.present("recording", recording));
    return run(samples, settings.escapeAllowed);
  }

  private Estimate run(Samples samples, boolean escapeAllowed) {
    Model model = samples.model();
    Track track;
    if (estimator instanceof Smoother smoother) {
      Setup setup = setup(model);
      track =
          smoother.smooth(
              settings.wahbaStart ? WahbaStart.lookingAhead(setup, samples) : setup, samples);
    } else {
      track = SingleRun.of(name(), stepper(model, 1), samples, escapeAllowed);
    }
    return DataBridge.estimate(SingleRun.withHeadingNote(track, samples));
  }

  /**
   * Returns a tracker that takes one sample at a time, for references [p,3]. With no recording to
   * take them from, the noise levels must come from {@link #withNoise}.
   */
  public Tracker start(INDArray references) {
    return start(new Model(References.of(references), false, null, new Quat()));
  }

  /**
   * As {@link #start(INDArray)}, from a vector for each reference, or a matrix with them as rows.
   */
  public Tracker start(Matrix references, Matrix... more) {
    return start(new Model(DataBridge.references(references, more), false, null, new Quat()));
  }

  /**
   * Returns a tracker for p directions whose references change with time, and come with each
   * sample. The noise levels must come from {@link #withNoise}.
   */
  public Tracker start(int p) {
    Require.that(
        p >= 1 && p <= 1_000_000, "p", p, "from 1 to a million", "give the number of directions");
    return start(new Model(new double[3 * p], true, null, new Quat()));
  }

  private Tracker start(Model model) {
    return new Tracker(name(), stepper(model, 1), model);
  }

  Stepper stepper(Model model, int runs) {
    Setup setup = setup(model);
    return settings.wahbaStart
        ? new WahbaStart(this::gated, isBatched(), setup, runs)
        : gated(setup, runs);
  }

  private Stepper gated(Setup setup, int runs) {
    Stepper stepper = estimator.start(setup, runs);
    return Double.isFinite(settings.gate)
        ? new Gate(stepper, setup, settings.gate, settings.patience)
        : stepper;
  }

  private Setup setup(Model model) {
    if (model.moving() && !estimator.options().contains(Option.MOVING_REFERENCES)) {
      throw new IllegalArgumentException(
          name()
              + " is made for fixed references, and these change with time: use a filter that takes them, such as Filters.mekf().");
    }
    return new Setup(
        name(),
        model,
        noise(model),
        List.of(settings.start == null ? model.start() : settings.start),
        settings.initialGain,
        settings.prior,
        settings.scheme == Scheme.EULER,
        settings.form == Form.EQUATIONS,
        settings.escapeAllowed);
  }

  Estimator estimator() {
    return estimator;
  }

  /** Returns the filter's tuning on this data. */
  Noise noise(Model model) {
    return settings.noise == null ? model.noise() : settings.noise;
  }

  /** Returns what a six-state filter assumes of the bias, or null for any other filter. */
  BiasPrior biasPrior() {
    return estimator.options().contains(Option.BIAS_PRIOR) ? settings.prior : null;
  }

  /** Returns whether many runs should be stepped side by side. */
  boolean isBatched() {
    return estimator.isBatched(settings.form == Form.EQUATIONS);
  }

  /** Runs as {@link #run} does, but returns what there is of a run that diverges. */
  Estimate runUntilDiverged(Samples samples) {
    return run(samples, true);
  }

  /** Returns the name, with the settings that are not defaults. */
  @Override
  public String toString() {
    List<String> parts = new ArrayList<>();
    if (Double.isFinite(estimator.gamma())) {
      parts.add("γ = " + Text.number(estimator.gamma(), 4));
    }
    if (settings.noise != null) {
      parts.add(settings.noise.toString());
    }
    if (settings.initialGain != null) {
      Vec3 e = settings.initialGain.eigenvalues(new Vec3());
      parts.add("P₀ = " + Text.number(e.x, 4) + (e.x == e.z ? "" : " to " + Text.number(e.z, 4)));
    }
    if (!settings.prior.equals(BiasPrior.DEFAULT)) {
      parts.add(settings.prior.toString());
    }
    if (settings.wahbaStart) {
      parts.add("Wahba start");
    }
    if (Double.isFinite(settings.gate)) {
      parts.add("gate = " + Text.number(settings.gate, 4));
    }
    if (settings.scheme == Scheme.EULER) {
      parts.add("Euler");
    }
    if (settings.form == Form.EQUATIONS) {
      parts.add("ND4J");
    }
    return parts.isEmpty() ? name() : name() + " (" + String.join(", ", parts) + ")";
  }
}
