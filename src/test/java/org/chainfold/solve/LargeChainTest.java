package org.chainfold.solve;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.chainfold.chain.Model;
import org.chainfold.linalg.Vectors;
import org.chainfold.testing.Fixtures;
import org.chainfold.testing.Product;
import org.junit.jupiter.api.Test;

/** The bound on thousands of states, and at stiffness up to 1e12. More cases with -Dcases=N. */
class LargeChainTest {
  private static final double ORACLE_ERROR = 2e-15;
  private static final int CASES = 24 + Integer.getInteger("cases", 0) / 1000;
  // The factors of a larger stiff chain can take a minute, so those wait for a long run.
  private static final int MOST_STIFF_STATES = System.getProperty("cases") == null ? 8_000 : 20_000;

  @Test
  void everyMethodKeepsItsBoundWithAndWithoutVectors() {
    for (int number = 0; number < CASES; number++) {
      Random random = new Random(new SplittableRandom(number).nextLong());
      Product product = new Product(Math.pow(10, 3 * random.nextDouble()), random);
      check(
          number,
          product,
          Fixtures.MATRIX_METHODS.get(number % Fixtures.MATRIX_METHODS.size()),
          Math.pow(10, 1 + 2.5 * random.nextDouble()),
          random);
    }
  }

  @Test
  void stiffChainsAreCertifiedFarAway() {
    for (int number = 0; number < CASES / 2; number++) {
      Random random = new Random(new SplittableRandom(-number).nextLong());
      double stiffness = number % 2 == 0 ? 1e12 : Math.pow(10, 6 + 6 * random.nextDouble());
      check(
          number,
          new Product(stiffness, MOST_STIFF_STATES, random),
          number % 3 == 0 ? Method.SHIFT_INVERT : Method.AUTO,
          10 * stiffness,
          random);
    }
  }

  @Test
  void theLongRunIsCertified() {
    for (int number = 0; number < CASES / 2; number++) {
      Random random = new Random(new SplittableRandom(1_000_000 + number).nextLong());
      Product product = new Product(Math.pow(10, 12 * random.nextDouble()), random);
      Result result = Solver.of(product.model()).solve(Horizon.stationary()).result();
      double error = Vectors.distance(result.distribution(), product.truth(Horizon.stationary()));
      assertThat(result.bound().total())
          .as("case %d", number)
          .isBetween(error - ORACLE_ERROR, 1e-6);
    }
  }

  private static void check(
      int number, Product product, Method method, double steps, Random random) {
    Model bare = product.model();
    double[] reward = random.doubles(bare.chain().states(), -1, 1).toArray();
    Model model =
        bare.withReward("r", state -> reward[state]).withLabel("l", state -> state % 10 > 0);
    // The solves' own allowance grows with the fill, to about 1e-5 at this size.
    double tolerance = steps > 1e6 ? 1e-4 : Math.pow(10, -3 - 5 * random.nextDouble());
    List<Horizon> times =
        DoubleStream.of(1, random.nextDouble(), 1e-3 * random.nextDouble())
            .mapToObj(share -> Horizon.time(share * steps / model.chain().rate()))
            .toList();
    Solver solver = Solver.of(model).method(method).tolerance(tolerance);
    for (Result result :
        (random.nextBoolean() ? solver : solver.measuresOnly()).solve(times).results()) {
      double[] truth = product.truth(result.horizon());
      double label =
          Vectors.sum(model.label("l").stream().mapToDouble(state -> truth[state]).toArray());
      double error =
          Math.max(
              Math.abs(result.rewards().get("r") - Vectors.dot(truth, reward)),
              Math.abs(result.labels().get("l") - label));
      error =
          result.hasDistribution()
              ? Math.max(error, Vectors.distance(result.distribution(), truth))
              : error;
      assertThat(result.bound().total())
          .as("case %d: %s at %s", number, method, result.horizon())
          .isBetween(error - ORACLE_ERROR, tolerance);
    }
  }
}
