package org.chainfold.arnoldi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.MarkovChain;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Vectors;
import org.chainfold.testing.Family;
import org.chainfold.testing.Fixtures;
import org.chainfold.testing.Wide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ChebyshevTest {
  private static final double[][] NO_FUNCTIONS = {};

  @ParameterizedTest
  @CsvSource({"1, 2", "2, 4", "7, 2", "600, 2", "601, 2.000000001", "600, 3.87", "900, 400"})
  void weightsAreThoseOfTheWalkTakenStepByStep(int steps, double gain) {
    Wide moving = Wide.ONE.over(Wide.of(gain));
    Wide resting = Wide.ONE.minus(moving).minus(moving);
    Wide[] at = filled(steps + 3, Wide.ZERO);
    Wide[] visits = filled(steps + 3, Wide.ZERO);
    at[0] = Wide.ONE;
    for (int step = 0; step < steps; step++) {
      Wide[] next = filled(steps + 3, Wide.ZERO);
      for (int place = 0; place <= step; place++) {
        int down = Math.abs(place - 1);
        visits[place] = visits[place].plus(at[place]);
        next[place] = next[place].plus(at[place].times(resting));
        next[down] = next[down].plus(at[place].times(moving));
        next[place + 1] = next[place + 1].plus(at[place].times(moving));
      }
      at = next;
    }
    ChebyshevWeights weights = new ChebyshevWeights(steps, gain);
    for (int place = 0; place <= steps + 1; place++) {
      assertThat(Math.abs(at[place].minus(Wide.of(weights.end(place))).high()))
          .isLessThanOrEqualTo(1.001 * Vectors.ROUNDOFF * at[place].high() + 1e-140);
      assertThat(weights.visits(place))
          .isCloseTo(visits[place].high(), within(1e-13 * visits[place].high() + 1e-140));
    }
  }

  private static Wide[] filled(int length, Wide value) {
    Wide[] array = new Wide[length];
    Arrays.fill(array, value);
    return array;
  }

  @Property(seed = "1", tries = 400)
  void aStrideIsWithinItsAllowanceEvenIfTheIntervalIsWrong(@ForAll long seed) {
    Random random = new Random(seed);
    Family family = Family.values()[random.nextInt(Family.values().length)];
    ChainType type = random.nextBoolean() ? ChainType.DTMC : ChainType.CTMC;
    MarkovChain chain = Family.chain(family.weights(1 + random.nextInt(40), random), type);
    double[] x = random.doubles(chain.states(), -1, 1).toArray();
    int stride = (int) Math.pow(600, random.nextDouble());
    double gain = random.nextBoolean() ? 2 : 2 + 3 * random.nextDouble();
    Compute compute = random.nextBoolean() ? Compute.plain() : Compute.standard();
    Strider.Image image =
        new ChebyshevStrider(chain, stride, gain, 64, NO_FUNCTIONS, compute).advance(x);
    assertThat(error(image, chain, x, stride)).as("%s", family).isLessThanOrEqualTo(image.error());
    assertThat(image.error()).isLessThan(1e-12 * stride * Vectors.norm1(x));
  }

  @Property(seed = "1", tries = 100)
  void functionsAreReadWithinTheirAllowanceAtEveryStep(@ForAll long seed) {
    Random random = new Random(seed);
    MarkovChain chain = Fixtures.queue(2 + random.nextInt(40), 1 + random.nextDouble() / 10, 1);
    int states = chain.states();
    double[][] functions = {
      random.doubles(states, -1, 1).toArray(), Distributions.point(states, random.nextInt(states))
    };
    double[][] vectors = {random.doubles(states, -1, 1).toArray(), Distributions.point(states, 0)};
    int stride = 2 + random.nextInt(400);
    Compute compute = random.nextBoolean() ? Compute.plain() : Compute.standard();
    Strider strider = new ChebyshevStrider(chain, stride, 2.02, 64, functions, compute);
    Arrays.stream(vectors).forEach(strider::advance);
    Readings readings = strider.readings().orElseThrow();
    for (int q = 0; q < vectors.length; q++) {
      assertThat(readings.errors()[q]).isLessThan(1e-10);
      Wide[] exact = Arrays.stream(vectors[q]).mapToObj(Wide::of).toArray(Wide[]::new);
      for (int r = 0; r < stride; r++, exact = step(exact, chain)) {
        for (int f = 0; f < functions.length; f++) {
          Wide difference = Wide.of(readings.values()[q][f * stride + r]);
          for (int state = 0; state < states; state++) {
            difference = difference.minus(exact[state].times(Wide.of(functions[f][state])));
          }
          assertThat(Math.abs(difference.high())).isLessThanOrEqualTo(readings.errors()[q]);
        }
      }
    }
  }

  private static Wide[] step(Wide[] before, MarkovChain chain) {
    Wide[] after = filled(before.length, Wide.ZERO);
    chain
        .stepMatrix()
        .forEach(
            (row, column, value) ->
                after[column] = after[column].plus(before[row].times(Wide.of(value))));
    return after;
  }

  private static double error(Strider.Image image, MarkovChain chain, double[] x, int steps) {
    Wide[] exact = Arrays.stream(x).mapToObj(Wide::of).toArray(Wide[]::new);
    for (int step = 0; step < steps; step++) {
      exact = step(exact, chain);
    }
    double error = 0;
    for (int state = 0; state < x.length; state++) {
      error += Math.abs(exact[state].minus(Wide.of(image.vector()[state])).high());
    }
    return error;
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 64, 203})
  void aDiffusionTakesAFractionOfTheProducts(int states) {
    MarkovChain chain = Fixtures.queue(states, 1, 1);
    double[] x = Distributions.point(states, states / 3);
    for (Compute kernels : List.of(Compute.plain(), Compute.standard())) {
      Compute compute = kernels.counting();
      ChebyshevOutlook outlook = ChebyshevOutlook.probe(chain, x, 3000, 8, compute);
      long probing = compute.products();
      Strider.Image image = outlook.strider(chain, 3000, NO_FUNCTIONS, compute).advance(x);
      assertThat((double) (compute.products() - probing))
          .isLessThan(500)
          .isCloseTo(outlook.terms(3000), within(100.0));
      assertThat(error(image, chain, x, 3000)).isLessThanOrEqualTo(image.error());
    }
  }

  @Test
  void aRingIsForecastToFailAndFallsBackOnPlainSteps() {
    MarkovChain ring = Fixtures.ring(50);
    double[] x = Distributions.point(50, 0);
    ChebyshevOutlook outlook = ChebyshevOutlook.probe(ring, x, 1001, 8, Compute.standard());
    assertThat(outlook.terms(1001)).isInfinite();
    Strider strider = outlook.strider(ring, 1001, NO_FUNCTIONS, Compute.standard());
    assertThat(strider.advance(x).vector()).isEqualTo(Distributions.point(50, 1));
    assertThat(strider.failures()).isOne();
  }

  @ParameterizedTest
  @ValueSource(strings = {"gene", "cluster", "dense"})
  void everyLayoutAgreesWithPlainStepsAndThreadsChangeNoBit(String name) {
    MarkovChain chain = Fixtures.shipped(name).chain();
    double[] x = Distributions.random(chain.states(), 1);
    for (Compute compute : List.of(Compute.plain(), Compute.standard())) {
      Strider.Image stepped = Strider.plain(chain, 40, compute).advance(x);
      Strider alone = new ChebyshevStrider(chain, 40, 2, 64, NO_FUNCTIONS, compute.withThreads(1));
      Strider.Image summed = alone.advance(x);
      Strider.Image shared =
          new ChebyshevStrider(chain, 40, 2, 64, NO_FUNCTIONS, compute.withThreads(3)).advance(x);
      assertThat(alone.failures()).isZero();
      assertThat(Vectors.distance(summed.vector(), stepped.vector()))
          .isLessThan(summed.error() + stepped.error());
      assertThat(shared.vector()).isEqualTo(summed.vector());
      assertThat(shared.error()).isEqualTo(summed.error());
    }
  }
}
