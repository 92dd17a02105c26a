package org.chainfold.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.chain.Model;
import org.chainfold.io.ModelReader;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Progress;
import org.chainfold.solve.Method;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The truth lies in every interval, which meets its tolerance within a budget of work, and no
 * threshold is decided wrongly. More with -Dcases=N, from the seed -Dfirst=S.
 */
class RandomPropertiesTest {
  private static final double TOLERANCE = 1e-6;

  private static final long MOST_PRODUCTS = 30_000_000;
  // In the planner's nominal nanoseconds, which count dense work too.
  private static final double MOST_WORK = 3e10;
  // Below this, underflow takes the digits of a double.
  private static final double TINY = 1e-280;

  @TempDir Path folder;

  static IntStream seeds() {
    int first = Integer.getInteger("first", 0);
    // A long run found faults with these.
    IntStream found = IntStream.of(150, 13289, 28437, 33880, 46416, 77615, 86825);
    return IntStream.concat(
        IntStream.range(first, first + Integer.getInteger("cases", 400)), found);
  }

  /** Checks a property, and stops it once it is past the budget. */
  private static Answer ask(Checker checker, String property, String about) {
    Compute counted = Compute.standard().counting();
    Meter meter = new Meter();
    Progress budget =
        (stage, done, total) -> {
          assertThat(counted.products())
              .as("products: %s%n%s", property, about)
              .isLessThan(MOST_PRODUCTS);
          assertThat(meter.spent()).as("work: %s%n%s", property, about).isLessThan(MOST_WORK);
        };
    Answer answer = meter.run(() -> checker.compute(counted.withProgress(budget)).check(property));
    budget.report("", 0, 0);
    return answer;
  }

  /** How the checker gets the model. */
  private enum Holding {
    BUILT,
    PROGRAM,
    BUILDING,
    LAZILY,
    SCHEDULED
  }

  @Test
  @Tag("slow")
  void theLongestOfTheSeedsThatFoundAFaultHolds() {
    everyAnswerHolds(6117);
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void everyAnswerHolds(int seed) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    List<Method> methods =
        Stream.of(Method.values())
            .filter(each -> !Method.reducers().contains(each) && each != Method.MATRIX_FREE)
            .toList();
    Method method = methods.get(random.nextInt(methods.size()));
    // Symbolic lumping holds a model in its own way.
    Holding holding =
        Holding.values()[random.nextInt(method == Method.SYMBOLIC ? 2 : Holding.values().length)];
    RandomChain chain =
        new RandomChain(random, holding == Holding.SCHEDULED ? 2 + random.nextInt(2) : 1);
    // With the longest counter, the states are more than a first window takes.
    int counted = random.nextInt(30) == 0 ? 400 / chain.states() : random.nextInt(5) == 0 ? 2 : 0;
    // Whoever names direct computation asks for every step until the chain settles.
    Questions questions =
        new Questions(random, chain, counted > 2 ? 1e3 : method == Method.DIRECT ? 1e6 : 1e12);
    int start = random.nextInt(chain.states());
    boolean isFiltered = random.nextInt(3) == 0;
    String program = chain.program(isFiltered ? "true" : "s=" + start, counted);
    String setting = method + ", " + holding + ":\n" + program + chain.schedule();

    Checker plain = checker(holding, program, chain.schedule()).method(method);
    Checker checker = random.nextInt(3) == 0 ? plain.lumped() : plain;
    String atStart = isFiltered ? "filter(%s, %s, c=0 & s=" + start + ")" : "%2$s";

    for (int depth = 0; depth < 2; depth++) {
      int closeBefore = questions.closeThresholds();
      Query query = questions.query(depth * random.nextInt(3));
      boolean mayBeOpen = questions.closeThresholds() > closeBefore;
      String about = query.text() + " at " + start + " by " + setting;

      Answer number = ask(checker, atStart.formatted("state", query.text()), about);
      assertHolds(number, number.value(), query.values()[start], mayBeOpen, about);
      if (isFiltered && !mayBeOpen) {
        assertAllStatesHold(checker, query, about);
      }

      Thresholds.Condition condition = questions.threshold(query);
      Answer truth = ask(checker, atStart.formatted("forall", condition.text()), about);
      if (truth.kind() != Answer.Kind.UNDECIDED || questions.closeThresholds() == closeBefore) {
        assertThat(truth.value())
            .as("%s%n%s, %s", truth.problem(), condition.text(), about)
            .isEqualTo(condition.holds().test(start) ? 1 : 0);
      }
    }
  }

  private Checker checker(Holding holding, String program, String schedule) {
    Path file = Fixtures.write(folder, "random.prism", program);
    ModelReader reader = new ModelReader();
    return switch (holding) {
      case BUILT -> Checker.of(reader.read(file));
      case PROGRAM -> Checker.of(reader.readLazily(file));
      case BUILDING -> Checker.of(reader.readLazily(file)).building();
      case LAZILY -> Checker.of(reader.readLazily(file)).lazily();
      case SCHEDULED ->
          Checker.of(reader.schedule(Fixtures.write(folder, "random.csv", schedule)).read(file));
    };
  }

  private static void assertAllStatesHold(Checker checker, Query query, String about) {
    List<Precise> values = List.of(query.values());
    Answer range = ask(checker, query.text(), about);
    assertHolds(range, range.value(), Collections.min(values), true, about);
    assertHolds(range, range.largest(), Collections.max(values), true, about);
    Answer sum = ask(checker, "filter(sum, " + query.text() + ", c=0)", about);
    assertHolds(sum, sum.value(), Reference.total(query.values()), false, "the sum of " + about);
  }

  private static void assertHolds(
      Answer answer, double value, Precise truth, boolean mayBeWide, String about) {
    String said =
        value + " +- " + answer.bound() + " for " + truth + "; " + answer.problem() + "\n" + about;
    assertThat(answer.kind()).as(said).isIn(Answer.Kind.NUMBER, Answer.Kind.RANGE);
    double size = truth.abs().toDouble();
    if (Double.isInfinite(answer.bound())) {
      assertThat(mayBeWide).as("no bound: " + said).isTrue();
    } else if (Double.isInfinite(size) || Double.isInfinite(value)) {
      assertThat(value).as("wrong: " + said).isEqualTo(size);
    } else {
      assertThat(truth.minus(Precise.of(value)).abs())
          .as("wrong: " + said)
          .isLessThanOrEqualTo(Precise.of(answer.bound()).plus(truth.abs().scaled(-280)));
      if (!mayBeWide && (size > TINY || truth.signum() == 0)) {
        assertThat(answer.bound())
            .as("imprecise: " + said)
            .isLessThanOrEqualTo(TOLERANCE * Math.abs(value));
        assertThat(answer.problem()).as(said).isEmpty();
      }
    }
  }

  @ParameterizedTest
  @EnumSource(
      names = {"DIRECT", "SYMBOLIC", "MATRIX_FREE"},
      mode = EnumSource.Mode.EXCLUDE)
  @Tag("slow")
  void noMethodWalksRoundASmallRingForEver(Method method) {
    Model ring =
        Model.of(Fixtures.ring(4), new double[] {1, 0, 0, 0}).withReward("place", state -> state);
    Answer answer = ask(Checker.of(ring).method(method), "R=? [ C<=4e9 ]", "a ring");
    assertThat(answer.problem()).isEmpty();
    assertThat(answer.value()).isCloseTo(6e9, within(answer.bound()));
  }
}
