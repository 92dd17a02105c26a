package org.chainfold.window;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.chainfold.chain.Numbers;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;

/** When a window should stop growing, and what to tell the user then. */
@Internal
public final class Growth {
  // While a window grows eightfold, a loss that falls by less than a tenth has stalled.
  private static final int SPAN = 8;
  private static final double STALLED = 0.9;
  // Rates that outgrow the window so much are taken for an explosion.
  private static final double EXPLOSIVE = 2.5 * SPAN;
  private static final int PATIENCE_IF_EXPLOSIVE = 1 << 13;
  private static final int PATIENCE = 1 << 18;

  private record Round(int size, double loss, double rate) {}

  private final List<Round> rounds = new ArrayList<>();
  private String cause = "";

  /** Takes the loss of a round and its chain's rate; returns whether growing is of no more use. */
  public boolean ends(Window window, double loss, double rate) {
    Optional<Round> earlier =
        rounds.stream()
            .filter(round -> SPAN * round.size() <= window.size())
            .reduce((older, newer) -> newer);
    rounds.add(new Round(window.size(), loss, rate));
    String size = Numbers.count(window.size()) + " states";
    if (window.isFull()) {
      cause =
          window.limits().isChosen() && window.size() >= window.limits().maxStates()
              ? "the window reached the limit of " + size + "; raise --max-states"
              : "the window filled the heap at " + size + "; raise it with JAVA_OPTS=-Xmx<size>";
    } else if (!window.limits().isChosen()
        && earlier.isPresent()
        && loss > STALLED * earlier.get().loss()) {
      boolean explodes = rate > EXPLOSIVE * earlier.get().rate();
      if (window.size() >= (explodes ? PATIENCE_IF_EXPLOSIVE : PATIENCE)) {
        cause =
            "the loss had not fallen when the window reached "
                + size
                + (explodes ? ", and the chain seems to explode" : "")
                + "; to go further, give --max-states";
      }
    }
    return !cause.isEmpty();
  }

  /** Says how much was lost, where, and why the window grew no further. */
  public String report(Window window, double[] losses) {
    return Numbers.significant(Math.min(1, Vectors.sum(losses)), 2)
        + " of the mass was lost"
        + window.leakingVariable(losses).map(name -> ", mostly through " + name).orElse("")
        + ", and "
        + cause;
  }
}
