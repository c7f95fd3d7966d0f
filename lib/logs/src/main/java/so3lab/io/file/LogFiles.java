package so3lab.io.file;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.commons.io.IOUtils;
import so3lab.io.common.Limits;
import so3lab.io.common.Refusal;

/** The files behind some paths: folders are walked, and archives are read without unpacking. */
public final class LogFiles implements AutoCloseable {
  private static final int DEPTH = 4;
  private static final Pattern DATA =
      Pattern.compile("(?is).*\\.(csv|tsv|txt|dat|log|gcsv|mat|xls[xm]?)(\\.gz)?");
  private static final Pattern HIDDEN = Pattern.compile("(?s)(.*/)?(\\.[^./]|~\\$|__MACOSX/).*");

  private final List<ZipFile> archives = new ArrayList<>();

  /** Why the first file of a known form that is not read was passed over, or null. */
  private Refusal unread;

  /** Returns the files that a path stands for. They can be opened until this is closed. */
  public List<LogFile> of(Path path) {
    String name = name(path);
    try {
      unread = null;
      List<LogFile> found = Files.isDirectory(path) ? folder(path) : fileOrZip(path);
      if (found.isEmpty()) {
        String endings = ".csv, .tsv, .txt, .dat, .log, .gcsv, .mat, .xlsx or .xls";
        throw unread != null
            ? unread
            : new Refusal(name + " holds no " + endings + " file: name the file itself.");
      }
      return found.stream().sorted(Comparator.comparing(LogFile::name)).toList();
    } catch (IOException | IllegalArgumentException e) { // The latter for a zip's damaged list.
      throw Limits.unreadable(name, e);
    }
  }

  public static String name(Path path) {
    return String.valueOf(path.getFileName() == null ? path : path.getFileName());
  }

  /** Returns one file, which may be packed with gzip. */
  public static LogFile file(Path path, String name) throws IOException {
    if (!Files.isRegularFile(path)) {
      throw new Refusal(
          Files.exists(path)
              ? path + " is not an ordinary file: name a file that holds the data."
              : "There is no file or folder " + path.toAbsolutePath() + ": check the path.");
    }
    long size = Files.size(path);
    Limits.bytes(name, size, size);
    LogFile plain = new LogFile(name, size, () -> Files.newInputStream(path));
    if (!plain.magic().startsWith("\u001f\u008b")) {
      return plain;
    }
    return new LogFile(
        name, 0, () -> LogFile.counted(gunzip(plain.open()), n -> Limits.bytes(name, n, size)));
  }

  private static InputStream gunzip(InputStream in) throws IOException {
    try {
      return new GZIPInputStream(in, 1 << 16);
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  private List<LogFile> fileOrZip(Path path) throws IOException {
    LogFile file = file(path, name(path));
    return file.magic().matches("(?s)PK[\u0003\u0005].*") ? zip(path, file) : List.of(file);
  }

  private boolean isData(String name) {
    if (HIDDEN.matcher(name).matches()) {
      return false;
    }
    boolean data = DATA.matcher(name).matches();
    unread = data || unread != null ? unread : UnreadForms.byName(name);
    return data;
  }

  private List<LogFile> folder(Path root) throws IOException {
    List<LogFile> found = new ArrayList<>();
    try (Stream<Path> paths = Files.walk(root, DEPTH, FileVisitOption.FOLLOW_LINKS)) {
      for (Path path : (Iterable<Path>) paths::iterator) {
        String name = root.relativize(path).toString().replace('\\', '/');
        if (Files.isRegularFile(path) && isData(name)) {
          add(found, file(path, name), name(root));
        }
      }
    }
    return found;
  }

  private static void add(List<LogFile> found, LogFile source, String container) {
    found.add(source);
    if (found.size() > Limits.FILES) {
      throw new Refusal(
          container + " holds more than " + Limits.FILES + " data files: name those of one log.");
    }
  }

  private List<LogFile> zip(Path path, LogFile whole) throws IOException {
    // Names that are not marked as UTF-8 are in an unknown code page; Latin-1 accepts them all.
    ZipFile zip = new ZipFile(path.toFile(), StandardCharsets.ISO_8859_1);
    archives.add(zip);
    if (zip.getEntry("[Content_Types].xml") != null
        || whole.name().matches("(?i).*\\.(ods|numbers|npz)")) {
      return List.of(whole); // One document, whose parts are no logs.
    }
    List<LogFile> found = new ArrayList<>();
    long total = 0;
    for (ZipEntry entry : Collections.list(zip.entries())) {
      String name = entry.getName().replace('\\', '/');
      if (isData(name)) {
        total += Math.min(Math.max(entry.getSize(), 0), 1000 * Limits.BYTES);
        Limits.bytes(name(path), total, Files.size(path));
        add(found, new LogFile(name, entry.getSize(), () -> open(zip, entry)), name(path));
      }
    }
    return found;
  }

  /** Opens an entry, holding it to its declared size and checksum, which ZipFile does not. */
  private static InputStream open(ZipFile zip, ZipEntry entry) throws IOException {
    CRC32 sum = new CRC32();
    return LogFile.counted(
        new CheckedInputStream(zip.getInputStream(entry), sum),
        n -> {
          if (n > entry.getSize() || (n == entry.getSize() && sum.getValue() != entry.getCrc())) {
            throw new Refusal(
                entry.getName()
                    + " does not unpack to the size and checksum that the zip declares: the zip is"
                    + " damaged, so copy or export it again.");
          }
        });
  }

  @Override
  public void close() {
    archives.forEach(IOUtils::closeQuietly);
  }
}
