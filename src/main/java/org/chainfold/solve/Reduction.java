package org.chainfold.solve;

import java.util.Optional;
import org.chainfold.aggregation.Aggregation;
import org.chainfold.exlump.Lumping;
import org.jspecify.annotations.Nullable;

/** One aggregation, to be used elsewhere, with how it fares at the horizon it was made for. */
public final class Reduction {
  private final Aggregation aggregation;
  private final @Nullable Lumping lumping;
  private final Solution solution;

  Reduction(Aggregation aggregation, @Nullable Lumping lumping, Solution solution) {
    this.aggregation = aggregation;
    this.lumping = lumping;
    this.solution = solution;
  }

  /** Pi, A and pi_0. */
  public Aggregation aggregation() {
    return aggregation;
  }

  /** The partition and its chain, if the method is Exlump. */
  public Optional<Lumping> lumping() {
    return Optional.ofNullable(lumping);
  }

  /** The result at the horizon. */
  public Solution solution() {
    return solution;
  }
}
