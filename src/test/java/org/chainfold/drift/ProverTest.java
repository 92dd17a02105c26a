package org.chainfold.drift;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.chainfold.chain.Range;
import org.chainfold.language.Operator;
import org.chainfold.language.Term;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Enclosures and proofs against the values of random terms at every point of small cells. */
class ProverTest {
  private static final int CASES = 30 * Integer.getInteger("cases", 50);

  private static Term number(Random random, int depth) {
    if (depth == 0 || random.nextInt(5) == 0) {
      return random.nextInt(3) > 0
          ? Move.number(random.nextInt(2))
          : random.nextBoolean()
              ? Move.whole(random.nextInt(7) - 2)
              : Term.value(Term.Type.DOUBLE, 0.1 * random.nextInt(40));
    }
    Term a = number(random, depth - 1);
    Term b = number(random, depth - 1);
    return switch (random.nextInt(11)) {
      case 0, 1 -> Term.apply(Operator.PLUS, a, b);
      case 2, 3 -> Term.apply(Operator.MINUS, a, b);
      case 4, 5 -> Term.apply(Operator.TIMES, a, b);
      case 6 -> Term.apply(Operator.DIVIDE, a, Term.apply(Operator.PLUS, b, Move.whole(9)));
      case 7 -> Term.apply(random.nextBoolean() ? Operator.MIN : Operator.MAX, a, b);
      case 8 ->
          Term.apply(
              Operator.POWER,
              a,
              Term.value(Term.Type.DOUBLE, List.of(2.0, 3.0, -1.0, 0.5).get(random.nextInt(4))));
      case 9 ->
          Term.apply(
              List.of(Operator.FLOOR, Operator.CEIL, Operator.ROUND, Operator.NEGATE)
                  .get(random.nextInt(4)),
              a);
      default -> Term.apply(Operator.IF, condition(random, depth - 1), a, b);
    };
  }

  private static Term condition(Random random, int depth) {
    List<Operator> tests =
        List.of(
            Operator.EQUAL,
            Operator.UNEQUAL,
            Operator.LESS,
            Operator.AT_MOST,
            Operator.GREATER,
            Operator.AT_LEAST);
    return depth > 0 && random.nextBoolean()
        ? Term.apply(
            List.of(Operator.AND, Operator.OR, Operator.IMPLIES, Operator.IFF)
                .get(random.nextInt(4)),
            condition(random, depth - 1),
            Term.apply(Operator.NOT, condition(random, depth - 1)))
        : Term.apply(
            tests.get(random.nextInt(tests.size())), number(random, depth), number(random, 0));
  }

  private static double at(Term term, int[] state) {
    try {
      return term.doubles().applyAsDouble(state);
    } catch (ArithmeticException fault) {
      return Double.NaN;
    }
  }

  @Test
  void whatIsProvedHoldsAndWhatFailsIsFound() {
    int proved = 0;
    int unproved = 0;
    for (int seed = 0; seed < CASES; seed++) {
      Random random = new Random(new SplittableRandom(seed).nextLong());
      Term term = number(random, 3);
      int[] strides = {1 + random.nextInt(2), 1};
      int[] corner = {random.nextInt(9) - 3, random.nextInt(5)};
      int[] counts = {List.of(0, 1, 6, 30).get(random.nextInt(4)), 1 + random.nextInt(20)};
      boolean isEndless = random.nextInt(3) == 0;
      Cell cell =
          Cell.at(corner)
              .with(0, corner[0], corner[0] + strides[0] * counts[0])
              .with(1, corner[1], isEndless ? Double.POSITIVE_INFINITY : corner[1] + counts[1]);
      DoubleSummaryStatistics values =
          IntStream.rangeClosed(0, counts[0])
              .boxed()
              .flatMapToDouble(
                  i ->
                      IntStream.rangeClosed(0, isEndless ? 200 : counts[1])
                          .mapToDouble(
                              j -> at(term, new int[] {corner[0] + strides[0] * i, corner[1] + j})))
              .summaryStatistics();
      if (!Double.isFinite(values.getSum())) {
        continue;
      }
      Enclosures terms = new Enclosures(cell, strides);
      Range range = terms.of(term).range(terms.widths);
      assertThat(values.getMin())
          .as("seed %s", seed)
          .isGreaterThanOrEqualTo(range.low() - Double.MIN_VALUE);
      assertThat(values.getMax())
          .as("seed %s", seed)
          .isLessThanOrEqualTo(range.high() + Double.MIN_VALUE);
      Region region = new Region(cell, corner, strides, List.of());
      double gap = 1e-6 * (1 + Math.abs(values.getMax()));
      Function<Double, Prover.Outcome> below =
          limit ->
              Prover.prove(
                  region,
                  Term.apply(Operator.MINUS, term, Term.value(Term.Type.DOUBLE, limit)),
                  state -> false,
                  2000);
      assertThat(below.apply(values.getMax() - gap).isProved()).as("seed %s", seed).isFalse();
      boolean isProved = below.apply(values.getMax() + gap).isProved();
      // A part that is infinite, as in min(1 / 0, 2), is never seen through.
      unproved += isProved || isEndless ? 0 : 1;
      proved += isProved && isEndless ? 1 : 0;
    }
    assertThat(proved).isGreaterThan(CASES / 10);
    assertThat(unproved).isLessThan(CASES / 100);
  }

  @Test
  void conservationLawsSpanWhatNoMoveChanges() {
    List<long[]> laws =
        ConservationLaws.of(
            List.of(new double[] {-2, 1, 0, Double.NaN}, new double[] {0, -1, 3, 0}));
    assertThat(laws).hasSize(1);
    assertThat(Arrays.stream(laws.get(0)).map(Math::abs)).containsExactly(3L, 6L, 2L, 0L);
  }

  @ParameterizedTest
  @EnumSource(names = {"EQUAL", "UNEQUAL", "LESS", "AT_MOST", "GREATER", "AT_LEAST"})
  void aComparisonWithANumberIsDecidedWhereverItCanBe(Operator test) {
    for (int[] line : new int[][] {{2, 1, 0}, {2, 1, 1}, {2, 2, 1}, {2, 1, 3}, {5, -1, 40}}) {
      int origin = line[0];
      int step = line[1];
      int count = line[2];
      Cell cell =
          step < 0
              ? Cell.at(new int[] {origin}).with(0, Double.NEGATIVE_INFINITY, origin)
              : Cell.at(new int[] {origin}).with(0, origin, origin + step * count);
      for (int number = 1; number <= 6; number++) {
        Term condition = Term.apply(test, Move.number(0), Move.whole(number));
        DoubleSummaryStatistics values =
            IntStream.rangeClosed(0, count)
                .mapToDouble(i -> at(condition, new int[] {origin + step * i}))
                .summaryStatistics();
        Enclosures terms = new Enclosures(cell, new int[] {Math.abs(step)});
        Range range = terms.of(condition).range(terms.widths);
        assertThat(new double[] {range.low(), range.high()})
            .as("%s on %s", number, Arrays.toString(line))
            .containsExactly(new double[] {values.getMin(), values.getMax()}, within(0.0));
      }
    }
  }

  @Test
  void aRemainderLiesBelowItsDivisor() {
    Enclosures terms = new Enclosures(Cell.at(new int[1]).with(0, 0, 20), new int[] {1});
    Range range =
        terms.of(Term.apply(Operator.MOD, Move.number(0), Move.whole(5))).range(terms.widths);
    assertThat(range.low()).isZero();
    assertThat(range.high()).isEqualTo(4);
  }
}
