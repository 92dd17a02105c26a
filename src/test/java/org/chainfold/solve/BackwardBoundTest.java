package org.chainfold.solve;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Need;
import org.chainfold.testing.Family;
import org.chainfold.testing.Oracle;
import org.junit.jupiter.api.Test;

/**
 * Every integrator backwards: each state's error is within the bound, and that within the
 * tolerance.
 */
class BackwardBoundTest {
  @Test
  void theBoundHoldsInEveryState() {
    List<Method> methods =
        Stream.concat(Stream.of(Method.AUTO), Method.integrators().stream()).toList();
    Set<Method> leaders = EnumSet.noneOf(Method.class);
    for (int number = 0; number < Integer.getInteger("cases", 360); number++) {
      leaders.add(check(number, methods.get(number / Family.values().length % methods.size())));
    }
    assertThat(leaders).containsAll(Method.integrators());
  }

  private static Method check(int number, Method method) {
    Random random = new Random(new SplittableRandom(number).nextLong());
    Family family = Family.values()[number % Family.values().length];
    ChainType type = random.nextBoolean() ? ChainType.DTMC : ChainType.CTMC;
    MarkovChain chain = Family.chain(family.weights(1 + random.nextInt(16), random), type);
    double[] function =
        random.doubles(chain.states()).map(value -> value < 0.4 ? 0 : value).toArray();
    function[random.nextInt(function.length)] = 1;
    double steps = Math.pow(10, 5 * random.nextDouble());
    Horizon horizon =
        type == ChainType.CTMC ? Horizon.time(steps / chain.rate()) : Horizon.steps((long) steps);
    Settings settings = new Settings();
    settings.method = method;
    settings.needs = Set.of(Need.VALUES);
    double tolerance = Math.max(1e-12 * (10 + steps), Math.pow(10, -1 - 9 * random.nextDouble()));
    settings.tolerance = tolerance;
    Solution solution =
        ChainStrategies.solve(
            List.of(Problem.backwards(chain, function, List.of(horizon), settings)));
    Oracle oracle = new Oracle(chain);
    double[] values = solution.result().distribution();
    double error =
        IntStream.range(0, values.length)
            .mapToDouble(
                state ->
                    oracle.error(
                        values[state],
                        function,
                        Distributions.point(values.length, state),
                        horizon))
            .max()
            .orElseThrow();
    assertThat(solution.result().bound().total())
        .as("case %d: %s, %s, %s", number, family, method, horizon)
        .isBetween(error, tolerance);
    return solution.method();
  }
}
