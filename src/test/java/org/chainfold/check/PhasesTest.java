package org.chainfold.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.InputException;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.Model;
import org.chainfold.io.ModelReader;
import org.chainfold.linalg.Vectors;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Method;
import org.chainfold.solve.Result;
import org.chainfold.solve.Solution;
import org.chainfold.solve.Solver;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Chains that change, against plain products of their matrices and against closed forms. */
class PhasesTest {
  private static final int STATES = 4;
  private static final String SWITCH =
      """
      ctmc const double up; const int level;
      module m x : [0..1]; [go] x=0 -> up : (x'=1); endmodule
      label "high" = x>=level;
      rewards "pay" x=0 : level; [go] true : 10; endrewards
      """;

  @TempDir Path folder;

  /** A DTMC whose last state is absorbing, with the step at which each matrix begins. */
  private record Cohort(TreeMap<Integer, double[][]> matrices, int period) {
    static Cohort random(Random random) {
      TreeMap<Integer, double[][]> matrices = new TreeMap<>();
      for (int start = 0; start < 8; start += 1 + random.nextInt(5)) {
        double[][] rows = new double[STATES][STATES];
        for (int from = 0; from < STATES - 1; from++) {
          rows[from][STATES - 1] = 0.125;
          for (double share : new double[] {0.5, 0.375}) {
            rows[from][random.nextInt(STATES - 1)] += share;
          }
        }
        rows[STATES - 1][STATES - 1] = 1;
        matrices.put(start, rows);
      }
      return new Cohort(matrices, random.nextBoolean() ? 0 : 9);
    }

    String list() {
      StringBuilder text = new StringBuilder("from,to,cycle,probability\n");
      matrices.forEach(
          (start, rows) ->
              IntStream.range(0, STATES * STATES)
                  .forEach(
                      i ->
                          text.append(
                              i / STATES
                                  + ","
                                  + i % STATES
                                  + ","
                                  + start
                                  + ","
                                  + rows[i / STATES][i % STATES]
                                  + "\n")));
      return text.toString();
    }

    /** The distribution after some steps, if a state is not left from some step on. */
    double[] after(int steps, int stop, int stopsFrom) {
      double[] now = Distributions.point(STATES, 0);
      for (int step = 0; step < steps; step++) {
        double[][] rows = matrices.floorEntry(period > 0 ? step % period : step).getValue();
        double[] next = new double[STATES];
        for (int i = 0; i < STATES * STATES; i++) {
          next[i % STATES] +=
              now[i / STATES]
                  * (i / STATES == stop && step >= stopsFrom
                      ? i % STATES == stop ? 1 : 0
                      : rows[i / STATES][i % STATES]);
        }
        now = next;
      }
      return now;
    }

    double cost(int steps, double discount) {
      return IntStream.range(0, steps)
          .mapToDouble(
              step ->
                  Math.pow(discount, step) * (3 * after(step, -1, 0)[1] - after(step, -1, 0)[2]))
          .sum();
    }
  }

  private static void assertHolds(Answer answer, double truth) {
    assertThat(answer.problem()).as(answer.property()).isEmpty();
    assertThat(answer.value())
        .as(answer.property())
        .isCloseTo(truth, within(answer.bound() + 1e-14));
  }

