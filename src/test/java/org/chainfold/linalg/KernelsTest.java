package org.chainfold.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Stepper;
import org.chainfold.testing.Family;
import org.chainfold.testing.Fixtures;
import org.chainfold.testing.Wide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KernelsTest {
  private static final double CLOSE = 1e-11;

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 3, 7, 8, 9, 15, 16, 17, 63, 2049, 9001})
  void bothKernelsAgreeWithPlainSumsAtEveryLength(int length) {
    Random random = new Random(length);
    double[][] rows =
        Stream.generate(() -> random.doubles(length, -1, 1).toArray())
            .limit(11)
            .toArray(double[][]::new);
    double[] x = random.doubles(length, -1, 1).toArray();
    double[] factors = random.doubles(rows.length).toArray();
    for (Compute compute : List.of(Compute.plain(), Compute.standard())) {
      Kernels kernels = compute.kernels();
      int from = Math.min(1, length);
      assertThat(kernels.norm1(x, from, length))
          .isCloseTo(Arrays.stream(x).skip(from).map(Math::abs).sum(), within(CLOSE));
      assertThat(kernels.absDot(x, rows[0], 0, length))
          .isCloseTo(
              Vectors.dot(Arrays.stream(x).map(Math::abs).toArray(), rows[0]), within(CLOSE));
      assertThat(new Dense(compute).dots(rows, rows.length, x))
          .containsExactly(
              Arrays.stream(rows).mapToDouble(row -> Vectors.dot(row, x)).toArray(), within(CLOSE));
      double[] combined = new double[length];
      new Dense(compute).combine(factors, rows, rows.length, combined);
      assertThat(combined)
          .containsExactly(
              Fixtures.times(factors, new DenseRows(rows, rows.length, length)), within(CLOSE));
    }
  }

  @Test
  void squaresAMatrix() {
    Random random = new Random(1);
    double[][] matrix =
        Stream.generate(() -> random.doubles(56, -1, 1).toArray())
            .limit(56)
            .toArray(double[][]::new);
    double[][] square = new Dense(Compute.standard()).square(matrix);
    for (int row = 0; row < 56; row++) {
      assertThat(square[row])
          .containsExactly(
              Fixtures.times(matrix[row], new DenseRows(matrix, 56, 56)), within(CLOSE));
    }
  }

  @Property(seed = "1")
  void everyLayoutGivesTheProductWithinItsOwnAllowance(@ForAll long seed) {
    Random random = new Random(seed);
    MarkovChain chain = Family.anyDtmc(1 + random.nextInt(200), random);
    double[] x = random.doubles(chain.states(), -1, 1).toArray();
    Wide[] exact = new Wide[x.length];
    Arrays.fill(exact, Wide.ZERO);
    chain
        .stepMatrix()
        .forEach(
            (row, column, value) ->
                exact[column] = exact[column].plus(Wide.of(x[row]).times(Wide.of(value))));
    for (Compute compute : List.of(Compute.plain(), Compute.standard())) {
      Stepper stepper = new Stepper(chain, compute);
      double[] y = stepper.advance(x.clone(), 1);
      double error =
          IntStream.range(0, y.length)
              .mapToDouble(i -> Math.abs(exact[i].minus(Wide.of(y[i])).high()))
              .sum();
      assertThat(error).isLessThanOrEqualTo(stepper.productError() * Vectors.norm1(x));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"gene", "cluster", "dense"})
  void threadsChangeNoBitOfAProduct(String name) {
    MarkovChain chain = Fixtures.shipped(name).chain();
    double[] x = Distributions.random(chain.states(), 1);
    for (Compute compute : List.of(Compute.plain(), Compute.standard())) {
      assertThat(new Stepper(chain, compute).advance(x.clone(), 1))
          .containsExactly(Fixtures.times(x, chain.stepMatrix()), within(1e-16));
      assertThat(new Stepper(chain, compute.withThreads(3)).advance(x.clone(), 50))
          .isEqualTo(new Stepper(chain, compute.withThreads(1)).advance(x.clone(), 50));
    }
  }

  @Test
  void runsEachPartOnceAndPassesFaultsOn() {
    Compute compute = Compute.plain().withThreads(4);
    AtomicIntegerArray runs = new AtomicIntegerArray(13);
    IntStream.range(0, 2000)
        .parallel()
        .forEach(job -> compute.run(13, true, runs::incrementAndGet));
    assertThat(IntStream.range(0, 13).map(runs::get)).containsOnly(2000);
    assertThatThrownBy(() -> compute.run(8, true, part -> Objects.checkIndex(part, 7)))
        .isInstanceOf(IndexOutOfBoundsException.class);
  }
}
