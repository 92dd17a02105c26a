package org.chainfold.check;

import static org.chainfold.check.Reference.ALWAYS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.chainfold.check.Thresholds.Condition;

/** Random properties of a random chain, with their true values. */
final class Questions {
  private static final IntPredicate ALL = state -> true;
  private static final IntPredicate NONE = state -> false;

  private final Random random;
  private final RandomChain chain;
  private final History history;
  private final Reference first;
  private final double mostSteps;
  private final boolean changes;
  private final Thresholds thresholds;
  // Far out, a value can be nearer to its limit than 100 digits tell.
  private boolean goesFar;

  Questions(Random random, RandomChain chain, double mostSteps) {
    this.random = random;
    this.chain = chain;
    this.mostSteps = mostSteps;
    history = chain.history();
    first = history.first();
    changes = history.phases().size() > 1;
    thresholds = new Thresholds(random);
  }

  int closeThresholds() {
    return thresholds.close();
  }

  Condition threshold(Query query) {
    return thresholds.on(query, !goesFar);
  }

  private double horizon() {
    boolean isFar = random.nextInt(3) == 0;
    goesFar |= isFar;
    double steps = Math.pow(isFar ? mostSteps : 60, random.nextDouble());
    double rate = history.phases().stream().mapToDouble(Reference::rate).max().orElseThrow();
    double time = Math.ceil(64 * steps / rate) / (random.nextInt(4) == 0 ? 0x1p20 : 64);
    // A chain that changes reads a time as its shortest decimal, so that must be the time itself.
    return random.nextInt(12) == 0
        ? 0
        : chain.isDiscrete() ? Math.floor(steps) : changes ? Math.ceil(4 * time) / 4 : time;
  }

  private String written(double horizon) {
    return chain.isDiscrete() && horizon <= Integer.MAX_VALUE
        ? Long.toString((long) horizon)
        : Double.toString(horizon);
  }

  private String between(double from, double to) {
    return to == ALWAYS
        ? from == 0 ? "" : ">=" + written(from)
        : from == 0 ? "<=" + written(to) : "[" + written(from) + "," + written(to) + "]";
  }

  private Precise[] each(IntFunction<Precise> value) {
    return Reference.vector(chain.states(), value);
  }

  private Condition condition(int depth) {
    if (depth > 0 && !changes && random.nextInt(3) == 0) {
      return random.nextInt(5) == 0
          ? quantified(condition(depth - 1))
          : threshold(query(depth - 1));
    }
    int members = random.nextInt(1 << chain.states());
    IntPredicate holds = state -> (members >> chain.orbit(state) & 1) == 1;
    return new Condition(chain.among(holds), holds);
  }

  private Condition quantified(Condition b) {
    Condition a = condition(0);
    Precise[] reached = history.until(a.holds(), b.holds(), 0, ALWAYS, false);
    return random.nextBoolean()
        ? new Condition(
            "E [ " + a.text() + " U " + b.text() + " ]", state -> reached[state].signum() > 0)
        : new Condition(
            "A [ (!" + a.text() + ") R (!" + b.text() + ") ]",
            state -> reached[state].signum() == 0);
  }

  Query query(int depth) {
    Condition b = condition(depth);
    int kind = random.nextInt(12);
    if (kind == 0 && (chain.isDiscrete() || !changes)) {
      return next(b);
    } else if (kind <= 1) {
      return probability(
          "S", b.text(), fails -> limit(first.indicator(fails ? b.holds().negate() : b.holds())));
    } else if (kind <= 5) {
      return reward(b);
    } else if (kind == 6 && !changes) {
      return nested(condition(depth), b);
    }
    return kind == 7 && !changes && chain.isDiscrete()
        ? withinToll(b)
        : temporal(condition(depth), b);
  }

  private static Query probability(
      String operator, String path, Function<Boolean, Precise[]> fails) {
    return new Query(operator, path, fails.apply(false), fails.apply(true));
  }

  private Precise[] limit(Precise[] function) {
    return history.mean(function, NONE, 0, ALWAYS);
  }

  private Query next(Condition b) {
    boolean isTimed = !chain.isDiscrete() && random.nextBoolean();
    double from = isTimed ? horizon() : 0;
    double to = isTimed ? from + horizon() : ALWAYS;
    Precise[] holds = first.next(first.indicator(b.holds()));
    Precise[] missed = first.next(first.indicator(b.holds().negate()));
    return probability(
        "P",
        "X" + between(from, to) + " " + b.text(),
        fails ->
            each(
                state -> {
                  // A deadlock has a loop of rate 1.
                  Precise rate =
                      first.leaving(state).signum() > 0 ? first.leaving(state) : Precise.ONE;
                  History delay =
                      new History(
                          List.of(
                              new Reference(
                                  new Precise[][] {
                                    {Precise.ZERO, rate}, {Precise.ZERO, Precise.ZERO}
                                  },
                                  false)),
                          new double[1],
                          false);
                  Function<Boolean, Precise> timely =
                      not -> delay.until(at -> at == 0, at -> at == 1, from, to, not)[0];
                  return fails
                      ? timely.apply(true).plus(timely.apply(false).times(missed[state]))
                      : timely.apply(false).times(holds[state]);
                }));
  }

