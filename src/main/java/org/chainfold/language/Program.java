package org.chainfold.language;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.chainfold.chain.ChainType;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/**
 * A whole model, checked and compiled by a front end.
 *
 * @param start what holds in the initial states, and only there
 * @param absorbing holds in the states that are never left, whatever their commands say
 * @param properties those that the model's own file holds
 */
@Internal
public record Program(
    ChainType type,
    Scope scope,
    List<Variable> variables,
    List<Action> actions,
    List<Label> labels,
    List<Reward> rewards,
    Label start,
    Term absorbing,
    PropertyFile properties) {

  /** The same with other states made absorbing. */
  public Program absorbingIn(Term condition) {
    return new Program(
        type, scope, variables, actions, labels, rewards, start, condition, properties);
  }

  /** The same with one label, and no rewards. */
  public Program measuring(Label label) {
    return observing(List.of(label), List.of());
  }

  /** The same with only the rewards of some names, numbered anew. */
  Program rewarding(Set<String> names) {
    List<Reward> kept = new ArrayList<>();
    for (Reward reward : rewards) {
      if (names.contains(reward.name())) {
        kept.add(new Reward(reward.name(), kept.size() + 1, reward.items()));
      }
    }
    return observing(labels, kept);
  }

  /** The same from other initial states. */
  public Program startingIn(List<int[]> valuations) {
    List<Term> points = new ArrayList<>();
    for (int[] values : valuations) {
      List<Term> equations = new ArrayList<>();
      for (int i = 0; i < values.length; i++) {
        equations.add(variables.get(i).is(i, values[i]));
      }
      points.add(Term.joined(Operator.AND, equations));
    }
    return startingWhere(Term.joined(Operator.OR, points));
  }

  Program startingWhere(Term condition) {
    Label init = new Label("init", condition, 1);
    return new Program(
        type, scope, variables, actions, labels, rewards, init, absorbing, properties);
  }

  /** The same with the labels and rewards emptied whose variables pass a test. */
  Program blindTo(Predicate<BitSet> isUnseen) {
    List<Label> tests = new ArrayList<>(labels);
    tests.replaceAll(
        old ->
            isUnseen.test(old.test.variables()) ? new Label(old.name, Term.FALSE, old.line) : old);
    List<Reward> sums = new ArrayList<>(rewards);
    sums.replaceAll(
        old -> isUnseen.test(old.variables()) ? new Reward(old.name, old.number, List.of()) : old);
    return observing(tests, sums);
  }

  private Program observing(List<Label> tests, List<Reward> sums) {
    return new Program(type, scope, variables, actions, tests, sums, start, absorbing, properties);
  }

  /** About the most successors that one action gives a state. */
  public double branching() {
    double most = 1;
    for (Action action : actions) {
      double product = 1;
      for (ModuleCommands module : action.modules()) {
        product *=
            Stream.of(module.commands()).mapToInt(each -> each.branches().length).max().orElse(0);
      }
      most = Math.max(most, product);
    }
    return most;
  }

  /** The commands of all actions. */
  public Stream<Command> commands() {
    return actions.stream()
        .flatMap(action -> Arrays.stream(action.modules()))
        .flatMap(module -> Arrays.stream(module.commands()));
  }

  /** The same with other commands. */
  Program acting(List<Action> others) {
    return new Program(
        type, scope, variables, others, labels, rewards, start, absorbing, properties);
  }

  /** The commands of the modules that synchronise on a name; one of each module must fire. */
  public record Action(String name, ModuleCommands[] modules) {
    /** Indexes the commands. Those that fire alone may become several actions of the same name. */
    public static List<Action> of(String name, Command[][] modules) {
      if (modules.length == 1) {
        return ModuleCommands.runsOf(modules[0]).stream()
            .map(run -> new Action(name, new ModuleCommands[] {run}))
            .toList();
      }
      Stream<ModuleCommands> indexed = Arrays.stream(modules).map(ModuleCommands::of);
      return List.of(new Action(name, indexed.toArray(ModuleCommands[]::new)));
    }

    /** The same with the commands of each module rewritten; itself if none is. */
    Action rewritten(Function<ModuleCommands, UnaryOperator<Command>> change) {
      ModuleCommands[] changed = modules.clone();
      for (int i = 0; i < modules.length; i++) {
        Command[] own = modules[i].commands();
        Command[] others = Arrays.stream(own).map(change.apply(modules[i])).toArray(Command[]::new);
        changed[i] = Command.areSame(own, others) ? modules[i] : ModuleCommands.of(others);
      }
      return Command.areSame(modules, changed) ? this : new Action(name, changed);
    }

    /**
     * If its commands fire alone, an action for those that depend on the same variables; otherwise
     * itself.
     */
    public List<Action> byDecidingVariables(List<Variable> all) {
      return modules.length > 1
          ? List.of(this)
          : Stream.of(modules[0].commands())
              .collect(
                  Collectors.groupingBy(
                      command -> command.deciding(all), LinkedHashMap::new, Collectors.toList()))
              .values()
              .stream()
              .map(
                  alike ->
                      new Action(
                          name,
                          new ModuleCommands[] {ModuleCommands.of(alike.toArray(new Command[0]))}))
              .toList();
    }

    /** The variables that it sets. */
    BitSet written() {
      BitSet written = new BitSet();
      Arrays.stream(modules).forEach(module -> written.or(module.written()));
      return written;
    }

    /** The variables that it reads or writes. */
    BitSet variables() {
      BitSet variables = new BitSet();
      for (ModuleCommands module : modules) {
        variables.or(module.variables());
      }
      return variables;
    }
  }

  /**
   * One line of a reward structure: for a state if the action is null, else for its transitions.
   *
   * @param destination if only some branches earn; the amount is then their mean
   */
  public record RewardItem(
      @Nullable String action,
      Term guard,
      Term amount,
      int line,
      @Nullable Destination destination) {}

  /** What is earned if each module takes the branch of a number, or any for -1. */
  public record Destination(List<Integer> branches, Term amount) {}

  /** A reward structure, with its place among them all from 1; its name may be empty. */
  public record Reward(String name, int number, List<RewardItem> items) {
    /** Whether a model lists it among its state rewards. */
    public boolean isOnStates() {
      return items.isEmpty() || !itemsOf(null).isEmpty();
    }

    public boolean isOnTransitions() {
      return items.stream().anyMatch(item -> item.action() != null);
    }

    /** The items of an action, or for null those of states. */
    public List<RewardItem> itemsOf(@Nullable String action) {
      return items.stream().filter(item -> Objects.equals(item.action(), action)).toList();
    }

    /** The variables that it reads. */
    public BitSet variables() {
      return variables(items);
    }

    static BitSet variables(List<RewardItem> items) {
      BitSet read = new BitSet();
      for (RewardItem item : items) {
        read.or(item.guard().variables());
        read.or(item.amount().variables());
      }
      return read;
    }
  }

  /** A label and the line that defines it. */
  public record Label(String name, Term test, int line) {}
}
