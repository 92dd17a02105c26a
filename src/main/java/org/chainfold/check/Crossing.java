package org.chainfold.check;

import java.util.Optional;

/** Where a property changes between true and false, as one constant varies. */
public final class Crossing {
  private final String constant;
  private final double value;
  private final double bound;
  private final boolean holdsBelow;
  private final Answer answer;
  private final String problem;

  Crossing(
      String constant,
      double value,
      double bound,
      boolean holdsBelow,
      Answer answer,
      String problem) {
    this.constant = constant;
    this.value = value;
    this.bound = bound;
    this.holdsBelow = holdsBelow;
    this.answer = answer;
    this.problem = problem;
  }

  /** The name of the constant. */
  public String constant() {
    return constant;
  }

  /**
   * Whether a change was found. There may be others, and one between two equal values is missed.
   */
  public boolean isFound() {
    return !Double.isNaN(value);
  }

  /**
   * Where it changes; for a whole number, the nearest one at which it holds. NaN if none was found.
   */
  public double value() {
    return value;
  }

  /**
   * It is true at one end and false at the other of an interval that lies within this of the value.
   */
  public double bound() {
    return bound;
  }

  /** Whether it holds below the change; if none was found, whether it holds. */
  public boolean holdsBelow() {
    return holdsBelow;
  }

  /** The answer beside the change, where it holds; if none was found, that at the low end. */
  public Answer answer() {
    return answer;
  }

  /** Why the search failed, or why its bound misses the tolerance. */
  public Optional<String> problem() {
    return problem.isEmpty() ? Optional.empty() : Optional.of(problem);
  }
}
