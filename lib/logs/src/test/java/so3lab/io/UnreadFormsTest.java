package so3lab.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static so3lab.io.Walk.DEG;
import static so3lab.io.Walk.IN_G;
import static so3lab.io.Walk.format;
import static so3lab.io.Walk.t;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.util.HexFormat;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A form that is not read is named with what converts it, and what that writes is read. */
class UnreadFormsTest extends ReadingTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      a.npy     | 934e554d5059       | NumPy array  | numpy.load("a.npy")
      a.ulg     | 554c6f67011235     | PX4          | ulog2csv -o flight a.ulg
      a.BIN     | a3958080           | ArduPilot    | mavlogdump.py --format csv --types IMU a.BIN
      a.bag     | 23524f534241472056 | ROS 1 bag    | rostopic echo -b a.bag -p /imu
      a.mcap    | 894d43415030       | ROS 2 bag    | ros2 topic echo --csv
      a.db3     | 53514c69746520666f726d6174 | ROS 2 bag | ros2 bag play a.db3
      a.mtb     | faff01020304       | Xsens        | MT Manager
      a.ximu3   | c901020304         | x-IMU3       | Convert .ximu3 Files
      a.h5      | 894844460d0a       | HDF5         | h5py.File("a.h5")
      a.parquet | 50415231           | Parquet      | pandas.read_parquet("a.parquet")
      a.pkl     | 800495             | pickle       | pandas.read_pickle("a.pkl")
      a.json    | 5b7b2274223a307d5d | JSON         | pandas.json_normalize
      a.jsonl   | 7b2274223a307d0a7b | on each line | json.loads(line)
      a.7z      | 377abcaf271c       | archive      | unpack it
      """)
  void aloneOrInAFolder(String name, String start, String what, String cure) throws IOException {
    assertRefused(
        Files.write(folder.resolve(name), HexFormat.of().parseHex(start)), name, what, cure);
    assertRefused(folder, name, what, cure);
    write("log.csv", WALK.plain());
    WALK.assertIs(ImuLog.read(folder));
  }

  @Test
  void documentsThatAreZips() throws IOException {
    assertRefused(
        Walk.zip(folder.resolve("a.npz"), Map.of("gyro.npy", "")), "NumPy archive", "savemat");
    assertRefused(
        Walk.zip(folder.resolve("a.ods"), Map.of("mimetype", "")), "workbook", "save it as CSV");
    assertRefused(Walk.zip(folder.resolve("a.zip"), Map.of("flight/1.ulg", "")), "ulog2csv");
  }

  /** A variable of the opaque class: its flags, and then its name, type system and class. */
  @Test
  void matlabMobilesTimetables() throws IOException {
    ByteBuffer mat = ByteBuffer.allocate(208).order(ByteOrder.LITTLE_ENDIAN);
    mat.put(format("%-124s\0\1IM", "MATLAB 5.0 MAT-file").getBytes(ISO_8859_1))
        .putInt(14)
        .putInt(72);
    mat.putInt(6).putInt(8).putInt(17).putInt(0);
    mat.putInt(1).putInt(12).put("Acceleration\0\0\0\0".getBytes(ISO_8859_1));
    mat.putInt(0x40001).put("MCOS".getBytes(ISO_8859_1));
    mat.putInt(1).putInt(9).put("timetable".getBytes(ISO_8859_1));
    assertRefused(
        Files.write(folder.resolve("sensorlog.mat"), mat.array()),
        "MATLAB Mobile",
        "writetimetable(Acceleration, \"Acceleration.csv\")");
  }

  @Test
  void whatTheCommandsWrite() {
    WALK.assertIs(
        read(
            WALK.text(
                "# t,gx,gy,gz,ax,ay,az",
                j -> format("%.18e,%s,%s", j / 100.0, WALK.g(j, 1), WALK.a(j, 1)))));
    WALK.assertIs(
        read(
            WALK.text(
                ",t," + axes("gyro.*") + "," + axes("acc.*"),
                j -> j + "," + t(j) + "," + WALK.g(j, 1) + "," + WALK.a(j, 1))));
    WALK.assertIs(
        read(
            WALK.text(
                "timestamp,TimeUS,I," + axes("Gyr§") + "," + axes("Acc§") + ",EG,EA",
                j ->
                    format(
                        "%1$s,%2$s,0,%3$s,%4$s,0,0\n%1$s,%2$s,1,1,2,3,4,5,6,0,0",
                        1_700_000_000 + j / 100.0, 10_000 * j, WALK.g(j, 1), WALK.a(j, 1)))));
    WALK.assertIs(
        read(
            WALK.text(
                "loopIteration, time (us), "
                    + axes("gyroADC[@] (deg/s)")
                    + ","
                    + axes("accSmooth[@] (g)"),
                j -> j + ", " + 10_000 * j + ", " + WALK.g(j, DEG) + ", " + WALK.a(j, IN_G))));
  }
}
