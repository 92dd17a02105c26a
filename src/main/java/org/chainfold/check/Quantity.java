package org.chainfold.check;

import java.util.BitSet;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.fraction.BigFraction;
import org.chainfold.chain.GraphSearch;
import org.chainfold.equations.ExactChain;
import org.chainfold.logic.Product;
import org.chainfold.solve.Demand;
import org.chainfold.solve.Intervals;
import org.jspecify.annotations.Nullable;

/** A query once its conditions are settled, and reduced to what the solver answers. */
record Quantity(
    Function<Demand, Intervals> values,
    Function<BitSet, IntFunction<@Nullable BigFraction>> fractions) {
  /** One whose fractions come from the exact form of a chain. */
  static Quantity on(
      Context context,
      Function<Demand, Intervals> values,
      Function<ExactChain, BigFraction[]> exactly) {
    return new Quantity(
        values,
        states -> {
          ExactChain exact =
              new ExactChain(context.chain, context::exactRow, context.reach, states);
          BigFraction[] found = exactly.apply(exact);
          return state -> found[state];
        });
  }

  /** One that has no fractions, and so decides no tie. */
  static Quantity inDoubles(Function<Demand, Intervals> values) {
    return new Quantity(
        values,
        states -> {
          throw new ExactChain.OutOfReach();
        });
  }

  Intervals of(Demand demand) {
    return values.apply(demand);
  }

  /**
   * Its value in each of some states; null where that is infinite or not known.
   *
   * @throws ExactChain.OutOfReach if none can be had
   */
  IntFunction<@Nullable BigFraction> exactly(BitSet states) {
    return fractions.apply(states);
  }

  /** One that lies between this and another. */
  Quantity hull(Quantity other) {
    return combined(
        other, demand -> of(demand).hull(other.of(demand)), (a, b) -> a.equals(b) ? a : null);
  }

  Quantity combined(
      Quantity other,
      Function<Demand, Intervals> both,
      BiFunction<BigFraction, BigFraction, @Nullable BigFraction> operator) {
    return new Quantity(both, states -> combine(exactly(states), other.exactly(states), operator));
  }

  static IntFunction<@Nullable BigFraction> combine(
      IntFunction<@Nullable BigFraction> left,
      IntFunction<@Nullable BigFraction> right,
      BiFunction<BigFraction, BigFraction, @Nullable BigFraction> operator) {
    return state -> {
      BigFraction a = left.apply(state);
      BigFraction b = right.apply(state);
      return a == null || b == null ? null : operator.apply(a, b);
    };
  }

  /**
   * A quantity of a derived chain, seen from the chain that it was derived from.
   *
   * @param size the number of states of the derived chain
   * @param placeOf for each of the original states that matter, the place where it starts there
   */
  Quantity from(int size, int[] placeOf) {
    UnaryOperator<BitSet> placed =
        states -> GraphSearch.setOf(states.stream().map(state -> placeOf[state]));
    return new Quantity(
        demand -> {
          double[] start = demand.start();
          double[] moved = start == null ? null : new double[size];
          if (start != null && moved != null) {
            demand.states().stream().forEach(state -> moved[placeOf[state]] = start[state]);
          }
          Intervals found = of(demand.at(placed.apply(demand.states()), moved));
          return found.isConstant() ? found : found.picked(placeOf);
        },
        states -> {
          IntFunction<@Nullable BigFraction> found = exactly(placed.apply(states));
          return state -> found.apply(placeOf[state]);
        });
  }

  /** The same for a product, whose first pairs are those of some states. */
  Quantity from(Product product, BitSet starts, int states) {
    int[] placeOf = new int[states];
    IntStream.range(0, starts.cardinality())
        .forEach(place -> placeOf[product.state(place)] = place);
    return from(product.chain().states(), placeOf);
  }
}
