package so3lab.study.audit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import so3lab.data.DataBridge;
import so3lab.data.Recording;
import so3lab.filter.DirectionFilter;
import so3lab.filter.DivergenceException;
import so3lab.filter.Filter;
import so3lab.filter.FilterBridge;
import so3lab.filter.chordal.ChordalKernel;
import so3lab.filter.core.BiasPrior;
import so3lab.filter.core.Estimator;
import so3lab.internal.Text;
import so3lab.internal.stream.Track;

/**
 * Runs a filter against an opponent, and sees to it that the books can be believed.
 *
 * <p>A sum over rows is a poor integral where the error changes much within a step. A filter with a
 * gain P steps a differential equation, so such steps are cut shorter until the books settle. Any
 * other filter may depend on its step, and the referee can only say that the sum is in doubt. The
 * chordal filter's guarantee is itself a sum over rows, so its chordal books stand as they are.
 */
public final class Referee {
  /** A gain that shorter steps move by less than this share is left as it is. */
  private static final double SETTLED = 0.02;

  /** How far the sums over the steps' starts and ends may differ. The integral lies between. */
  private static final double AGREED = 0.1;

  private static final int MOST_CUTS = 16;

  /** A chordal filter that knows nothing reports a gain above this. */
  private static final double NO_PRIOR = 9e5;

  /** The books that count, whether they can be believed, and what a reader must know of them. */
  public record Verdict(Ledger ledger, boolean trusted, List<String> notes) {}

  private final Filter filter;
  private final Function<Recording, Track> runner;
  private final double gamma;
  private final boolean chordal;

  /**
   * Makes a referee for the bound γ, on the chordal penalty or the paper's.
   *
   * @param runner runs the filter, if it is no {@link DirectionFilter}, and checks its rows
   */
  public Referee(Filter filter, Function<Recording, Track> runner, double gamma, boolean chordal) {
    this.filter = filter;
    this.runner = runner;
    this.gamma = gamma;
    this.chordal = chordal;
  }

  public Verdict judge(Opponent opponent) {
    Ledger ledger = book(opponent, opponent.course.time);
    if (ledger.divergence != null) {
      return new Verdict(ledger, true, List.of(ledger.divergence + " The audit ends there."));
    }
    if (Double.isNaN(ledger.peakGain())) {
      return doubted(ledger, "the estimate is not finite in every row");
    }
    if (chordal
        && filter instanceof DirectionFilter stepped
        && FilterBridge.estimator(stepped).options().contains(Estimator.Option.CHORDAL_BOUND)) {
      return new Verdict(ledger, true, notesOnRows(ledger));
    }
    if (ledger.track.gains() != null) {
      return refine(opponent, ledger);
    }
    if (differ(ledger.peakGain(), ledger.peakGainIfHeld(), AGREED)) {
      return doubted(
          ledger,
          "the error changes much within a step. The peak gain is "
              + Text.number(ledger.peakGain(), 3)
              + " by the errors at the steps' ends, and "
              + Text.number(ledger.peakGainIfHeld(), 3)
              + " by those at their starts. Let the filter correct less in one step, as a smaller first covariance makes it");
    }
    return new Verdict(ledger, true, List.of());
  }

  /** Returns the books of a run at these times: those of the account that ends worst. */
  Ledger book(Opponent opponent, double[] times) {
    AuditRun run = opponent.play(times);
    Track track = null;
    String divergence = null;
    try {
      track =
          filter instanceof DirectionFilter stepped
              ? DataBridge.track(FilterBridge.runUntilDiverged(stepped, run.samples()))
              : runner.apply(run.recording());
      if (track.time().length < times.length) {
        divergence = whyItEnded(track);
      }
    } catch (DivergenceException thrown) {
      divergence = thrown.getMessage();
    }
    BiasPrior prior =
        filter instanceof DirectionFilter stepped ? FilterBridge.biasPrior(stepped) : null;
    List<Ledger> ledgers = new ArrayList<>();
    for (AuditRun account : opponent.accounts(run)) {
      ledgers.add(
          new Ledger(
              account,
              account.energies(prior, opponent.course.time[1]),
              track,
              divergence,
              chordal));
    }
    return ledgers.stream().max(Comparator.comparingDouble(Ledger::finalGain)).orElseThrow();
  }

  private String whyItEnded(Track track) {
    return track.notes().stream()
        .filter(note -> note.contains(" diverged at "))
        .map(note -> note.replace(" The estimate ends there.", ""))
        .findFirst()
        .orElse(filter.name() + " diverged: its estimate ends before the recording does.");
  }

  private Verdict refine(Opponent opponent, Ledger coarse) {
    Ledger fine = coarse;
    double[] times = fine.finerTimes();
    int mostRows = 8 * coarse.rows() + 20_000;
    for (int cut = 0; cut < MOST_CUTS && fine.rows() < times.length; cut++) {
      if (times.length > mostRows) {
        break;
      }
      fine = book(opponent, times);
      if (fine.divergence != null) {
        return doubted(coarse, "the filter diverges if its steps are cut shorter");
      }
      times = fine.finerTimes();
    }
    boolean settled = fine.rows() == times.length;
    // Cuts that ran out can agree with the coarse books by missing the same thing.
    boolean blind =
        !settled && fine.peakGainIfHeld() > (1 + AGREED) * fine.peakGain() + gamma / 100;
    if (!blind && !differ(coarse.peakGain(), fine.peakGain(), SETTLED)) {
      return new Verdict(coarse, true, List.of());
    }
    String change =
        "the error changes much within a step. The peak gain is "
            + Text.number(coarse.peakGain(), 3)
            + " over the scenario's own rows, and "
            + Text.number(fine.peakGain(), 3)
            + " with steps cut shorter where it does";
    if (!settled) {
      return doubted(coarse, change + ", which had not settled. Shorten the scenario's step");
    }
    return new Verdict(
        fine, true, List.of("These books have " + fine.rows() + " rows: " + change + "."));
  }

  /** Returns whether two gains are this share apart, or give different verdicts. */
  private boolean differ(double a, double b, double share) {
    return Math.abs(a - b) > share * Math.max(a, b) || (a <= gamma) != (b <= gamma);
  }

  private static Verdict doubted(Ledger ledger, String why) {
    return new Verdict(ledger, false, List.of("This audit cannot be trusted: " + why + "."));
  }

  /** Returns what to know of the chordal filter's books, which are sums over rows. */
  private List<String> notesOnRows(Ledger ledger) {
    List<String> notes = new ArrayList<>();
    double constant = ChordalKernel.ADDITIVE_STEPS * ledger.run.time[1];
    double excess = ledger.excess(gamma);
    if (ledger.peakGain() > gamma && excess <= constant) {
      notes.add(
          "The error's energy is never more than "
              + Text.number(excess, 2)
              + " above the bound. That is within the constant 13 dt/3 = "
              + Text.number(constant, 2)
              + " which the chordal filter's guarantee adds for a γ below 2 γ*.");
    }
    // With no prior, the first error is gone after one step of any length.
    boolean prior = ledger.track.gains()[0] < NO_PRIOR;
    if (prior && ledger.peakGainIfHeld() * (1 - AGREED) > ledger.peakGain()) {
      notes.add(
          "These are sums over the rows, as the chordal filter's guarantee is. The error changes"
              + " much within a step, so a shorter step would give other figures.");
    }
    return List.copyOf(notes);
  }
}
