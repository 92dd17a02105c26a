package org.chainfold.check;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * True means and sums in every state of one chain, in 100-digit arithmetic. It knows no graph
 * search and no equation: it squares dense matrices, and for a limit until they stand still.
 */
final class Reference {
  static final double ALWAYS = Double.POSITIVE_INFINITY;

  /** What happens in a span: where the chain ends, and what it earns on the way. */
  private record Span(Precise[][] moves, Precise[] earned) {
    Span then(Span next) {
      Precise[][] both =
          matrix(moves.length, from -> normalised(rowTimes(moves[from], next.moves)));
      return new Span(both, plus(earned, apply(moves, next.earned)));
    }

    boolean isAsFar(Span other) {
      return IntStream.range(0, moves.length * moves.length)
          .allMatch(
              i ->
                  moves[i / moves.length][i % moves.length].agreesWith(
                      other.moves[i / moves.length][i % moves.length]));
    }
  }

  private final boolean isDiscrete;
  private final int states;
  private final Precise[][] weights;
  private final Precise rate;
  private final Precise[][] jump;
  private final Precise[][] step;

  Reference(Precise[][] weights, boolean isDiscrete) {
    this.isDiscrete = isDiscrete;
    this.weights = weights;
    states = weights.length;
    rate =
        isDiscrete
            ? Precise.ONE
            : Precise.of(
                1
                    + Arrays.stream(weights)
                        .mapToDouble(row -> total(row).toDouble())
                        .max()
                        .orElse(0));
    jump =
        matrix(
            states, from -> leaving(from).signum() == 0 ? unit(from) : normalised(weights[from]));
    step = isDiscrete ? jump : matrix(states, this::uniformised);
  }

  private Precise[] uniformised(int from) {
    Precise[] row = vector(states, to -> weights[from][to].over(rate));
    row[from] = row[from].plus(Precise.ONE.minus(total(row)));
    return row;
  }

  /** The chain with a last state, into which it leaks as a discount says. */
  Reference leaking(double discount) {
    Precise kept = isDiscrete ? Precise.of(discount) : Precise.ONE;
    Precise leak = isDiscrete ? Precise.ONE.minus(kept) : Precise.minusLog(discount);
    Precise[][] rows = isDiscrete ? jump : weights;
    return new Reference(
        matrix(
            states + 1,
            from ->
                vector(
                    states + 1,
                    to ->
                        to == states
                            ? leak
                            : from == states ? Precise.ZERO : kept.times(rows[from][to]))),
        isDiscrete);
  }

  double rate() {
    return rate.toDouble();
  }

  Precise leaving(int state) {
    return total(weights[state]);
  }

  static Precise[] vector(int length, IntFunction<Precise> entry) {
    Precise[] vector = new Precise[length];
    Arrays.setAll(vector, entry);
    return vector;
  }

  static Precise[][] matrix(int rows, IntFunction<Precise[]> row) {
    return IntStream.range(0, rows).mapToObj(row).toArray(Precise[][]::new);
  }

  static Precise[] plus(Precise[] one, Precise[] other) {
    return vector(one.length, state -> one[state].plus(other[state]));
  }

  static Precise total(Precise[] row) {
    return Arrays.stream(row).reduce(Precise.ZERO, Precise::plus);
  }

  Precise[] indicator(IntPredicate holds) {
    return vector(states, state -> holds.test(state) ? Precise.ONE : Precise.ZERO);
  }

  private Precise[] unit(int state) {
    return indicator(other -> other == state);
  }

  private static Precise[] normalised(Precise[] row) {
    Precise share = Precise.ONE.over(total(row));
    return vector(row.length, to -> row[to].times(share));
  }

  private static Precise dot(Precise[] row, IntFunction<Precise> entry) {
    Precise sum = Precise.ZERO;
    for (int i = 0; i < row.length; i++) {
      sum = sum.plus(row[i].times(entry.apply(i)));
    }
    return sum;
  }

  private static Precise[] rowTimes(Precise[] row, Precise[][] matrix) {
    return vector(row.length, to -> dot(row, via -> matrix[via][to]));
  }

  private static Precise[] apply(Precise[][] matrix, Precise[] function) {
    return vector(function.length, from -> dot(matrix[from], to -> function[to]));
  }

  Precise[] next(Precise[] function) {
    return apply(jump, function);
  }

  /** The mean of a function at a horizon, if the stops are never left; at infinity its limit. */
  Precise[] mean(Precise[] function, IntPredicate stops, double horizon) {
    return apply(span(indicator(state -> false), stops, horizon).moves(), function);
  }

  /** The same summed up to the horizon; infinite if it grows without end. */
  Precise[] sum(Precise[] function, IntPredicate stops, double horizon) {
    Span span = span(function, stops, horizon);
    Precise[] atEnd = apply(span.moves(), function);
    return vector(
        states,
        state ->
            horizon == ALWAYS && atEnd[state].signum() > 0
                ? Precise.INFINITE
                : span.earned()[state]);
  }

  private Span span(Precise[] function, IntPredicate stops, double horizon) {
    Span none = new Span(matrix(states, this::unit), indicator(state -> false));
    Span one =
        new Span(
            matrix(states, state -> stops.test(state) ? unit(state) : step[state]),
            vector(states, state -> function[state].over(rate)));
    if (horizon == ALWAYS) {
      return limit(mixture(List.of(none, one), Precise.ONE));
    } else if (horizon == 0 || isDiscrete) {
      Span whole = none;
      for (long bit = Long.highestOneBit((long) horizon); bit > 0; bit >>= 1) {
        whole = whole.then(whole);
        whole = ((long) horizon & bit) == 0 ? whole : whole.then(one);
      }
      return whole;
    }
    Precise mean = Precise.of(horizon).times(rate);
    int halvings = Math.max(0, Math.getExponent(mean.toDouble()) + 16);
    Span whole =
        mixture(
            Stream.iterate(none, power -> power.then(one)).limit(24).toList(),
            mean.scaled(-halvings));
    for (int i = 0; i < halvings; i++) {
      whole = whole.then(whole);
    }
    return whole;
  }

  // A chain that pauses half of the time has the same limits, and no period.
  private Span limit(Span pausing) {
    Span before;
    Span whole = pausing;
    do {
      before = whole;
      whole = whole.then(whole);
    } while (!whole.isAsFar(before));
    Precise[][] moves = whole.moves();
    return new Span(
        matrix(states, from -> vector(states, to -> moves[from][to].faded())), whole.earned());
  }

  /** The first powers of a step, with Poisson weights. */
  private Span mixture(List<Span> powers, Precise mean) {
    Precise[] terms = vector(powers.size(), count -> Precise.ONE);
    for (int count = 1; count < terms.length; count++) {
      terms[count] = terms[count - 1].times(mean).over(Precise.of(count));
    }
    Precise[] shares = normalised(terms);
    Function<Function<Span, Precise>, Precise> mix =
        entry -> dot(shares, count -> entry.apply(powers.get(count)));
    return new Span(
        matrix(states, from -> vector(states, to -> mix.apply(power -> power.moves()[from][to]))),
        vector(states, from -> mix.apply(power -> power.earned()[from])));
  }
}