  @Test
  void aTableOfPhasesIsTheProductOfItsMatrices() {
    for (int seed = 0; seed < Integer.getInteger("cases", 300) / 5; seed++) {
      Cohort cohort = Cohort.random(new Random(new SplittableRandom(seed).nextLong()));
      ModelReader reader =
          new ModelReader()
              .phases("Cycle")
              .states(Fixtures.write(folder, "s.csv", "state,cost\n0,0\n1,3\n2,-1\n3,0\n"));
      Model model =
          (cohort.period > 0 ? reader.period(cohort.period) : reader)
              .read(Fixtures.write(folder, "m.csv", cohort.list()));
      List<Horizon> horizons = IntStream.of(23, 0, 5, 9, 1).mapToObj(Horizon::steps).toList();
      for (Result result : Solver.of(model).solve(horizons).results()) {
        assertThat(
                Vectors.distance(
                    result.distribution(), cohort.after((int) result.horizon().stepCount(), -1, 0)))
            .isLessThanOrEqualTo(result.bound().total());
      }
      for (Result result : Solver.of(model).cumulative().solve(horizons).results()) {
        assertThat(result.rewards().get("cost"))
            .isCloseTo(
                cohort.cost((int) result.horizon().stepCount(), 1),
                within(3 * result.bound().total() + 1e-14));
        double inFirst =
            IntStream.range(0, (int) result.horizon().stepCount())
                .mapToDouble(step -> cohort.after(step, -1, 0)[1])
                .sum();
        assertThat(result.distribution()[1])
            .isCloseTo(inFirst, within(result.bound().total() + 1e-14));
      }
      Checker checker = Checker.of(model).absolute().tolerance(1e-9);
      assertHolds(checker.check("P=? [ F=11 \"1\" ]"), cohort.after(11, -1, 0)[1]);
      assertHolds(checker.check("P=? [ X \"2\" ]"), cohort.after(1, -1, 0)[2]);
      assertHolds(checker.check("P=? [ F<=9 \"2\" ]"), cohort.after(9, 2, 0)[2]);
      assertHolds(checker.check("P=? [ G[3,12] !\"1\" ]"), 1 - cohort.after(12, 1, 3)[1]);
      assertHolds(checker.check("R=? [ C<=10 ]"), cohort.cost(10, 1));
      assertHolds(checker.check("R=? [ I=4 ]"), cohort.cost(5, 1) - cohort.cost(4, 1));
      assertHolds(checker.check("R=? [ C{discount=0.5} ]"), cohort.cost(60, 0.5));
      if (cohort.period == 0) {
        assertHolds(checker.check("P=? [ F \"2\" ]"), cohort.after(400, 2, 0)[2]);
        assertHolds(checker.check("T=? [ F \"3\" ]"), 8);
        assertHolds(checker.check("P>=1 [ F \"3\" ] & S>=1 [ \"3\" ] & !P>=1 [ F<=50 \"3\" ]"), 1);
        assertThat(checker.check("T=? [ F \"1\" ]").value()).isInfinite();
      } else {
        assertThat(checker.check("T=? [ F \"3\" ]").problem().orElseThrow()).contains("--period");
      }
    }
  }

  private ModelReader scheduled(String table) {
    return new ModelReader().schedule(Fixtures.write(folder, "day.csv", table));
  }

  @Test
  void aScheduleChangesRatesLabelsAndRewards() {
    Model model =
        scheduled("time;up;shift;level\n0;0,5;night;1\n1,5;2;day;\n2;0,25;;2\n")
            .read(Fixtures.write(folder, "m.prism", SWITCH));
    double late = Math.exp(-0.75 - 1 - 0.25);
    assertThat(Solver.of(model).tolerance(1e-10).solve(Horizon.time(3)).result().distribution()[0])
        .isCloseTo(late, within(1e-10));
    Checker checker = Checker.of(model);
    assertHolds(checker.check("P=? [ F=3 x=0 ]"), late);
    assertHolds(checker.check("P=? [ F<=3 \"high\" ]"), 1 - Math.exp(-1.75));
    assertHolds(checker.check("P=? [ F=2 \"high\" ]"), 0);
    double early = -Math.expm1(-0.75) / 0.5 - Math.exp(-0.75) * Math.expm1(-1) / 2;
    assertHolds(checker.check("T=? [ F x=1 ]"), early + Math.exp(-1.75) * 4);
    double paid = early + 2 * 4 * (Math.exp(-1.75) - late) + 10 * (1 - late);
    assertHolds(checker.check("R=? [ C<=3 ]"), paid);
    assertThat(
            Solver.of(model)
                .tolerance(1e-10)
                .cumulative()
                .solve(Horizon.time(3))
                .result()
                .rewards()
                .get("pay"))
        .isCloseTo(paid, within(1e-8));
  }

