package org.chainfold.symbolic;

import static org.chainfold.diagram.Diagrams.ONE;
import static org.chainfold.diagram.Diagrams.ZERO;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.Distributions;
import org.chainfold.diagram.Diagrams;
import org.chainfold.diagram.Fractions;
import org.chainfold.diagram.Relation;
import org.chainfold.language.Command;
import org.chainfold.language.ModuleCommands;
import org.chainfold.language.Program;
import org.chainfold.language.Term;

/**
 * The weights of a program among all its valuations, as exact fractions. It follows the explorer in
 * what is a fault, but only notes where: whether such a state is reached shows later.
 */
final class Transitions {
  // As in the explorer, a sum that misses 1 by less is floating-point error, and gets no note.
  private static final double ROUNDING = 1e-12;

  /** What a command, or all those of a module, bring to an action. */
  private record Offer(int weights, int total) {}

  final Encoding encoding;
  final Diagrams diagrams;
  final Fractions fractions;
  final Program program;
  final int matrix;
  final Relation weights;
  final Relation edges;

  /** The total weight of each action in each state. */
  final List<Integer> totals = new ArrayList<>();

  /** Where expanding a state throws. */
  int faults = ZERO;

  /** Where probabilities miss 1 by enough for a note. */
  int rescaled = ZERO;

  private final TermDiagrams terms;
  private int updateFaults;

  Transitions(Program program, Encoding encoding, Fractions fractions) {
    this.program = program;
    this.encoding = encoding;
    this.fractions = fractions;
    diagrams = encoding.diagrams;
    terms = new TermDiagrams(encoding);
    matrix = fractions.plus(program.actions().stream().map(this::action).toList());
    weights = new Relation(diagrams, matrix, encoding.bits());
    int support = diagrams.support(matrix);
    edges = support == matrix ? weights : new Relation(diagrams, support, encoding.bits());
  }

  private int action(Program.Action action) {
    int enabled = enabled(action.modules());
    BitSet untouched = new BitSet();
    untouched.set(0, program.variables().size());
    int product = ONE;
    int total = ONE;
    updateFaults = ZERO;
    for (ModuleCommands module : action.modules()) {
      BitSet written = module.written();
      untouched.andNot(written);
      List<Offer> offers =
          Arrays.stream(module.commands())
              .filter(command -> command.canFire(program.variables()))
              .filter(command -> diagrams.and(terms.set(command.guard()), enabled) != ZERO)
              .map(command -> offer(command, written, enabled))
              .toList();
      product =
          fractions.times(product, fractions.plus(offers.stream().map(Offer::weights).toList()));
      total = fractions.times(total, fractions.plus(offers.stream().map(Offer::total).toList()));
    }
    faults = diagrams.or(faults, diagrams.support(diagrams.and(total, updateFaults)));
    totals.add(total);
    return diagrams.and(product, encoding.keeping(untouched));
  }

  /** Where every module takes part. A module's guards are read only if those before it do. */
  private int enabled(ModuleCommands[] modules) {
    int enabled = ONE;
    int possible = ONE;
    int faulty = ZERO;
    for (ModuleCommands module : modules) {
      int any = ZERO;
      int anyInRange = ZERO;
      for (Command command : module.commands()) {
        int inRange = command.guardRanges().stream().map(terms::set).reduce(ONE, diagrams::and);
        int unreadable = diagrams.and(terms.faults(command.guard()), inRange);
        faulty = diagrams.or(faulty, diagrams.and(unreadable, enabled));
        anyInRange = diagrams.or(anyInRange, inRange);
        any = diagrams.or(any, terms.set(command.guard()));
      }
      enabled = diagrams.and(enabled, any);
      possible = diagrams.and(possible, anyInRange);
    }
    faults = diagrams.or(faults, diagrams.and(faulty, possible));
    return enabled;
  }

  private int weight(Term term, int fires) {
    int doubles = terms.doubles(term);
    int invalid = terms.where(doubles, value -> !(value >= 0 && Double.isFinite(value)));
    faults = diagrams.or(faults, diagrams.and(diagrams.or(terms.faults(term), invalid), fires));
    return fractions.fromDoubles(diagrams.without(doubles, invalid));
  }

  private Offer offer(Command command, BitSet written, int enabled) {
    int guard = terms.set(command.guard());
    int fires = diagrams.and(guard, enabled);
    List<Integer> shares = new ArrayList<>();
    List<Integer> moves = new ArrayList<>();
    for (Command.Branch branch : command.branches()) {
      int share = diagrams.and(weight(branch.weight(), fires), guard);
      shares.add(share);
      moves.add(diagrams.and(share, update(branch, written, share)));
    }
    int sum = fractions.plus(shares);
    Term rate = command.rate();
    int factor = ONE;

    if (program.type() == ChainType.DTMC || rate != null) {
      int faulty = diagrams.where(sum, total -> !Distributions.isNearOne(fractions.rounded(total)));
      faults = diagrams.or(faults, diagrams.and(faulty, fires));
      int off = diagrams.where(sum, total -> Math.abs(fractions.rounded(total) - 1) > ROUNDING);
      rescaled = diagrams.or(rescaled, diagrams.and(off, fires));
      factor = fractions.times(fractions.inverse(sum), rate == null ? ONE : weight(rate, fires));
    }
    return new Offer(fractions.times(fractions.plus(moves), factor), fractions.times(sum, factor));
  }

  /** The successor of each state on the variables that its module writes. */
  private int update(Command.Branch branch, BitSet written, int share) {
    Circuits circuits = new Circuits(diagrams);
    BitSet kept = (BitSet) written.clone();
    int successor = ONE;
    int faulty = ZERO;
    for (int i = 0; i < branch.variables().length; i++) {
      int variable = branch.variables()[i];
      Word value = terms.word(branch.values()[i]);
      int fits = diagrams.without(encoding.fits(variable, value), terms.faults(branch.values()[i]));
      faulty = diagrams.or(faulty, diagrams.not(fits));
      int takes = circuits.equal(encoding.word(variable, true), value);
      successor = diagrams.and(successor, diagrams.and(takes, fits));
      kept.clear(variable);
    }
    updateFaults = diagrams.or(updateFaults, diagrams.support(diagrams.and(share, faulty)));
    return diagrams.and(successor, encoding.keeping(kept));
  }
}
