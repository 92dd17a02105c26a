package org.chainfold.matrixfree;

import java.util.Optional;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.SizeLimits;
import org.chainfold.language.ProgramSpace;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Heap;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;
import org.chainfold.window.Projection;
import org.chainfold.window.Window;

/**
 * A finite state projection of a CTMC that is made of tiles. No state of it is explored or stored
 * by itself, so it may have a hundred million. It grows where it leaks.
 */
@Internal
public final class TileWindow {
  // The diagonal, the leaks, the bands, and the vectors of a series and of the question.
  private static final double BYTES_PER_STATE = 150;
  private static final int FIRST_TILES = 64;
  // Rounds are costly, and each shows how to grow only so far.
  private static final double MOST_GROWTH = 2.5;

  private final TileSpace tiles;
  private final Window window;
  private final SizeLimits limits;
  private final int mostTiles;
  private final Compute compute;

  private TileWindow(TileSpace tiles, SizeLimits limits, Compute compute) {
    this.tiles = tiles;
    this.limits = limits;
    this.compute = compute;
    double most =
        Math.min(
            limits.isChosen() ? (double) limits.maxStates() : 1 << 29,
            Heap.usable() / BYTES_PER_STATE);
    mostTiles = (int) Math.max(1, most / TileShape.LENGTH);
    window = Window.atStart(tiles, new SizeLimits(0), compute);
    window.grow(
        window.start(), 0, Math.min(mostTiles / 2, (long) compute.threshold(FIRST_TILES)), 0);
  }

  /** The first window; nothing unless the program is a CTMC whose states lie close together. */
  public static Optional<TileWindow> of(ProgramSpace space, SizeLimits limits, Compute compute) {
    try {
      return space.type() != ChainType.CTMC
          ? Optional.empty()
          : TileShape.of(space, compute)
              .map(tiling -> new TileWindow(new TileSpace(space, tiling), limits, compute));
    } catch (InputException leftToTheExplorer) {
      return Optional.empty();
    }
  }

  /** The states of its tiles. */
  public int states() {
    return window.size() * TileShape.LENGTH;
  }

  /** Whether nothing leaves it. */
  public boolean isClosed() {
    return window.isClosed();
  }

  /** Its chain as it is now. */
  public TileChain chain() {
    return new TileChain(tiles, window, compute);
  }

  /** The round in which a distribution on its chain has lost more than is allowed. */
  public Projection.Round round(TileChain chain, double[] vector, double allowed) {
    double[] losses = chain.losses(vector);
    return new Projection.Round(
        states(), Vectors.sum(losses), allowed, chain.chain().rate(), () -> grow(losses, allowed));
  }

  private String grow(double[] losses, double allowed) {
    // Growth overshoots by up to a quarter.
    long most = (long) Math.min(MOST_GROWTH * window.size() + 1, mostTiles / 1.25);
    if (most <= window.size() * 1.05) {
      return limits.isChosen()
          ? "the window reached the limit of "
              + Numbers.count(limits.maxStates())
              + " states; raise --max-states"
          : "the window filled the heap at "
              + Numbers.count(states())
              + " states; raise it with JAVA_OPTS=-Xmx<size>";
    }
    return window.growAgainst(losses, most, allowed);
  }
}
