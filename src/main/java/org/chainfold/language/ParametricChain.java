package org.chainfold.language;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.chainfold.chain.Blocks;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.chain.RewardStructure;
import org.chainfold.chain.StateTable;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Prices;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;

/**
 * A program's chain or quotient whose weights and rewards are expressions over some constants. Its
 * states are explored once, and other values of the constants only change the numbers.
 */
@Internal
public final class ParametricChain {
  /**
   * The nodes of what each state earns by itself and by its transitions; empty where none varies.
   */
  public record Earned(int[] ofStates, int[] ofTransitions) {}

  /** The model for one value of each parameter, and the values of all nodes there. */
  public record Instance(ParametricChain chain, Model model, double[] values) {}

  private static final int CHECK_INTERVAL = 1 << 12;
  private static final Earned NOTHING = new Earned(new int[0], new int[0]);

  private final Program program;
  private final Model shape;
  private final ProgramValuations states;
  private final ExpressionGraph graph;
  private final ParametricMoves moves;
  private final boolean isWindow;
  private final int[] start;
  private final IntArrayList columns = new IntArrayList();
  private final IntArrayList weights = new IntArrayList();
  private final Map<Integer, Earned> rewards = new HashMap<>();

  /**
   * Goes once through the states of a model.
   *
   * @param program the model's, or one that differs in values that leave it the same states or
   *     fewer
   * @param isWindow whether a transition that leaves the states stays where it is instead
   * @throws ArithmeticException if the program has a fault or leaves those states
   */
  public ParametricChain(Program program, Model shape, ExpressionGraph graph, boolean isWindow) {
    this.isWindow = isWindow;
    this.program = program;
    this.shape = shape;
    this.graph = graph;
    states = (ProgramValuations) shape.valuations();
    moves = new ParametricMoves(program, states.packing(), graph);
    start = new int[shape.chain().states() + 1];
    for (Program.Reward reward : program.rewards()) {
      boolean varies =
          reward.itemsOf(null).stream()
              .anyMatch(item -> graph.varies(item.amount()) || graph.varies(item.guard()));
      rewards.put(
          reward.number(),
          new Earned(
              new int[varies ? start.length - 1 : 0],
              new int[reward.isOnTransitions() ? start.length - 1 : 0]));
    }
    new Pass().run();
    columns.trim();
  }

  /** That of a whole model, if some constants stand only in its weights and rewards. */
  public static Optional<ParametricChain> ofWhole(
      Model model, List<String> names, Compute compute) {
    return ProgramValuations.spaceOf(model, compute)
        .map(ProgramSpace::program)
        .filter(
            program ->
                new Constants(program).values().keySet().containsAll(names)
                    && Collections.disjoint(new Constants(program).structural().keySet(), names)
                    && program.labels().stream()
                        .noneMatch(label -> label.test().dependsOn(Set.copyOf(names))))
        .map(
            program ->
                new ParametricChain(program, model, new ExpressionGraph(names, false), false));
  }

  /** Finds the row and the rewards of each state in turn. */
  private final class Pass {
    private final Packing packing = states.packing();
    private final ActionSieve sieve = new ActionSieve(program.actions(), packing);
    private final ToIntFunction<long[]> places = places();
    private final long[] source = new long[packing.words()];
    private final long[] target = new long[packing.words()];
    private final int[] values = packing.newValuation();
    private final int[] totals = new int[program.actions().size()];
    private final IntArrayList targets = new IntArrayList();
    // Nodes as doubles, as that is what a row is sorted with.
    private final DoubleArrayList nodes = new DoubleArrayList();
    private final Map<String, int[]> actionsByName = new HashMap<>();

    private ToIntFunction<long[]> places() {
      Blocks blocks = shape.origin().blocks();
      if (blocks == null) {
        StateTable table = new StateTable(packing.words());
        for (int state = 0; state < start.length - 1; state++) {
          table.number(states.states(), state);
        }
        return state -> table.find(state, 0);
      }
      Blocks.Members members = Objects.requireNonNull(blocks.members());
      return state -> members.blockOf(packing.unpack(state, 0, packing.newValuation()));
    }

