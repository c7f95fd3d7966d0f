package so3lab.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.nd4j.linalg.factory.Nd4j;
import tech.tablesaw.api.Table;

class TablesTest {
  @Test
  void columnsComeFromArraysListsAndOtherColumnsAndAreCopied() {
    double[] gammas = {0.5, Double.NaN};
    Table other = Tables.of("n", new int[] {1, 2});
    Table table =
        Tables.of(
            "gamma",
            gammas,
            "filter",
            List.of("a", "b"),
            "v",
            Nd4j.createFromArray(3f, 4f),
            "runs",
            other.column("n"),
            "mixed",
            List.of(1, 2.5),
            "ok",
            new boolean[] {true, false});
    gammas[0] = 9;
    assertThat(table.doubleColumn("gamma").asDoubleArray()).containsExactly(0.5, Double.NaN);
    assertThat(table.stringColumn("filter").asList()).containsExactly("a", "b");
    assertThat(table.doubleColumn("v").asDoubleArray()).containsExactly(3, 4);
    assertThat(table.intColumn("runs").asList()).containsExactly(1, 2);
    assertThat(table.doubleColumn("mixed").asDoubleArray()).containsExactly(1, 2.5);
    assertThat(table.booleanColumn("ok").asList()).containsExactly(true, false);
    assertThat(other.columnNames()).containsExactly("n");
  }

  @Test
  void aColumnTakesTheTypeOfItsRowsAndLosesNoFraction() {
    Table table = Tables.withHeader("filter", "gamma", "runs", "note");
    Tables.addRow(table, "MEKF", 1, 50, null);
    Tables.addRow(table, "H∞", 0.9, null, "late");
    Tables.addRow(table, null, 2, 7, null);
    assertThat(table.doubleColumn("gamma").asDoubleArray()).containsExactly(1, 0.9, 2);
    assertThat(table.intColumn("runs").asList()).containsExactly(50, null, 7);
    assertThat(table.stringColumn("note").asList()).containsExactly("", "late", "");
  }

  @Test
  void aRefusedRowLeavesTheTableAsItWas() {
    Table table = Tables.addRow(Tables.withHeader("n", "error"), 1, 4.8);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Tables.addRow(table, 1.5, "MEKF"))
        .withMessageContainingAll("\"error\"", "MEKF");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Tables.addRow(table, 1))
        .withMessageContaining("[n, error]");
    assertThat(table.intColumn("n").asList()).containsExactly(1);
    assertThat(table.doubleColumn("error").size()).isEqualTo(1);
  }

  @Test
  void refusalsNameTheCure() {
    double[] two = {1, 2};
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Tables.of("x", two, two))
        .withMessageContaining("Column 2 needs a name");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Tables.of("x", two, "y", new double[3]))
        .withMessageContaining("length of y = 3");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Tables.withHeader("p", "P"))
        .withMessageContaining("rename");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Tables.of("x", 1.0))
        .withMessageContaining("double[]");
  }

  @Test
  void arcsecondsScaleAndRenameOnlyTheDegrees() {
    Table table =
        Tables.withHeader(
                "a_rms_deg", "a_ci_deg", "w_dps", "gain_per_deg", "heat_deg_c", "word_deg")
            .setName("Mine");
    Tables.addRow(Tables.addRow(table, 2, 0.5, 1, 1, 20, "one"), null, null, 2, 2, 21, "two");
    Table seconds = Tables.inArcseconds(table);
    assertThat(seconds.name()).isEqualTo("Mine");
    assertThat(seconds.columnNames())
        .containsExactly(
            "a_rms_arcsec", "a_ci_arcsec", "w_arcsec_s", "gain_per_deg", "heat_deg_c", "word_deg");
    assertThat(seconds.numericColumns())
        .extracting(column -> column.getDouble(0))
        .containsExactly(7200.0, 1800.0, 3600.0, 1.0, 20.0);
    assertThat(seconds.column(0).isMissing(1)).isTrue();
    assertThat(table.intColumn("a_rms_deg").get(0)).isEqualTo(2);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Tables.inArcseconds(Tables.withHeader("a_deg", "a_arcsec")))
        .withMessageContaining("rename one");
  }

  @Test
  void latexJoinsIntervalsAndRoundsEachColumnToSuitIt() {
    Table table =
        Tables.withHeader("filter", "gamma", "steady_rms_deg", "steady_ci_deg", "gain", "runs");
    Tables.addRow(table, "H∞", 0.9, 4.8412, 0.0312, Math.PI, 1000);
    Tables.addRow(table, "MEKF", Double.POSITIVE_INFINITY, 14.806, null, -1.234e-9, null);
    assertThat(Tables.toLatex(table))
        .isEqualTo(
            """
    \\begin{tabular}{lrrrr}
    \\toprule
    Filter & $\\gamma$ & Steady RMS error ($^\\circ$) & Gain & Runs \\\\
    \\midrule
    H$_\\infty$ & $0.9$ & $4.84 \\pm 0.03$ & $3.142$ & $1000$ \\\\
    MEKF & $\\infty$ & $14.81$ & $-1.23 \\times 10^{-9}$ & -- \\\\
    \\bottomrule
    \\end{tabular}
    """);
    assertThat(Tables.toLatex(table, 1)).contains("$4.8 \\pm 0.0$ & $3.1$ & $1000$", "$0.0$ & --");
  }

  @Test
  void latexKeepsUsersTextAsTextInAscii() {
    String tex =
        Tables.toLatex(Tables.of("5% & #1", List.of("[a_b] $\\input{x}", "γ = 0.9, P₀, R̂, é\n中")));
    assertThat(tex)
        .contains(
            "5\\% \\& \\#1",
            "{[}a\\_b{]} \\$\\textbackslash{}input\\{x\\}",
            "$\\gamma$ = 0.9, P\\textsubscript{0}, \\^{R}, \\'{e} {[}U+4E2D]");
    var all = IntStream.range(0, 0x2800).mapToObj(Character::toString).toList();
    assertThat(Tables.toLatex(Tables.of("letter", all))).matches("[ -~\n]*");
  }
}
