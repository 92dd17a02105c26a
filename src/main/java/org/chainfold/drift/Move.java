package org.chainfold.drift;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.Range;
import org.chainfold.language.Command;
import org.chainfold.language.ModuleCommands;
import org.chainfold.language.Operator;
import org.chainfold.language.Program;
import org.chainfold.language.Term;

/**
 * One branch of one command from each module of an action.
 *
 * @param changes for each variable that it sets, the new value less the old
 * @param commands those whose guards must hold
 */
record Move(Term guard, Term weight, Map<Integer, Term> changes, List<Command> commands) {
  private static final int MOST = 4096;

  /** All of a program, none of which leaves an absorbing state; nothing if they are too many. */
  static Optional<List<Move>> of(Program program) {
    Term isOpen = Term.apply(Operator.NOT, program.absorbing());
    List<Move> all = new ArrayList<>();
    for (Program.Action action : program.actions()) {
      List<Move> moves =
          List.of(new Move(isOpen, Term.value(Term.Type.INT, 1), Map.of(), List.of()));
      for (ModuleCommands module : action.modules()) {
        List<Move> longer = new ArrayList<>();
        for (Move move : moves) {
          for (Command command : module.commands()) {
            Stream.of(command.branches())
                .forEach(branch -> longer.add(move.with(command, branch, program)));
          }
        }
        if (all.size() + longer.size() > MOST) {
          return Optional.empty();
        }
        moves = longer;
      }
      all.addAll(moves);
    }
    return Optional.of(all.stream().filter(move -> !move.changes.isEmpty()).toList());
  }

  private Move with(Command command, Command.Branch branch, Program program) {
    Term own = branch.weight();
    if (command.rate() != null || program.type() == ChainType.DTMC) {
      own =
          Term.apply(
              Operator.DIVIDE,
              own,
              Term.joined(
                  Operator.PLUS,
                  Stream.of(command.branches()).map(Command.Branch::weight).toList()));
      own = command.rate() == null ? own : Term.apply(Operator.TIMES, own, command.rate());
    }
    Map<Integer, Term> more = new TreeMap<>(changes);
    for (int i = 0; i < branch.variables().length; i++) {
      int variable = branch.variables()[i];
      more.put(variable, Term.apply(Operator.MINUS, whole(branch.values()[i]), number(variable)));
    }
    return new Move(
        Term.apply(Operator.AND, guard, command.guard()),
        Term.apply(Operator.TIMES, weight, own),
        more,
        Stream.concat(commands.stream(), Stream.of(command)).toList());
  }

  /** A variable as a number, even if it is a bool. */
  static Term number(int variable) {
    return Term.variable(Term.Type.INT, variable);
  }

  static Term whole(double value) {
    return Term.value(Term.Type.INT, value);
  }

  private static Term whole(Term value) {
    return value.type() == Term.Type.BOOL
        ? Term.apply(Operator.IF, value, whole(1), whole(0))
        : value;
  }

  /** Its weight times an amount where it is enabled, and otherwise 0. */
  Term times(Term amount) {
    return Term.apply(Operator.IF, guard, Term.apply(Operator.TIMES, weight, amount), whole(0));
  }

  /** What it adds to a variable wherever it fires within a cell; NaN if that is not one number. */
  double shift(int variable, Cell within) {
    Term change = changes.get(variable);
    if (change == null) {
      return 0;
    }
    Cell cell = within;
    for (int read : change.variables().stream().toArray()) {
      Range range =
          commands.stream()
              .map(command -> command.allows(read))
              .reduce(new Range(within.low()[read], within.high()[read]), Range::meet);
      // Any half line shows whether the change depends on the variable.
      cell = cell.with(read, range.equals(Range.ANY) ? 0 : range.low(), range.high());
      if (range.isEmpty()) {
        return 0;
      } else if (range.equals(Range.ANY) && !isSumIn(change, read)) {
        return Double.NaN;
      }
    }
    int[] ones = new int[within.low().length];
    Arrays.fill(ones, 1);
    Enclosures terms = new Enclosures(cell, ones);
    Range range = terms.of(change).range(terms.widths);
    return range.low() == range.high() ? range.low() : Double.NaN;
  }

  // Sums and differences are the same polynomial on both half lines.
  private static boolean isSumIn(Term term, int variable) {
    return !term.variables().get(variable)
        || !(term instanceof Term.Application applied)
        || (Set.of(Operator.PLUS, Operator.MINUS).contains(applied.operator())
            && applied.operands().stream().allMatch(part -> isSumIn(part, variable)));
  }
}
