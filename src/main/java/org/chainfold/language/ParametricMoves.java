package org.chainfold.language;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.GraphSearch;
import org.chainfold.chain.StateTable;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Prices;

/**
 * The transitions of single actions, with their weights as nodes of an {@link ExpressionGraph}. It
 * follows {@link Successors}, and notes what must hold for other values to give the same moves.
 */
final class ParametricMoves {
  // An action that reads so many valuations would only fill the heap with them.
  private static final int MOST_KEPT = 1 << 16;

  /** The bits that each move flips, its weight, and the total with which the action is chosen. */
  record Moves(long[] flips, int[] weights, int total) {}

  private record Branch(Command.Branch text, int weight) {}

  /** The nodes that must stay positive, those that must stay 0, and the sums of probabilities. */
  final BitSet positive = new BitSet();

  final BitSet zero = new BitSet();
  final BitSet sums = new BitSet();

  private final Program program;
  private final Packing packing;
  private final ExpressionGraph graph;
  private final long[][] seenBits;
  private final StateTable[] seen;
  private final List<List<Moves>> known;
  private final long[] key;
  private final int[] values;

  ParametricMoves(Program program, Packing packing, ExpressionGraph graph) {
    this.program = program;
    this.packing = packing;
    this.graph = graph;
    seenBits =
        program.actions().stream()
            .map(action -> packing.bitsOf(action.variables()))
            .toArray(long[][]::new);
    seen =
        Stream.generate(() -> new StateTable(packing.words()))
            .limit(seenBits.length)
            .toArray(StateTable[]::new);
    known = Stream.<List<Moves>>generate(ArrayList::new).limit(seenBits.length).toList();
    key = new long[packing.words()];
    values = packing.newValuation();
  }

  /** Throws an {@link ArithmeticException} if the action has a fault in the state. */
  Moves of(int action, long[] state) {
    for (int word = 0; word < key.length; word++) {
      key[word] = state[word] & seenBits[action][word];
    }
    int place = seen[action].find(key, 0);
    if (place >= 0) {
      return known.get(action).get(place);
    }
    Moves moves = interpreted(program.actions().get(action), state);
    if (seen[action].size() < MOST_KEPT) {
      seen[action].number(key, 0);
      known.get(action).add(moves);
    }
    return moves;
  }

  /** Whether a condition or a weight is positive, as it must then stay. */
  boolean isPositive(int node) {
    double value = graph.value(node);
    if (!(value >= 0 && value < Double.POSITIVE_INFINITY)) {
      throw new ArithmeticException();
    }
    (value > 0 ? positive : zero).set(node);
    return value > 0;
  }

  private List<Command> enabled(ModuleCommands module) {
    List<Command> enabled = new ArrayList<>();
    BitSet candidates = GraphSearch.setOf(Arrays.stream(module.index().candidates(values)));
    for (int i = 0; i < module.commands().length; i++) {
      Command command = module.commands()[i];
      if (graph.varies(command.guard())
          ? isPositive(graph.of(command.guard(), values))
          : candidates.get(i) && module.guards()[i].holds(values)) {
        enabled.add(command);
      }
    }
    return enabled;
  }

  private Moves interpreted(Program.Action action, long[] state) {
    Meter.spend(10 * Prices.EXPLORED_STATE);
    packing.unpack(state, 0, values);
    List<List<Command>> enabled = new ArrayList<>();
    for (ModuleCommands module : action.modules()) {
      enabled.add(enabled(module));
      if (enabled.get(enabled.size() - 1).isEmpty()) {
        return new Moves(new long[0], new int[0], graph.zero);
      }
    }
    List<long[]> targets = List.of(state);
    IntList weights = IntList.of(graph.one);
    int total = graph.one;
    for (List<Command> commands : enabled) {
      List<Branch> branches = new ArrayList<>();
      int own = graph.zero;
      for (Command command : commands) {
        own = graph.apply(Operator.PLUS, own, weigh(command, branches));
      }
      total = graph.apply(Operator.TIMES, total, own);
      List<long[]> further = new ArrayList<>();
      IntList products = new IntArrayList();
      for (int i = 0; i < targets.size(); i++) {
        for (Branch branch : branches) {
          further.add(targets.get(i).clone());
          packing.update(further.get(further.size() - 1), branch.text, values);
          products.add(graph.apply(Operator.TIMES, weights.getInt(i), branch.weight));
        }
      }
      targets = further;
      weights = products;
    }
    long[] flips = targets.stream().flatMapToLong(Arrays::stream).toArray();
    Arrays.setAll(flips, place -> flips[place] ^ state[place % state.length]);
    return new Moves(flips, weights.toIntArray(), total);
  }

  /** Adds the branches of a command that have a weight, and returns its total. */
  private int weigh(Command command, List<Branch> branches) {
    int[] weights =
        Stream.of(command.branches())
            .mapToInt(branch -> graph.of(branch.weight(), values))
            .toArray();
    int sum = Arrays.stream(weights).reduce(graph.zero, (a, b) -> graph.apply(Operator.PLUS, a, b));
    Term rate = command.rate();
    int total =
        rate != null ? graph.of(rate, values) : program.type() == ChainType.DTMC ? graph.one : sum;
    int factor = graph.one;
    if (rate != null || program.type() == ChainType.DTMC) {
      if (!Distributions.isNearOne(graph.value(sum))) {
        throw new ArithmeticException();
      }
      sums.set(sum);
      factor =
          Math.abs(graph.value(sum) - 1) > Successors.ROUNDING
              ? graph.apply(Operator.DIVIDE, total, sum)
              : total;
    }
    for (int i = 0; i < weights.length; i++) {
      if (isPositive(factor) && isPositive(weights[i])) {
        branches.add(
            new Branch(command.branches()[i], graph.apply(Operator.TIMES, weights[i], factor)));
      }
    }
    return total;
  }
}
