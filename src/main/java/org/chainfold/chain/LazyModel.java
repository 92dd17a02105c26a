package org.chainfold.chain;

import java.util.Map;
import java.util.function.Function;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/**
 * A model whose states are generated only when they are needed, so that it may be huge or infinite.
 * One that came as a matrix is built already.
 */
public final class LazyModel {

  private final StateSpace space;
  private final SizeLimits limits;
  private final @Nullable Double rate;
  private @Nullable Function<Map<String, String>, LazyModel> reader;

  /** A space, of which as much may be held at once as the limits allow. */
  @Internal
  public LazyModel(StateSpace space, SizeLimits limits) {
    this(space, limits, null);
  }

  private LazyModel(StateSpace space, SizeLimits limits, @Nullable Double rate) {
    this.space = space;
    this.limits = limits;
    this.rate = rate;
  }

  /** The same CTMC at a uniformisation rate, which no state that is explored may exceed. */
  public LazyModel withRate(double newRate) {
    LazyModel rated =
        space instanceof StateSpace.Built built
            ? new LazyModel(new StateSpace.Built(built.model().withRate(newRate)), limits)
            : new LazyModel(space, limits, MarkovChain.still(type(), 1).withRate(newRate).rate());
    return reader == null ? rated : rated.readBy(values -> withConstants(values).withRate(newRate));
  }

  /** The same, with a way to read it again for other values of its constants. */
  @Internal
  public LazyModel readBy(Function<Map<String, String>, LazyModel> again) {
    LazyModel copy = new LazyModel(space, limits, rate);
    copy.reader = again;
    return copy;
  }

  /** The model of its file for other values of some constants. */
  @Internal
  public LazyModel withConstants(Map<String, String> values) {
    if (values.isEmpty()) {
      return this;
    }
    if (reader == null) {
      throw new InputException(
          "this value of "
              + String.join(", ", values.keySet())
              + " needs the model's file; read it with readLazily");
    }
    return reader.apply(values);
  }

  /** The rate that was set for a model that is not built; null if none was. */
  @Internal
  public @Nullable Double rate() {
    return rate;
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
    Model model =
        space instanceof StateSpace.Unbuilt unbuilt
            ? unbuilt.build(limits)
            : ((StateSpace.Built) space).model();
    return rate == null ? model : model.withRate(rate);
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
