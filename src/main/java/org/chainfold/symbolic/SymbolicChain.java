package org.chainfold.symbolic;

import static org.chainfold.diagram.Diagrams.ONE;
import static org.chainfold.diagram.Diagrams.ZERO;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.IntBinaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.chainfold.chain.GraphSearch;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.Origin;
import org.chainfold.diagram.Budget;
import org.chainfold.diagram.Diagrams;
import org.chainfold.diagram.Fractions;
import org.chainfold.diagram.Listing;
import org.chainfold.diagram.Numbering;
import org.chainfold.language.ConstantVariables;
import org.chainfold.language.Program;
import org.chainfold.language.ProgramSpace;
import org.chainfold.language.Term;
import org.chainfold.language.Variable;
import org.jspecify.annotations.Nullable;

/** The states that a program reaches, as a diagram, and searches in its graph. */
final class SymbolicChain {
  private static final int DEEP = 1 << 12;
  private static final int MOST_LAYERS = 1 << 19;

  final ProgramSpace space;
  final Transitions transitions;
  final Encoding encoding;
  final Diagrams diagrams;
  final Fractions fractions;

  /** In proportion to the probability of each state at the start. */
  final int start;

  final int initial;
  final int states;

  /** The states with no enabled command, which were not made absorbing. */
  final int deadlocks;

  /** The states that follow their commands. */
  final int moving;

  private final @Nullable Model chosen;
  private final IntUnaryOperator successors;
  private final IntUnaryOperator predecessors;

  /**
   * Finds the states, and throws the first fault among them.
   *
   * @param chosen a model whose start takes the place of the program's
   * @param progress is told now and then how many states are found
   */
  private SymbolicChain(
      ProgramSpace space,
      Transitions transitions,
      @Nullable Model chosen,
      DoubleConsumer progress) {
    this.space = space;
    this.transitions = transitions;
    this.chosen = chosen;
    encoding = transitions.encoding;
    diagrams = encoding.diagrams;
    fractions = transitions.fractions;
    successors = transitions.edges.image(true);
    predecessors = transitions.edges.image(false);
    TermDiagrams terms = new TermDiagrams(encoding);
    int declared = declaredStart(terms);
    start = chosen == null ? declared : startOf(chosen);
    initial = diagrams.support(start);
    Term absorbing = space.program().absorbing();
    int open = diagrams.not(diagrams.or(terms.set(absorbing), terms.faults(absorbing)));
    states = explore(diagrams.or(declared, initial), open, progress);
    moving = diagrams.and(diagrams.and(states, open), predecessors.applyAsInt(ONE));
    deadlocks = diagrams.without(diagrams.and(states, open), moving);
    space.program().labels().forEach(label -> refuse(terms.faults(label.test()), states));
  }

  /** The chain of a program whose variables all have ranges. */
  static SymbolicChain of(
      ProgramSpace space, @Nullable Model chosen, Budget budget, DoubleConsumer progress) {
    Program program = space.program();
    for (Variable variable : program.variables()) {
      if (variable.isUnbounded()) {
        throw new Budget.GivenUp("the variable " + variable.name() + " has no range; give it one");
      }
    }
    Diagrams diagrams = new Diagrams(budget);
    List<Variable> variables =
        chosen == null ? ConstantVariables.narrowed(program) : program.variables();
    Encoding encoding = new Encoding(diagrams, variables, VariableOrder.of(program));
    return new SymbolicChain(
        space, new Transitions(program, encoding, new Fractions(diagrams)), chosen, progress);
  }

  /** The chain of a rewritten program, in the same store. */
  SymbolicChain of(Program rewritten) {
    boolean hasSameCommands = rewritten.actions().equals(transitions.program.actions());
    if (hasSameCommands && rewritten.absorbing().equals(space.program().absorbing())) {
      return this;
    }
    ProgramSpace other = space.of(rewritten);
    Transitions moves =
        hasSameCommands ? transitions : new Transitions(rewritten, encoding, fractions);
    return new SymbolicChain(other, moves, chosen, found -> {});
  }

  private int declaredStart(TermDiagrams terms) {
    Term test = space.program().start().test();
    int valid = encoding.valid();
    int declared = diagrams.and(valid, terms.set(test));
    if (diagrams.and(valid, terms.faults(test)) != ZERO) {
      throw new Budget.GivenUp("the condition on the start cannot be evaluated everywhere");
    } else if (declared == ZERO) {
      throw space.withoutStart();
    }
    return declared;
  }

  private int startOf(Model model) {
    double[] shares = model.initial();
    int[] values = new int[space.program().variables().size()];
    int mark = diagrams.mark();
    int[] all = {ZERO};
    for (int state = 0; state < shares.length; state++) {
      if (shares[state] > 0) {
        model.valuations().read(state, values);
        int point = encoding.point(values, Double.doubleToLongBits(shares[state]));
        all[0] = diagrams.overwrite(all[0], point);
        diagrams.collect(mark, all);
      }
    }
    return fractions.fromDoubles(all[0]);
  }

