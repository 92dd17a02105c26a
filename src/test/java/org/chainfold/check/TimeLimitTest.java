package org.chainfold.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.chainfold.chain.GraphSearch;
import org.chainfold.chain.InputException;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.MarkovChain;
import org.chainfold.io.ModelReader;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;
import org.chainfold.scheduler.TimeLimit;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Method;
import org.chainfold.solve.Result;
import org.chainfold.solve.Solution;
import org.chainfold.solve.Solver;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A run may be stopped at any checkpoint, and what it then gives is still true. */
class TimeLimitTest {
  private static final String QUEUES =
      """
      ctmc
      module a x : [0..60]; [] x<60 -> 1 : (x'=x+1); [] x>0 -> 1.5 : (x'=x-1); endmodule
      module b = a [ x=y ] endmodule
      rewards true : x+y; endrewards
      """;

  @TempDir Path folder;

  private LazyModel queues() {
    return new ModelReader().readLazily(Fixtures.write(folder, "queues.prism", QUEUES));
  }

  /** The results of some work that is stopped ever later, up to the first that is complete. */
  private static <T> List<T> stoppedEverLater(Supplier<T> work) {
    List<T> results = new ArrayList<>();
    for (int most = 0; ; most += 1 + most / 3) {
      int[] left = {most};
      TimeLimit.orBest(() -> results.add(TimeLimit.run(() -> --left[0] < 0, work)), () -> false);
      if (left[0] >= 0) {
        return results;
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "P=? [ F<=40 x+y>=14 ]",
        "P=? [ F<=40 x+y>=50 ]",
        "P=? [ x<20 U y=20 ]",
        "R=? [ C<=40 ]",
        "S=? [ x=y ]",
        "1 - P=? [ F[5,40] x>y+5 ] / 2",
        "P>0.3 [ G<=9 x<=y+2 ]"
      })
  @Tag("slow")
  void anIntervalHoldsTheValueWhereverTheRunStops(String property) {
    LazyModel model = queues();
    Answer truth = Checker.of(model.build()).method(Method.DIRECT).tolerance(1e-9).check(property);
    Checker auto = Checker.of(model).compute(Compute.plain().magnified(1e3));
    for (Checker checker : List.of(auto, auto.lazily(), auto.building())) {
      List<Answer> answers = stoppedEverLater(() -> checker.check(property));
      assertThat(answers.get(0).problem()).get().asString().contains("stopped");
      assertThat(answers.get(answers.size() - 1).problem()).isEmpty();
      for (Answer answer : answers) {
        if (answer.kind() != Answer.Kind.UNDECIDED) {
          assertThat(answer.lower()).isLessThanOrEqualTo(truth.upper());
          assertThat(answer.upper()).isGreaterThanOrEqualTo(truth.lower());
        }
      }
    }
  }

  @Test
  void aWindowThatIsStoppedKeepsWhatItHasProved() {
    Checker checker = Checker.of(queues()).lazily().compute(Compute.plain().magnified(1e3));
    assertThat(stoppedEverLater(() -> checker.check("P=? [ F<=40 x>=y+14 ]")))
        .anyMatch(answer -> answer.problem().isPresent() && answer.bound() < 0.1);
  }

  @ParameterizedTest
  @CsvSource({
    "AUTO,false",
    "DIRECT,false",
    "ARNOLDI,true",
    "WINDOW,false",
    "WINDOW,true",
    "HYBRID,false"
  })
  void aDistributionIsWithinItsBoundWhereverTheRunStops(Method method, boolean isSum) {
    Solver plain = Solver.of(queues().build()).compute(Compute.plain().magnified(1e3));
    Solver solver = isSum ? plain.cumulative() : plain;
    List<Horizon> horizons = List.of(Horizon.time(3), Horizon.time(200));
    List<Result> truth = solver.method(Method.DIRECT).tolerance(1e-10).solve(horizons).results();
    List<Solution> solutions = stoppedEverLater(() -> solver.method(method).solve(horizons));
    assertThat(solutions).anyMatch(solution -> !solution.isCertified());
    for (Solution solution : solutions) {
      for (int i = 0; i < horizons.size(); i++) {
        Result result = solution.results().get(i);
        assertThat(Vectors.distance(result.distribution(), truth.get(i).distribution()))
            .isLessThanOrEqualTo(result.bound().total() + truth.get(i).bound().total());
      }
    }
  }

  @Test
  void theLibraryTakesADuration() {
    Answer answer = Checker.of(queues()).timeLimit(Duration.ofNanos(1)).check("P=? [ F<=9 x=9 ]");
    assertThat(List.of(answer.lower(), answer.upper())).containsExactly(0.0, 1.0);
    assertThat(
            Solver.of(queues().build())
                .timeLimit(Duration.ofNanos(1))
                .solve(Horizon.time(9))
                .shortfall())
        .get()
        .asString()
        .contains("stopped");
    assertThatThrownBy(() -> Solver.of(queues()).timeLimit(Duration.ZERO))
        .isInstanceOf(InputException.class);
  }

  @Test
  void aLongSearchOfTheGraphCanBeStopped() {
    SparseMatrix.Builder ring = SparseMatrix.builder(1000, 1000);
    IntStream.range(0, 1000).forEach(state -> ring.add(state, (state + 1) % 1000, 1));
    GraphSearch search = new GraphSearch(MarkovChain.dtmc(ring.build()));
    BitSet goal = GraphSearch.setOf(IntStream.of(0));
    assertThatThrownBy(
            () -> TimeLimit.run(() -> true, () -> List.of(search.at(goal, new BitSet(), 1e9))))
        .isInstanceOf(TimeLimit.Reached.class);
  }
}
