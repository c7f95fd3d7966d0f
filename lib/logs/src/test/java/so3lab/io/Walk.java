package so3lab.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import so3lab.data.DataBridge;
import so3lab.internal.Gaussian;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.ImuSamples;
import so3lab.io.common.AxisMap;

/** A known motion at 100 Hz with noisy sensors, to be written in any form and read back. */
final class Walk {
  static final double DEG = 180 / Math.PI;
  static final double IN_G = 1 / ImuSamples.GRAVITY;
  static final String PLAIN = "t,gx,gy,gz,ax,ay,az,mx,my,mz";

  final int n;
  final double[] gyro;
  final double[] force;
  final double[] field;
  final double[] truth;

  Walk(int n, DoubleFunction<Vec3> rate) {
    this.n = n;
    gyro = new double[3 * n];
    force = new double[3 * n];
    field = new double[3 * n];
    truth = new double[4 * n];
    Gaussian noise = new Gaussian(new SplittableRandom(n));
    Quat q = new Quat().setEuler(0.4, 0, 0);
    for (int j = 0; j < n; j++) {
      Vec3 w = rate.apply(j / 100.0);
      q.setProduct(q, new Quat().setExp(0.01, w)).store(truth, j);
      Mat3 r = new Mat3().set(q);
      noise.addTo(w, 0.002).store(gyro, j);
      noise
          .addTo(new Vec3().setTransposedProduct(r, new Vec3().set(0, 0, ImuSamples.GRAVITY)), 0.02)
          .store(force, j);
      noise
          .addTo(new Vec3().setTransposedProduct(r, new Vec3().set(0, 20, -44)), 0.2)
          .store(field, j);
    }
  }

  static Walk tumbling(int n) {
    return new Walk(
        n, t -> new Vec3().set(0.9 * Math.cos(1.3 * t), 0.7 * Math.sin(2.1 * t + 1), 0.5));
  }

  /** Turns to and fro about the vertical only. */
  static Walk level(int n) {
    return new Walk(n, t -> new Vec3().set(0, 0, 0.2 + 0.4 * Math.sin(t)));
  }

  static Walk still(int n) {
    return new Walk(n, t -> new Vec3());
  }

  String g(int j, double scale) {
    return cells(gyro, 3, j, scale);
  }

  String a(int j, double scale) {
    return cells(force, 3, j, scale);
  }

  String m(int j, double scale) {
    return cells(field, 3, j, scale);
  }

  /** Returns the field as a magnetometer with other axes reads it. */
  String m(int j, String axes) {
    return turned(field, j, axes);
  }

  static String turned(double[] vectors, int j, String axes) {
    Vec3 v = AxisMap.parse(axes).map(vectors, j, new Vec3());
    return v.x + "," + v.y + "," + v.z;
  }

  String q(int j) {
    return cells(truth, 4, j, 1);
  }

  /** Returns the three sensors in SI units and µT. */
  String all(int j) {
    return g(j, 1) + "," + a(j, 1) + "," + m(j, 1);
  }

  static String t(int j) {
    return String.valueOf(j / 100.0);
  }

  static String reversed(String cells) {
    List<String> list = new ArrayList<>(List.of(cells.split(",", -1)));
    Collections.reverse(list);
    return String.join(",", list);
  }

  static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }

  private static String cells(double[] values, int width, int j, double scale) {
    return Arrays.stream(values, width * j, width * (j + 1))
        .mapToObj(v -> String.valueOf(v * scale))
        .collect(Collectors.joining(","));
  }

  /** Returns a file's text. A row that is null is left out. */
  String text(String header, IntFunction<String> row) {
    return IntStream.range(0, n)
        .mapToObj(row)
        .filter(line -> line != null)
        .collect(Collectors.joining("\n", header.isEmpty() ? "" : header + "\n", "\n"));
  }

  String plain() {
    return text(PLAIN, j -> t(j) + "," + all(j));
  }

  static Path write(Path folder, String name, String text) {
    try {
      Files.createDirectories(folder.resolve(name).getParent());
      return Files.writeString(folder.resolve(name), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Path zip(Path file, Map<String, String> entries) throws IOException {
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      for (String name : entries.keySet().stream().sorted().toList()) {
        ZipEntry entry = new ZipEntry(name);
        entry.setTime(1_700_000_000_000L);
        zip.putNextEntry(entry);
        zip.write(entries.get(name).getBytes(UTF_8));
      }
    }
    return file;
  }

  /** Asserts that the log holds this motion: every row, at its time, in SI units. */
  void assertIs(ImuLog log) {
    assertIs(log, 1e-6);
  }

  void assertIs(ImuLog log, double seconds) {
    ImuSamples read = DataBridge.imuSamples(log);
    assertThat(read.time())
        .containsExactly(
            IntStream.range(0, n).mapToDouble(j -> j / 100.0).toArray(), within(seconds));
    assertThat(read.gyro()).containsExactly(gyro, within(1e-9));
    assertThat(read.accelerometer()).containsExactly(force, within(1e-9));
    if (read.magnetometer() != null) {
      assertThat(read.magnetometer()).containsExactly(field, within(1e-9));
    }
  }

  static String item(ImuLog log, String item) {
    return log.summary()
        .getString(log.summary().stringColumn("item").asList().indexOf(item), "value");
  }
}
