package org.chainfold.arnoldi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.stream.IntStream;
import org.chainfold.aggregation.Aggregation;
import org.chainfold.aggregation.Approximation;
import org.chainfold.aggregation.Normalization;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ArnoldiTest {
  private static final Model RSVP =
      Fixtures.shipped("rsvp").withInitial(Distributions.random(842, 1));

  private static Arnoldi start(MarkovChain chain, double[] initial, Orthogonalizer kind) {
    return Arnoldi.start(chain, initial, kind, 1, Compute.standard());
  }

  @ParameterizedTest
  @EnumSource
  void sizeJIsExactForOneStepFewerAndNoMore(Orthogonalizer kind) {
    Arnoldi iteration = start(RSVP.chain(), RSVP.initial(), kind);
    double[] before = RSVP.initial();
    for (int size = 1; size <= 8; size++, iteration.grow()) {
      double[] after = Fixtures.times(before, RSVP.chain().stepMatrix());
      assertThat(iteration.size()).isEqualTo(size);
      assertThat(iteration.aggregation().at(size - 1).distanceTo(before)).isLessThan(1e-13);
      assertThat(iteration.aggregation().at(size).distanceTo(after)).isGreaterThan(1e-9);
      before = after;
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"CGS2", "MGS2", "CGSIR", "MGSIR"})
  void repeatedPassesKeepTheBasisOrthonormal(Orthogonalizer kind) {
    double[][] basis =
        Fixtures.dense(
            start(RSVP.chain(), RSVP.initial(), kind).growTo(150).aggregation().disaggregation());
    for (int a = 0; a < basis.length; a++) {
      for (int b = 0; b <= a; b++) {
        assertThat(Vectors.dot(basis[a], basis[b])).isCloseTo(a == b ? 1 : 0, within(1e-13));
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = "CGS", mode = EnumSource.Mode.EXCLUDE)
  void breakdownGivesTheSmallestExactSize(Orthogonalizer kind) {
    assertThat(start(Fixtures.ring(12), Distributions.uniform(12), kind).growTo(99).size())
        .isEqualTo(1);
    assertThat(start(Fixtures.ring(12), Distributions.point(12, 5), kind).growTo(99).size())
        .isEqualTo(12);
    double[] everyFourth =
        IntStream.range(0, 12).mapToDouble(state -> state % 4 == 0 ? 1.0 / 3 : 0).toArray();
    assertThat(start(Fixtures.ring(12), everyFourth, kind).growTo(99).size()).isEqualTo(4);
    // On the 4-cube, all that matters from a corner is the distance from it: five values.
    SparseMatrix.Builder cube = SparseMatrix.builder(16, 16);
    IntStream.range(0, 64).forEach(i -> cube.add(i / 4, (i / 4) ^ (1 << i % 4), 0.25));
    Arnoldi iteration =
        start(MarkovChain.dtmc(cube.build()), Distributions.point(16, 0), kind).growTo(99);
    assertThat(iteration.size()).isEqualTo(5);
    assertThat(iteration.isInvariant()).isTrue();
    assertThat(iteration.grow()).isFalse();
  }

  @Test
  void squaringGivesTheVectorAndBoundOfSingleSteps() {
    Arnoldi iteration = Arnoldi.start(RSVP.chain(), RSVP.initial()).growTo(170);
    Approximation squaring = iteration.aggregation().at(20_011);
    Approximation stepping =
        iteration.snapshot(iteration.size(), ArnoldiAggregation.Pace.TIGHTEST).at(20_011);
    assertThat(squaring.distanceTo(stepping.vector())).isLessThan(1e-11).isPositive();
    assertThat(squaring.bound().truncation())
        .isCloseTo(stepping.bound().truncation(), withinPercentage(0.01));
    assertThat(squaring.bound().rounding()).isGreaterThan(stepping.bound().rounding());
  }

  @Test
  void anOverflowIsReportedAsDiverged() {
    Arnoldi iteration = Arnoldi.start(RSVP.chain(), RSVP.initial()).growTo(30);
    List<Approximation> far =
        IntStream.rangeClosed(1, 30)
            .mapToObj(size -> iteration.aggregation(size).at(1_000_000_000_000L))
            .toList();
    assertThat(far)
        .anyMatch(each -> each.diverged() && each.bound().total() == Double.POSITIVE_INFINITY);
    assertThat(far)
        .noneMatch(
            each ->
                Double.isNaN(each.bound().total())
                    || Double.isNaN(each.distanceTo(RSVP.initial())));
  }

  @Test
  void bothRoutesGiveTheSameCriterion() {
    Arnoldi iteration = Arnoldi.start(RSVP.chain(), RSVP.initial()).growTo(160);
    int compared = 0;
    for (int size = 1; size <= 160; size += 7) {
      double reference = Criterion.at(iteration, size, Criterion.Route.DECOMPOSITION);
      double working = Criterion.at(iteration, size, Criterion.Route.INVERSE_ITERATION);
      assertThat(working)
          .as("size %d", size)
          .isCloseTo(reference, within(Math.min(1, 1e-14 + 1e-6 * reference)));
      compared += Double.isFinite(reference) ? 1 : 0;
    }
    assertThat(compared).isGreaterThan(15);
  }

  @ParameterizedTest
  @EnumSource
  void theCriterionEndsTheGrowth(Criterion.Route route) {
    Arnoldi iteration = Arnoldi.start(RSVP.chain(), RSVP.initial());
    int size = Criterion.grow(iteration, 1e-9, 20, route).size();
    assertThat(Criterion.at(iteration, size, route)).isLessThanOrEqualTo(1e-9);
    assertThat(Criterion.at(iteration, size - 20, route)).isGreaterThan(1e-9);
    assertThat(Criterion.grow(iteration, 0, 20, route).size()).isBetween(size, 300);
  }

  @ParameterizedTest
  @ValueSource(longs = {50_001, 1_000_000_000_000L})
  void aVectorThatOverflowsKeepsItsDirection(long steps) {
    Arnoldi iteration = Arnoldi.start(RSVP.chain(), RSVP.initial()).growTo(60);
    Aggregation growing =
        IntStream.rangeClosed(2, 60)
            .mapToObj(iteration::aggregation)
            .filter(each -> each.at(50_001).bound().truncation() == Double.POSITIVE_INFINITY)
            .findFirst()
            .orElseThrow();
    double[] coordinates = growing.initial();
    for (int step = 0; step < 50_001; step++) {
      coordinates = Fixtures.times(coordinates, growing.stepMatrix());
      Vectors.divide(coordinates, Vectors.norm1(coordinates));
    }
    double[] direction = Fixtures.times(coordinates, growing.disaggregation());
    Vectors.divide(direction, Vectors.norm1(direction));
    Approximation scaled = growing.at(steps, Normalization.ALWAYS);
    assertThat(Vectors.norm1(scaled.vector())).isCloseTo(1, withinPercentage(1e-10));
    assertThat(scaled.bound().truncation()).isInfinite();
    if (steps == 50_001) {
      assertThat(scaled.distanceTo(direction)).isLessThan(1e-8);
    }
  }
}
