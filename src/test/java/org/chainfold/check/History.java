package org.chainfold.check;

import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;

/** True values along a chain that may change: each phase holds from its start to the next one's. */
record History(List<Reference> phases, double[] starts, boolean isDiscrete) {
  Reference first() {
    return phases.get(0);
  }

  History leaking(double discount) {
    return new History(
        phases.stream().map(phase -> phase.leaking(discount)).toList(), starts, isDiscrete);
  }

  private double share(int phase, double from, double to) {
    double end = phase + 1 < starts.length ? Math.min(to, starts[phase + 1]) : to;
    return end - Math.max(from, starts[phase]);
  }

  /** The mean of a function at one time, for each state at an earlier one. */
  Precise[] mean(Precise[] function, IntPredicate stops, double from, double to) {
    Precise[] values = function;
    for (int phase = starts.length - 1; phase >= 0; phase--) {
      double length = share(phase, from, to);
      values = length > 0 ? phases.get(phase).mean(values, stops, length) : values;
    }
    return values;
  }

  /** What is earned outside the stops until a horizon, by amounts for each phase. */
  Precise[] sum(IntFunction<Precise[]> amounts, IntPredicate stops, double horizon) {
    Precise[] values = first().indicator(state -> false);
    for (int phase = starts.length - 1; phase >= 0; phase--) {
      double length = share(phase, 0, horizon);
      if (length > 0) {
        Precise[] all = amounts.apply(phase);
        Precise[] earned =
            Reference.vector(values.length, state -> stops.test(state) ? Precise.ZERO : all[state]);
        Reference chain = phases.get(phase);
        values =
            Reference.plus(
                chain.sum(earned, stops, length),
                Reference.total(values).signum() == 0 ? values : chain.mean(values, stops, length));
      }
    }
    return values;
  }

  /** The probability of a U[from, to] b, or of its failure. */
  Precise[] until(IntPredicate a, IntPredicate b, double from, double to, boolean fails) {
    Precise[] later = mean(first().indicator(fails ? b.negate() : b), b.or(a.negate()), from, to);
    if (from == 0) {
      return later;
    }
    Precise[] then = isDiscrete ? mean(later, state -> false, from - 1, from) : later;
    Precise[] stayed =
        Reference.vector(
            then.length, state -> a.test(state) ? then[state] : fails ? Precise.ONE : Precise.ZERO);
    return mean(stayed, a.negate(), 0, isDiscrete ? from - 1 : from);
  }
}
