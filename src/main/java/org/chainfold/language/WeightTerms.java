package org.chainfold.language;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.chainfold.chain.ChainType;
import org.chainfold.linalg.Internal;

/** What a program's actions weigh and earn in a state, as terms. */
@Internal
public record WeightTerms(Program program) {
  private static final Term ZERO = Term.value(Term.Type.INT, 0);
  private static final Term ONE = Term.value(Term.Type.INT, 1);

  private static Term where(Term condition, Term value) {
    return Term.apply(Operator.IF, condition, value, ZERO);
  }

  private Term total(Command command) {
    Term rate = command.rate();
    return rate != null
        ? rate
        : program.type() == ChainType.DTMC
            ? ONE
            : Term.joined(
                Operator.PLUS, Stream.of(command.branches()).map(Command.Branch::weight).toList());
  }

  private Term total(Program.Action action) {
    List<Term> enabled = new ArrayList<>();
    List<Term> factors = new ArrayList<>();
    for (ModuleCommands module : action.modules()) {
      enabled.add(
          Term.joined(Operator.OR, Stream.of(module.commands()).map(Command::guard).toList()));
      factors.add(
          Term.joined(
              Operator.PLUS,
              Stream.of(module.commands())
                  .map(command -> where(command.guard(), total(command)))
                  .toList()));
    }
    return where(Term.joined(Operator.AND, enabled), Term.joined(Operator.TIMES, factors));
  }

  private Term total(Predicate<Program.Action> counts) {
    return Term.joined(
        Operator.PLUS, program.actions().stream().filter(counts).map(this::total).toList());
  }

  /** What the weights out of a state are divided by: 1 in a CTMC and in a deadlock. */
  public Term divisor() {
    Term total = total(action -> true);
    return program.type() == ChainType.CTMC
        ? ONE
        : Term.apply(Operator.IF, Term.apply(Operator.GREATER, total, ZERO), total, ONE);
  }

  /** A reward in a state, or all that it earns there in a step or unit of time. */
  public Term earning(Program.Reward reward, boolean withTransitions) {
    List<Term> ofState = new ArrayList<>();
    List<Term> ofTransitions = new ArrayList<>();
    for (Program.RewardItem item : reward.items()) {
      Term amount = where(item.guard(), item.amount());
      if (item.action() == null) {
        ofState.add(amount);
      } else if (withTransitions) {
        Term taken = total(action -> action.name().equals(item.action()));
        ofTransitions.add(
            where(
                Term.apply(Operator.GREATER, taken, ZERO),
                Term.apply(Operator.TIMES, taken, amount)));
      }
    }
    if (!ofTransitions.isEmpty()) {
      ofState.add(
          Term.apply(Operator.DIVIDE, Term.joined(Operator.PLUS, ofTransitions), divisor()));
    }
    return Term.joined(Operator.PLUS, ofState);
  }
}
