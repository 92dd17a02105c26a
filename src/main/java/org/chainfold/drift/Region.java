package org.chainfold.drift;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.chainfold.chain.Range;
import org.chainfold.language.Operator;
import org.chainfold.language.Program;
import org.chainfold.language.Term;
import org.chainfold.language.Variable;
import org.chainfold.linalg.Meter;

/**
 * Valuations that hold all reachable states: those within some bounds, on a lattice, and under some
 * conservation laws. Each of these is proved to be kept by every move.
 *
 * @param start a valuation within it
 * @param strides by which each variable differs from the start
 * @param laws weighted sums of the variables that are as at the start
 */
record Region(Cell bounds, int[] start, int[] strides, List<long[]> laws) {
  private static final int MOST_CELLS = 400;

  /** For some initial states, and others that show where bounds may be. */
  static Region of(Program program, List<Move> moves, List<int[]> starts, List<int[]> sample) {
    List<Variable> variables = program.variables();
    int count = variables.size();
    Cell declared =
        new Cell(
            variables.stream().mapToDouble(each -> each.range().low()).toArray(),
            variables.stream().mapToDouble(each -> each.range().high()).toArray());
    int[] start = starts.get(0);
    List<double[]> shifts = new ArrayList<>();
    moves.forEach(
        move ->
            shifts.add(
                IntStream.range(0, count)
                    .mapToDouble(variable -> move.shift(variable, declared))
                    .toArray()));
    starts.forEach(
        other ->
            shifts.add(
                IntStream.range(0, count)
                    .mapToDouble(variable -> (double) other[variable] - start[variable])
                    .toArray()));
    int[] strides = new int[count];
    Arrays.setAll(
        strides,
        variable ->
            (int)
                Math.max(
                    1,
                    shifts.stream()
                        .mapToLong(
                            shift -> Math.abs(shift[variable]) < 1e9 ? (long) shift[variable] : 1)
                        .reduce(0, ArithmeticUtils::gcd)));
    Cell seen = Cell.at(start);
    for (int[] values : Stream.concat(starts.stream(), sample.stream()).toList()) {
      Arrays.setAll(seen.low(), variable -> Math.min(seen.low()[variable], values[variable]));
      Arrays.setAll(seen.high(), variable -> Math.max(seen.high()[variable], values[variable]));
    }
    Region region = new Region(seen, start, strides, ConservationLaws.of(shifts));
    while (region.widens(moves, declared)) {
      Meter.checkpoint();
    }
    return region;
  }

  /** Gives up each bound that a move may cross, and returns whether there was one. */
  private boolean widens(List<Move> moves, Cell declared) {
    boolean hasWidened = false;
    for (int variable = 0; variable < start.length; variable++) {
      for (boolean isUpper : new boolean[] {false, true}) {
        double[] ends = isUpper ? bounds.high() : bounds.low();
        double furthest = (isUpper ? declared.high() : declared.low())[variable];
        while (ends[variable] != furthest && mayCross(moves, variable, ends[variable], isUpper)) {
          // Most counts stop at 0.
          double zero = Math.floorMod(start[variable], strides[variable]);
          ends[variable] = !isUpper && ends[variable] > zero && zero > furthest ? zero : furthest;
          hasWidened = true;
        }
      }
    }
    return hasWidened;
  }

  private boolean mayCross(List<Move> moves, int variable, double end, boolean isUpper) {
    for (Move move : moves) {
      Term change = move.changes().get(variable);
      Term crosses =
          change == null
              ? Term.FALSE
              : Term.apply(
                  isUpper ? Operator.GREATER : Operator.LESS,
                  Term.apply(Operator.PLUS, Move.number(variable), change),
                  Move.whole(end));
      Term claim = Term.apply(Operator.IF, crosses, move.times(Move.whole(1)), Move.whole(0));
      if (change != null && !Prover.prove(this, claim, state -> false, MOST_CELLS).isProved()) {
        return true;
      }
    }
    return false;
  }

  /** The same within a cell. */
  Region within(Cell cell) {
    return new Region(cell, start, strides, laws);
  }

  boolean holds(int[] values) {
    return IntStream.range(0, values.length)
            .allMatch(
                variable ->
                    values[variable] >= bounds.low()[variable]
                        && values[variable] <= bounds.high()[variable]
                        && ((long) values[variable] - start[variable]) % strides[variable] == 0)
        && laws.stream()
            .allMatch(
                law ->
                    IntStream.range(0, law.length)
                            .mapToLong(
                                variable ->
                                    law[variable] * ((long) values[variable] - start[variable]))
                            .sum()
                        == 0);
  }

  /**
   * About so many of its valuations, in all directions from a centre and at distances of all orders
   * up to a million.
   */
  List<int[]> probes(int[] centre, int count) {
    SplittableRandom random = new SplittableRandom(1);
    List<int[]> probes = new ArrayList<>();
    for (int probe = 0; probe < count; probe++) {
      Cell cell = narrowed(bounds);
      double far = 6 * random.nextDouble();
      for (int step = 0, first = random.nextInt(centre.length);
          step < centre.length && !cell.isEmpty();
          step++) {
        int variable = (first + step) % centre.length;
        double distance =
            random.nextInt(3) == 0
                ? random.nextInt(2)
                : Math.pow(10, far - 2 * random.nextDouble() * random.nextDouble());
        double value =
            centre[variable]
                + strides[variable] * Math.rint(random.nextInt(4) == 0 ? -distance : distance);
        value = Math.max(cell.low()[variable], Math.min(cell.high()[variable], value));
        cell =
            laws.isEmpty()
                ? cell.with(variable, value, value)
                : narrowed(cell.with(variable, value, value));
      }
      if (!cell.isEmpty() && holds(cell.corner())) {
        probes.add(cell.corner());
      }
    }
    return probes;
  }

  /** A cell without the margins that hold none of its valuations. */
  Cell narrowed(Cell cell) {
    double[] low = cell.low().clone();
    double[] high = cell.high().clone();
    for (int round = 0; round < 3; round++) {
      for (int variable = 0; variable < low.length; variable++) {
        for (long[] law : laws) {
          if (law[variable] != 0) {
            Range left = leftBy(law, variable, low, high);
            low[variable] = Math.max(low[variable], left.low());
            high[variable] = Math.min(high[variable], left.high());
          }
        }
        low[variable] =
            start[variable]
                + strides[variable]
                    * Math.ceil((low[variable] - start[variable]) / strides[variable]);
        high[variable] =
            start[variable]
                + strides[variable]
                    * Math.floor((high[variable] - start[variable]) / strides[variable]);
        if (low[variable] > high[variable]) {
          return new Cell(low, high);
        }
      }
    }
    return new Cell(low, high);
  }

  /** The values that a law leaves to one variable. */
  private Range leftBy(long[] law, int variable, double[] low, double[] high) {
    Range others = Range.ZERO;
    for (int other = 0; other < law.length; other++) {
      double factor = other == variable ? 0 : (double) (-Long.signum(law[variable]) * law[other]);
      others =
          Polynomial.sum(
              others,
              Polynomial.product(
                  new Range(factor, factor),
                  new Range(low[other] - start[other], high[other] - start[other])));
    }
    double own = (double) Math.abs(law[variable]);
    return new Range(
        start[variable] + Math.ceil(others.low() / own),
        start[variable] + Math.floor(others.high() / own));
  }
}
