package org.chainfold.scheduler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.chainfold.chain.InputException;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Meter;
import org.junit.jupiter.api.Test;

class SchedulerTest {
  private static final double STEP = 1e6;
  private static final double NEVER = Double.POSITIVE_INFINITY;

  private final Map<String, Double> spent = new TreeMap<>();
  private final List<String> ended = new ArrayList<>();
  private String winner = "";

  private boolean work(String name, double needed) {
    try {
      for (double done = 0; done < needed; done += STEP) {
        Meter.checkpoint();
        Meter.spend(STEP);
        spent.merge(name, STEP, Double::sum);
      }
      winner = name;
      return true;
    } finally {
      ended.add(name);
    }
  }

  private Strategy blind(String name, double needed) {
    return new Strategy(name, account -> account.open(0), () -> work(name, needed));
  }

  /** It keeps saying that so much is left. */
  private Strategy claiming(String name, double needed, double claimed) {
    return new Strategy(name, account -> new Outlook(0, claimed), () -> work(name, needed));
  }

  private Strategy known(String name, double needed) {
    return new Strategy(
        name, account -> Outlook.exactly(needed - account.spent()), () -> work(name, needed));
  }

  private static boolean race(Strategy... strategies) {
    return Scheduler.race(List.of(strategies), Compute.plain());
  }

  private double total() {
    return spent.values().stream().mapToDouble(each -> each).sum();
  }

  @Test
  void strategiesWithoutEstimatesShareEqually() {
    assertThat(race(blind("slow", NEVER), blind("quick", 1e9))).isTrue();
    assertThat(winner).isEqualTo("quick");
    assertThat(spent.get("slow")).isBetween(0.9e9, 1.1e9);
    assertThat(ended).containsExactly("quick", "slow");
  }

  @Test
  void knownWorkYieldsAFifthBeforeItBegins() {
    race(known("sure", 1e10), blind("lucky", 1.8e9));
    assertThat(spent).containsOnlyKeys("lucky");
    spent.clear();
    race(known("sure", 1e10), blind("hopeless", NEVER));
    assertThat(spent.get("hopeless")).isBetween(1.9e9, 2.2e9);
  }

  @Test
  void knownWorkThatCannotWinIsNeverBegun() {
    race(known("long", 1e12), claiming("short", 1e9, 1e9));
    assertThat(spent).containsOnlyKeys("short");
  }

  @Test
  void anEstimateThatIsWrongAThousandfoldCostsAtMostSixfold() {
    race(claiming("boastful", 1e11, 1e8), claiming("honest", 1e9, 1e9));
    assertThat(winner).isEqualTo("honest");
    assertThat(total()).isBetween(5e9, 6.5e9);
    spent.clear();
    race(claiming("modest", 1e9, 1e12), claiming("honest", 1e11, 1e11));
    assertThat(winner).isEqualTo("modest");
    assertThat(total()).isBetween(5e9, 6.5e9);
  }

  @Test
  void aForecastLeadsUntilItIsOverrunByWhatARivalNeeds() {
    Strategy hopeful =
        new Strategy(
            "hopeful",
            account -> account.open(0),
            () -> {
              Compute.plain().forecast(1e7);
              return work("hopeful", NEVER);
            });
    race(hopeful, known("sure", 1e10));
    assertThat(spent.get("hopeful")).isBetween(0.9e10, 1.1e10);
  }

  @Test
  void regretIsBoundedWhateverIsClaimed() {
    Random random = new Random(31);
    for (int trial = 0; trial < 100; trial++) {
      double[] needed =
          random.doubles(2 + random.nextInt(4), 8, 10).map(e -> Math.pow(10, e)).toArray();
      spent.clear();
      race(
          IntStream.range(0, needed.length)
              .mapToObj(
                  i -> claiming("s" + i, needed[i], Math.pow(10, 6 + 7 * random.nextDouble())))
              .toArray(Strategy[]::new));
      double best = Arrays.stream(needed).min().orElseThrow();
      assertThat(spent.values()).allSatisfy(each -> assertThat(each).isLessThan(5.5 * best));
    }
  }

  @Test
  void aRaceWithinAStrategyTakesTurnsWithItsRivals() {
    for (boolean isFirst : List.of(true, false)) {
      spent.clear();
      ended.clear();
      Strategy nested =
          new Strategy(
              "outer",
              account -> new Outlook(0, account.spent()),
              () -> race(blind("a", NEVER), blind("b", NEVER)));
      Strategy plain =
          new Strategy("c", account -> new Outlook(0, account.spent()), () -> work("c", 1e9));
      assertThat(isFirst ? race(nested, plain) : race(plain, nested)).isTrue();
      assertThat(spent.get("a") + spent.get("b")).isBetween(0.9e9, 1.1e9);
      assertThat(ended).containsExactlyInAnyOrder("a", "b", "c");
    }
  }

  @Test
  void oneWaitsForAnotherThatLeaves() {
    Strategy first = new Strategy("first", account -> account.open(0), () -> !work("first", 1e8));
    assertThat(race(blind("second", 1e7).once(() -> ended.contains("first")), first)).isTrue();
    assertThat(ended).containsExactly("first", "second");
    assertThat(race(first, blind("never", 1).once(() -> false))).isFalse();
  }

  @Test
  void oneThatHasLostLeavesAtOnce() {
    BooleanSupplier isOvertaken = () -> spent.getOrDefault("rival", 0.0) > 1e8;
    race(
        blind("host", NEVER).until(isOvertaken),
        blind("guest", NEVER).until(isOvertaken),
        blind("rival", 1e9));
    assertThat(ended).containsExactly("host", "guest", "rival");
    assertThat(total()).isLessThan(1.25e9);
  }

  @Test
  void aLackOfMemoryEndsOneStrategyAndAFaultAll() {
    Strategy greedy =
        new Strategy(
            "greedy",
            account -> account.open(0),
            () -> {
              throw new OutOfMemoryError();
            });
    assertThat(race(greedy, blind("frugal", 1e8))).isTrue();
    assertThatThrownBy(() -> race(greedy, greedy)).isInstanceOf(OutOfMemoryError.class);
    Strategy faulty =
        new Strategy(
            "faulty",
            account -> account.open(1e8),
            () -> {
              throw new InputException("a fault");
            });
    assertThatThrownBy(() -> race(blind("rival", NEVER), faulty)).hasMessage("a fault");
    assertThat(ended).contains("rival");
  }

  @Test
  void anInterruptEndsAllStrategies() {
    Thread caller = Thread.currentThread();
    Strategy interrupting =
        new Strategy(
            "second",
            account -> account.open(1e7),
            () -> {
              caller.interrupt();
              return work("second", NEVER);
            });
    assertThatThrownBy(() -> race(blind("first", NEVER), interrupting))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(ended).containsExactlyInAnyOrder("first", "second");
  }
}
