package org.chainfold.window;

import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.chain.SizeLimits;
import org.chainfold.linalg.Internal;

/** The window of a model that changes over time, which grows breadth first. */
@Internal
public final class PhasedWindow {
  private Model model;

  private PhasedWindow(Model model) {
    this.model = model;
  }

  /**
   * Solves on ever more of the states that matter until a horizon, and returns why it gave up, or
   * "".
   *
   * @param solve returns the error that more states may lower; 0 if it is small enough
   */
  public static String grow(Model first, double horizon, ToDoubleFunction<Model> solve) {
    PhasedWindow window = new PhasedWindow(first);
    return new Projection(new SizeLimits(0))
        .run(
            () -> {
              MarkovChain chain = window.model.chain();
              double loss = solve.applyAsDouble(window.model);
              return loss == 0
                  ? null
                  : new Projection.Round(
                      chain.states(), loss, 0, chain.rate(), () -> window.enlarge(horizon));
            });
  }

  private String enlarge(double horizon) {
    Optional<Model> larger =
        Objects.requireNonNull(model.origin().phases()).larger().apply(horizon);
    model = larger.orElse(model);
    return larger.isPresent() ? "" : "no larger window can be had";
  }
}