  private Query temporal(Condition a, Condition b) {
    double from = random.nextBoolean() ? 0 : horizon();
    double to = random.nextInt(3) == 0 ? ALWAYS : from + horizon();
    String operator = List.of("F", "G", "U", "U", "W", "R").get(random.nextInt(6));
    boolean isUnary = "FG".contains(operator);
    boolean isDual = "GWR".contains(operator);
    IntPredicate before =
        isUnary
            ? ALL
            : operator.equals("W")
                ? a.holds().and(b.holds().negate())
                : isDual ? a.holds().negate() : a.holds();
    IntPredicate goal =
        operator.equals("W")
            ? a.holds().or(b.holds()).negate()
            : isDual ? b.holds().negate() : b.holds();
    boolean isStrict = to == ALWAYS && from < 1e9 && random.nextInt(3) == 0;
    double least = isStrict && chain.isDiscrete() ? from + 1 : from;
    return probability(
        "P",
        (isUnary ? "" : a.text() + " ")
            + operator
            + (isStrict ? ">" + written(from) : between(from, to))
            + " "
            + b.text(),
        fails -> {
          Precise[] values = history.until(before, goal, least, to, fails != isDual);
          // Where time 0 does not count, the first state must let the path go on.
          return each(
              state ->
                  !isStrict || before.test(state)
                      ? values[state]
                      : fails != isDual ? Precise.ONE : Precise.ZERO);
        });
  }

  /** LTL whose probability has a plain form. */
  private Query nested(Condition a, Condition b) {
    String path = "F (" + a.text() + " & (F " + b.text() + "))";
    Query query;
    if (random.nextInt(3) == 0) {
      Precise[] share = limit(first.indicator(b.holds()));
      query =
          probability(
              "P",
              "G F " + b.text(),
              fails -> limit(first.indicator(state -> (share[state].signum() == 0) == fails)));
    } else if (random.nextBoolean()) {
      query =
          probability(
              "P",
              "X (" + a.text() + " U " + b.text() + ")",
              fails -> first.next(history.until(a.holds(), b.holds(), 0, ALWAYS, fails)));
    } else {
      query =
          probability(
              "P",
              path,
              fails -> {
                Precise[] later = history.until(ALL, b.holds(), 0, ALWAYS, fails);
                return first.mean(
                    each(
                        state ->
                            a.holds().test(state)
                                ? later[state]
                                : fails ? Precise.ONE : Precise.ZERO),
                    a.holds(),
                    ALWAYS);
              });
    }
    return random.nextBoolean() ? query : query.negated("!(" + query.path() + ")");
  }

  private Query withinToll(Condition goal) {
    int budget = random.nextInt(5);
    return probability(
        "P",
        "F{\"toll\"}<=" + budget + " " + goal.text(),
        fails -> {
          Precise lost = fails ? Precise.ONE : Precise.ZERO;
          List<Precise[]> levels = new ArrayList<>();
          while (levels.size() <= budget) {
            Precise[] atStop =
                each(
                    state ->
                        goal.holds().test(state)
                            ? Precise.ONE.minus(lost)
                            : chain.toll(state) == 0 || chain.toll(state) > levels.size()
                                ? lost
                                : first.next(levels.get(levels.size() - chain.toll(state)))[state]);
            levels.add(first.mean(atStop, goal.holds().or(state -> chain.toll(state) > 0), ALWAYS));
          }
          return levels.get(budget);
        });
  }

  private Query reward(Condition goal) {
    double horizon = horizon();
    String until = "<=" + written(horizon);
    Precise[] tolls = each(state -> Precise.of(chain.toll(state)));
    Precise[] net = each(state -> Precise.of(chain.toll(state) - 0.375));
    return switch (random.nextInt(8)) {
      case 0 ->
          new Query("R", "I=" + written(horizon), history.mean(tolls, NONE, 0, horizon), null);
      case 1 -> new Query("R", "C" + until, history.sum(chain::earned, NONE, horizon), null);
      case 2 -> new Query("R", "C", history.sum(chain::earned, NONE, ALWAYS), null);
      case 3 -> new Query("R", "S", limit(chain.earned(history.phases().size() - 1)), null);
      case 4 -> new Query("R", "F " + goal.text(), untilReached(chain::earned, goal.holds()), null);
      case 5 ->
          new Query(
              "T",
              "F " + goal.text(),
              untilReached(phase -> first.indicator(ALL), goal.holds()),
              null);
      case 6 ->
          new Query("R{\"net\"}", "C" + until, history.sum(phase -> net, NONE, horizon), null);
      default ->
          random.nextBoolean()
              ? discounted("F", " " + goal.text(), goal.holds(), ALWAYS)
              : discounted("C", until, NONE, horizon);
    };
  }

  private Query discounted(String operator, String rest, IntPredicate goal, double horizon) {
    double discount = 1 - Math.pow(0.5, 1 + random.nextInt(20));
    int states = chain.states();
    Precise[] sum =
        history
            .leaking(discount)
            .sum(
                phase -> Arrays.copyOf(chain.earned(phase), states + 1),
                state -> state == states || goal.test(state),
                horizon);
    return new Query(
        "R", operator + "{discount=" + discount + "}" + rest, Arrays.copyOf(sum, states), null);
  }

  private Precise[] untilReached(IntFunction<Precise[]> earned, IntPredicate goal) {
    Precise[] missed = history.until(ALL, goal, 0, ALWAYS, true);
    Precise[] sum = history.sum(earned, goal, ALWAYS);
    return each(state -> missed[state].signum() > 0 ? Precise.INFINITE : sum[state]);
  }
}
