package org.chainfold.solve;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.fraction.BigFraction;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.io.ModelReader;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;
import org.chainfold.testing.Family;
import org.chainfold.testing.Fixtures;
import org.chainfold.testing.Oracle;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExactSizeTest {
  /** The rank of some rows, by Gaussian elimination in fractions. */
  private static int rank(List<BigFraction[]> rows) {
    List<BigFraction[]> basis = new ArrayList<>();
    for (BigFraction[] given : rows) {
      BigFraction[] row = given.clone();
      for (BigFraction[] known : basis) {
        int pivot = pivot(known);
        BigFraction factor = row[pivot].divide(known[pivot]);
        Arrays.setAll(row, i -> row[i].subtract(factor.multiply(known[i])));
      }
      if (pivot(row) >= 0) {
        basis.add(row);
      }
    }
    return basis.size();
  }

  private static int pivot(BigFraction[] row) {
    return IntStream.range(0, row.length)
        .filter(i -> !row[i].equals(BigFraction.ZERO))
        .findFirst()
        .orElse(-1);
  }

  /** p_0, p_0 Q, .., or the same with P for a DTMC. */
  private static List<BigFraction[]> powers(double[][] counts, ChainType type, int[] start) {
    int n = start.length;
    List<BigFraction[]> rows = new ArrayList<>();
    rows.add(Arrays.stream(start).mapToObj(BigFraction::new).toArray(BigFraction[]::new));
    while (rows.size() < 2 * n) {
      BigFraction[] last = rows.get(rows.size() - 1);
      BigFraction[] next =
          Stream.generate(() -> BigFraction.ZERO).limit(n).toArray(BigFraction[]::new);
      for (int from = 0; from < n; from++) {
        int total = (int) Vectors.sum(counts[from]);
        for (int to = 0; to < n; to++) {
          int own = from == to ? 1 : 0;
          BigFraction weight =
              type == ChainType.CTMC
                  ? new BigFraction((int) counts[from][to] - own * total, 10)
                  : total == 0
                      ? new BigFraction(own)
                      : new BigFraction((int) counts[from][to], total);
          next[to] = next[to].add(last[from].multiply(weight));
        }
      }
      rows.add(next);
    }
    return rows;
  }

  @Test
  void itIsTheRankInFractions() {
    int smallerThanLumped = 0;
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed);
      int n = 2 + random.nextInt(9);
      ChainType type = ChainType.values()[seed % 2];
      double[][] counts =
          Family.values()[random.nextInt(Family.values().length)].weights(n, random);
      Arrays.stream(counts)
          .forEach(row -> Arrays.setAll(row, to -> Math.ceil(Math.min(2, row[to]))));
      double[][] tenths =
          Arrays.stream(counts)
              .map(row -> Arrays.stream(row).map(count -> count / 10).toArray())
              .toArray(double[][]::new);
      int[] start =
          IntStream.range(0, n).map(state -> state == 0 ? 1 : random.nextInt(4) / 3).toArray();
      MarkovChain chain =
          type == ChainType.CTMC
              ? Family.chain(tenths, type)
              : MarkovChain.proportional(SparseMatrix.of(counts));
      Solver solver =
          Solver.of(
              Model.of(
                      chain,
                      Distributions.inProportion(Arrays.stream(start).asDoubleStream().toArray()))
                  .withLabel("last", state -> state == n - 1)
                  .withReward("third", state -> state % 3 / 3.0));
      List<BigFraction[]> rows = powers(counts, type, start);

      ExactSize found = solver.smallestExactSize();
      assertThat(found.size()).as("seed %s", seed).isEqualTo(rank(rows));
      assertThat(found.isProved()).isEqualTo(found.size() == found.lumpedSize());
      smallerThanLumped += found.isProved() ? 0 : 1;

      Function<BigFraction[], Stream<BigFraction>> seen =
          row ->
              Stream.of(
                  row[n - 1],
                  IntStream.range(0, n)
                      .mapToObj(state -> row[state].multiply(state % 3))
                      .reduce(BigFraction::add)
                      .orElseThrow());
      List<BigFraction[]> hankel =
          IntStream.range(0, n)
              .mapToObj(
                  first ->
                      rows.subList(first, first + n).stream()
                          .flatMap(seen)
                          .toArray(BigFraction[]::new))
              .toList();
      assertThat(solver.smallestExactSize("last", "third").size())
          .as("seed %s", seed)
          .isEqualTo(rank(hankel));
    }
    assertThat(smallerThanLumped).isGreaterThan(10);
  }

  @Test
  void switchesWithOneTotalRateNeedADimensionEachThoughNothingLumps(@TempDir Path folder) {
    String modules =
        IntStream.range(0, 7)
            .mapToObj(
                i ->
                    "module m# x# : bool; [] !x# -> (#+1)/17 : (x#'=true); [] x# -> 1-(#+1)/17 : (x#'=false); endmodule\n"
                        .replace("#", "" + i))
            .collect(Collectors.joining());
    Model model =
        new ModelReader().read(Fixtures.write(folder, "switches.prism", "ctmc\n" + modules));
    // Each switch has the eigenvalues 0 and -1, so together they have 0 to -7.
    ExactSize found = Solver.of(model).smallestExactSize();
    assertThat(List.of(found.size(), found.lumpedSize())).containsExactly(8, 128);

    Reduction reduction = Solver.of(model).reduceExactly();
    assertThat(reduction.aggregation().size()).isEqualTo(8);
    assertThat(reduction.isExact()).isTrue();
    Reduction forAHorizon = Solver.of(model).method(Method.ARNOLDI).reduce(Horizon.time(50));
    assertThat(forAHorizon.exactSize().map(ExactSize::size)).contains(8);
    assertThat(
            new Oracle(model.chain())
                .error(
                    reduction.aggregation().at(300).vector(), model.initial(), Horizon.steps(300)))
        .isLessThan(1e-10);
  }

  @Test
  void blocksThatAgreeOnlyUpToRoundingAreNoProof() {
    double near = 0.7853981633974483;
    double[][] rates = {{0, near, near * (1 + 3e-15)}, {1, 0, 0}, {1 + 3e-15, 0, 0}};
    ExactSize found =
        Solver.of(Model.of(Family.chain(rates, ChainType.CTMC), Distributions.point(3, 0)))
            .smallestExactSize();
    assertThat(found.size()).isEqualTo(3);
    assertThat(String.join(" ", found.reasons())).contains("only up to rounding", "plain fraction");
  }

  @Test
  void theThesisModelHasTheSizeOfItsLumping() {
    ExactSize found = Solver.of(Fixtures.shipped("rsvp")).smallestExactSize();
    assertThat(found.size()).isEqualTo(234);
    assertThat(found.isProved()).isTrue();
  }

  @Test
  void anIrrationalRateIsRoundedOnceAndProvesNothing(@TempDir Path folder) {
    Path file =
        Fixtures.write(
            folder,
            "decay.prism",
"""
ctmc const double a = pow(2, 0.5) / 10;
module m x : [0..9] init 9; y : [0..9] init 9;
[] x > 0 -> x * a : (x' = x - 1); [] y > 0 -> a * y : (y' = y - 1); endmodule\
""");
    ExactSize found = Solver.of(new ModelReader().read(file)).smallestExactSize();
    assertThat(found.size()).as("one for each total").isEqualTo(19);
    assertThat(found.isProved()).isFalse();
    assertThat(found.reasons().get(0)).contains("not proved");
  }
}