  private int explore(int from, int open, DoubleConsumer progress) {
    int faults = diagrams.and(transitions.faults, open);
    double valuations = diagrams.list(encoding.valid()).roughCounts(encoding.bits())[0];
    Budget budget = diagrams.budget();
    double[] nextCount = {0};
    int[] depth = {0};
    IntBinaryOperator step =
        (found, layer) -> {
          refuse(faults, layer);
          if (++depth[0] > MOST_LAYERS) {
            throw new Budget.GivenUp(
                "some states lie over "
                    + Numbers.count(MOST_LAYERS)
                    + " transitions from the start");
          } else if (budget.work() >= nextCount[0]) {
            double count = diagrams.list(found).roughCounts(encoding.bits())[0];
            progress.accept(count);
            nextCount[0] = 1.1 * budget.work();
            // A deep search finds about as many states in each layer, until none is left or it
            // gives up.
            double growth = Math.min(valuations / count, (double) MOST_LAYERS / depth[0]);
            budget.forecast(depth[0] < DEEP ? 0 : budget.work() * (growth - 1));
          }
          return successors.applyAsInt(diagrams.and(layer, open));
        };
    int all = closure(from, step);
    budget.forecast(0);
    return all;
  }

  /** Breadth first, by a step from all that is found and from its last layer. */
  private int closure(int from, IntBinaryOperator step) {
    int mark = diagrams.mark();
    int[] sets = {from, from};
    while (sets[1] != ZERO) {
      sets[1] = diagrams.without(step.applyAsInt(sets[0], sets[1]), sets[0]);
      sets[0] = diagrams.or(sets[0], sets[1]);
      diagrams.collect(mark, sets);
    }
    return sets[0];
  }

  /** The states that follow some, of which one that does not move follows itself. */
  int next(int set) {
    return diagrams.or(
        successors.applyAsInt(diagrams.and(set, moving)), diagrams.without(set, moving));
  }

  /** The states that some lead to. */
  int after(int set) {
    return closure(set, (found, layer) -> successors.applyAsInt(diagrams.and(layer, moving)));
  }

  /** The states that reach a set on a path that stays within another until then. */
  int before(int set, int through) {
    int open = diagrams.and(through, moving);
    return closure(set, (found, layer) -> diagrams.and(predecessors.applyAsInt(layer), open));
  }

  /** If one of some states has a fault, expands it with the explorer, which throws the message. */
  void refuse(int faults, int among) {
    int faulty = diagrams.and(faults, among);
    if (faulty != ZERO) {
      describe(encoding.first(faulty));
      throw new Budget.GivenUp("the diagrams and the explorer disagree about a fault of the model");
    }
  }

  private Model describe(int[] values) {
    return space.describe(
        space.pack(List.of(values)), MarkovChain.still(space.type(), 1), new double[] {1});
  }

  /** What the explorer would say that it has mended. */
  List<String> notes() {
    int rescaled = diagrams.and(transitions.rescaled, moving);
    List<String> notes =
        new ArrayList<>(
            rescaled == ZERO ? space.notes() : describe(encoding.first(rescaled)).notes());
    if (deadlocks != ZERO) {
      notes.add(ProgramSpace.deadlockNote(encoding.count(deadlocks)));
    }
    return notes;
  }

  /** The same, with a note if its own start is spread over several states. */
  List<String> notesWithStart() {
    List<String> notes = notes();
    BigInteger count = encoding.count(initial);
    if (chosen == null && !count.equals(BigInteger.ONE)) {
      notes.add(Origin.uniformNote(count));
    }
    return notes;
  }

  Origin.Start startKind() {
    return chosen == null ? Origin.Start.DECLARED : Origin.Start.CHOSEN;
  }

  /** The states of each label that a built model would have. */
  Map<String, Integer> labels() {
    TermDiagrams terms = new TermDiagrams(encoding);
    Map<String, Integer> labels = new LinkedHashMap<>();
    for (Program.Label label : space.program().labels()) {
      labels.put(label.name(), diagrams.and(terms.set(label.test()), states));
    }
    if (deadlocks != ZERO) {
      labels.put("deadlock", deadlocks);
    }
    return labels;
  }

  /** The number of successors of each moving state. */
  int degrees() {
    return diagrams.and(transitions.edges.product(fractions, false).applyAsInt(ONE), moving);
  }

  /** The entries of its matrix, in which a state that does not move has a loop. */
  BigInteger entries() {
    Listing degrees = diagrams.list(diagrams.overwrite(states, degrees()));
    long[] values = degrees.values();
    BigInteger[] counts = degrees.counts(encoding.bits());
    return IntStream.range(0, values.length)
        .mapToObj(i -> counts[i].multiply(fractions.get(values[i]).getNumerator()))
        .reduce(BigInteger.ZERO, BigInteger::add);
  }

  /** The sum of the weights out of each of some moving states. */
  int outflow(int among) {
    return diagrams.and(transitions.weights.product(fractions, false).applyAsInt(ONE), among);
  }

  /** For a CTMC, the largest rate at which a state is left. */
  double largestExitRate() {
    int loops = diagrams.and(transitions.weights.diagonal(), moving);
    int exits = fractions.plus(outflow(moving), fractions.negated(loops));
    return Arrays.stream(diagrams.list(exits).values())
        .mapToDouble(fractions::rounded)
        .max()
        .orElse(0);
  }

  /** Numbered states, packed in a row. */
  long[] packed(Numbering numbering) {
    long[][] ofBit = new long[encoding.bits()][];
    Arrays.setAll(ofBit, bit -> packed(GraphSearch.setOf(IntStream.of(bit))));
    return numbering.states(packed(new BitSet()), ofBit);
  }

  private long[] packed(BitSet bits) {
    return space.pack(List.of(encoding.valuation(bits)));
  }
}
