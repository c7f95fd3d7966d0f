package so3lab.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static so3lab.Near.assertClose;
import static so3lab.geometry.Batch.gaussian;
import static so3lab.geometry.Batch.matmul;
import static so3lab.geometry.Batch.matrix;
import static so3lab.geometry.Batch.vector;

import org.junit.jupiter.api.Test;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.geometry.SO3;

class RecordingTest {
  private final INDArray time = vector(0, 0.1, 0.3);
  private final INDArray gyro = gaussian(1, 3, 3);
  private final INDArray directions = gaussian(2, 3, 2, 3);
  private final INDArray references = matrix(1, 0, 0, 0, 1, 0);

  @Test
  void neitherInputsNorOutputsCanChangeARecording() {
    Recording recording = Recording.of(time, gyro, directions, references);
    gyro.assign(0);
    recording.gyro().assign(0);
    recording.table().doubleColumn("t").set(1, 9);
    assertClose(recording.gyro(), gaussian(1, 3, 3), 0);
    assertClose(recording.time(), time, 0);
    assertThat(recording.table().columnNames())
        .containsExactly("t", "gx", "gy", "gz", "y1x", "y1y", "y1z", "y2x", "y2y", "y2z");
  }

  @Test
  void badInputIsNamed() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Recording.of(vector(0, 2, 1), gyro, directions, references))
        .withMessageContainingAll("time runs backwards", "row 2", "sort");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Recording.of(time, gyro, gaussian(1, 3, 3, 3), references))
        .withMessageContainingAll("directions", "[3,3,3]", "[3,2,3]");
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                Recording.of(time, gyro.dup().putScalar(1, 1, Double.NaN), directions, references))
        .withMessageContainingAll("gyro", "NaN", "row 1");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Recording.of(time, gyro, directions.div(0), references))
        .withMessageContaining("Infinity");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Recording.of(time, gyro, directions, references.mul(0)))
        .withMessageContaining("references[0]");
    assertThatIllegalStateException()
        .isThrownBy(() -> Recording.of(time, gyro, directions, references).truth())
        .withMessageContaining("withTruth");
  }

  @Test
  void anEstimateKeepsItsQuaternionsSignThroughAFullTurn() {
    Estimate estimate = Estimate.of("turn", time, SO3.exp(matrix(0, 0, 0, 0, 0, 2.5, 0, 0, 5)));
    assertThat(estimate.table().columnNames())
        .containsExactly("t", "qw", "qx", "qy", "qz", "roll_deg", "pitch_deg", "yaw_deg");
    assertClose(
        estimate.quaternions().getColumn(0), vector(1, Math.cos(1.25), Math.cos(2.5)), 1e-15);
    assertThat(estimate.table().doubleColumn("yaw_deg").get(1)).isBetween(143.23, 143.25);
  }

  @Test
  void nedSwapsNorthAndEastAndPointsDown() {
    INDArray attitudes = SO3.random(3, 1);
    Estimate ned = Estimate.of("any", time, attitudes).withFrame(Frame.NED);
    assertClose(ned.attitudes(), matmul(matrix(0, 1, 0, 1, 0, 0, 0, 0, -1), attitudes), 1e-14);
    assertClose(ned.withFrame(Frame.NED).withFrame(Frame.ENU).attitudes(), attitudes, 1e-14);
  }
}
