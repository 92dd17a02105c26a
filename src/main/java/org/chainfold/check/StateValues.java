package org.chainfold.check;

import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.chainfold.chain.Model;
import org.chainfold.solve.Intervals;

/**
 * The value of a property in every state of a model. True is 1, false is 0, and undecided is 0.5.
 */
public final class StateValues {
  private final Model model;
  private final Intervals intervals;
  private final String problem;

  StateValues(Model model, Intervals intervals, String problem) {
    this.model = model;
    this.intervals = intervals;
    this.problem = problem;
  }

  /** The model whose states they belong to, for their names. */
  public Model model() {
    return model;
  }

  /** The values, in state order. */
  public double[] values() {
    return inEachState(Answer::middle);
  }

  /** The most that each value is off. */
  public double[] bounds() {
    return inEachState(Answer::radius);
  }

  private double[] inEachState(ToDoubleFunction<Intervals> part) {
    return IntStream.range(0, model.chain().states())
        .mapToDouble(state -> part.applyAsDouble(intervals.at(state)))
        .toArray();
  }

  /** Why some of the bounds miss the tolerance. */
  public Optional<String> problem() {
    return problem.isEmpty() ? Optional.empty() : Optional.of(problem);
  }
}
