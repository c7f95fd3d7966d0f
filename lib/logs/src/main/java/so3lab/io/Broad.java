package so3lab.io;

import java.net.URI;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import so3lab.io.file.Download;

/**
 * Real recordings of an IMU with their true attitude, from the BROAD benchmark: D. Laidig, M.
 * Caruso, A. Cereatti and T. Seel, <i>Data</i> 6(7), 2021, doi:10.3390/data6070072. CC BY 4.0.
 */
public final class Broad {
  private static final URI SOURCE =
      URI.create(
          "https://raw.githubusercontent.com/dlaidig/broad/"
              + "afbaa4d75c4cd7c8ca76b8145b1812312d87fb7f/data_mat/");

  private static final String CREDIT =
      "BROAD, by Laidig, Caruso, Cereatti and Seel: Data 6(7), 2021, doi:10.3390/data6070072."
          + " CC BY 4.0.";

  /** Each trial's SHA-256 and name. */
  private static final String TRIALS =
      """
      ad2cec0390a279953084e1de12dfd8d542af55e4ea187e68e8ebb7c316ecb96b 01_undisturbed_slow_rotation_A
      bc1ed36ec3f8d279a3b81078d229549fd4c55ed8338e42c3bd83ab89146096b5 07_undisturbed_fast_rotation_B
      355a8bca7c89ba3012a2bad96656bf904d04337dfc2d8e3d50be980eb4e6df28 09_undisturbed_fast_rotation_with_breaks_B
      4a78ec3dd01988c065c53eb3157e34425237f0a4598fba95ab2cc19e2342fe72 11_undisturbed_slow_translation_B
      fc97a89ca41c03b7f86793c20d8ce208fe085f8a1cc6e956cce03ebf3fa57c54 16_undisturbed_fast_translation_B
      cb7be66ffc50d7d2b23abaf72a85a76925ea2db36a3fd575998811fcf68c219a 21_undisturbed_fast_combined
      1246fed1680a882a5f4d0dc2ae16e2db9dc90281fbaf1d486c84db1f27db51fa 24_disturbed_tapping_A
      981473c114256006d74c7513c6482a85ba2df7b4ede8d838a8cc755e17e3009c 27_disturbed_phone_vibration_B
      0ce63a5f7255e517de271b9cb4349be84ec2ad3c1151c34b16b29637e3a05762 29_disturbed_stationary_magnet_B
      23681a20515ca56573e81a56f5d8841cb4f55fafc98cac7624d0cac28b76e441 33_disturbed_attached_magnet_2cm
      """;

  private Broad() {}

  /**
   * Returns the file of one trial, for {@link ImuLog#read(Path...)}, and prints its credit. The
   * first call downloads its 4 MB into {@code broad} under the folder that {@code SO3LAB_DATA}
   * names, or else under {@code ~/.cache/so3lab}. Every call checks the file's checksum.
   *
   * @param trial 1, 7 or 9 (rotation), 11 or 16 (translation), 21 (both), 24 (tapping), 27
   *     (vibration), 29 (a magnet nearby) or 33 (a magnet attached)
   * @throws java.io.UncheckedIOException if it is not there yet and cannot be downloaded
   */
  public static Path download(int trial) {
    String data = System.getenv().getOrDefault("SO3LAB_DATA", "");
    Path cache =
        data.isBlank()
            ? Path.of(System.getProperty("user.home"), ".cache", "so3lab")
            : Path.of(data);
    Path file = download(trial, SOURCE, cache.resolve("broad"));
    System.out.println(CREDIT);
    return file;
  }

  static Path download(int trial, URI source, Path folder) {
    Map<Integer, String> trials = new TreeMap<>();
    TRIALS.lines().forEach(line -> trials.put(Integer.valueOf(line.split("[ _]", 3)[1]), line));
    if (!trials.containsKey(trial)) {
      throw new IllegalArgumentException(
          "trial = %s, whose checksum is not known: choose from %s."
              .formatted(trial, trials.keySet()));
    }
    String[] parts = (trials.get(trial) + ".mat").split(" ", 2);
    return Download.cached(source.resolve(parts[1]), parts[0], folder.resolve(parts[1]));
  }
}
