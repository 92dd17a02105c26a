package org.chainfold.symbolic;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.chain.GraphSearch;
import org.chainfold.language.Command;
import org.chainfold.language.Operator;
import org.chainfold.language.Program;
import org.chainfold.language.Term;

/**
 * Chooses the order of a program's variables in its diagrams. Those that many guards test come
 * first, as they select what the others mean. The rest keep the order of the file, unless FORCE
 * (Aloul, Markov and Sakallah, 2003) brings those that are used together much closer.
 */
final class VariableOrder {
  private static final int LEAST_GUARDS = 8;
  private static final int ROUNDS = 30;
  private static final double WORTHWHILE = 0.5;

  private VariableOrder() {}

  /** The numbers of the variables, from the top down. */
  static int[] of(Program program) {
    int count = program.variables().size();
    List<Command> commands =
        program.commands().filter(command -> command.canFire(program.variables())).toList();
    int[] guards = new int[count];
    commands.forEach(
        command -> command.guard().variables().stream().forEach(each -> guards[each]++));
    BitSet selectors = new BitSet();
    for (int variable = 0; variable < count; variable++) {
      selectors.set(variable, guards[variable] >= Math.max(LEAST_GUARDS, commands.size() / 2.5));
    }
    int[] first = selectors.stream().toArray();
    // A variable that every guard tests is a program location, and goes above the other selectors.
    IntArrays.stableSort(
        first,
        (a, b) -> Boolean.compare(guards[b] == commands.size(), guards[a] == commands.size()));
    int[] rest = IntStream.range(0, count).filter(variable -> !selectors.get(variable)).toArray();
    List<int[]> groups =
        Stream.concat(
                commands.stream().map(Command::variables), conditions(program).map(Term::variables))
            .map(group -> GraphSearch.without(group, selectors).stream().toArray())
            .filter(group -> group.length > 1 && group.length <= Math.max(2, rest.length / 2))
            .toList();
    return IntStream.concat(Arrays.stream(first), Arrays.stream(closer(rest, groups, count)))
        .toArray();
  }

  /** The parts of the labels, of the start and of what is absorbing. */
  private static Stream<Term> conditions(Program program) {
    return Stream.concat(
            program.labels().stream().map(Program.Label::test),
            Stream.of(program.start().test(), program.absorbing()))
        .flatMap(term -> term.split(Operator.OR).stream())
        .flatMap(term -> Stream.concat(Stream.of(term), term.split(Operator.AND).stream()));
  }

  private static int[] closer(int[] given, List<int[]> groups, int count) {
    int[] best = given;
    double least = WORTHWHILE * span(given, groups, count);
    int[] order = given;
    for (int round = 0; round < ROUNDS && least > 0; round++) {
      order = pulled(order, groups, count);
      double span = span(order, groups, count);
      best = span < least ? order : best;
      least = Math.min(least, span);
    }
    return best;
  }

  private static int[] places(int[] order, int count) {
    int[] places = new int[count];
    for (int place = 0; place < order.length; place++) {
      places[order[place]] = place;
    }
    return places;
  }

  private static double span(int[] order, List<int[]> groups, int count) {
    int[] places = places(order, count);
    double span = 0;
    for (int[] group : groups) {
      int least = count;
      int most = 0;
      for (int variable : group) {
        least = Math.min(least, places[variable]);
        most = Math.max(most, places[variable]);
      }
      span += most - least;
    }
    return span;
  }

  /** Each variable moves to the mean of the centres of its groups. */
  private static int[] pulled(int[] order, List<int[]> groups, int count) {
    int[] places = places(order, count);
    double[] targets = new double[count];
    int[] pulls = new int[count];
    for (int[] group : groups) {
      double centre = 0;
      for (int variable : group) {
        centre += (double) places[variable] / group.length;
      }
      for (int variable : group) {
        targets[variable] += (centre - targets[variable]) / ++pulls[variable];
      }
    }
    for (int variable : order) {
      targets[variable] = pulls[variable] == 0 ? places[variable] : targets[variable];
    }
    int[] next = order.clone();
    IntArrays.stableSort(next, (a, b) -> Double.compare(targets[a], targets[b]));
    return next;
  }
}
