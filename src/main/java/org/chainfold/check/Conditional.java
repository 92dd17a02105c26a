package org.chainfold.check;

import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.chainfold.chain.InputException;
import org.chainfold.solve.Demand;
import org.chainfold.solve.Intervals;

/**
 * Storm's conditional queries: P, R or T over the paths on which a condition holds. Each is a value
 * on those paths alone, over their probability.
 *
 * @param chance the probability of the condition
 */
record Conditional(Context context, Formula condition, Quantity chance) {
  /** The probability of a path, given that of the path and of its negation with the condition. */
  Quantity probability(Quantity holding, Supplier<Quantity> failing) {
    Quantity share = of(holding);
    return new Quantity(
        demand -> {
          Intervals found = share.of(demand).meet(Intervals.between(0, 1));
          // Only the negation tells a value near 1 from 1.
          IntPredicate mayBeOne = state -> found.upper(state) == 1 && found.lower(state) < 1;
          return demand.places().anyMatch(mayBeOne) ? withNegation(found, failing, demand) : found;
        },
        share.fractions());
  }

  private Intervals withNegation(Intervals found, Supplier<Quantity> failing, Demand demand) {
    Intervals opposite;
    try {
      opposite = of(failing.get()).of(demand);
    } catch (InputException neitherProvedNorRefuted) {
      return found;
    }
    Intervals both = found.meet(Arithmetic.complement(opposite));
    for (int state = 0; state < Math.max(found.lower().length, opposite.lower().length); state++) {
      if (opposite.lower(state) > 0) {
        both.upper()[state] = Math.min(both.upper(state), Math.nextDown(1.0));
        both.lower()[state] = Math.min(both.lower(state), both.upper(state));
      }
    }
    return both;
  }

  /** The conditional value, given one that is not negative and counts other paths as 0. */
  Quantity of(Quantity part) {
    return part.combined(
        chance,
        demand -> divided(part, demand),
        (above, below) -> below.getNumerator().signum() == 0 ? null : above.divide(below));
  }

  private Intervals divided(Quantity part, Demand demand) {
    // An absolute error would grow in the division.
    double relative = Math.max(demand.relative(), Math.min(1e-6, demand.absolute())) / 4;
    Demand each = new Demand(demand.states(), demand.start(), relative, 0);
    Intervals below = chance.of(each);
    int never = each.places().filter(state -> below.upper(state) == 0).findFirst().orElse(-1);
    if (never >= 0) {
      throw condition.error(
          "this condition has probability 0 "
              + (each.start() != null
                  ? "from the start"
                  : "in state " + context.model.stateName(never))
              + ", so the query has no value there; choose other states with a filter, or another"
              + " condition");
    }
    return ratio(part.of(each), below);
  }

  private static Intervals ratio(Intervals above, Intervals below) {
    int length = Math.max(above.lower().length, below.lower().length);
    Intervals ratio = new Intervals(new double[length], new double[length]);
    for (int state = 0; state < length; state++) {
      double least = above.least(state);
      double most = above.most(state);
      if (!(below.lower(state) > 0)) {
        // Where the condition may be impossible, as beyond a window, nothing is known.
        ratio.upper()[state] = Double.POSITIVE_INFINITY;
        continue;
      }
      ratio.lower()[state] =
          above.lower(state) == 0 || Double.isInfinite(least)
              ? least
              : Math.max(Double.MIN_VALUE, Math.nextDown(least / below.most(state)));
      ratio.upper()[state] = most == 0 ? 0 : Math.nextUp(most / below.least(state));
    }
    return ratio;
  }
}
