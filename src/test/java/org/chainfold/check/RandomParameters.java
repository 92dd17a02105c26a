package org.chainfold.check;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Two like modules of three values each. One has the constant a where the other has b, and the two
 * are equal by chance. Values come from powers of matrices in 100 digits.
 */
record RandomParameters(
    boolean isDiscrete, int[][] forms, double[][] factors, double[] point, int first) {
  static final List<String> NAMES = List.of("a", "b", "c");
  private static final int SIDE = 3;
  private static final int STATES = SIDE * SIDE;
  private static final int FOR_EVER = 110;
  private static final Precise STEP = Precise.ONE.scaled(-70);
  private static final List<String> FORMS =
      List.of("0", "1", "K", "c", "K * c", "pow(K, 2)", "(1 - K)", "K / (K + c)", "d", "min(K, 2)");

  /** A property, and its value for some values of a, b and c. */
  record Question(String text, Function<Precise[], Precise> value) {}

  static RandomParameters of(Random random) {
    boolean isDiscrete = random.nextBoolean();
    int[][] forms = new int[SIDE][SIDE];
    double[][] factors = new double[SIDE][SIDE];
    for (int from = 0; from < SIDE; from++) {
      for (int to = 0; to < SIDE; to++) {
        forms[from][to] =
            from == to || random.nextInt(4) == 0 ? 0 : 1 + random.nextInt(FORMS.size() - 1);
        factors[from][to] =
            Math.scalb(
                (1 + random.nextInt(7)) / 16.0, random.nextInt(5) == 0 ? -random.nextInt(20) : 0);
      }
    }
    double own = (1 + random.nextInt(14)) / 16.0;
    return new RandomParameters(
        isDiscrete,
        forms,
        factors,
        new double[] {own, own, (1 + random.nextInt(14)) / 16.0},
        random.nextInt(SIDE));
  }

  String text() {
    StringBuilder text = new StringBuilder(isDiscrete ? "dtmc\n" : "ctmc\n");
    IntStream.range(0, 3)
        .forEach(i -> text.append("const double %s = %s;\n".formatted(NAMES.get(i), point[i])));
    text.append("const double d = c / 2;\nformula s = x + y;\n");
    for (String[] names : new String[][] {{"x", "a"}, {"y", "b"}}) {
      text.append("module of_%1$s %1$s : [0..2] init %2$s;\n".formatted(names[0], first));
      for (int from = 0; from < SIDE; from++) {
        List<String> weights = new ArrayList<>();
        for (int to = 0; to < SIDE; to++) {
          weights.add(
              new BigDecimal(factors[from][to]).toPlainString()
                  + " * "
                  + FORMS.get(forms[from][to]).replace("K", names[1]));
        }
        weights.set(from, isDiscrete ? "1 - " + String.join(" - ", weights) : "1");
        String moves =
            IntStream.range(0, SIDE)
                .mapToObj(to -> "%s : (%s' = %s)".formatted(weights.get(to), names[0], to))
                .collect(Collectors.joining(" + "));
        text.append("[go_%1$s] %1$s = %2$s -> %3$s;\n".formatted(names[0], from, moves));
      }
      text.append("endmodule\n");
    }
    return text + "rewards true : s * c - 1; [go_x] s = 2 : c; [go_y] s = 2 : c; endrewards\n";
  }

  private Precise weight(int from, int to, Precise own, Precise c) {
    Precise form =
        switch (forms[from][to]) {
          case 0 -> Precise.ZERO;
          case 1 -> Precise.ONE;
          case 3 -> c;
          case 4 -> own.times(c);
          case 5 -> own.times(own);
          case 6 -> Precise.ONE.minus(own);
          case 7 -> own.over(own.plus(c));
          case 8 -> c.scaled(-1);
          default -> own;
        };
    return form.times(Precise.of(factors[from][to])).scaled(isDiscrete ? -1 : 0);
  }

  private static int sum(int state) {
    return state / SIDE + state % SIDE;
  }

  private static Precise[][] filled(BiFunction<Integer, Integer, Precise> entry) {
    return IntStream.rangeClosed(0, STATES)
        .mapToObj(
            i ->
                IntStream.rangeClosed(0, STATES)
                    .mapToObj(j -> entry.apply(i, j))
                    .toArray(Precise[]::new))
        .toArray(Precise[][]::new);
  }

  private static Precise[] apply(Precise[][] matrix, Precise[] vector) {
    return Stream.of(matrix)
        .map(
            row ->
                IntStream.range(0, row.length)
                    .mapToObj(j -> row[j].times(vector[j]))
                    .reduce(Precise.ZERO, Precise::plus))
        .toArray(Precise[]::new);
  }

  private static Precise[][] times(Precise[][] a, Precise[][] b) {
    return filled(
        (i, j) ->
            IntStream.rangeClosed(0, STATES)
                .filter(k -> a[i][k].signum() != 0)
                .mapToObj(k -> a[i][k].times(b[k][j]))
                .reduce(Precise.ZERO, Precise::plus));
  }

  private static Precise[] vector(IntFunction<Precise> entry) {
    return IntStream.rangeClosed(0, STATES).mapToObj(entry).toArray(Precise[]::new);
  }

  /** Q or P - I, with a last column for what is earned. */
  private Precise[][] generator(Precise[] at, IntPredicate stops, Precise[] earned) {
    Precise[][] matrix =
        filled(
            (i, j) ->
                i == STATES || stops.test(sum(i))
                    ? Precise.ZERO
                    : j == STATES
                        ? earned[i]
                        : i % SIDE == j % SIDE
                            ? weight(i / SIDE, j / SIDE, at[0], at[2])
                            : i / SIDE == j / SIDE
                                ? weight(i % SIDE, j % SIDE, at[1], at[2])
                                : Precise.ZERO);
    for (int i = 0; i < STATES; i++) {
      matrix[i][i] = Stream.of(matrix[i]).limit(STATES).reduce(Precise.ZERO, Precise::minus);
    }
    return matrix;
  }

  /** Over 2^power steps or units of time. For ever, half steps do as well, and have no period. */
  private Precise[][] over(Precise[][] generator, int power) {
    int halvings = power == FOR_EVER ? 2 : isDiscrete ? 0 : 12;
    Precise[][] sum = filled((i, j) -> i.equals(j) ? Precise.ONE : Precise.ZERO);
    for (int order = power == FOR_EVER || isDiscrete ? 1 : 18; order > 0; order--) {
      Precise[][] inner = times(generator, sum);
      Precise divisor = Precise.of(order).scaled(halvings);
      sum =
          filled(
              (i, j) -> inner[i][j].over(divisor).plus(i.equals(j) ? Precise.ONE : Precise.ZERO));
    }
    for (int i = 0; i < power + halvings; i++) {
      sum = times(sum, sum);
    }
    return sum;
  }

  private Precise[] later(Precise[] at, IntPredicate stops, int power, Precise[] function) {
    return apply(over(generator(at, stops, vector(state -> Precise.ZERO)), power), function);
  }

  private Precise[] ofStates(Precise[] at) {
    return vector(
        state ->
            state == STATES
                ? Precise.ZERO
                : Precise.of(sum(state)).times(at[2]).minus(Precise.ONE));
  }

  private Precise[] earned(Precise[] at) {
    Precise[][] moves = generator(at, sum -> false, ofStates(at));
    // Each module of the CTMC also has a loop at the rate 1.
    return vector(
        state ->
            ofStates(at)[state].plus(
                state == STATES || sum(state) != 2
                    ? Precise.ZERO
                    : at[2].times(
                        isDiscrete ? Precise.ONE : Precise.of(2).minus(moves[state][state]))));
  }

  private Precise total(Precise[] at, IntPredicate stops, int power, Precise[] earned) {
    return over(generator(at, stops, earned), power)[start()][STATES];
  }

  private int start() {
    return first * SIDE + first;
  }

  private static Precise[] where(IntPredicate holds) {
    return vector(state -> state < STATES && holds.test(sum(state)) ? Precise.ONE : Precise.ZERO);
  }

  Question question(Random random) {
    int goal = random.nextInt(5);
    int bad = (goal + 1 + random.nextInt(4)) % 5;
    int power = random.nextInt(isDiscrete ? 8 : 13);
    int time = 1 << power;
    IntPredicate isGoal = sum -> sum == goal;
    IntPredicate ends = sum -> sum == goal || sum == bad;
    IntPredicate never = sum -> false;
    Function<Precise[], Precise[]> ever = at -> later(at, ends, FOR_EVER, where(isGoal));
    List<Question> all =
        List.of(
            new Question(
                "P=? [ s!=%s U s=%s ]".formatted(bad, goal), at -> ever.apply(at)[start()]),
            new Question(
                "P=? [ (s!=%s U s=%s) & true ]".formatted(bad, goal),
                at -> ever.apply(at)[start()]),
            new Question(
                "P=? [ s!=%s U<=%s s=%s ]".formatted(bad, time, goal),
                at -> later(at, ends, power, where(isGoal))[start()]),
            new Question(
                "P=? [ G<=%s s!=%s ]".formatted(time, goal),
                at -> later(at, isGoal, power, where(isGoal.negate()))[start()]),
            new Question(
                "P=? [ F=%s s=%s ]".formatted(time, goal),
                at -> later(at, never, power, where(isGoal))[start()]),
            new Question(
                "P=? [ F[%s,%s] s=%s ]".formatted(time, time + 2, goal),
                at -> later(at, never, power, later(at, isGoal, 1, where(isGoal)))[start()]),
            new Question(
                "P=? [ F>=%s s=%s ]".formatted(time, goal),
                at -> later(at, never, power, later(at, isGoal, FOR_EVER, where(isGoal)))[start()]),
            new Question(
                "S=? [ s=%s ]".formatted(goal),
                at -> later(at, never, FOR_EVER, where(isGoal))[start()]),
            new Question("R=? [ S ]", at -> later(at, never, FOR_EVER, earned(at))[start()]),
            new Question(
                "R=? [ I=%s ]".formatted(time),
                at -> later(at, never, power, ofStates(at))[start()]),
            new Question(
                "R=? [ C<=%s ]".formatted(time), at -> total(at, never, power, earned(at))),
            new Question(
                "R=? [ F s=%s ]".formatted(goal), at -> total(at, isGoal, FOR_EVER, earned(at))),
            new Question(
                "a * T=? [ F s=%s ] / (1 + S=? [ s=%s ])".formatted(goal, bad),
                at ->
                    at[0]
                        .times(total(at, isGoal, FOR_EVER, where(sum -> true)))
                        .over(
                            Precise.ONE.plus(
                                later(at, never, FOR_EVER, where(sum -> sum == bad))[start()]))));
    return all.get(random.nextInt(all.size()));
  }

  /** By a central difference, which is good to 40 digits. */
  double derivative(Question question, int constant) {
    Precise[] up = Arrays.stream(point).mapToObj(Precise::of).toArray(Precise[]::new);
    Precise[] down = up.clone();
    up[constant] = up[constant].plus(STEP);
    down[constant] = down[constant].minus(STEP);
    return question
        .value
        .apply(up)
        .minus(question.value.apply(down))
        .over(STEP.scaled(1))
        .toDouble();
  }
}
