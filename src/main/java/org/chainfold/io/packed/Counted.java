package org.chainfold.io.packed;

import java.io.IOException;
import java.io.InputStream;
import java.util.function.LongSupplier;
import org.chainfold.chain.Numbers;

/** A stream that counts its bytes, and fails when they pass a limit. */
final class Counted extends InputStream {
  private final InputStream in;
  private final LongSupplier limit;
  private long count;

  Counted(InputStream in, LongSupplier limit) {
    this.in = in;
    this.limit = limit;
  }

  long count() {
    return count;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    int taken = in.read(buffer, offset, length);
    count += Math.max(0, taken);
    if (count > limit.getAsLong()) {
      throw new IOException(
          "it unpacks to more than the limit of "
              + Numbers.bytes((double) limit.getAsLong())
              + " for a file of its size; if it is a model, unpack it first");
    }
    return taken;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  // Gzip looks for a further member only if bytes are available.
  @Override
  public int available() throws IOException {
    return in.available();
  }
}
