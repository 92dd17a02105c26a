package org.chainfold.check;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The answer to a property, with its derivatives. */
public final class Sensitivity {
  private final Answer answer;
  private final List<Derivative> derivatives;
  private final int constants;
  private final String problem;

  Sensitivity(Answer answer, List<Derivative> derivatives, String problem) {
    this(answer, derivatives, derivatives.size(), problem);
  }

  /** Without derivatives, for so many constants. */
  Sensitivity(Answer answer, int constants, String problem) {
    this(answer, List.of(), constants, problem);
  }

  private Sensitivity(Answer answer, List<Derivative> derivatives, int constants, String problem) {
    this.constants = constants;
    this.answer = answer;
    this.derivatives = List.copyOf(derivatives);
    this.problem = problem;
  }

  /** The value that they are the derivatives of. */
  public Answer answer() {
    return answer;
  }

  /** The derivatives, with the largest elasticity first, and last the constants that have none. */
  public List<Derivative> ranked() {
    Comparator<Derivative> byElasticity =
        Comparator.comparingDouble(each -> each.exists() ? -Math.abs(each.value() * each.at()) : 1);
    return derivatives.stream()
        .sorted(byElasticity.thenComparingDouble(each -> -Math.abs(each.value())))
        .toList();
  }

  /**
   * Their values, in the order in which the constants were named or declared; NaN where there is
   * none.
   */
  public double[] gradient() {
    return IntStream.range(0, constants)
        .mapToDouble(i -> derivatives.isEmpty() ? Double.NaN : derivatives.get(i).value())
        .toArray();
  }

  List<Derivative> derivatives() {
    return derivatives;
  }

  /** Why the property has no derivatives, or why their bounds miss the tolerance. */
  public Optional<String> problem() {
    return problem.isEmpty() ? Optional.empty() : Optional.of(problem);
  }
}
