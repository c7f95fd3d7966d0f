package so3lab.io.common;

import java.nio.ByteBuffer;
import us.hebi.matlab.mat.format.BufferAllocator;

/** Keeps the arrays of a MAT file on the heap, where the collector sees them. */
public final class HeapBuffers implements BufferAllocator {
  @Override
  public ByteBuffer allocate(int bytes) {
    return ByteBuffer.allocate(bytes);
  }

  @Override
  public void release(ByteBuffer buffer) {}
}
