package org.chainfold.check;

import java.util.BitSet;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.fraction.BigFraction;
import org.chainfold.equations.ExactChain;
import org.chainfold.solve.Demand;
import org.chainfold.solve.Intervals;
import org.jspecify.annotations.Nullable;

/**
 * Works out queries, and sums and products of them, in exact fractions.
 *
 * @param reduce gives a query from some states
 */
record ExactValues(
    Names names, Demand demand, BiFunction<Formula.Measured, BitSet, Quantity> reduce) {
  /**
   * The intervals, made exact in those tied states where the exact sign of a number settles them.
   *
   * @param bySign the value for a sign; NaN if that sign settles nothing
   */
  Intervals settled(Intervals open, Formula number, BitSet tied, IntToDoubleFunction bySign) {
    Intervals found = new Intervals(open.type(), open.lower().clone(), open.upper().clone());
    try {
      IntFunction<@Nullable BigFraction> exact = of(number);
      for (int state : tied.stream().limit(open.isConstant() ? 1 : Long.MAX_VALUE).toArray()) {
        BigFraction fraction = exact.apply(state);
        double value =
            fraction == null ? Double.NaN : bySign.applyAsDouble(fraction.getNumerator().signum());
        if (!Double.isNaN(value)) {
          found.lower()[open.isConstant() ? 0 : state] = value;
          found.upper()[open.isConstant() ? 0 : state] = value;
        }
      }
      return found;
    } catch (ExactChain.OutOfReach | ArithmeticException staysOpen) {
      return open;
    }
  }

  private IntFunction<@Nullable BigFraction> of(Formula node) {
    Formula definition = node instanceof Formula.Named name ? names.definition(name) : null;
    if (node instanceof Formula.Plain) {
      return names.exactly(node.source())::apply;
    } else if (definition != null) {
      return of(definition);
    } else if (node instanceof Formula.Measured query) {
      return narrowed(reduce.apply(query, demand.states()).exactly(demand.states()));
    } else if (node.parts().size() != 2 || !node.source().text().matches("[-+*/]")) {
      return state -> null;
    }
    return Quantity.combine(
        of(node.parts().get(0)),
        of(node.parts().get(1)),
        (a, b) ->
            switch (node.source().text()) {
              case "+" -> a.add(b);
              case "-" -> a.subtract(b);
              case "*" -> a.multiply(b);
              default -> b.getNumerator().signum() == 0 ? null : a.divide(b);
            });
  }

  private IntFunction<@Nullable BigFraction> narrowed(IntFunction<@Nullable BigFraction> values) {
    double[] start = demand.start();
    if (start == null) {
      return values;
    }
    BigFraction sum = BigFraction.ZERO;
    BigFraction total = BigFraction.ZERO;
    for (int state : demand.states().stream().toArray()) {
      BigFraction value = values.apply(state);
      if (value == null) {
        return any -> null;
      }
      sum = sum.add(value.multiply(ExactChain.of(start[state])));
      total = total.add(ExactChain.of(start[state]));
    }
    BigFraction mean = sum.divide(total);
    return any -> mean;
  }
}
