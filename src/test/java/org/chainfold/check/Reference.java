package org.chainfold.check;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.chain.ChainType;
import org.chainfold.linalg.Vectors;
import org.chainfold.testing.Wide;

/**
 * True values of path formulas in every state, to some 25 digits. It knows no graph search and no
 * equation: it squares dense matrices in double-double arithmetic, and a limit is a time of 2^250.
 */
final class Reference {
  private static final double FOREVER = 0x1p250;
  private static final double ENDLESS = 1e62;

  /** What happens in a span: where the chain ends, and what it earns on the way. */
  private record Span(Wide[][] moves, Wide[] earned) {
    Span then(Span next) {
      Wide[][] both =
          Arrays.stream(moves)
              .map(row -> normalised(rowTimes(row, next.moves)))
              .toArray(Wide[][]::new);
      Wide[] later = apply(moves, next.earned);
      return new Span(both, vector(later.length, state -> earned[state].plus(later[state])));
    }
  }

  private final boolean isDiscrete;
  private final int states;
  private final double rate;
  private final Wide[][] jump;
  private final Wide[][] step;

  Reference(double[][] weights, ChainType type) {
    isDiscrete = type == ChainType.DTMC;
    states = weights.length;
    rate = isDiscrete ? 1 : 1 + Arrays.stream(weights).mapToDouble(Vectors::sum).max().orElse(0);
    jump = new Wide[states][];
    step = new Wide[states][];
    for (int from = 0; from < states; from++) {
      double[] row = weights[from];
      Wide[] wide = vector(states, to -> Wide.of(row[to]));
      jump[from] = Vectors.sum(row) == 0 ? unit(from) : normalised(wide);
      step[from] = isDiscrete ? jump[from] : vector(states, to -> wide[to].over(Wide.of(rate)));
      if (!isDiscrete) {
        step[from][from] = step[from][from].plus(Wide.ONE.minus(sum(step[from])));
      }
    }
  }

  double rate() {
    return rate;
  }

  static Wide[] vector(int length, IntFunction<Wide> entry) {
    return IntStream.range(0, length).mapToObj(entry).toArray(Wide[]::new);
  }

  Wide[] indicator(IntPredicate holds) {
    return vector(states, state -> holds.test(state) ? Wide.ONE : Wide.ZERO);
  }

  private Wide[] unit(int state) {
    return indicator(other -> other == state);
  }

  private static Wide sum(Wide[] row) {
    return Arrays.stream(row).reduce(Wide.ZERO, Wide::plus);
  }

  private static Wide[] normalised(Wide[] row) {
    Wide total = sum(row);
    return vector(row.length, to -> row[to].over(total));
  }

  private static Wide[] rowTimes(Wide[] row, Wide[][] matrix) {
    return vector(
        row.length, to -> sum(vector(row.length, via -> row[via].times(matrix[via][to]))));
  }

  private static Wide[] apply(Wide[][] matrix, Wide[] function) {
    return vector(
        function.length,
        from -> sum(vector(function.length, to -> matrix[from][to].times(function[to]))));
  }

  Wide[] next(Wide[] function) {
    return apply(jump, function);
  }

  /** The mean of a function at a horizon, if the stops are never left; at infinity its limit. */
  Wide[] mean(Wide[] function, IntPredicate stops, double horizon) {
    return apply(span(function, stops, horizon).moves(), function);
  }

  /** The same summed up to the horizon; infinite if it grows without end. */
  Wide[] sum(Wide[] function, IntPredicate stops, double horizon) {
    Wide[] earned = span(function, stops, horizon).earned();
    return vector(
        states,
        state ->
            earned[state].high() > ENDLESS ? Wide.of(Double.POSITIVE_INFINITY) : earned[state]);
  }

  // A DTMC with exponential delays has the same limits, and no period.
  private Span span(Wide[] function, IntPredicate stops, double horizon) {
    Wide[][] moves =
        IntStream.range(0, states)
            .mapToObj(state -> stops.test(state) ? unit(state) : step[state])
            .toArray(Wide[][]::new);
    Span none =
        new Span(
            IntStream.range(0, states).mapToObj(this::unit).toArray(Wide[][]::new),
            indicator(state -> false));
    Span one = new Span(moves, vector(states, state -> function[state].over(Wide.of(rate))));
    if (horizon == 0 || (isDiscrete && Double.isFinite(horizon))) {
      return Stream.generate(() -> one).limit((long) horizon).reduce(none, Span::then);
    }
    Wide mean = Wide.of(Math.min(horizon, FOREVER)).times(Wide.of(rate));
    int halvings = Math.max(0, Math.getExponent(mean.high()) + 6);
    Span whole = poissonMixture(none, one, mean.times(Wide.of(Math.scalb(1.0, -halvings))));
    for (int i = 0; i < halvings; i++) {
      whole = whole.then(whole);
    }
    return whole;
  }

  private Span poissonMixture(Span none, Span one, Wide mean) {
    List<Span> powers = Stream.iterate(none, power -> power.then(one)).limit(24).toList();
    Wide[] terms = vector(powers.size(), count -> Wide.ONE);
    for (int count = 1; count < terms.length; count++) {
      terms[count] = terms[count - 1].times(mean).over(Wide.of(count));
    }
    Wide[] weights = normalised(terms);
    Function<Function<Span, Wide>, Wide> mix =
        entry ->
            sum(
                vector(
                    weights.length, count -> weights[count].times(entry.apply(powers.get(count)))));
    return new Span(
        IntStream.range(0, states)
            .mapToObj(from -> vector(states, to -> mix.apply(power -> power.moves()[from][to])))
            .toArray(Wide[][]::new),
        vector(states, from -> mix.apply(power -> power.earned()[from])));
  }

  /** The probability of a U[from, to] b, or of its failure. */
  Wide[] until(IntPredicate a, IntPredicate b, double from, double to, boolean fails) {
    Wide[] later = mean(indicator(fails ? b.negate() : b), b.or(a.negate()), to - from);
    if (from == 0) {
      return later;
    }
    Wide[] then = isDiscrete ? next(later) : later;
    Wide[] stayed =
        vector(states, state -> a.test(state) ? then[state] : fails ? Wide.ONE : Wide.ZERO);
    return mean(stayed, a.negate(), isDiscrete ? from - 1 : from);
  }
}
