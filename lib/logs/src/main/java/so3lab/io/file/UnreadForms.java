package so3lab.io.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.regex.Pattern;
import so3lab.io.common.Refusal;

/** Forms of file that are not read: how each is known, and what converts it to one that is. */
public final class UnreadForms {
  /**
   * One form.
   *
   * @param start what its files start with, a character for each byte; or "" if only a name tells
   * @param endings what their names end in
   * @param cure with FILE for the file's name
   */
  private record UnreadForm(String start, String endings, String what, String cure) {
    Refusal refusal(String name) {
      return new Refusal(name + " is " + what + ": " + cure.replace("FILE", name) + ".");
    }
  }

  /** Two lines for each form: "what it is ~ endings ~ start", and then its cure. */
  private static final String TABLE =
      """
      a NumPy array, which has no column names ~ npy ~ \\x93NUMPY
        write it with yours, as in `numpy.savetxt("log.csv", numpy.load("FILE"), delimiter=",", header="t,gx,gy,gz,ax,ay,az")`
      a NumPy archive ~ npz ~
        convert it with `scipy.io.savemat("log.mat", dict(numpy.load("FILE")))`
      a binary PX4 log ~ ulg ~ ULog\\x01
        run `pip install pyulog` and `ulog2csv -o flight FILE`, and read the folder flight
      a binary log, such as ArduPilot's ~ bin ~ \\xa3\\x95\\x80
        in Mission Planner use DataFlash Logs > Convert .Bin to .Log, or run `pip install pymavlink` and `mavlogdump.py --format csv --types IMU FILE > imu.csv`
      a MAVLink telemetry log, which has only a few samples a second ~ tlog ~
        download the vehicle's own log, in Mission Planner with DataFlash Logs > Download DataFlash Log Via Mavlink
      a binary Blackbox log ~ bbl|bfl ~ H Product:Blackbox
        run `blackbox_decode --unit-rotation deg/s --unit-acceleration g FILE`
      a ROS 1 bag ~ bag ~ #ROSBAG
        run `rostopic echo -b FILE -p /imu > imu.csv`, with your IMU's topic for /imu
      a ROS 2 bag ~ mcap|db3 ~ \\x89MCAP
        run `ros2 topic echo --csv /imu sensor_msgs/msg/Imu > imu.csv`, with your IMU's topic for /imu, while `ros2 bag play FILE` plays it
      an SQLite database ~ sqlite ~ SQLite format
        in Sensor Logger, export the recording as "CSV in Zip"; for a ROS 2 bag, run `ros2 topic echo --csv /imu sensor_msgs/msg/Imu > imu.csv`, with your IMU's topic for /imu, while `ros2 bag play FILE` plays it
      a binary Xsens log ~ mtb ~
        open it in MT Manager and use File > Export with the ASCII exporter, set to write acceleration, rate of turn and magnetic field
      a binary x-IMU3 log ~ ximu3 ~
        in the x-IMU3 GUI use Tools > Convert .ximu3 Files, and read the folder that it writes
      a MAT file of version 7.3 (HDF5) ~ ~ MATLAB 7\\.3
        in MATLAB run `load("FILE"); save("log.mat", "-v7")`
      an HDF5 file ~ h5|hdf5 ~ \\x89HDF
        if its arrays lie at the top, convert it with `scipy.io.savemat("log.mat", {k: v[()] for k, v in h5py.File("FILE").items()})`
      a Parquet table ~ parquet ~ PAR1
        convert it with `pandas.read_parquet("FILE").to_csv("log.csv")`
      a Python pickle ~ pkl|pickle ~ \\x80[\\x02-\\x05]
        if you trust it, convert it with `pandas.read_pickle("FILE").to_csv("log.csv")`
      JSON, with a sample on each line ~ jsonl|ndjson ~ \\{[^\\n]*\\}\\r?\\n\\{
        convert it with `pandas.json_normalize([json.loads(line) for line in open("FILE")]).to_csv("log.csv", index=False)`
      JSON ~ json ~ \\s*(\\{\\s*"|\\[\\s*[{\\[])
        in Sensor Logger, export the recording as "CSV in Zip"; convert any other list of samples with `pandas.json_normalize(json.load(open("FILE"))).to_csv("log.csv", index=False)`
      a phyphox experiment ~ phyphox ~ \\s*<phyphox
        open it in phyphox and choose Export Data, as Excel or CSV
      XML or HTML ~ ~ \\s*<(\\?xml|!(?i:doctype)|html)
        export the data as CSV, or if you saved a web page, download the raw file
      rich text ~ rtf ~ \\{\\\\rtf
        save it as plain text, in TextEdit after Format > Make Plain Text
      a Git LFS pointer, not the data ~ ~ version https://git-lfs
        run `git lfs pull`
      an archive other than a zip ~ 7z|rar|tar|tgz|tar\\.gz ~ 7z\\xbc\\xaf|Rar!|\\xfd7zXZ|BZh\\d1AY|.{257}ustar
        unpack it, and read the folder
      a spreadsheet's workbook ~ ods|numbers|xlsb|xls[xm]? ~ \\xd0\\xcf\\x11\\xe0
        open it and save it as CSV, with File > Save As or File > Export
      a zip ~ zip ~
        unpack it, and read what it holds
      """;

  private static final List<UnreadForm> FORMS =
      Pattern.compile("(.*) ~ ?(.*) ~ ?(.*)\\n +(.*)")
          .matcher(TABLE)
          .results()
          .map(m -> new UnreadForm(m.group(3), m.group(2), m.group(1), m.group(4)))
          .toList();

  private UnreadForms() {}

  /** Returns the refusal for a file whose name shows such a form, or null. */
  public static Refusal byName(String name) {
    for (UnreadForm form : FORMS) {
      if (!form.endings.isEmpty() && name.matches("(?is).*\\.(" + form.endings + ")")) {
        return form.refusal(name);
      }
    }
    return null;
  }

  /** Refuses a file that is no text table, given its first bytes. */
  public static void check(String name, byte[] head) {
    String start = new String(head, 0, Math.min(head.length, 300), ISO_8859_1);
    boolean zip = start.startsWith("PK\3\4");
    for (UnreadForm form : FORMS) {
      if (!zip && !form.start.isEmpty() && start.matches("(?s)(" + form.start + ").*")) {
        throw form.refusal(name);
      }
    }
    int controls = 0;
    for (byte c : head) {
      controls += c > 0 && c < '\t' ? 1 : 0;
    }
    if (zip || controls > 2 + head.length / 100) {
      String cure = "export it as CSV with the software that wrote it.";
      Refusal named = byName(name);
      throw named != null ? named : new Refusal(name + " is binary, not a text table: " + cure);
    }
  }
}
