package org.chainfold.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.chainfold.chain.InputException;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.SizeLimits;
import org.chainfold.io.ModelSource;
import org.chainfold.io.text.Flags;
import org.chainfold.linalg.Compute;
import org.chainfold.solve.Method;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every route from a program to an answer agrees with the built chain. More with -Dcases=N. */
class RoutesTest {
  private static final int PROPERTIES = 4;

  @TempDir Path folder;
  private final Map<String, Integer> taken = new TreeMap<>();

  @Test
  void allRoutesGiveOverlappingIntervals() {
    int first = Integer.getInteger("first", 0);
    for (int seed = first; seed < first + Integer.getInteger("cases", 120); seed++) {
      Random random = new Random(new SplittableRandom(seed).nextLong());
      RandomRing ring = new RandomRing(random);
      String program = ring.program();
      String start = random.nextInt(3) == 0 ? ring.start() : null;
      ModelSource source =
          new ModelSource(
              Fixtures.write(folder, "ring.prism", program), Map.of(), Flags.NONE, start, null, 0);
      Checker built = Checker.of(source.read(Compute.plain()));
      Map<String, Checker> routes = routes(source, ring, random);
      for (int i = 0; i < PROPERTIES; i++) {
        String property = ring.property();
        Answer expected = built.check(property);
        String about = "seed " + seed + ": " + property + " from " + start + "\n" + program;
        routes.forEach(
            (route, checker) -> assertAgrees(route, checker, expected, route + ", " + about));
      }
    }
    assertThat(List.of("symbolic", "symmetry", "window", "push", "ordinary"))
        .allSatisfy(
            method ->
                assertThat(taken.getOrDefault(method, 0))
                    .as("%s in %s", method, taken)
                    .isGreaterThan(2));
  }

  private static Map<String, Checker> routes(ModelSource source, RandomRing ring, Random random) {
    LazyModel model = source.readLazily(Compute.plain(), true);
    Compute large = Compute.plain().magnified(Math.pow(10, 2 + 7 * random.nextDouble()));
    Compute huge = Compute.plain().magnified(1e9);
    Map<String, Checker> routes = new LinkedHashMap<>();
    routes.put("auto", Checker.of(model).compute(large));

    routes.put("building", Checker.of(model).compute(large).building());
    routes.put("lazy", Checker.of(model).compute(large).lazily());
    routes.put("symbolic", Checker.of(model).method(Method.SYMBOLIC));
    routes.put(
        "symbolic from the chain",
        Checker.of(source.read(Compute.plain())).method(Method.SYMBOLIC));
    routes.put("lumped", Checker.of(source.read(Compute.plain())).compute(large).lumped());
    Checker tooLarge =
        Checker.of(new LazyModel(model.space(), new SizeLimits(ring.states() * 3L / 4)))
            .compute(huge);
    routes.put("too large", tooLarge);
    routes.put(
        "too large but for its orbits",
        tooLarge.only(name -> !name.matches("symbolic|window|push|factors|tiles|drift")));
    return routes;
  }

  private void assertAgrees(String route, Checker checker, Answer expected, String about) {
    Answer found;
    try {
      found = checker.check(expected.property());
    } catch (InputException refusal) {
      // A quotient keeps only what the transitions of a state earn in the mean.
      assertThat(refusal).as(about).hasMessageFindingMatch("earn differently|--max-states");
      return;
    }
    String said =
        found.value()
            + " +- "
            + found.bound()
            + " by "
            + found.method()
            + " "
            + found.problem()
            + ", not "
            + expected.value()
            + " +- "
            + expected.bound()
            + " "
            + expected.problem()
            + "; "
            + about;
    boolean mayFallShort = route.startsWith("too large") && found.problem().isPresent();
    if (found.kind() == Answer.Kind.UNDECIDED
        || found.kind() == Answer.Kind.ERROR
        || expected.kind() == Answer.Kind.ERROR) {
      // A window need not meet the state in which an inner query has no value.
      boolean mayNotMeet =
          found.method().equals("window")
              && expected.problem().orElse("").contains("probability 0 in state");
      assertThat(mayFallShort || mayNotMeet || found.kind() == expected.kind()).as(said).isTrue();
      return;
    }
    Arrays.stream(found.method().split("\\+", -1))
        .forEach(method -> taken.merge(method, 1, Integer::sum));
    if (expected.kind() != Answer.Kind.UNDECIDED) {
      assertThat(mayFallShort || found.problem().isEmpty() || expected.problem().isPresent())
          .as(said)
          .isTrue();
      double slack = found.bound() + expected.bound();
      assertThat(
              overlap(found.value(), expected.value(), slack)
                  && overlap(found.largest(), expected.largest(), slack))
          .as(said)
          .isTrue();
      assertThat(found.states().map(states -> List.of(states.count(), states.among())))
          .as(said)
          .isEqualTo(expected.states().map(states -> List.of(states.count(), states.among())));
    }
  }

  private static boolean overlap(double one, double other, double slack) {
    return one == other || Math.abs(one - other) <= slack || Double.isInfinite(slack);
  }
}
