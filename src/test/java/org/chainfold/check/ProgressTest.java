package org.chainfold.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.chainfold.chain.LazyModel;
import org.chainfold.io.ModelReader;
import org.chainfold.linalg.Compute;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Method;
import org.chainfold.solve.Solution;
import org.chainfold.solve.Solver;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every method tells a listener what it is doing, and is credited with its work. */
class ProgressTest {
  private final Set<String> stages = new HashSet<>();
  private final Compute watched =
      Compute.plain()
          .withProgress(
              (stage, done, total) -> {
                assertThat(done).as(stage).isBetween(0L, total == 0 ? Long.MAX_VALUE : total);
                stages.add(stage);
              });

  private static LazyModel model(String name) {
    return new ModelReader().readLazily(Path.of("src/test/resources/allowances", name + ".prism"));
  }

  @ParameterizedTest
  @CsvSource({
    "DIRECT, 1e9, stepping;bounding the mixing time",
    "ARNOLDI, 1e7, building the Arnoldi basis;squaring",
    "CHEBYSHEV, 300, stepping",
    "SHIFT_INVERT, 300, building the shift-and-invert basis;reading the horizons",
    "SQUARING, 300, squaring",
    "POD, 300, orthogonalising the snapshots;growing the decomposition;stepping the reduced model",
    "SYMBOLIC, 30, lumping blocks"
  })
  void aSolveNamesItsStagesAndCountsItsProducts(Method method, double steps, String named) {
    Solver solver = Solver.of(model("queue").build()).method(method).compute(watched);
    Solution found =
        (method == Method.ARNOLDI ? solver.size(21) : solver).solve(Horizon.steps((long) steps));
    assertThat(stages).contains(named.split(";"));
    assertThat(found.products() > 0).isEqualTo(method != Method.SQUARING);
    assertThat(found.solves() > 0)
        .isEqualTo(method == Method.SHIFT_INVERT || named.contains("mixing"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "pair | factors | R=? [ I=5 ] | factors+direct | stepping",
        "starts | factors | R=? [ I=5 ] | factors+direct | stepping",
        "pair | factors,direct | R=? [ I=150 ] | factors+direct | stepping",
        "pair | factors | T=? [ F x+y=4 ] | factors+equations | searching the graph",
        "pair | factors | S=? [ x=y ] | factors+equations | searching the graph",
        "ruin | drift | R=? [ F n=0 ] | window+drift | looking for a Lyapunov function"
      })
  void aCheckNamesItsStagesAndItsMethods(
      String name, String strategies, String property, String methods, String stage) {
    Answer found =
        Checker.of(model(name))
            .only(List.of(strategies.split(","))::contains)
            .compute(watched)
            .check(property);
    assertThat(found.method()).isEqualTo(methods);
    assertThat(stages).contains(stage);
  }

  @ParameterizedTest
  @CsvSource({"DIRECT, 1, stepping", "ARNOLDI, 12, stepping the aggregations"})
  void aDerivativeNamesItsStage(Method method, double magnified, String stage) {
    Checker.of(model("queue"))
        .method(method)
        .tolerance(1e-3)
        .compute(watched.magnified(magnified))
        .sensitivity("R=? [ I=100 ]", "up");
    assertThat(stages).contains(stage);
  }
}
