package so3lab.plot.canvas;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.zip.CRC32;
import java.util.zip.Deflater;

/**
 * PNG files with a palette, a third of the size of full colour, since notebooks store their
 * figures. The commonest colours are kept exactly, and only the blends at edges are rounded, with
 * no dither.
 */
public final class Png {
  private static final int MOST_COLOURS = 256;

  /** So many pixels of one colour in a row are an area, not an edge. */
  private static final int FLAT_RUN = 20;

  /** Of 9. More takes longer and saves 2%, and less makes a file a third larger. */
  private static final int EFFORT = 4;

  private Png() {}

  /**
   * Encodes an image of type INT_RGB. ImageIO would take longer to start than this does to finish.
   *
   * @param pixelsPerMetre or 0 if it has no physical size
   */
  static byte[] encode(BufferedImage image, int pixelsPerMetre) {
    int[] pixels = ((DataBufferInt) image.getRaster().getDataBuffer()).getData();
    int[] palette = palette(pixels, pixelsPerMetre > 0);
    ByteBuffer header = ByteBuffer.allocate(13).putInt(image.getWidth()).putInt(image.getHeight());
    ByteBuffer colours = ByteBuffer.allocate(3 * palette.length);
    for (int rgb : palette) {
      colours.put((byte) (rgb >> 16)).putShort((short) rgb);
    }
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.writeBytes("\211PNG\r\n\032\n".getBytes(ISO_8859_1));
    // Eight bits a pixel, of colour type 3: an index into the palette.
    chunk(file, "IHDR", header.put((byte) 8).put((byte) 3).array());
    chunk(file, "PLTE", colours.array());
    if (pixelsPerMetre > 0) {
      ByteBuffer size = ByteBuffer.allocate(9).putInt(pixelsPerMetre).putInt(pixelsPerMetre);
      chunk(file, "pHYs", size.put((byte) 1).array());
    }
    chunk(file, "IDAT", deflated(lines(pixels, image.getWidth(), palette)));
    chunk(file, "IEND", new byte[0]);
    return file.toByteArray();
  }

  private static void chunk(ByteArrayOutputStream file, String type, byte[] data) {
    ByteBuffer chunk = ByteBuffer.allocate(12 + data.length);
    chunk.putInt(data.length).put(type.getBytes(ISO_8859_1)).put(data);
    CRC32 sum = new CRC32();
    sum.update(chunk.array(), 4, 4 + data.length);
    file.writeBytes(chunk.putInt((int) sum.getValue()).array());
  }

  private static byte[] deflated(byte[] data) {
    Deflater deflater = new Deflater(EFFORT);
    deflater.setInput(data);
    deflater.finish();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    byte[] part = new byte[1 << 16];
    while (!deflater.finished()) {
      bytes.write(part, 0, deflater.deflate(part));
    }
    deflater.end();
    return bytes.toByteArray();
  }

  public static int squaredDistance(int rgb, int other) {
    int sum = 0;
    for (int shift = 0; shift <= 16; shift += 8) {
      int difference = (rgb >> shift & 0xff) - (other >> shift & 0xff);
      sum += difference * difference;
    }
    return sum;
  }

  /** Returns each line of pixels as a zero, for "not filtered", and their places in the palette. */
  private static byte[] lines(int[] pixels, int width, int[] palette) {
    byte[] lines = new byte[pixels.length + pixels.length / width];
    Map<Integer, Byte> nearest = new HashMap<>();
    Function<Integer, Byte> search = rgb -> (byte) nearest(palette, rgb);
    for (int start = 0, end; start < pixels.length; start = end) {
      int line = start / width;
      end = endOfRun(pixels, start, width * (line + 1));
      Arrays.fill(
          lines, start + line + 1, end + line + 1, nearest.computeIfAbsent(pixels[start], search));
    }
    return lines;
  }

  /** Most of a figure is long runs of one colour, which the JDK compares many pixels at a time. */
  private static int endOfRun(int[] pixels, int start, int limit) {
    int same = Arrays.mismatch(pixels, start, limit - 1, pixels, start + 1, limit);
    return same < 0 ? limit : start + same + 1;
  }

  /** Takes colours from the commonest down, passing over any that is near one already taken. */
  private static int[] palette(int[] pixels, boolean print) {
    Map<Integer, Integer> counts = new HashMap<>();
    Set<Integer> flat = new HashSet<>();
    int runs = 0;
    for (int start = 0, end; start < pixels.length; start = end) {
      end = endOfRun(pixels, start, pixels.length);
      counts.merge(pixels[start], end - start, Integer::sum);
      if (end - start >= FLAT_RUN) {
        flat.add(pixels[start]);
      }
      runs++;
    }
    List<Map.Entry<Integer, Integer>> colours = new ArrayList<>(counts.entrySet());
    colours.sort(Map.Entry.comparingByValue(Comparator.reverseOrder()));
    int[] taken = new int[MOST_COLOURS + 1];
    // A picture full of edges is the largest to store, and the last to show coarse blends.
    // But the thin lines of a print would lose their colours.
    for (int near = !print && runs > pixels.length / 15 ? 72 : 28; ; near += 8) {
      int size = 0;
      for (int i = 0; i < colours.size() && size <= MOST_COLOURS; i++) {
        int rgb = colours.get(i).getKey();
        // A flat area shows a small error that a few pixels at an edge hide.
        int limit = flat.contains(rgb) ? near / 8 : near;
        int k = 0;
        while (k < size && squaredDistance(taken[k], rgb) > limit * limit) {
          k++;
        }
        if (k == size) {
          taken[size++] = rgb;
        }
      }
      if (size <= MOST_COLOURS) {
        return Arrays.copyOf(taken, size);
      }
    }
  }

  private static int nearest(int[] palette, int rgb) {
    int best = 0;
    for (int k = 1; k < palette.length; k++) {
      if (squaredDistance(palette[k], rgb) < squaredDistance(palette[best], rgb)) {
        best = k;
      }
    }
    return best;
  }
}
