package org.chainfold.check;

import java.util.function.Supplier;
import org.chainfold.linalg.Vectors;
import org.chainfold.logic.Levels;
import org.chainfold.logic.TooLarge;
import org.chainfold.solve.Demand;
import org.chainfold.solve.Intervals;

/**
 * A probability under reward bounds, from its levels.
 *
 * @param onProduct the same on the whole product, which rounds less and keeps the smallest values
 */
record ByLevels(Context context, Levels levels, Supplier<Quantity> onProduct) {
  Intervals of(Demand demand) {
    Intervals found;
    try {
      found = fromLevels(demand);
    } catch (TooLarge entangled) {
      return onProduct.get().of(demand);
    }
    try {
      return demand.isMetBy(found) ? found : found.meet(onProduct.get().of(demand));
    } catch (TooLarge noBetter) {
      return found;
    }
  }

  private Intervals fromLevels(Demand demand) {
    Levels.Values holding = levels.probabilities(false);
    Intervals first = around(holding);
    context.credited.add("levels");
    // Only the complement tells a value near 1 from 1.
    Levels.Values failing =
        demand.states().stream().anyMatch(state -> first.upper(state) >= 1)
            ? levels.probabilities(true)
            : null;
    Intervals value = failing == null ? first : first.meet(Arithmetic.complement(around(failing)));
    return new Probabilities(
            context,
            Vectors.support(holding.values()),
            failing == null ? demand.states() : Vectors.support(failing.values()))
        .complete(
            demand,
            (open, complement) -> open.narrowed(complement ? Arithmetic.complement(value) : value));
  }

  private static Intervals around(Levels.Values found) {
    return Intervals.around(
        found.values(), found.values(), found.relativeError(), found.absoluteError());
  }
}
