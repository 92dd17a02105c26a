package org.chainfold.diagram;

import java.util.ArrayList;
import java.util.List;
import org.chainfold.chain.Numbers;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Heap;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Meter;

/** The work and the memory that a store of diagrams has taken. It serves one thread at a time. */
@Internal
public final class Budget implements AutoCloseable {
  // The rest is for an explorer or a window that works in turn with the diagrams.
  private static final double SHARE_OF_HEAP = 0.6;
  // In a larger store, most steps wait for memory, and take twice as long.
  private static final double CACHED_BYTES = 1e8;
  private static final long CHECK_INTERVAL = 200_000;

  /** Thrown where diagrams are of no use, so that the caller falls back on another method. */
  public static final class GivenUp extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** Takes the reason, as a clause for the user. */
    public GivenUp(String reason) {
      super(reason);
    }
  }

  private final double mostBytes;
  private final Compute compute;
  private final List<Heap.Claim> claims = new ArrayList<>();

  private double bytes;
  private double claimed;
  private long work;
  private long metered;
  private long nextCheck;

  /** A budget of a fixed share of the heap. */
  public Budget(Compute compute) {
    this(SHARE_OF_HEAP * Heap.usable(), compute);
  }

  /** A budget of at most so many bytes. */
  public Budget(double mostBytes, Compute compute) {
    this.mostBytes = mostBytes;
    this.compute = compute;
  }

  /** The work so far, in nominal nanoseconds. */
  public double work() {
    return (double) work;
  }

  double mostBytes() {
    return mostBytes;
  }

  /** The memory that is held. */
  public double bytes() {
    return bytes;
  }

  /** Counts nominal nanoseconds. This is a {@link Meter#checkpoint} now and then. */
  public void spend(long nanos) {
    work += bytes > CACHED_BYTES ? 2 * nanos : nanos;
    if (work >= nextCheck) {
      Meter.spend((double) (work - metered));
      metered = work;
      nextCheck = work + (long) compute.threshold(CHECK_INTERVAL);
      Meter.checkpoint();
    }
  }

  /** Says how much work is ahead; 0 if that is unknown. */
  public void forecast(double ahead) {
    compute.forecast(ahead);
  }

  /** Counts more memory, or gives up. */
  public void hold(double more) {
    if (bytes + more > claimed) {
      double needed = bytes + more - claimed;
      if (bytes + more > mostBytes || needed > Heap.spare()) {
        throw new GivenUp(
            "the decision diagrams outgrow their "
                + Numbers.bytes(Math.min(mostBytes, claimed + Math.max(0, Heap.spare())))
                + " of the heap; raise it with JAVA_OPTS=-Xmx<size>");
      }
      claims.add(Heap.claim(needed, Math.max(needed, claimed / 8)));
      claimed += claims.get(claims.size() - 1).bytes();
    }
    bytes += more;
  }

  @Override
  public void close() {
    claims.forEach(Heap.Claim::close);
  }
}
