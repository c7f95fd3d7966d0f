package so3lab.data;

import java.util.Arrays;
import java.util.stream.Stream;
import so3lab.geometry.Matrix;
import so3lab.internal.Require;
import so3lab.internal.stream.ImuSamples;
import so3lab.internal.stream.References;
import so3lab.internal.stream.Samples;
import so3lab.internal.stream.Track;
import so3lab.internal.stream.Truth;

/**
 * Not API. What the library's other packages need of this one's types, and their users do not.
 *
 * @hidden
 */
public final class DataBridge {
  private DataBridge() {}

  public static Estimate estimate(Track track) {
    return Estimate.wrap(track);
  }

  public static Recording recording(Samples samples, Truth truth) {
    return Recording.wrap(samples, truth);
  }

  public static ImuRecording recording(ImuSamples samples, Truth truth) {
    return new ImuRecording(samples, truth);
  }

  /**
   * Returns checked references, from vectors or from matrices with them as rows. The API takes them
   * so, because a plain overload would make a call on an exercise's untyped input ambiguous.
   */
  public static double[] references(Matrix first, Matrix... more) {
    return References.of(
        Stream.concat(Stream.of(first), Stream.of(Require.present("more", more)))
            .map(m -> Require.present("references", m).columnCount() == 1 ? m.transpose() : m)
            .map(m -> References.rows("references", m.toArray(), m.columnCount(), m.rowCount()))
            .flatMapToDouble(Arrays::stream)
            .toArray());
  }

  public static Track track(Estimate estimate) {
    return estimate.track();
  }

  public static Samples samples(Recording recording) {
    return recording.samples();
  }

  public static ImuSamples imuSamples(ImuRecording recording) {
    return recording.imuSamples();
  }

  public static double[] rawTime(Recording recording) {
    return recording.rawTime();
  }

  public static Truth rawTruth(Recording recording) {
    return recording.rawTruth();
  }
}
