package so3lab.internal;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.UUID;

/** Writes a file completely or not at all, so that a failure leaves an existing one whole. */
public final class WholeFile {
  private WholeFile() {}

  /** Writes the bytes of a file. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  /** Writes beside the file and then renames. A link is followed, and permissions are kept. */
  public static void write(Path file, Content content) {
    try {
      boolean exists = Files.exists(file);
      Path target = exists ? file.toRealPath() : file.toAbsolutePath();
      if (exists && !Files.isRegularFile(target)) {
        throw new IOException("it is a folder or a device; give the name of a file");
      }
      if (exists && !Files.isWritable(target)) {
        throw new AccessDeniedException(file.toString());
      }
      if (!Files.isDirectory(target.getParent())) {
        throw new IOException("the folder " + target.getParent() + " does not exist; create it");
      }
      replace(target, exists, content);
    } catch (AccessDeniedException e) {
      throw new UncheckedIOException(
          "Cannot write " + file + ": it is read-only or open elsewhere; choose another place.", e);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot write " + file + ": " + e.getMessage() + ".", e);
    }
  }

  private static void replace(Path target, boolean exists, Content content) throws IOException {
    Path draft = target.resolveSibling("." + UUID.randomUUID() + ".part");
    try {
      try (OutputStream out =
          new BufferedOutputStream(Files.newOutputStream(draft, StandardOpenOption.CREATE_NEW))) {
        if (exists && Files.getFileAttributeView(target, PosixFileAttributeView.class) != null) {
          Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(target));
        }
        content.writeTo(out);
      }
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }
}
