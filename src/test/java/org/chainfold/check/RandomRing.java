package org.chainfold.check;

import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A random program of parts in a ring, and random properties that use every kind of operator and
 * filter.
 */
final class RandomRing {
  private final Random random;
  private final int parts;
  private final int top;
  private final boolean isDiscrete;
  // Whether properties tell no part from another.
  private final boolean isBlind;

  RandomRing(Random random) {
    this.random = random;
    parts = 3 + random.nextInt(2);
    top = 1 + random.nextInt(2);
    isDiscrete = random.nextBoolean();
    isBlind = random.nextInt(3) > 0;
  }

  int states() {
    return (int) Math.pow(top + 1, parts);
  }

  private String any(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private String each(String separator, IntFunction<String> part) {
    return IntStream.range(0, parts).mapToObj(part).collect(Collectors.joining(separator));
  }

  String program() {
    // A part may never come back, so that a start does not reach all states.
    String down = any("(x#'=0)", "(x#'=x#-1)", "true");
    String weight = any("0.25", "0.5", "0.001", "(1+x@)/4", "(1+x@)/4");
    String part =
        isDiscrete
            ? "[up#] x#<T -> W : (x#'=x#+1) + 1-W : true; [] x#=T -> 0.5 : D + 0.5 : true;"
            : "[up#] x#<T -> W : (x#'=x#+1); [] x#=T -> 1.5 : D;";
    String module = "module m# x# : [0..T]; " + part + " endmodule\n";
    String text = module.replace("T", "" + top).replace("W", weight).replace("D", down);
    return (isDiscrete ? "dtmc\n" : "ctmc\n")
        + "formula n = "
        + each("+", i -> "x" + i)
        + ";\n"
        + each("", i -> text.replace("#", "" + i).replace("@", "" + (i + 1) % parts))
        + "init "
        + any("n=0", "n=0", "n<=1", "n=1 & x0=1", "x0=0")
        + " endinit\n"
        + "rewards true : n; endrewards rewards "
        + each(" ", i -> "[up" + i + "] true : 2;")
        + " endrewards\n";
  }

  /** A start for {@code --initial}, which every program reaches. */
  String start() {
    return "state:(" + each(",", i -> "x" + i + "=" + (i == 0 ? 1 : random.nextInt(top + 1))) + ")";
  }

  private String number() {
    return isBlind || random.nextBoolean() ? "n" : "x0";
  }

  private String condition(int depth) {
    return switch (random.nextInt(depth == 0 ? 8 : 12)) {
      case 0 -> "\"init\"";
      case 8 -> "P" + any(">0.37", "<0.61", ">0", ">=1") + " [ " + path(depth - 1) + " ]";
      case 9 ->
          "filter(" + any("argmin", "argmax") + ", " + number() + ", " + states(depth - 1) + ")";
      case 10 ->
          "("
              + number()
              + " < filter("
              + any("max", "avg", "sum")
              + ", n, "
              + states(depth - 1)
              + ") + 0.01)";
      case 11 -> any("E", "A") + " [ " + any("F ", "G ", "X ") + condition(depth - 1) + " ]";
      default -> "(" + number() + any("<", ">=", "=", "!=") + random.nextInt(4) + ")";
    };
  }

  private String states(int depth) {
    return random.nextBoolean() ? "\"init\"" : random.nextBoolean() ? "true" : condition(depth);
  }

  private String path(int depth) {
    String bound = any("", "", "<=3", "<3", ">0", ">=2", ">1", "[1,3]", "=2", "<=40");
    String b = condition(depth);
    return switch (random.nextInt(8)) {
      case 0 -> "X " + b;
      case 1 -> any("G F ", "F G ", "X X ") + b;
      case 2 -> "F " + b + any(" U ", " || F ") + condition(0);
      case 3, 4 -> condition(depth) + any(" U", " U", " W", " R") + bound + " " + b;
      default -> any("F", "F", "G") + bound + " " + b;
    };
  }

  private String query(int depth) {
    return switch (random.nextInt(8)) {
      case 0 -> "S=? [ " + condition(depth) + " ]";
      case 1 -> "T=? [ F " + condition(depth) + any("", " || F n>=2") + " ]";
      case 2 ->
          any("R", "R{2}")
              + "=? [ "
              + any("C<=3", "C<4", "I=2", "S", "C{discount=0.5}", "F " + condition(depth))
              + " ]";
      default -> "P=? [ " + path(depth) + " ]";
    };
  }

  private String filtered(int depth) {
    return random.nextInt(4) == 0
        ? "filter(count, " + condition(depth) + ", " + states(depth) + ")"
        : "filter("
            + any("min", "max", "sum", "avg")
            + ", "
            + query(depth)
            + ", "
            + states(depth)
            + ")";
  }

  String property() {
    int depth = random.nextInt(2);
    return switch (random.nextInt(8)) {
      case 0, 1 -> filtered(depth);
      case 2 -> filtered(depth) + " + " + (random.nextBoolean() ? filtered(0) : query(0));
      case 3 ->
          "filter("
              + any("forall", "exists", "range")
              + ", "
              + condition(1)
              + ", "
              + states(0)
              + ")";
      default -> query(depth);
    };
  }
}
