package org.chainfold.linalg;

import java.util.concurrent.atomic.AtomicLong;

/**
 * The heap as a budget that all solves share. It goes by the heap's limit and by what solves have
 * claimed, not by what is in use, so a solve that runs alone makes the same choices every time.
 */
@Internal
public final class Heap {
  private static final double USABLE_SHARE = 0.8;
  private static final AtomicLong CLAIMED = new AtomicLong();

  /** Memory that is spoken for until this is closed. */
  public static final class Claim implements AutoCloseable {
    private long bytes;

    private Claim(long bytes) {
      this.bytes = bytes;
    }

    /** What was granted. */
    public double bytes() {
      return (double) bytes;
    }

    @Override
    public void close() {
      CLAIMED.addAndGet(-bytes);
      bytes = 0;
    }
  }

  private Heap() {}

  /** The bytes that no solve has claimed; negative if the heap is overbooked. */
  public static double spare() {
    return usable() - (double) CLAIMED.get();
  }

  /** The bytes that a solve could have if it ran alone. */
  public static double usable() {
    return USABLE_SHARE * (double) Runtime.getRuntime().maxMemory();
  }

  /** The size of heap in which so many bytes are usable. */
  public static double needed(double bytes) {
    return bytes / USABLE_SHARE;
  }

  /** Claims the wanted bytes, or what is spare, but never less than the least. */
  public static synchronized Claim claim(double least, double wanted) {
    long granted = (long) Math.max(least, Math.min(wanted, spare()));
    CLAIMED.addAndGet(granted);
    return new Claim(granted);
  }

  /** Claims so many bytes, spare or not. */
  public static Claim claim(double bytes) {
    return claim(bytes, bytes);
  }
}
