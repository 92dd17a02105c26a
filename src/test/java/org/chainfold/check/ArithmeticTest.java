package org.chainfold.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BinaryOperator;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.chainfold.language.Term;
import org.chainfold.solve.Intervals;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Operators on intervals, against the same operators on their members. */
class ArithmeticTest {
  private static final double[] ENDS = {-2, -1, -0.5, 0, 0.5, 1, 1.5, 3};
  private static final Map<String, DoubleBinaryOperator> OPERATORS =
      Map.ofEntries(
          Map.entry("+", (a, b) -> a + b),
          Map.entry("-", (a, b) -> a - b),
          Map.entry("*", (a, b) -> a * b),
          Map.entry("/", (a, b) -> a / b),
          Map.entry("^", Math::pow),
          Map.entry("log", (a, b) -> Math.log(a) / Math.log(b)),
          Map.entry("mod", (a, b) -> a - b * Math.floor(a / b)),
          Map.entry("min", Math::min),
          Map.entry("max", Math::max),
          Map.entry("floor", (a, b) -> Math.floor(a)),
          Map.entry("ceil", (a, b) -> Math.ceil(a)),
          Map.entry("round", (a, b) -> Math.round(a)),
          Map.entry("=", (a, b) -> a == b ? 1 : 0),
          Map.entry("!=", (a, b) -> a != b ? 1 : 0),
          Map.entry("<", (a, b) -> a < b ? 1 : 0),
          Map.entry("<=", (a, b) -> a <= b ? 1 : 0),
          Map.entry(">", (a, b) -> a > b ? 1 : 0),
          Map.entry(">=", (a, b) -> a >= b ? 1 : 0));

  private static Intervals between(double lower, double upper) {
    return Intervals.constant(Term.Type.DOUBLE, lower, upper);
  }

  private static List<Double> apply(String symbol, Intervals... operands) {
    Intervals result = Arithmetic.apply(symbol, Term.Type.DOUBLE, List.of(operands));
    return List.of(result.lower(0) + 0.0, result.upper(0) + 0.0);
  }

  private static DoubleStream members(Intervals of) {
    return DoubleStream.iterate(of.lower(0), each -> each <= of.upper(0), each -> each + 0.25);
  }

  static Stream<String> symbols() {
    return OPERATORS.keySet().stream().sorted();
  }

  @ParameterizedTest
  @MethodSource("symbols")
  void theResultIsThatOfAllMembersAndNoWiderAwayFromPoles(String symbol) {
    List<Intervals> all = new ArrayList<>();
    DoubleStream.of(ENDS)
        .forEach(
            low ->
                DoubleStream.of(ENDS)
                    .filter(high -> high >= low)
                    .forEach(high -> all.add(between(low, high))));
    for (Intervals a : all) {
      for (Intervals b : all) {
        DoubleSummaryStatistics truth =
            members(a)
                .flatMap(x -> members(b).map(y -> OPERATORS.get(symbol).applyAsDouble(x, y)))
                .filter(value -> !Double.isNaN(value))
                .summaryStatistics();
        List<Double> found = apply(symbol, a, b);
        String about =
            List.of(a.lower(0), a.upper(0)) + symbol + List.of(b.lower(0), b.upper(0)) + found;
        assertThat(found.get(0) > truth.getMin() || found.get(1) < truth.getMax())
            .as(about)
            .isFalse();
        boolean isSmooth =
            switch (symbol) {
              case "/" -> b.lower(0) * b.upper(0) > 0;
              case "^" ->
                  a.lower(0) > 0
                      || (a.lower(0) == 0 && b.lower(0) >= 0)
                      || (a.upper(0) < 0 && b.isExact() && b.lower(0) % 1 == 0);
              case "log" ->
                  a.lower(0) > 0 && b.lower(0) > 0 && (b.lower(0) - 1) * (b.upper(0) - 1) > 0;
              default -> !symbol.equals("mod");
            };
        if (isSmooth) {
          assertThat(found.get(0)).as(about).isCloseTo(truth.getMin(), within(1e-13));
          assertThat(found.get(1)).as(about).isCloseTo(truth.getMax(), within(1e-13));
        }
      }
    }
  }

  @Test
  void endsAreRoundedOutwards() {
    Map<String, BinaryOperator<BigDecimal>> exact =
        Map.of(
            "+",
            BigDecimal::add,
            "-",
            BigDecimal::subtract,
            "*",
            BigDecimal::multiply,
            "/",
            (a, b) -> a.divide(b, MathContext.DECIMAL128),
            "^",
            (a, b) -> a.pow(b.intValue()));
    Random random = new Random(1);
    for (int trial = 0; trial < 50; trial++) {
      Intervals a = between(random.nextDouble(), 1 + random.nextDouble());
      exact.forEach(
          (symbol, operator) -> {
            List<Double> found = apply(symbol, a, between(7, 7));
            assertThat(new BigDecimal(found.get(0)))
                .isLessThan(operator.apply(new BigDecimal(a.lower(0)), BigDecimal.valueOf(7)));
            assertThat(new BigDecimal(found.get(1)))
                .isGreaterThan(operator.apply(new BigDecimal(a.upper(0)), BigDecimal.valueOf(7)));
          });
    }
  }

  @Test
  void zeroAndInfinityStayExact() {
    Intervals endless = between(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
    assertThat(apply("*", between(0, 0), between(1, 2))).containsExactly(0.0, 0.0);
    assertThat(apply("*", between(1, 2), between(0, 0))).containsExactly(0.0, 0.0);
    assertThat(apply("+", between(1, 2), endless)).containsOnly(Double.POSITIVE_INFINITY);
    assertThat(apply("-", between(1, 2))).containsExactly(-2.0, -1.0);
  }

  @Test
  void whatIsUndecidedLeavesBothCasesOpen() {
    Intervals open = between(0, 1);
    assertThat(apply("?", open, between(1, 4), between(2, 3))).containsExactly(1.0, 4.0);
    assertThat(apply("?", open, between(2, 3), between(1, 4))).containsExactly(1.0, 4.0);
    assertThat(apply("?", between(1, 1), between(2, 3), between(1, 4))).containsExactly(2.0, 3.0);
    assertThat(apply("?", between(0, 0), between(1, 4), between(2, 3))).containsExactly(2.0, 3.0);
    assertThat(apply("=>", open, between(0, 0))).containsExactly(0.0, 1.0);
    assertThat(apply("=>", between(1, 1), open)).containsExactly(0.0, 1.0);
    assertThat(apply("=>", between(1, 1), between(0, 0))).containsExactly(0.0, 0.0);
    assertThat(apply("!", between(1, 1))).containsExactly(0.0, 0.0);
  }

  @Test
  void twoProbabilitiesJustBelowOneAreNotKnownToBeEqual() {
    Intervals nearlyOne = between(Math.nextDown(1.0), Math.nextDown(1.0));
    assertThat(apply("=", nearlyOne, nearlyOne)).containsExactly(0.0, 1.0);
    assertThat(apply("<", nearlyOne, between(1, 1))).containsExactly(1.0, 1.0);
    assertThat(apply("<", between(0, 0), between(Double.MIN_VALUE, 1e-320)))
        .containsExactly(1.0, 1.0);
  }
}
