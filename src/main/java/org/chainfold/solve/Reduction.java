package org.chainfold.solve;

import java.util.Optional;
import java.util.function.Supplier;
import org.chainfold.aggregation.Aggregation;
import org.chainfold.chain.Model;
import org.chainfold.exlump.Lumping;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** One aggregation, to be used elsewhere, with how it fares at the horizon it was made for. */
public final class Reduction {
  private final Model model;
  private final Aggregation aggregation;
  private final @Nullable Lumping lumping;
  private final Supplier<ReducedModel> reduced;
  private final Solution solution;
  private @Nullable Floor floor;
  private @Nullable ExactSize exactSize;

  Reduction(
      Model model,
      Aggregation aggregation,
      @Nullable Lumping lumping,
      Supplier<ReducedModel> reduced,
      Solution solution) {
    this.model = model;
    this.aggregation = aggregation;
    this.lumping = lumping;
    this.reduced = reduced;
    this.solution = solution;
  }

  /** Completes a new reduction. */
  Reduction above(@Nullable Floor found) {
    floor = found;
    return this;
  }

  /** Completes a new reduction. */
  Reduction at(ExactSize found) {
    exactSize = found;
    return this;
  }

  /** The model that was reduced. */
  @Internal
  public Model model() {
    return model;
  }

  /** Pi, A and pi_0. */
  public Aggregation aggregation() {
    return aggregation;
  }

  /** The partition and its chain, if the method lumps. */
  public Optional<Lumping> lumping() {
    return Optional.ofNullable(lumping);
  }

  /** The result at the horizon. */
  public Solution solution() {
    return solution;
  }

  /** The small model, with the labels and rewards of the original. */
  public ReducedModel reducedModel() {
    return reduced.get();
  }

  /** The floor for its horizon, if the method has found that too. */
  public Optional<Floor> floor() {
    return Optional.ofNullable(floor);
  }

  /** The least exact size, if Arnoldi has stopped there. */
  public Optional<ExactSize> exactSize() {
    return Optional.ofNullable(exactSize);
  }

  /** Whether no row of Pi A - A P, nor the start, is off by more than rounding may explain. */
  public boolean isExact() {
    return aggregation.initialError() < 1e-12 && Vectors.maxAbs(aggregation.residuals()) < 1e-11;
  }
}
