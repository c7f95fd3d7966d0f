package so3lab.io.sheet;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.InflaterInputStream;
import so3lab.io.common.HeapBuffers;
import so3lab.io.common.Limits;
import so3lab.io.common.Refusal;
import so3lab.io.file.LogFile;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatFile;

/**
 * Hands the variables of a MAT file (level 5) to the library one at a time. The library allocates
 * whatever size a file claims, so it sees a variable only once that is unpacked within the limits
 * and every size in it is known to be backed by bytes.
 */
final class MatVariables {
  private static final int HEADER = 128;
  private static final int TAG = 8;
  private static final int MATRIX = 14;
  private static final int COMPRESSED = 15;
  private static final int STRUCT_CLASS = 2;
  private static final int OBJECT_CLASS = 3;
  private static final int OPAQUE_CLASS = 17;
  private static final int CHAR_CLASS = 4;
  private static final int FIRST_NUMERIC_CLASS = 6;
  private static final int LAST_NUMERIC_CLASS = 15;
  private static final int DEEPEST = 8;

  private final LogFile source;
  private final List<String> objects = new ArrayList<>();
  private byte[] header;
  private ByteOrder order;
  private long packed;
  private long unpacked;

  private MatVariables(LogFile source) {
    this.source = source;
  }

  /**
   * Shows each variable that is made of numbers, text and single structs, and names the objects.
   */
  static List<String> read(LogFile source, Consumer<MatFile.Entry> reader) {
    try (InputStream in = source.open()) {
      MatVariables variables = new MatVariables(source);
      variables.read(in, reader);
      return variables.objects;
    } catch (Refusal e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      // The library meets a damaged file with whatever exception the damage leads to.
      throw Limits.unreadable(source.name(), e);
    }
  }

  private void read(InputStream in, Consumer<MatFile.Entry> reader) throws IOException {
    header = take(in, HEADER);
    order = header[HEADER - 2] == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    for (byte[] tag = in.readNBytes(TAG); tag.length > 0; tag = in.readNBytes(TAG)) {
      int type = ByteBuffer.wrap(tag).order(order).getInt(0);
      byte[] body = take(in, ByteBuffer.wrap(tag).order(order).getInt(4));
      packed += body.length;
      if (type == COMPRESSED) {
        try (InputStream inflated = new InflaterInputStream(new ByteArrayInputStream(body))) {
          ByteBuffer inner = ByteBuffer.wrap(take(inflated, TAG)).order(order);
          type = inner.getInt(0);
          unpacked += Integer.toUnsignedLong(inner.getInt(4));
          Limits.bytes(source.name(), unpacked, packed);
          body = take(inflated, inner.getInt(4));
          if (inflated.read() >= 0) { // Reading to the end also tests the checksum.
            throw new IOException("a variable is longer than it claims");
          }
        }
      }
      if (type == MATRIX && isPlain(ByteBuffer.wrap(body).order(order), 0)) {
        parse(body).getEntries().forEach(reader);
      } else if (type == MATRIX) {
        noteObject(ByteBuffer.wrap(body).order(order));
      }
    }
  }

  /** Notes an object's name, which follows its flags and, unless it is opaque, two dimensions. */
  private void noteObject(ByteBuffer body) {
    int arrayClass = body.getInt(TAG) & 0xff;
    if (arrayClass == OBJECT_CLASS || arrayClass == OPAQUE_CLASS) {
      int at = arrayClass == OPAQUE_CLASS ? 2 * TAG : 4 * TAG;
      int shortLength = body.getInt(at) >>> 16;
      ByteBuffer name =
          shortLength > 0
              ? body.slice(at + 4, shortLength)
              : body.slice(at + TAG, body.getInt(at + 4));
      objects.add(UTF_8.decode(name).toString());
    }
  }

  /** Reads so many bytes, taking memory only as they come. */
  private byte[] take(InputStream in, int length) throws IOException {
    Limits.heap(source.name(), 3.0 * length);
    byte[] bytes = in.readNBytes(length);
    if (bytes.length < length) {
      throw new EOFException("it is cut off");
    }
    return bytes;
  }

  /** Checks the sizes in a matrix's body, and returns whether it is of a kind that is read. */
  private boolean isPlain(ByteBuffer body, int depth) {
    int arrayClass = body.hasRemaining() ? body.getInt(TAG) & 0xff : FIRST_NUMERIC_CLASS;
    boolean numeric = arrayClass >= FIRST_NUMERIC_CLASS && arrayClass <= LAST_NUMERIC_CLASS;
    boolean plain = numeric || arrayClass == CHAR_CLASS;
    if (arrayClass == STRUCT_CLASS && depth < DEEPEST) {
      plain = body.getInt(20) == 8 && body.getInt(24) == 1 && body.getInt(28) == 1;
    }
    if (body.hasRemaining() && (body.getInt(0) >>> 16 != 0 || body.getInt(4) != TAG)) {
      throw new IllegalStateException("The flags of a variable are damaged.");
    }
    while (plain && body.hasRemaining()) {
      int type = body.getInt();
      int length = body.getInt();
      if (type >>> 16 > 4) {
        throw new IllegalStateException("An element in the short form claims over four bytes.");
      }
      if (type >>> 16 == 0) {
        ByteBuffer element = body.slice(body.position(), length).order(order);
        plain = type != MATRIX || isPlain(element, depth + 1);
        body.position(Math.min(body.limit(), body.position() + (length + 7) / 8 * 8));
      }
    }
    return plain;
  }

  private MatFile parse(byte[] body) throws IOException {
    ByteBuffer file = ByteBuffer.allocate(HEADER + TAG + body.length).order(order);
    file.put(header).putInt(MATRIX).putInt(body.length).put(body).flip();
    file.putLong(HEADER - 12, 0); // No subsystem.
    return Mat5.newReader(us.hebi.matlab.mat.types.Sources.wrap(file))
        .disableSubsystemProcessing()
        .setBufferAllocator(new HeapBuffers())
        .readMat();
  }
}
