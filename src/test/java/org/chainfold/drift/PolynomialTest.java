package org.chainfold.drift;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.chainfold.chain.Range;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Outward rounding against exact arithmetic, and proofs of a sign against every point of a grid.
 */
class PolynomialTest {
  private static final String VARIABLES = "xyz";

  /** From terms such as "1.5xy -2z 3". */
  private static Polynomial of(String terms) {
    Polynomial sum = Polynomial.ZERO;
    for (String term : terms.split(" ")) {
      Polynomial product = Polynomial.of(Double.parseDouble(term.replaceAll("[xyz]", "")));
      for (char letter : term.replaceAll("[^xyz]", "").toCharArray()) {
        product = product.times(Polynomial.line(0, 1, VARIABLES.indexOf(letter)));
      }
      sum = sum.plus(product);
    }
    return sum;
  }

  private static double largest(String terms, double[] widths) {
    int side = 12;
    String[] each = terms.split(" ");
    double[] factors =
        Arrays.stream(each)
            .mapToDouble(term -> Double.parseDouble(term.replaceAll("[xyz]", "")))
            .toArray();
    double largest = Double.NEGATIVE_INFINITY;
    for (int point = 0; point < side * side * side; point++) {
      int[] at = {point % side, point / side % side, point / side / side};
      if (IntStream.range(0, 3).allMatch(variable -> at[variable] <= widths[variable])) {
        double sum = 0;
        for (int i = 0; i < each.length; i++) {
          sum +=
              factors[i]
                  * each[i]
                      .chars()
                      .map(VARIABLES::indexOf)
                      .filter(variable -> variable >= 0)
                      .map(variable -> at[variable])
                      .reduce(1, (a, b) -> a * b);
        }
        largest = Math.max(largest, sum);
      }
    }
    return largest;
  }

  @ParameterizedTest
  @CsvSource({
    "5.9xy -4xx -2.25yy, Infinity, Infinity",
    "6.1xy -4xx -2.25yy, Infinity, Infinity",
    "6xy -4xx -2.25yy 1e-9, Infinity, Infinity",
    "5.9x -3xx -3, Infinity, 0",
    "6.1x -3xx -3, Infinity, 0",
    "2.6xy 2.6xz -2xx -2.25yy -2.25zz, Infinity, Infinity",
    "3.1xy 3.1xz -2xx -2.25yy -2.25zz, Infinity, Infinity",
    "2.6xz 2.6yz -2zz -2.25xx -2.25yy, Infinity, Infinity",
    "3.1xz 3.1yz -2zz -2.25xx -2.25yy, Infinity, Infinity",
    "2x -10.1, 5, 0",
    "2x -9.9, 5, 0",
    "2xy -10.1y, 5, Infinity",
    "2xy -9.9y, 5, Infinity",
    "2xy -14.1x, 5, 7",
    "2xy -10.1y, 5, 7",
    "2xy -9.9y, 5, 7",
    "1x -2xx, 1, 0",
    "3xx -1x -1, 1, 0",
    "3xy -3.1xxy, 1, Infinity",
    "1y -1xy, 1, 1",
    "3xx -3x, 2, 0"
  })
  void aSignIsProvedJustWhereItHolds(String terms, double first, double others) {
    double[] widths = {first, others, others};
    assertThat(Sign.isNeverPositive(of(terms), widths)).isEqualTo(largest(terms, widths) <= 0);
  }

  @Test
  void sumsAndProductsHoldTheExactOnesAndAreTight() {
    Random random = new Random(1);
    double[] special = {0, 1, -1, 3, -7, 0x1p52 + 1, 0.1};
    for (int trial = 0; trial < 500; trial++) {
      double[] values =
          random
              .doubles(2)
              .map(
                  share ->
                      share < 0.6 ? special[random.nextInt(special.length)] : random.nextGaussian())
              .toArray();
      Range a = new Range(values[0], values[0]);
      Range b = new Range(values[1], values[1]);
      BigDecimal first = new BigDecimal(values[0]);
      BigDecimal second = new BigDecimal(values[1]);
      assertEncloses(Polynomial.sum(a, b), first.add(second));
      assertEncloses(Polynomial.product(a, b), first.multiply(second));
    }
  }

  private static void assertEncloses(Range found, BigDecimal truth) {
    assertThat(truth).isBetween(new BigDecimal(found.low()), new BigDecimal(found.high()));
    assertThat(found.high() - found.low()).isLessThanOrEqualTo(2 * Math.ulp(truth.doubleValue()));
  }

  @ParameterizedTest
  @CsvSource({"3, -7", "1, 0.1", "0.1, -1", "0, 0.1", "0.1, 0"})
  void aProductThatNeedsNoRoundingGetsNone(double a, double b) {
    Range product = Polynomial.product(new Range(a, a), new Range(b, b));
    assertThat(product.high() - product.low()).isZero();
  }

  @Test
  void likeTermsMeetInAnyOrder() {
    assertThat(of("2xy -2yx")).isEqualTo(Polynomial.ZERO);
  }

  @Test
  void aPlainlyPositiveOneHasAConstantAndNarrowPositiveTerms() {
    assertThat(of("1 2x").isPlainlyPositive(0)).isTrue();
    assertThat(of("2x").isPlainlyPositive(0.5)).isFalse();
    assertThat(of("1 -2x").isPlainlyPositive(0.5)).isFalse();
    Polynomial wide = Polynomial.of(new Range(2, 3));
    assertThat(wide.isPlainlyPositive(0.5)).isTrue();
    assertThat(wide.isPlainlyPositive(0.4)).isFalse();
    assertThat(wide.lower()).isEqualTo(of("2"));
  }
}
