package org.chainfold.solve;

import java.util.BitSet;
import java.util.List;
import java.util.Set;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Need;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;

/**
 * The mean of a function that is not negative at a horizon, or its sum until then.
 *
 * @param stops the states that are made absorbing
 */
@Internal
public record Query(
    MarkovChain chain,
    Intervals function,
    BitSet stops,
    double horizon,
    boolean isSum,
    Demand demand) {
  /** The first guess at a value, as a share of the largest that it can be. */
  public static final double FIRST_SIZE = 1e-3;

  /** The same horizon on another chain, in which the stops are absorbing already. */
  Query on(MarkovChain other, Intervals itsFunction, Demand itsDemand) {
    return new Query(other, itsFunction, new BitSet(), horizon, isSum, itsDemand);
  }

  Set<Need> needs() {
    return hasOneStart() ? Set.of() : Set.of(Need.VALUES);
  }

  boolean hasOneStart() {
    return demand.start() != null;
  }

  double steps() {
    return horizon * chain.rate();
  }

  /** What the average until the horizon is multiplied by. */
  double length() {
    return isSum ? horizon : 1;
  }

  /** The most that a value can be. */
  double largest() {
    return Vectors.maxAbs(function.upper()) * length();
  }

  /** All that is known before any work. */
  Intervals unknown() {
    return Intervals.between(0, Math.nextUp(largest()));
  }

  /** The lower end of the function, and the upper one if that differs. */
  List<double[]> ends() {
    return function.isExact()
        ? List.of(function.lower())
        : List.of(function.lower(), function.upper());
  }
}
