package org.chainfold.language;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.chainfold.linalg.Internal;

/** Lets an MDP serve as a DTMC, as long as none of the states that are reached has a choice. */
@Internal
public final class Choices {
  /** What to do with an MDP that was given no type. */
  public static final String HINT = "If no state has a choice, give --type dtmc";

  private static final Term ZERO = Term.value(Term.Type.INT, 0);
  private static final Term ONE = Term.value(Term.Type.INT, 1);

  private Choices() {}

  /** The actions of an MDP, and a command that raises a fault wherever they leave a choice. */
  public static List<Program.Action> refused(List<Program.Action> actions, String place) {
    Term choices = Term.joined(Operator.PLUS, actions.stream().map(Choices::choices).toList());
    Term fault =
        new Term.Fault(
            Term.Type.DOUBLE,
            "the MDP has a choice between commands, and so is no Markov chain; keep one, or export"
                + " the chain of one strategy");
    Command.Branch[] branches = {new Command.Branch(fault, new int[0], new Term[0])};
    Command check = new Command(Term.apply(Operator.GREATER, choices, ONE), null, branches, place);
    return Stream.concat(
            actions.stream(), Program.Action.of("", new Command[][] {{check}}).stream())
        .toList();
  }

  /** The number of combinations of enabled commands. */
  private static Term choices(Program.Action action) {
    return Term.joined(
        Operator.TIMES, Arrays.stream(action.modules()).map(Choices::enabled).toList());
  }

  private static Term enabled(ModuleCommands module) {
    List<Term> each =
        Arrays.stream(module.commands())
            .map(command -> Term.apply(Operator.IF, command.guard(), ONE, ZERO))
            .toList();
    return Term.joined(Operator.PLUS, each);
  }
}
