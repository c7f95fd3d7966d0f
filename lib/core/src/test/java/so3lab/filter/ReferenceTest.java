package so3lab.filter;

import static org.nd4j.linalg.indexing.NDArrayIndex.all;
import static org.nd4j.linalg.indexing.NDArrayIndex.interval;
import static so3lab.Near.assertClose;
import static so3lab.geometry.Batch.matrix;

import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import so3lab.data.Estimate;
import so3lab.data.Recording;
import tech.tablesaw.api.ColumnType;
import tech.tablesaw.api.Table;
import tech.tablesaw.io.csv.CsvReadOptions;

/** The Euler scheme against an independent implementation. */
class ReferenceTest {
  static Stream<Arguments> cases() {
    return Stream.of(Form.values())
        .flatMap(
            form ->
                Stream.of(
                    Arguments.of("mekf", Filters.mekf().withForm(form)),
                    Arguments.of("hinf", Filters.hInfinity(0.9).withForm(form)),
                    Arguments.of("game", Filters.game().withForm(form)),
                    Arguments.of("game_as_printed", Filters.gameAsPrinted().withForm(form))));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void matches(String file, DirectionFilter filter) {
    INDArray input = read("input");
    Recording recording =
        Recording.of(
            input.getColumn(0),
            input.get(all(), interval(1, 4)),
            input.get(all(), interval(4, 13)).dup().reshape(-1, 3, 3),
            matrix(0, 0, 1, 0.6, 0, -0.8, 0, 1, 0));
    Estimate estimate =
        filter.withNoise(0.4, 0.3, 0.5, 0.8).withScheme(Scheme.EULER).run(recording);
    INDArray expected = read(file);
    assertClose(estimate.attitudes().reshape(-1, 9), expected.get(all(), interval(1, 10)), 1e-10);
    assertClose(estimate.gains().reshape(-1, 9), expected.get(all(), interval(10, 19)), 1e-10);
  }

  static INDArray read(String name) {
    var options =
        CsvReadOptions.builder(
            ReferenceTest.class.getResourceAsStream("/reference/" + name + ".csv"));
    return Nd4j.createFromArray(
        Table.read().csv(options.columnTypes(unused -> ColumnType.DOUBLE)).as().doubleMatrix());
  }
}
