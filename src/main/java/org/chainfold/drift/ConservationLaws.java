package org.chainfold.drift;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.ArithmeticUtils;

/** Finds the weighted sums of variables that no move changes, by elimination in whole numbers. */
final class ConservationLaws {
  private static final long MOST_WEIGHT = 1 << 16;

  private ConservationLaws() {}

  /** For what each move adds to each variable, or NaN where that varies. */
  static List<long[]> of(List<double[]> shifts) {
    int count = shifts.get(0).length;
    List<long[]> laws = new ArrayList<>();
    for (int variable = 0; variable < count; variable++) {
      int own = variable;
      if (shifts.stream().allMatch(shift -> Math.abs(shift[own]) < MOST_WEIGHT)) {
        laws.add(IntStream.range(0, count).mapToLong(other -> other == own ? 1 : 0).toArray());
      }
    }
    for (double[] shift : shifts) {
      ToLongFunction<long[]> change =
          law ->
              IntStream.range(0, count)
                  .mapToLong(
                      variable -> law[variable] == 0 ? 0 : law[variable] * (long) shift[variable])
                  .sum();
      long[] pivot =
          laws.stream()
              .filter(law -> change.applyAsLong(law) != 0)
              .min(
                  Comparator.comparingLong(
                      law -> Arrays.stream(law).filter(weight -> weight != 0).count()))
              .orElse(null);
      if (pivot != null) {
        laws.remove(pivot);
        laws.replaceAll(
            law -> combined(law, change.applyAsLong(pivot), pivot, -change.applyAsLong(law)));
        laws.removeIf(law -> Arrays.stream(law).anyMatch(weight -> Math.abs(weight) > MOST_WEIGHT));
      }
    }
    return laws;
  }

  private static long[] combined(long[] a, long ofA, long[] b, long ofB) {
    long[] sum = IntStream.range(0, a.length).mapToLong(i -> ofA * a[i] + ofB * b[i]).toArray();
    long divisor = Arrays.stream(sum).reduce(0, ArithmeticUtils::gcd);
    return Arrays.stream(sum).map(weight -> weight / divisor).toArray();
  }
}