    void run() {
      for (int state = 0; state < start.length - 1; state++) {
        System.arraycopy(states.states(), state * source.length, source, 0, source.length);
        packing.unpack(source, 0, values);
        int choices = expand(state);
        addRow(choices);
        start[state + 1] = columns.size();
        for (Program.Reward reward : program.rewards()) {
          earn(reward, state, choices);
        }
        Meter.spend(Prices.EXPLORED_STATE + Prices.EXPLORED_TRANSITION * targets.size());
        if (state % CHECK_INTERVAL == 0) {
          Meter.checkpoint();
        }
      }
    }

    /** Returns what the weights are divided by. */
    private int expand(int state) {
      targets.clear();
      nodes.clear();
      Arrays.fill(totals, graph.zero);
      int choices = graph.zero;
      for (int i = 0, count = program.absorbing().bools().test(values) ? 0 : sieve.sift(source);
          i < count;
          i++) {
        ParametricMoves.Moves own = moves.of(sieve.candidate(i), source);
        totals[sieve.candidate(i)] = own.total();
        for (int move = 0; move < own.weights().length; move++) {
          for (int word = 0; word < target.length; word++) {
            target[word] = source[word] ^ own.flips()[move * target.length + word];
          }
          int place = places.applyAsInt(target);
          targets.add(place < 0 && isWindow ? state : place);
          nodes.add(own.weights()[move]);
        }
        choices =
            program.type() == ChainType.DTMC
                ? graph.apply(Operator.PLUS, choices, own.total())
                : graph.one;
      }
      if (targets.isEmpty()) {
        targets.add(state);
        nodes.add(graph.one);
        return graph.one;
      }
      return choices;
    }

    private void addRow(int choices) {
      SparseMatrix.sortByColumn(targets.elements(), nodes.elements(), 0, targets.size());
      if (targets.getInt(0) < 0) {
        throw new ArithmeticException();
      }
      for (int move = 0; move < targets.size(); move++) {
        int weight = (int) nodes.getDouble(move);
        while (move + 1 < targets.size() && targets.getInt(move + 1) == targets.getInt(move)) {
          weight = graph.apply(Operator.PLUS, weight, (int) nodes.getDouble(++move));
        }
        weight = choices == graph.one ? weight : graph.apply(Operator.DIVIDE, weight, choices);
        // A product may have underflowed.
        if (moves.isPositive(weight)) {
          columns.add(targets.getInt(move));
          weights.add(weight);
        }
      }
    }

    private void earn(Program.Reward reward, int state, int choices) {
      Earned earned = Objects.requireNonNull(rewards.get(reward.number()));
      int own = graph.zero;
      int onward = graph.zero;
      for (Program.RewardItem item : reward.items()) {
        String action = item.action();
        int taken =
            action != null ? total(action) : earned.ofStates.length > 0 ? graph.one : graph.zero;
        if (taken != graph.zero) {
          int guard = graph.of(item.guard(), values);
          int amount =
              Double.isNaN(graph.value(guard))
                  ? guard
                  : moves.isPositive(guard) ? graph.of(item.amount(), values) : graph.zero;
          own = action == null ? graph.apply(Operator.PLUS, own, amount) : own;
          onward =
              action == null
                  ? onward
                  : graph.apply(Operator.PLUS, onward, graph.apply(Operator.TIMES, taken, amount));
        }
      }
      if (earned.ofStates.length > 0) {
        earned.ofStates[state] = own;
      }
      if (earned.ofTransitions.length > 0) {
        earned.ofTransitions[state] = graph.apply(Operator.DIVIDE, onward, choices);
      }
    }

    private int total(String name) {
      int sum = graph.zero;
      for (int action :
          actionsByName.computeIfAbsent(
              name,
              unseen ->
                  IntStream.range(0, totals.length)
                      .filter(each -> program.actions().get(each).name().equals(name))
                      .toArray())) {
        sum = totals[action] == graph.zero ? sum : graph.apply(Operator.PLUS, sum, totals[action]);
      }
      return sum;
    }
  }

  public int entries() {
    return weights.size();
  }

  /** The values of the constants that it was made with. */
  public Map<String, Term> constants() {
    return new Constants(program).values();
  }

  public ExpressionGraph graph() {
    return graph;
  }

