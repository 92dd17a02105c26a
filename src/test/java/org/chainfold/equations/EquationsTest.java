package org.chainfold.equations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.chain.Range;
import org.chainfold.check.Answer;
import org.chainfold.check.Checker;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;
import org.chainfold.testing.Family;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EquationsTest {
  private static final Compute COMPUTE = Compute.standard();

  private static BitSet first(int states) {
    BitSet all = new BitSet();
    all.set(0, states);
    return all;
  }

  private static Fronts plan(Block block) {
    return Objects.requireNonNull(Fronts.plan(block, Fill.within(1e12, 1e9), COMPUTE));
  }

  /** Two queues side by side, so that the long run is a product of two geometric laws. */
  private static MarkovChain grid(int side, double one, double other) {
    SparseMatrix.Builder rates = SparseMatrix.builder(side * side, side * side);
    for (int state = 0; state < side * side; state++) {
      if (state % side > 0) {
        rates.add(state - 1, state, one).add(state, state - 1, 1);
      }
      if (state >= side) {
        rates.add(state - side, state, other).add(state, state - side, 1);
      }
    }
    return MarkovChain.ctmc(rates.build());
  }

  /** For a prime number of states every column sums to 1, so the long run is uniform. */
  private static MarkovChain scrambler(int states) {
    SparseMatrix.Builder steps = SparseMatrix.builder(states, states);
    for (int state = 0; state < states; state++) {
      steps
          .add(state, (state + 1) % states, 0.5)
          .add(state, 7 * state % states, 0.3)
          .add(state, (131 * state + 5) % states, 0.2);
    }
    return MarkovChain.dtmc(steps.build());
  }

  // Plain elimination in 200 digits.
  private static BigDecimal[] exactly(
      MarkovChain chain, int size, double shift, Side side, double[] rightSide) {
    MathContext digits = new MathContext(200);
    BigDecimal[][] a = new BigDecimal[size][size + 1];
    for (int i = 0; i < size; i++) {
      Arrays.fill(a[i], BigDecimal.ZERO);
      a[i][i] = new BigDecimal(shift);
      a[i][size] = new BigDecimal(rightSide[i]);
    }
    chain
        .stepMatrix()
        .forEach(
            (from, to, weight) -> {
              if (from < size && from != to) {
                a[from][from] = a[from][from].add(new BigDecimal(weight));
                if (to < size) {
                  a[side == Side.ROW ? to : from][side == Side.ROW ? from : to] =
                      new BigDecimal(-weight);
                }
              }
            });
    for (int k = 0; k < size; k++) {
      for (int i = 0; i < size; i++) {
        BigDecimal factor = i == k ? BigDecimal.ZERO : a[i][k].divide(a[k][k], digits);
        for (int j = k; j <= size && factor.signum() != 0; j++) {
          a[i][j] = a[i][j].subtract(factor.multiply(a[k][j]), digits);
        }
      }
    }
    return IntStream.range(0, size)
        .mapToObj(i -> a[i][size].divide(a[i][i], digits))
        .toArray(BigDecimal[]::new);
  }

  /** No transition leads back, once the states are shuffled. */
  private static MarkovChain acyclic(int states, Random random) {
    List<Integer> order = new ArrayList<>(IntStream.range(0, states).boxed().toList());
    Collections.shuffle(order, random);
    double[][] weights = new double[states][states];
    for (int from = 0; from < states; from++) {
      for (int move = 0; move < 4; move++) {
        weights[order.get(from)][order.get(from + random.nextInt(states - from))] += 0.25;
      }
    }
    return Family.chain(weights, ChainType.DTMC);
  }

  @Property(seed = "1", tries = 160)
  void eliminationIsAccurateInEveryEntry(@ForAll long seed) {
    Random random = new Random(seed);
    int states = 2 + random.nextInt(45);
    MarkovChain chain =
        random.nextInt(4) == 0 ? acyclic(states, random) : Family.anyDtmc(states, random);
    int size = chain.states() - random.nextInt(2);
    Block block = new Block(chain, first(size));
    double shift = Math.pow(10, -20 * random.nextDouble());
    Factors factors = new Factors(plan(block), shift, COMPUTE);
    double[] rightSide =
        random
            .doubles(chain.states())
            .map(entry -> entry < 0.5 ? 0 : Math.pow(entry, 100))
            .toArray();
    for (Side side : Side.values()) {
      double[] solution = block.extend(factors.solve(side, block.restrict(rightSide)));
      BigDecimal[] truth = exactly(chain, size, shift, side, rightSide);
      for (int state = 0; state < size; state++) {
        double exact = truth[state].doubleValue();
        assertThat(solution[state])
            .isCloseTo(exact, within(factors.relativeError() * exact + 1e-150));
      }
    }
    assertThat(factors.relativeError()).isLessThan(1e-11);
  }

  @Test
  void theOrderKeepsTheFillOfAGridLowAndALimitIsKept() {
    Block block = new Block(grid(100, 1, 1), first(10_000));
    // By rows it would be 200 a state.
    assertThat(plan(block).fill().entries()).isLessThan(45 * 10_000);
    assertThat(Fronts.plan(block, Fill.within(1e12, 1e6), COMPUTE)).isNull();
  }

  @ParameterizedTest
  @CsvSource({"12, 0.5, 2", "140, 0.9, 1.05", "140, 1e-3, 500", "300, 1, 1"})
  void theLongRunOfTwoQueuesIsTheirProductForm(int side, double one, double other) {
    LongRun run =
        LongRun.of(
            grid(side, one, other), Distributions.point(side * side, 5), 1e-7, 1e11, COMPUTE);
    double[] truth = new double[side * side];
    Arrays.setAll(
        truth, state -> Math.pow(one, state % side) * Math.pow(other, state / side - (side - 1)));
    Vectors.divide(truth, Vectors.sum(truth));
    assertThat(run.bound()).isBetween(Vectors.distance(run.distribution(), truth) - 1e-14, 1e-7);
  }

  @Test
  void iterationServesWhereTheFillIsTooLarge() {
    int states = 20_011;
    LongRun run =
        LongRun.of(scrambler(states), Distributions.point(states, 0), 1e-8, 1e11, COMPUTE);
    assertThat(run.isByElimination()).isFalse();
    assertThat(run.bound())
        .isBetween(Vectors.distance(run.distribution(), Distributions.uniform(states)), 1e-8);
  }

  @Test
  void aBarrierBeyondTheRangeOfDoublesGivesNoFalseBound() {
    int states = 2_401;
    SparseMatrix.Builder rates = SparseMatrix.builder(states, states);
    for (int state = 1; state < states; state++) {
      rates
          .add(state - 1, state, 2 * state < states ? 1 : 2)
          .add(state, state - 1, 2 * state < states ? 2 : 1);
    }
    LongRun run =
        LongRun.of(
            MarkovChain.ctmc(rates.build()), Distributions.point(states, 0), 1e-6, 1e9, COMPUTE);
    assertThat(Math.abs(run.distribution()[0] - 0.25))
        .satisfiesAnyOf(
            error -> assertThat(error).isLessThan(run.bound()),
            error -> assertThat(run.bound()).isInfinite());
  }

  private static Range mean(
      MarkovChain chain, double[] function, boolean isByElimination, Compute compute) {
    LongRunMean means =
        new LongRunMean(chain, IntStream.range(0, chain.states()).toArray(), 1e12, compute);
    Range mean = means.of(function, size -> 1e-7 * size);
    assertThat(means.isByElimination()).isEqualTo(isByElimination);
    assertThat(mean.high() - mean.low()).isLessThan(2e-7 * mean.low());
    return mean;
  }

  @ParameterizedTest
  @CsvSource({"12, 0.5, 2, true", "140, 1e-2, 500, true", "60, 0.99, 0.5, false"})
  void aLongRunMeanKeepsItsDigits(int side, double one, double other, boolean isByElimination) {
    double[] isFull =
        IntStream.range(0, side * side)
            .mapToDouble(state -> state % side == side - 1 ? 1 : 0)
            .toArray();
    Range mean = mean(grid(side, one, other), isFull, isByElimination, COMPUTE);
    double truth = Math.pow(one, side - 1) * (1 - one) / (1 - Math.pow(one, side));
    assertThat(truth).isBetween(mean.low() * (1 - 1e-13), mean.high() * (1 + 1e-13));
  }

  @Test
  @Tag("slow")
  void twoHalvesGiveTheSameMeanOnAnyThreads() {
    int states = 750_019;
    MarkovChain chain = scrambler(states);
    double[] numbers = IntStream.range(0, states).asDoubleStream().toArray();
    Range mean = mean(chain, numbers, false, COMPUTE);
    assertThat((states - 1) / 2.0).isBetween(mean.low(), mean.high());
    assertThat(mean(chain, numbers, false, COMPUTE.withThreads(1))).isEqualTo(mean);
  }

  @Test
  void longSumsOfEqualTermsStayWithinTheirBounds() {
    int many = 200_000;
    SparseMatrix.Builder outwards = SparseMatrix.builder(many + 1, many + 1);
    SparseMatrix.Builder inwards = SparseMatrix.builder(many + 2, many + 2);
    for (int state = 0; state < many; state++) {
      outwards.add(many, state, 0.1);
      inwards.add(state, many, 0.25).add(state, many + 1, 0.75);
    }
    Answer time =
        Checker.of(
                Model.of(MarkovChain.ctmc(outwards.build()), Distributions.point(many + 1, many))
                    .withLabel("gone", state -> state < many))
            .check("T=? [ F \"gone\" ]");
    assertThat(time.value()).isCloseTo(1 / (0.1 * many), within(time.bound()));
    double[] start = Arrays.copyOf(Distributions.uniform(many), many + 2);
    LongRun run =
        LongRun.of(MarkovChain.dtmc(inwards.build()), start, 1e-12, 1e12, Compute.plain());
    assertThat(run.distribution()[many]).isCloseTo(0.25, within(run.bound()));
  }

  @Test
  void theLongRunOfSeveralClassesIsWeightedByTheirChances() {
    // Two large cubes of queues, of which the start leads to the second with a chance of 3/4.
    int side = 13;
    int cube = side * side * side;
    SparseMatrix.Builder rates =
        SparseMatrix.builder(2 * cube + 1, 2 * cube + 1).add(2 * cube, 0, 1).add(2 * cube, cube, 3);
    for (int state = 0; state < 2 * cube; state++) {
      for (int unit = 1; unit < cube; unit *= side) {
        if (state / unit % side > 0) {
          rates.add(state, state - unit, state < cube ? 2 : 4).add(state - unit, state, 1);
        }
      }
    }
    Model model =
        Model.of(MarkovChain.ctmc(rates.build()), Distributions.point(2 * cube + 1, 2 * cube))
            .withLabel("long", state -> state % side == 9);
    DoubleUnaryOperator share = load -> Math.pow(load, 9) * (1 - load) / (1 - Math.pow(load, side));
    double truth = share.applyAsDouble(0.5) / 4 + 3 * share.applyAsDouble(0.25) / 4;
    Answer answer = Checker.of(model).check("S=? [ \"long\" ]");
    assertThat(answer.value()).isCloseTo(truth, within(answer.bound() + 1e-15 * truth));
    assertThat(answer.bound()).isLessThan(1e-6 * truth);
  }

  @Test
  void aClosedClassThatIsNeverReachedGetsNoShare() {
    double[][] steps = {{0, 1, 0, 0}, {0, 0.5, 0.5, 0}, {0, 1, 0, 0}, {0, 0, 0, 1}};
    MarkovChain chain = MarkovChain.dtmc(SparseMatrix.of(steps));
    for (double apart : new double[] {0, 0.25}) {
      LongRun run = LongRun.of(chain, new double[] {1 - apart, 0, 0, apart}, 1e-9, 1e9, COMPUTE);
      double[] truth = {0, (1 - apart) * 2 / 3, (1 - apart) / 3, apart};
      assertThat(run.bound()).isBetween(Vectors.distance(run.distribution(), truth), 1e-13);
      assertThat(run.isByElimination()).isTrue();
    }
  }
}
