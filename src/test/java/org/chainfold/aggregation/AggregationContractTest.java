package org.chainfold.aggregation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.arnoldi.Arnoldi;
import org.chainfold.arnoldi.Orthogonalizer;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.MarkovChain;
import org.chainfold.exlump.Exlump;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Matrix;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;
import org.chainfold.solve.Horizon;
import org.chainfold.testing.Family;
import org.chainfold.testing.Fixtures;
import org.chainfold.testing.Oracle;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What every aggregation promises, worked out again from its matrices. */
class AggregationContractTest {
  enum Kind {
    ARNOLDI,
    STRIDED,
    EXLUMP,
    MATRICES;

    Aggregation of(MarkovChain chain, double[] start, Random random) {
      Orthogonalizer orthogonalizer =
          Orthogonalizer.values()[random.nextInt(Orthogonalizer.values().length)];
      if (this == ARNOLDI || this == STRIDED) {
        int stride = this == STRIDED ? 2 + random.nextInt(14) : 1;
        return Arnoldi.start(chain, start, orthogonalizer, stride, Compute.standard())
            .growTo(1 + random.nextInt(chain.states()))
            .aggregation();
      } else if (this == EXLUMP) {
        return Exlump.lump(
                chain,
                start,
                random.nextBoolean() ? 0 : random.nextDouble(),
                random.nextBoolean(),
                Compute.standard())
            .aggregation();
      }
      Aggregation other = (random.nextBoolean() ? ARNOLDI : EXLUMP).of(chain, start, random);
      return Aggregation.of(
          chain,
          start,
          SparseMatrix.of(Fixtures.dense(other.stepMatrix())),
          SparseMatrix.of(Fixtures.dense(other.disaggregation())),
          other.initial());
    }
  }

  private record Sample(MarkovChain chain, double[] start, Aggregation aggregation) {}

  private static Stream<Sample> samples(Kind kind, int count) {
    return IntStream.range(0, count)
        .mapToObj(
            seed -> {
              Random random = new Random(new SplittableRandom(seed).nextLong());
              MarkovChain chain = Family.anyDtmc(2 + random.nextInt(24), random);
              double[] start = Family.anyStart(chain.states(), random);
              return new Sample(chain, start, kind.of(chain, start, random));
            });
  }

  @ParameterizedTest
  @EnumSource
  void residualsAndInitialErrorAreThoseOfTheMatrices(Kind kind) {
    samples(kind, 60)
        .forEach(
            sample -> {
              Aggregation aggregation = sample.aggregation();
              Matrix a = aggregation.disaggregation();
              assertThat(List.of(a.rows(), a.columns()))
                  .containsExactly(aggregation.size(), sample.chain().states());
              assertThat(aggregation.initialError())
                  .isCloseTo(
                      Vectors.distance(Fixtures.times(aggregation.initial(), a), sample.start()),
                      within(1e-14));
              for (int row = 0; row < aggregation.size(); row++) {
                double[] stepped = Fixtures.dense(a)[row];
                for (int step = 0; step < aggregation.stride(); step++) {
                  stepped = Fixtures.times(stepped, sample.chain().stepMatrix());
                }
                double residual =
                    Vectors.distance(
                        Fixtures.times(Fixtures.dense(aggregation.stepMatrix())[row], a), stepped);
                assertThat(aggregation.residuals()[row]).isCloseTo(residual, within(1e-11));
              }
            });
  }

  @ParameterizedTest
  @EnumSource
  void theApproximationAndStepwiseBoundFollowTheirFormulas(Kind kind) {
    samples(kind, 60)
        .forEach(
            sample -> {
              Aggregation aggregation = sample.aggregation();
              double[] pi = aggregation.initial();
              double bound = aggregation.initialError();
              for (int step = 0; step < 6; step++) {
                bound +=
                    Vectors.dot(
                        Arrays.stream(pi).map(Math::abs).toArray(), aggregation.residuals());
                pi = Fixtures.times(pi, aggregation.stepMatrix());
              }
              Approximation approximation = aggregation.at(6L * aggregation.stride());
              double slack = 1e-10 * (1 + Vectors.norm1(pi) + bound);
              assertThat(approximation.vector())
                  .containsExactly(Fixtures.times(pi, aggregation.disaggregation()), within(slack));
              assertThat(approximation.bound().truncation()).isCloseTo(bound, within(slack));
            });
  }