  /** The node of each entry of the weights, not to be changed. */
  public int[] weights() {
    return weights.elements();
  }

  /** The nodes of a reward of the model. */
  public Earned earned(RewardStructure reward) {
    Earned own = rewards.getOrDefault(reward.number(), NOTHING);
    // A table of states, or the library, may have replaced it.
    boolean isOwn =
        !shape.origin().isAmended()
            || shape.rewardStructures().stream()
                .filter(old -> old.number() == reward.number())
                .allMatch(
                    old ->
                        matches(own.ofStates, old.ofStates())
                            && matches(own.ofTransitions, old.ofTransitions()));
    return isOwn ? own : NOTHING;
  }

  private boolean matches(int[] nodes, double[] amounts) {
    return nodes.length == 0
        || (nodes.length == amounts.length
            && IntStream.range(0, nodes.length)
                .allMatch(
                    state ->
                        Math.abs(graph.value(nodes[state]) - amounts[state])
                            <= Successors.ROUNDING * Math.abs(amounts[state])));
  }

  /** The nodes that are 0 and so switch something off, not to be changed. */
  public BitSet switchedOff() {
    return moves.zero;
  }

  /** The weights and guards that are positive, not to be changed. */
  public BitSet switchedOn() {
    return moves.positive;
  }

  /** The sums of the probabilities of each command, not to be changed. */
  public BitSet sums() {
    return moves.sums;
  }

  /** Whether other values give the same weights and rewards. */
  public boolean isConstant() {
    return graph.nodes().stream().allMatch(node -> node.parameter() < 0);
  }

  /** At the values of the program that it was made of. */
  public Instance asItIs() {
    return instance(program, graph.values());
  }

  /** At other values; nothing if those switch a transition on or off, or cause a fault. */
  public Optional<Instance> at(Map<String, String> constants) {
    Program changed = new Constants(program).with(constants);
    Map<String, Term> all = new Constants(changed).values();
    double[] values =
        graph.values(graph.parameters().stream().mapToDouble(name -> valueOf(name, all)).toArray());
    boolean isAlike =
        moves.positive.stream().allMatch(node -> values[node] > 0 && Double.isFinite(values[node]))
            && moves.zero.stream().allMatch(node -> values[node] == 0)
            && moves.sums.stream()
                .allMatch(node -> Math.abs(values[node] - graph.value(node)) <= Successors.ROUNDING)
            && rewards.values().stream()
                .flatMapToInt(each -> Arrays.stream(each.ofStates))
                .allMatch(node -> Double.isFinite(values[node]));
    // On a quotient, the states that stand for none may test the sign of a constant.
    boolean keepsSigns =
        shape.origin().blocks() == null
            || graph.parameters().stream()
                .allMatch(
                    name ->
                        Math.signum(valueOf(name, all)) == Math.signum(valueOf(name, constants())));
    return isAlike && keepsSigns ? Optional.of(instance(changed, values)) : Optional.empty();
  }

  private static double valueOf(String name, Map<String, Term> constants) {
    return Objects.requireNonNull(constants.get(name)).constantValue();
  }

  private Instance instance(Program changed, double[] values) {
    double[] numbers = new double[weights.size()];
    int[] nodes = weights.elements();
    for (int entry = 0; entry < numbers.length; entry++) {
      numbers[entry] = values[nodes[entry]];
    }
    Meter.spend(Prices.COPIED_ENTRY * numbers.length);
    SparseMatrix matrix = new SparseMatrix(start.length - 1, start, columns.elements(), numbers);
    UnaryOperator<RewardStructure> reweighted =
        old -> {
          Earned own = earned(old);
          return new RewardStructure(
              old.name(),
              old.number(),
              own.ofStates.length == 0 ? old.ofStates() : Vectors.pick(values, own.ofStates),
              own.ofTransitions.length == 0
                  ? old.ofTransitions()
                  : Vectors.pick(values, own.ofTransitions),
              old.byTransition(),
              old.fault());
        };
    return new Instance(
        this,
        shape.reweighted(
            MarkovChain.of(program.type(), matrix),
            new ProgramValuations(changed, states.packing(), states.states()),
            reweighted),
        values);
  }
}
