package org.chainfold.language;

import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.fraction.BigFraction;
import org.chainfold.chain.ChainType;
import org.chainfold.equations.ExactChain;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/** The weights and rewards of a program in fractions, one state at a time. */
@Internal
public final class ExactProgram {
  private static final int MOST_SUCCESSORS = 20_000;
  private static final double MOST_VALUATIONS = 200_000;

  private final Program program;
  private final ExactTerms terms;

  /**
   * For the program that gave some states. If {@code rounds}, a root or a logarithm counts as its
   * double.
   */
  public ExactProgram(ProgramValuations valuations, boolean rounds) {
    terms = new ExactTerms(rounds);
    program = valuations.program();
  }

  /** The weight of each successor; none in a state that is never left. */
  public Map<IntList, BigFraction> successors(int[] state) {
    Map<IntList, BigFraction> all = new HashMap<>();
    for (Program.Action action : enabled(state)) {
      Map<IntList, BigFraction> targets = Map.of(IntList.of(state), BigFraction.ONE);
      for (ModuleCommands module : action.modules()) {
        targets = updated(targets, module, state);
      }
      targets.forEach((target, weight) -> all.merge(target, weight, BigFraction::add));
    }
    return all;
  }

  private List<Program.Action> enabled(int[] state) {
    return program.actions().stream().filter(action -> isEnabled(action, state)).toList();
  }

  private boolean isEnabled(Program.Action action, int[] state) {
    return !program.absorbing().bools().test(state)
        && Arrays.stream(action.modules()).noneMatch(module -> enabled(module, state).isEmpty());
  }

  private static List<Command> enabled(ModuleCommands module, int[] state) {
    return Arrays.stream(module.index().candidates(state))
        .filter(command -> module.guards()[command].holds(state))
        .mapToObj(command -> module.commands()[command])
        .toList();
  }

  private Map<IntList, BigFraction> updated(
      Map<IntList, BigFraction> soFar, ModuleCommands module, int[] state) {
    Map<IntList, BigFraction> targets = new HashMap<>();
    for (Command command : enabled(module, state)) {
      BigFraction sum = sum(command, state);
      for (Command.Branch branch : command.branches()) {
        BigFraction own = terms.of(branch.weight(), state);
        if (own.getNumerator().signum() < 0 || targets.size() > MOST_SUCCESSORS) {
          throw new ExactChain.OutOfReach();
        } else if (own.getNumerator().signum() > 0) {
          BigFraction weight = own.multiply(total(command, state)).divide(sum);
          soFar.forEach(
              (before, share) -> {
                int[] target = before.toIntArray();
                for (int i = 0; i < branch.variables().length; i++) {
                  target[branch.variables()[i]] = branch.values()[i].ints().applyAsInt(state);
                }
                targets.merge(IntList.of(target), share.multiply(weight), BigFraction::add);
              });
        }
      }
    }
    return targets;
  }

  private BigFraction sum(Command command, int[] state) {
    return Arrays.stream(command.branches())
        .map(branch -> terms.of(branch.weight(), state))
        .reduce(BigFraction.ZERO, BigFraction::add);
  }

  /** What a command weighs, once its probabilities are scaled to sum to 1. */
  private BigFraction total(Command command, int[] state) {
    Term rate = command.rate();
    return rate != null
        ? terms.of(rate, state)
        : program.type() == ChainType.DTMC ? BigFraction.ONE : sum(command, state);
  }

  private BigFraction total(Program.Action action, int[] state) {
    return Arrays.stream(action.modules())
        .map(
            module ->
                enabled(module, state).stream()
                    .map(command -> total(command, state))
                    .reduce(BigFraction.ZERO, BigFraction::add))
        .reduce(BigFraction.ONE, BigFraction::multiply);
  }

  /** Whether it has a reward structure of a number. */
  public boolean hasReward(int number) {
    return number <= program.rewards().size();
  }

  /** What a state earns in a step or unit of time, by itself or also by its transitions. */
  public BigFraction earned(int number, int[] state, boolean withTransitions) {
    BigFraction earned = BigFraction.ZERO;
    BigFraction choices = BigFraction.ZERO;
    for (Program.Action action : withTransitions ? enabled(state) : List.<Program.Action>of()) {
      BigFraction total = total(action, state);
      earned = earned.add(total.multiply(amount(number, action.name(), state)));
      choices = choices.add(total);
    }
    boolean isShared = program.type() == ChainType.DTMC && !choices.equals(BigFraction.ZERO);
    return amount(number, null, state).add(isShared ? earned.divide(choices) : earned);
  }

  private BigFraction amount(int number, @Nullable String action, int[] state) {
    return program.rewards().get(number - 1).itemsOf(action).stream()
        .filter(item -> item.guard().bools().test(state))
        .map(item -> terms.of(item.amount(), state))
        .reduce(BigFraction.ZERO, BigFraction::add);
  }

  /** Whether the exact weights and rewards can be recovered from their doubles in all states. */
  public boolean isMeant() {
    Set<Term> numbers = new LinkedHashSet<>();
    for (Command command : program.commands().toList()) {
      Stream.ofNullable(command.rate()).forEach(numbers::add);
      Arrays.stream(command.branches()).forEach(branch -> numbers.add(branch.weight()));
    }
    program.rewards().forEach(reward -> reward.items().forEach(item -> numbers.add(item.amount())));
    numbers.removeIf(term -> term.type() != Term.Type.DOUBLE);
    int[] state = new int[program.variables().size()];
    return numbers.stream().mapToDouble(this::valuations).sum() <= MOST_VALUATIONS
        && numbers.stream().allMatch(term -> isMeant(term, state, 0));
  }

  private double valuations(Term term) {
    return term.variables().stream()
        .mapToObj(program.variables()::get)
        .mapToDouble(variable -> 1.0 + variable.high() - variable.low())
        .reduce(1, (a, b) -> a * b);
  }

  /** For all values of the variables that it reads, from the variable of some number on. */
  private boolean isMeant(Term term, int[] state, int from) {
    int index = term.variables().nextSetBit(from);
    if (index < 0) {
      return terms.isMeant(term, state);
    }
    Variable variable = program.variables().get(index);
    return IntStream.rangeClosed(variable.low(), variable.high())
        .allMatch(
            value -> {
              state[index] = value;
              return isMeant(term, state, index + 1);
            });
  }
}