  @ParameterizedTest
  @EnumSource
  void bothBoundsHoldUnderEveryNormalisation(Kind kind) {
    samples(kind, 60)
        .forEach(
            sample -> {
              Oracle oracle = new Oracle(sample.chain());
              for (long steps :
                  new long[] {
                    0,
                    1,
                    7,
                    300,
                    sample.aggregation().isMarkovChain() || kind == Kind.MATRICES ? 2_000 : 300_001
                  }) {
                for (Normalization rule : Normalization.values()) {
                  Approximation approximation = sample.aggregation().at(steps, rule);
                  assertThat(approximation.bound().total()).isNotNaN();
                  if (!approximation.diverged()) {
                    double error =
                        oracle.error(approximation.vector(), sample.start(), Horizon.steps(steps));
                    assertThat(error).isLessThanOrEqualTo(approximation.bound().total());
                    assertThat(rule == Normalization.NEVER ? error : 0)
                        .isLessThanOrEqualTo(sample.aggregation().coarseBound(steps));
                  }
                }
              }
            });
  }

  @ParameterizedTest
  @EnumSource
  void anExactAggregationHasTheChainsStationaryVector(Kind kind) {
    MarkovChain chain =
        Fixtures.dtmc(
            new double[] {0.5, 0.25, 0.25}, new double[] {1, 0, 0}, new double[] {1, 0, 0});
    double[] start = Distributions.point(3, 0);
    Random random = new Random(3);
    Aggregation exact =
        Stream.generate(() -> kind.of(chain, start, random))
            .limit(100)
            .filter(each -> each.size() > 1 && Vectors.maxAbs(each.residuals()) < 1e-13)
            .findFirst()
            .orElseThrow();
    StationaryVector stationary = exact.stationary().orElseThrow();
    assertThat(stationary.vector())
        .containsExactly(new double[] {2.0 / 3, 1.0 / 6, 1.0 / 6}, within(1e-12));
    assertThat(Fixtures.times(stationary.coordinates(), exact.stepMatrix()))
        .containsExactly(stationary.coordinates(), within(1e-12));
    assertThat(stationary.residual()).isLessThan(1e-12);
  }

  @Test
  void bothBoundsAreTight() {
    MarkovChain chain =
        Fixtures.dtmc(new double[] {0.75, 0.25, 0}, new double[] {0, 1, 0}, new double[] {0, 1, 0});
    Aggregation aggregation = Arnoldi.start(chain, Distributions.point(3, 2)).aggregation();
    for (long steps : new long[] {1, 2, 50}) {
      assertThat(aggregation.at(steps).distanceTo(Distributions.point(3, 1))).isEqualTo(1);
      assertThat(aggregation.at(steps).bound().truncation()).isEqualTo(1);
      assertThat(aggregation.at(steps).bound().total()).isBetween(1.0, 1 + 1e-12);
      assertThat(aggregation.coarseBound(steps)).isBetween(1.0, 1 + 1e-12);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "1.5, 0.5, true, true",
    "-0.5, -0.5, true, true",
    "1.125, 0, false, true",
    "-1, 0.1, false, true",
    "1.1, -0.1, false, false",
    "0.2, 0.3, false, false"
  })
  void eachRuleAppliesWhereItShould(
      double first, double second, boolean safe, boolean conjectured) {
    assertThat(Normalization.SAFE.appliesTo(new double[] {first, second})).isEqualTo(safe);
    assertThat(Normalization.CONJECTURED.appliesTo(new double[] {first, second}))
        .isEqualTo(conjectured);
  }
}
