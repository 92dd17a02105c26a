package org.chainfold.chain;

import java.util.Optional;
import org.chainfold.linalg.Internal;

/**
 * A model whose states are generated only when they are needed, so that it may be huge or infinite.
 * One that came as a matrix is built already.
 */
public final class LazyModel {
  // Past these sizes, a window is likely to be done before the whole model is built.
  private static final long SMALL_IF_ENDLESS = 50_000;
  private static final long SMALL = 1_000_000;

  private final StateSpace space;
  private final SizeLimits limits;

  /** A space, of which as much may be held at once as the limits allow. */
  @Internal
  public LazyModel(StateSpace space, SizeLimits limits) {
    this.space = space;
    this.limits = limits;
  }

  /** One that is built already. */
  @Internal
  public static LazyModel of(Model model) {
    return new LazyModel(new StateSpace.Built(model), new SizeLimits(0));
  }

  /** Discrete or continuous time. */
  public ChainType type() {
    return space.type();
  }

  /**
   * The whole model.
   *
   * @throws InputException if it is too large
   */
  public Model build() {
    return space instanceof StateSpace.Unbuilt unbuilt
        ? unbuilt.build(limits)
        : ((StateSpace.Built) space).model();
  }

  /** The whole model, if it is built in a moment. */
  @Internal
  public Optional<Model> buildIfSmall() {
    try {
      return Optional.of(
          space instanceof StateSpace.Unbuilt unbuilt
              ? unbuilt.build(limits.trial(unbuilt.mayBeInfinite() ? SMALL_IF_ENDLESS : SMALL))
              : build());
    } catch (SizeLimits.TrialEnded tooLarge) {
      return Optional.empty();
    }
  }

  /** Its states. */
  @Internal
  public StateSpace space() {
    return space;
  }

  /** How many may be held. */
  @Internal
  public SizeLimits limits() {
    return limits;
  }
}
