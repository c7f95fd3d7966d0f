package so3lab.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static so3lab.geometry.Batch.matmul;
import static so3lab.geometry.Batch.matrix;
import static so3lab.geometry.Batch.matvec;
import static so3lab.geometry.Batch.transpose;
import static so3lab.geometry.Batch.vector;

import org.junit.jupiter.api.Test;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import so3lab.geometry.SO3;
import tech.tablesaw.api.Table;

class ViewpointTest {
  private static final INDArray TIME = vector(0, 1, 2);
  private static final INDArray ATTITUDES = SO3.random(3, 1);
  private static final INDArray MOUNTING = SO3.random(2);
  private static final Estimate ESTIMATE = Estimate.of("Any", TIME, ATTITUDES);

  private static void assertSame(INDArray actual, INDArray expected) {
    assertThat(actual.sub(expected).amaxNumber().doubleValue()).isLessThan(1e-12);
  }

  @Test
  void facingMagneticNorthTheTrueBearingIsTheDeclination() {
    INDArray noseNorth = matrix(0, 1, 0, 1, 0, 0, 0, 0, -1); // Forward, right, down.
    Estimate facing = Estimate.of("Any", TIME, Nd4j.pile(noseNorth, noseNorth, noseNorth));
    Estimate bearing = facing.withDeclination(1).withDeclination(Math.toRadians(12));
    assertThat(bearing.withFrame(Frame.NED).table().doubleColumn("yaw_deg").get(0))
        .isCloseTo(12, within(1e-9));
  }

  @Test
  void aMountingGivesTheVehiclesAttitude() {
    Estimate sensor = Estimate.of("Any", TIME, matmul(ATTITUDES, MOUNTING));
    assertSame(sensor.withMounting(MOUNTING).attitudes(), ATTITUDES);
  }

  @Test
  void aRelativeEstimateStartsAtTheIdentityInEitherOrder() {
    INDArray vehicle = matmul(ATTITUDES, transpose(MOUNTING));
    assertSame(
        ESTIMATE.withFrame(Frame.NED).withMounting(MOUNTING).relativeToStart().attitudes(),
        matmul(transpose(vehicle.slice(0)), vehicle));
    assertSame(
        ESTIMATE.withDeclination(0.3).relativeTo(0.9).withMounting(MOUNTING).attitudes(),
        matmul(transpose(vehicle.slice(1)), vehicle));
  }

  @Test
  void accelerationHasNoGravityAndFollowsTheWorld() {
    INDArray force = matvec(transpose(ATTITUDES), vector(0, 2, 9.80665 + 1));
    ImuRecording log = ImuRecording.fromSensors(TIME, force.mul(0), force);
    assertSame(acceleration(ESTIMATE.withMounting(MOUNTING), log), vector(0, 2, 1));
    assertSame(acceleration(ESTIMATE.withFrame(Frame.NED), log), vector(2, 0, -1));
    assertSame(acceleration(ESTIMATE.withDeclination(Math.PI / 2), log), vector(2, 0, 1));
    assertSame(
        acceleration(ESTIMATE.relativeToStart(), log),
        matvec(transpose(ATTITUDES.slice(0)), vector(0, 2, 1)));
    ImuRecording other = ImuRecording.fromSensors(TIME.add(1), force.mul(0), force);
    assertThatThrownBy(() -> ESTIMATE.worldAcceleration(other)).hasMessageContaining("ran on");
  }

  private static INDArray acceleration(Estimate estimate, ImuRecording log) {
    Table table = estimate.worldAcceleration(log);
    return vector(
        table.doubleColumn("world_ax").get(2),
        table.doubleColumn("world_ay").get(2),
        table.doubleColumn("world_az").get(2));
  }

  @Test
  void slipsAreNamed() {
    assertThatThrownBy(() -> ESTIMATE.withDeclination(12)).hasMessageContaining("toRadians");
    assertThatThrownBy(() -> ESTIMATE.relativeTo(3)).hasMessageContaining("from 0 to 2");
    assertThatThrownBy(() -> ESTIMATE.relativeToStart().withFrame(Frame.NED))
        .hasMessageContaining("no north");
  }
}
