package so3lab.notebook;

import static so3lab.internal.Require.present;

import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.function.Function;
import so3lab.notebook.display.Board;

/**
 * Live controls over a figure, a table, or anything else that a cell can show. Make it the cell's
 * value, or give it to {@code display}:
 *
 * <pre>{@code
 * var plan = MonteCarlo.of(Scenario.caseA()).runs(50);
 * Play.with(
 *     Control.slider("γ", 0.55, 3).startingAt(0.9),
 *     gamma -> Plots.rmsError(plan.compare(Filters.mekf(), Filters.hInfinity(gamma))))
 * }</pre>
 *
 * <p>The function runs again whenever a control moves, and what it prints or displays is shown with
 * its value. If it throws, the error takes the picture's place and the controls go on working.
 * Where nothing can be dragged, as in a saved notebook, the picture is that of the starting values.
 */
public final class Play {
  /** A function of three controls. */
  @FunctionalInterface
  public interface Function3<A, B, C> {
    /** Returns what to show. */
    Object apply(A first, B second, C third);
  }

  /** A function of four controls. */
  @FunctionalInterface
  public interface Function4<A, B, C, D> {
    /** Returns what to show. */
    Object apply(A first, B second, C third, D fourth);
  }

  private final Board board;

  private Play(Function<double[], Object> show, Control<?>... controls) {
    board =
        new Board(Arrays.stream(controls).map(c -> present("a control", c).knob()).toList(), show);
  }

  /** Returns one control over what {@code show} makes of its value. */
  public static <A> Play with(Control<A> control, Function<? super A, ?> show) {
    present("show", show);
    return new Play(at -> show.apply(control.valueAt(at[0])), control);
  }

  /** Returns two controls over what {@code show} makes of their values. */
  public static <A, B> Play with(
      Control<A> first, Control<B> second, BiFunction<? super A, ? super B, ?> show) {
    present("show", show);
    return new Play(at -> show.apply(first.valueAt(at[0]), second.valueAt(at[1])), first, second);
  }

  /** Returns three controls over what {@code show} makes of their values. */
  public static <A, B, C> Play with(
      Control<A> first,
      Control<B> second,
      Control<C> third,
      Function3<? super A, ? super B, ? super C> show) {
    present("show", show);
    return new Play(
        at -> show.apply(first.valueAt(at[0]), second.valueAt(at[1]), third.valueAt(at[2])),
        first,
        second,
        third);
  }

  /** Returns four controls over what {@code show} makes of their values. */
  public static <A, B, C, D> Play with(
      Control<A> first,
      Control<B> second,
      Control<C> third,
      Control<D> fourth,
      Function4<? super A, ? super B, ? super C, ? super D> show) {
    present("show", show);
    return new Play(
        at ->
            show.apply(
                first.valueAt(at[0]),
                second.valueAt(at[1]),
                third.valueAt(at[2]),
                fourth.valueAt(at[3])),
        first,
        second,
        third,
        fourth);
  }

  Board board() {
    return board;
  }

  @Override
  public String toString() {
    return "Play: " + board.startingValues();
  }
}
