package so3lab.notebook.display;

import java.util.Objects;
import java.util.UUID;
import java.util.function.Function;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.control.Flight;
import so3lab.data.Estimate;
import so3lab.data.Recording;
import so3lab.geometry.Matrix;
import so3lab.internal.Progress;
import so3lab.io.ImuLog;
import so3lab.plot.Figure;
import so3lab.study.AllanDeviation;
import so3lab.study.Audit;
import so3lab.study.Study;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** What so3lab asks of a kernel in order to show things. */
public interface Host extends ProgressBars.Screen {
  /**
   * Has the kernel show each value of this type as what the function makes of it: a {@link Bundle},
   * or another value that the kernel can show.
   */
  <T> void register(Class<T> type, Function<T, Object> shownAs);

  default void display(Bundle output) {
    display(UUID.randomUUID().toString(), output);
  }

  /** Returns what to show for a board. Without widgets, that is its value at the start. */
  default Object play(Board board) {
    display(Bundle.of(board.caption()));
    return Objects.requireNonNullElse(board.show().apply(board.start()), "");
  }

  /** Registers all that the library shows. */
  default void registerAll() {
    register(View.class, Bundle::of);
    register(Figure.class, Bundle::of);
    register(Board.class, this::play);
    register(Table.class, ResultViews::table);
    register(Study.class, ResultViews::study);
    register(Flight.class, ResultViews::flight);
    register(Audit.class, ResultViews::audit);
    register(AllanDeviation.class, ResultViews::allan);
    register(Estimate.class, ResultViews::estimate);
    register(Recording.class, ResultViews::recording);
    register(ImuLog.class, ResultViews::log);
    register(Column.class, column -> new View().grid(Grid.of(Table.create(column))));
    register(INDArray.class, ArrayView::of);
    register(Matrix.class, ArrayView::of);
    register(Cloneable.class, ArrayView::ofJava); // All that Java's arrays have in common.
    Progress.showWith(new ProgressBars(this, System::nanoTime)::start);
  }
}
