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

  private Choices() {}

  /**
   * The actions of an MDP, and a command that is a fault wherever two of their commands compete.
   */
  public static List<Program.Action> refused(List<Program.Action> actions, String place) {
    Term choices =
        Term.joined(
            Operator.PLUS,
            actions.stream()
                .map(
                    action ->
                        Term.joined(
                            Operator.TIMES,
                            Arrays.stream(action.parties()).map(Choices::enabled).toList()))
                .toList());
    Term fault =
        new Term.Fault(
            Term.Type.DOUBLE,
            "the MDP has a choice between commands, and so is no Markov chain; keep one, or export"
                + " the chain of one strategy");
    Command check =
        new Command(
            Term.apply(
                Operator.GREATER, List.of(actions.isEmpty() ? number(0) : choices, number(1))),
            null,
            new Command.Branch[] {new Command.Branch(fault, new int[0], new Term[0])},
            place);
    return Stream.concat(
            actions.stream(), Program.Action.of("", new Command[][] {{check}}).stream())
        .toList();
  }

  private static Term enabled(ModuleCommands module) {
    return module.commands().length == 0
        ? number(0)
        : Term.joined(
            Operator.PLUS,
            Arrays.stream(module.commands())
                .map(
                    command ->
                        Term.apply(Operator.IF, List.of(command.guard(), number(1), number(0))))
                .toList());
  }

  private static Term number(int value) {
    return Term.value(Term.Type.INT, value);
  }
}
