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
   * @param start what its files start with, a character for each byte; or null if only a name tells
   * @param endings what their names end in
   * @param cure with FILE for the file's name
   */
  private record UnreadForm(String start, String endings, String what, String cure) {
    Refusal refusal(String name) {
      return new Refusal(name + " is " + what + ": " + cure.replace("FILE", name) + ".");
    }
  }

  private static final String ROS_2 =
      "run `ros2 topic echo --csv /imu sensor_msgs/msg/Imu > imu.csv`, with your IMU's topic for /imu, while `ros2 bag play FILE` plays it";
  private static final String SPREADSHEET =
      "open it and save it as CSV, with File > Save As or File > Export";
  private static final String SENSOR_LOGGER =
      "in Sensor Logger, export the recording as \"CSV in Zip\"";

  private static final List<UnreadForm> FORMS =
      List.of(
          new UnreadForm(
              "\\x93NUMPY",
              "npy",
              "a NumPy array, which has no column names",
              "write it with yours, as in `numpy.savetxt(\"log.csv\", numpy.load(\"FILE\"), delimiter=\",\", header=\"t,gx,gy,gz,ax,ay,az\")`"),
          new UnreadForm(
              null,
              "npz",
              "a NumPy archive",
              "convert it with `scipy.io.savemat(\"log.mat\", dict(numpy.load(\"FILE\")))`"),
          new UnreadForm(
              "ULog\\x01",
              "ulg",
              "a binary PX4 log",
              "run `pip install pyulog` and `ulog2csv -o flight FILE`, and read the folder flight"),
          new UnreadForm(
              "\\xa3\\x95\\x80",
              "bin",
              "a binary log, such as ArduPilot's",
              "in Mission Planner use DataFlash Logs > Convert .Bin to .Log, or run `pip install pymavlink` and `mavlogdump.py --format csv --types IMU FILE > imu.csv`"),
          new UnreadForm(
              null,
              "tlog",
              "a MAVLink telemetry log, which has only a few samples a second",
              "download the vehicle's own log, in Mission Planner with DataFlash Logs > Download DataFlash Log Via Mavlink"),
          new UnreadForm(
              "H Product:Blackbox",
              "bbl|bfl",
              "a binary Blackbox log",
              "run `blackbox_decode --unit-rotation deg/s --unit-acceleration g FILE`"),
          new UnreadForm(
              "#ROSBAG",
              "bag",
              "a ROS 1 bag",
              "run `rostopic echo -b FILE -p /imu > imu.csv`, with your IMU's topic for /imu"),
          new UnreadForm("\\x89MCAP", "mcap|db3", "a ROS 2 bag", ROS_2),
          new UnreadForm(
              "SQLite format",
              "sqlite",
              "an SQLite database",
              SENSOR_LOGGER + "; for a ROS 2 bag, " + ROS_2),
          new UnreadForm(
              null,
              "mtb",
              "a binary Xsens log",
              "open it in MT Manager and use File > Export with the ASCII exporter, set to write acceleration, rate of turn and magnetic field"),
          new UnreadForm(
              null,
              "ximu3",
              "a binary x-IMU3 log",
              "in the x-IMU3 GUI use Tools > Convert .ximu3 Files, and read the folder that it writes"),
          new UnreadForm(
              "MATLAB 7\\.3",
              null,
              "a MAT file of version 7.3 (HDF5)",
              "in MATLAB run `load(\"FILE\"); save(\"log.mat\", \"-v7\")`"),
          new UnreadForm(
              "\\x89HDF",
              "h5|hdf5",
              "an HDF5 file",
              "if its arrays lie at the top, convert it with `scipy.io.savemat(\"log.mat\", {k: v[()] for k, v in h5py.File(\"FILE\").items()})`"),
          new UnreadForm(
              "PAR1",
              "parquet",
              "a Parquet table",
              "convert it with `pandas.read_parquet(\"FILE\").to_csv(\"log.csv\")`"),
          new UnreadForm(
              "\\x80[\\x02-\\x05]",
              "pkl|pickle",
              "a Python pickle",
              "if you trust it, convert it with `pandas.read_pickle(\"FILE\").to_csv(\"log.csv\")`"),
          new UnreadForm(
              "\\{[^\\n]*\\}\\r?\\n\\{",
              "jsonl|ndjson",
              "JSON, with a sample on each line",
              "convert it with `pandas.json_normalize([json.loads(line) for line in open(\"FILE\")]).to_csv(\"log.csv\", index=False)`"),
          new UnreadForm(
              "\\s*(\\{\\s*\"|\\[\\s*[{\\[])",
              "json",
              "JSON",
              SENSOR_LOGGER
                  + "; convert any other list of samples with `pandas.json_normalize(json.load(open(\"FILE\"))).to_csv(\"log.csv\", index=False)`"),
          new UnreadForm(
              "\\s*<phyphox",
              "phyphox",
              "a phyphox experiment",
              "open it in phyphox and choose Export Data, as Excel or CSV"),
          new UnreadForm(
              "\\s*<(\\?xml|!(?i:doctype)|html)",
              null,
              "XML or HTML",
              "export the data as CSV, or if you saved a web page, download the raw file"),
          new UnreadForm(
              "\\{\\\\rtf",
              "rtf",
              "rich text",
              "save it as plain text, in TextEdit after Format > Make Plain Text"),
          new UnreadForm(
              "version https://git-lfs",
              null,
              "a Git LFS pointer, not the data",
              "run `git lfs pull`"),
          new UnreadForm(
              "7z\\xbc\\xaf|Rar!|\\xfd7zXZ|BZh\\d1AY|.{257}ustar",
              "7z|rar|tar|tgz|tar\\.gz",
              "an archive other than a zip",
              "unpack it, and read the folder"),
          new UnreadForm(
              "\\xd0\\xcf\\x11\\xe0",
              "ods|numbers|xlsb|xls[xm]?",
              "a spreadsheet's workbook",
              SPREADSHEET),
          new UnreadForm(null, "zip", "a zip", "unpack it, and read what it holds"));

  private UnreadForms() {}

  /** Returns the refusal for a file whose name shows such a form, or null. */
  public static Refusal byName(String name) {
    for (UnreadForm form : FORMS) {
      if (form.endings != null && name.matches("(?is).*\\.(" + form.endings + ")")) {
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
      if (!zip
          && form.start != null
          && Pattern.compile(form.start, Pattern.DOTALL).matcher(start).lookingAt()) {
        throw form.refusal(name);
      }
    }
    int controls = 0;
    for (byte c : head) {
      controls += c > 0 && c < '\t' ? 1 : 0;
    }
    if (zip || controls > 2 + head.length / 100) {
      Refusal named = byName(name);
      throw named != null
          ? named
          : new Refusal(
              name
                  + " is binary, not a text table: export it as CSV with the software that wrote it.");
    }
  }
}
