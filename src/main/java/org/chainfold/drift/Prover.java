package org.chainfold.drift;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.chainfold.language.Term;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Prices;
import org.jspecify.annotations.Nullable;

/** Proves that a term is nowhere positive in a {@link Region}, by branch and bound over cells. */
final class Prover {
  private static final int MOST_LISTED = 512;
  private static final double FURTHEST = 1e9;

  /**
   * How an attempt has ended.
   *
   * @param excused the states that were left out
   * @param failure a state at which the claim fails, and which is not excused; null if none was
   *     found
   */
  record Outcome(boolean isProved, List<int[]> excused, int @Nullable [] failure) {}

  private final Region region;
  private final Term claim;
  private final Predicate<int[]> isExcused;
  private final List<int[]> excused = new ArrayList<>();
  private final Deque<Cell> open = new ArrayDeque<>();

  private Prover(Region region, Term claim, Predicate<int[]> isExcused) {
    this.region = region;
    this.claim = claim;
    this.isExcused = isExcused;
  }

  /** It gives up after so many cells. */
  static Outcome prove(Region region, Term claim, Predicate<int[]> isExcused, int mostCells) {
    return new Prover(region, claim, isExcused).run(mostCells);
  }

  private Outcome run(int mostCells) {
    open.add(region.bounds());
    for (int count = 0; !open.isEmpty(); count++) {
      Meter.checkpoint();
      Cell cell = region.narrowed(open.poll());
      int endless =
          IntStream.range(0, region.strides().length)
              .filter(variable -> Double.isInfinite(cell.origin(variable)))
              .findFirst()
              .orElse(-1);
      if (cell.isEmpty()) {
        continue;
      } else if (endless >= 0) {
        open.addAll(cell.cut(endless, region.start()[endless]));
      } else if (count > mostCells
          || Arrays.stream(cell.corner()).anyMatch(value -> Math.abs((double) value) > FURTHEST)) {
        return new Outcome(false, excused, null);
      } else if (!settle(cell)) {
        return new Outcome(false, excused, cell.corner());
      }
    }
    return new Outcome(true, excused, null);
  }

  private boolean fails(int[] state) {
    try {
      return !(claim.doubles().applyAsDouble(state) <= 0);
    } catch (ArithmeticException fault) {
      return true;
    }
  }

  /**
   * Proves the claim on a cell, excuses it or cuts it. Returns false if its corner refutes the
   * claim.
   */
  private boolean settle(Cell cell) {
    int[] corner = cell.corner();
    Enclosures terms = new Enclosures(cell, region.strides());
    double size = Arrays.stream(terms.widths).map(width -> width + 1).reduce(1, (a, b) -> a * b);
    boolean failsAtOnce = fails(corner) && region.holds(corner);
    if (failsAtOnce && !isExcused.test(corner)) {
      return false;
    } else if (failsAtOnce && size <= MOST_LISTED && excusesAll(cell)) {
      return true;
    }
    Polynomial signed = terms.of(claim).numerator(terms.widths);
    boolean isProved = Sign.isNeverPositive(signed, terms.widths);
    if (!isProved && size == 1) {
      return excusesAll(cell);
    } else if (!isProved) {
      Enclosures.Cut cut =
          terms.doubt != null
              ? terms.doubt
              : new Enclosures.Cut(blamed(signed, cell, terms.widths), Double.NaN);
      open.addAll(
          cell.cut(
              cut.variable(),
              Double.isNaN(cut.value()) ? middle(cell, cut.variable()) : cut.value()));
    }
    return true;
  }

  private boolean excusesAll(Cell cell) {
    List<int[]> states = List.of(cell.corner());
    for (int variable = 0; variable < region.strides().length; variable++) {
      List<int[]> more = new ArrayList<>();
      for (int[] state : states) {
        for (long value = state[variable];
            value <= cell.high()[variable];
            value += region.strides()[variable]) {
          more.add(state.clone());
          more.get(more.size() - 1)[variable] = (int) value;
        }
      }
      states = more;
    }
    states = states.stream().filter(region::holds).toList();
    Meter.spend(3.0 * Prices.EXPLORED_STATE * states.size());
    boolean areAll = states.stream().allMatch(isExcused);
    excused.addAll(areAll ? states : List.of());
    return areAll;
  }

  private double reach(Cell cell, int variable) {
    return Math.max(
        region.strides()[variable], Math.abs(cell.origin(variable) - region.start()[variable]) / 2);
  }

  private double middle(Cell cell, int variable) {
    double low = cell.low()[variable];
    double high = cell.high()[variable];
    return Double.isInfinite(low)
        ? high - reach(cell, variable)
        : Double.isInfinite(high) ? low + reach(cell, variable) - 1 : (low + high) / 2;
  }

  /** The variable over which the claim changes most. */
  private int blamed(Polynomial signed, Cell cell, double[] widths) {
    double[] spans = new double[widths.length];
    Arrays.setAll(
        spans,
        variable ->
            Double.isFinite(widths[variable])
                ? widths[variable]
                : reach(cell, variable) / region.strides()[variable]);
    double[] change = new double[widths.length];
    signed
        .terms()
        .forEach(
            (monomial, coefficient) -> {
              double size =
                  monomial
                      .intStream()
                      .mapToDouble(variable -> spans[variable])
                      .reduce(Math.min(Double.MAX_VALUE, coefficient.size()), (a, b) -> a * b);
              // Moving far along one endless variable never settles what is wrong in another.
              monomial.forEach(
                  (int variable) ->
                      change[variable] +=
                          size
                              / (Double.isFinite(widths[variable])
                                  ? 1
                                  : 1 + Math.log(spans[variable])));
            });
    return IntStream.range(0, widths.length)
        .filter(variable -> widths[variable] > 0)
        .boxed()
        .max(
            Comparator.<Integer>comparingDouble(variable -> change[variable])
                .thenComparingDouble(
                    variable ->
                        Double.isFinite(widths[variable]) ? spans[variable] : -spans[variable]))
        .orElseThrow();
  }
}
