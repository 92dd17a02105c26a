package org.chainfold.solve;

import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.chainfold.chain.Numbers;
import org.chainfold.linalg.Internal;

/**
 * What a method has made of a chain. A count is 0 where it does not apply.
 *
 * @param size the dimension of its basis, quotient or window
 * @param blocks those of the quotient that a basis was built on
 * @param innerSize that of a basis on a symbolic quotient
 * @param terms those of its longest Chebyshev series
 * @param slides whether its restarts are the moves of a window
 */
@Internal
public record Shape(
    int size, int blocks, int innerSize, int terms, int stride, int restarts, boolean slides) {
  /** That of the chain itself. */
  public static final Shape NONE = new Shape(0, 0, 0, 0, 1, 0, false);

  /** That of a solution. */
  public static Shape of(Solution solution) {
    Method method = solution.method();
    Method inner = solution.inner();
    int count = solution.results().stream().mapToInt(Result::size).max().orElseThrow();
    boolean isSeries = inner == Method.CHEBYSHEV;
    boolean isWhole = inner == Method.DIRECT || inner == Method.EQUATIONS;
    boolean isQuotient = method == Method.SYMBOLIC;
    return new Shape(
        isQuotient ? solution.blocks() : isSeries || (isWhole && inner == method) ? 0 : count,
        method == Method.HYBRID ? solution.blocks() : 0,
        isQuotient && !isSeries && !isWhole ? count : 0,
        isSeries ? count : 0,
        solution.stride(),
        solution.restarts(),
        method == Method.WINDOW);
  }

  /** The larger of each count. */
  public Shape max(Shape other) {
    return new Shape(
        Math.max(size, other.size),
        Math.max(blocks, other.blocks),
        Math.max(innerSize, other.innerSize),
        Math.max(terms, other.terms),
        Math.max(stride, other.stride),
        Math.max(restarts, other.restarts),
        slides || other.slides);
  }

  /** All but the size, in words; empty if there is nothing to add. */
  public String details() {
    return Stream.of(
            blocks > 0 ? "on " + Numbers.count(blocks) + " blocks" : "",
            innerSize > 0 ? "then size " + Numbers.count(innerSize) : "",
            counted(terms, "term"),
            stride > 1 ? "stride " + Numbers.count(stride) : "",
            counted(restarts, slides ? "move" : "restart"))
        .filter(part -> !part.isEmpty())
        .collect(Collectors.joining(", "));
  }

  private static String counted(int count, String thing) {
    return count == 0 ? "" : Numbers.count(count) + " " + thing + (count > 1 ? "s" : "");
  }
}