  @Test
  void aStrictBoundLeavesOutAChangeOfPhaseAtItsEnd() {
    Checker checker =
        Checker.of(
            scheduled("time,up,level\n0,0.5,0\n2,2,1\n")
                .read(Fixtures.write(folder, "m.prism", SWITCH)));
    double risen = 1 - Math.exp(-1);
    assertHolds(checker.check("P=? [ F<=2 level=1 & x=1 ]"), risen);
    assertHolds(checker.check("P=? [ F<2 level=1 & x=1 ]"), 0);
    assertHolds(checker.check("P=? [ F<2 x=1 ]"), risen);
    assertHolds(checker.check("P=? [ G<2 level=0 ]"), 1);
    assertHolds(checker.check("P=? [ level=0 U>=2 x=1 ]"), risen);
    assertHolds(checker.check("P=? [ level=0 U>2 x=1 ]"), 0);
    assertHolds(checker.check("P=? [ level=1 R>2 x=0 ]"), 1);
    assertHolds(checker.check("P=? [ x=1 U>0 x=0 ]"), 0);
  }

  @Test
  void aModelWithoutEndIsFollowedOnAWindowThatGrows() {
    LazyModel model =
        scheduled("t,inflow\n0,300\n1,100\n")
            .period(2)
            .readLazily(
                Fixtures.write(
                    folder,
                    "m.prism",
                    "ctmc const double inflow; module m n : int init 0; [] true -> inflow :"
                        + " (n'=n+1); endmodule label \"few\" = n<=1100;"));
    double few = new PoissonDistribution(1100).cumulativeProbability(1100);
    Solution solution = Solver.of(model.build()).solve(Horizon.time(5));
    assertThat(solution.isCertified()).isTrue();
    assertThat(solution.result().labels().get("few"))
        .isCloseTo(few, within(solution.result().bound().total()));
    Answer answer = Checker.of(model).check("P=? [ G<=5 \"few\" ]");
    assertThat(answer.problem()).isEmpty();
    assertThat(answer.value()).isCloseTo(few, within(answer.bound() + 1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          time,up,level|1,2,1            # the first row must hold from 0
          time,up,level|0,2,1|0,3,1      # line 3: the time is 0; times must rise
          time,up,level|0,2,|1,3,1       # no value for level
          time,up,level|0,2,1|8:30,3,1   # '8:30' is no time
          time,up,level|0,2,1|1,3,1.5    # line 3
          time,upp,level|0,2,1           # upp
          """)
  void aFaultInAScheduleIsNamed(String table, String message) {
    assertThatThrownBy(
            () ->
                scheduled(table.replace('|', '\n')).read(Fixtures.write(folder, "m.prism", SWITCH)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message)
        .hasMessageContaining("day.csv");
  }

  @Test
  void whatNeedsOneChainDoesNotTakeTheFirstForAll() {
    Model model =
        scheduled("time,up,level\n0,1,1\n1,2,1\n").read(Fixtures.write(folder, "m.prism", SWITCH));
    for (String property :
        List.of(
            "P=? [ F G x=1 ]", "E [ F x=1 ]", "P=? [ F<=2 P>0.5 [ F<=1 x=1 ] ]", "P=? [ X x=1 ]")) {
      assertThat(Checker.of(model).check(property).problem().orElseThrow())
          .contains("changes over time");
    }
    List<Runnable> calls =
        List.of(
            () -> Solver.of(model).reduce(Horizon.time(2)),
            () -> Solver.of(model).solve(Horizon.stationary()),
            () -> Solver.of(model).solve(Horizon.steps(2)),
            () -> model.withRate(9),
            () -> Checker.of(model).method(Method.SYMBOLIC).check("S=? [ x=1 ]"));
    calls.forEach(call -> assertThatThrownBy(call::run).hasMessageContaining("changes over time"));
  }

  @Test
  void onlyAWindowSpeaksOfWhatItHasLost() {
    ModelReader reader = scheduled("time,up\n0,1\n1,30\n");
    Path births = Path.of("src/test/resources/allowances/births.prism");
    Solution cut = Solver.of(reader.maxStates(50).readLazily(births)).solve(Horizon.time(1.1));
    assertThat(cut.reasons()).anyMatch(reason -> reason.startsWith("A window of"));
    assertThat(cut.shortfall().orElseThrow()).contains("of the mass was lost");
    assertThat(cut.explored()).isPresent();
    Solver whole =
        Solver.of(reader.constant("level", "1").read(Fixtures.write(folder, "m.prism", SWITCH)));
    assertThat(whole.solve(Horizon.time(2)).reasons()).hasSize(1);
    assertThat(whole.solve(Horizon.time(2)).explored()).isEmpty();
    assertThatThrownBy(() -> whole.solve(Horizon.steps(2))).hasMessageContaining("a --time");
  }
}
