package org.chainfold.language;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.chainfold.chain.GraphSearch;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Resets a variable wherever its value cannot matter any more, so that states which differ only in
 * such values become one. A location is the value of a variable that every command which sets it
 * tests for one value and sets to a constant.
 */
@Internal
public final class DeadVariables {
  private static final int MOST_LOCATIONS = 4096;
  private static final Set<Operator> LIMITS =
      EnumSet.of(Operator.LESS, Operator.AT_MOST, Operator.GREATER, Operator.AT_LEAST);

  private final Program program;
  private final BitSet observed;
  private final List<Command> commands;

  /** For each variable that has locations, the variables that matter in each. */
  private final Map<Integer, BitSet[]> live = new LinkedHashMap<>();

  private final BitSet everLive;
  private final BitSet changing;

  private DeadVariables(Program program, BitSet observed, BitSet changing) {
    this.changing = changing;
    this.program = program;
    this.observed = observed;
    commands = program.commands().toList();
    everLive = everLive(commands, observed);
    everLive.stream()
        .filter(this::hasLocations)
        .forEach(control -> live.put(control, liveByLocation(control)));
  }

  /**
   * A program that behaves the same on the observed variables; the given one if none is dead. Its
   * other labels and rewards are emptied, and a fault in a dead value is lost.
   *
   * @param isNever whether a condition holds in no state that the program expands
   */
  public static Program reset(Program program, BitSet observed, Predicate<Term> isNever) {
    // A counter that only its own limit reads is dead, if that limit never stops a command.
    List<Command> unlimited =
        program.commands().map(command -> withoutLimits(command, limit -> true)).toList();
    BitSet needed = everLive(unlimited, observed);
    UnaryOperator<Command> relaxing =
        command ->
            withoutLimits(
                command,
                limit ->
                    !limit.variables().intersects(needed)
                        && isNever.test(violation(command, limit)));
    Program relaxed =
        program.acting(
            program.actions().stream()
                .map(action -> action.rewritten(module -> relaxing))
                .toList());
    DeadVariables dead = new DeadVariables(relaxed, observed, ConstantVariables.changing(program));
    List<Program.Action> actions = relaxed.actions().stream().map(dead::rewritten).toList();
    return Command.areSame(program.actions().toArray(), actions.toArray())
        ? program
        : program.acting(actions).blindTo(read -> !GraphSearch.without(read, observed).isEmpty());
  }

  /** A command without some of the conjuncts of its guard that limit what it sets. */
  private static Command withoutLimits(Command command, Predicate<Term> isDropped) {
    List<Term> conjuncts = command.guard().split(Operator.AND);
    if (!conjuncts.removeIf(conjunct -> isLimit(conjunct, command) && isDropped.test(conjunct))) {
      return command;
    }
    Term guard = Term.joined(Operator.AND, conjuncts);
    return new Command(guard, command.rate(), command.branches(), command.place());
  }

  private static boolean isLimit(Term conjunct, Command command) {
    return conjunct instanceof Term.Application applied
        && LIMITS.contains(applied.operator())
        && applied.operands().get(1).isValue()
        && applied.operands().get(0).plainVariable() >= 0
        && command.written().get(conjunct.lastVariable());
  }

  /** Where a limit fails while the guard without its limits holds. */
  private static Term violation(Command command, Term limit) {
    Term rest = withoutLimits(command, any -> true).guard();
    return Term.apply(Operator.AND, rest, Term.apply(Operator.NOT, limit));
  }

  private static BitSet everLive(List<Command> commands, BitSet observed) {
    BitSet live = (BitSet) observed.clone();
    for (int before = -1; before < live.cardinality(); ) {
      before = live.cardinality();
      commands.forEach(command -> live.or(command.reads(live)));
    }
    return live;
  }

  private static @Nullable Term valueOf(Command.Branch branch, int variable) {
    int place = IntArrayList.wrap(branch.variables()).indexOf(variable);
    return place < 0 ? null : branch.values()[place];
  }

  /** The location that a command fires in, from 0; -1 if it may fire in several. */
  private int source(Command command, int control) {
    for (Guard.Bound bound : Guard.of(command.guard()).bounds()) {
      if (bound.variable() == control && bound.low() == bound.high()) {
        return location(control, bound.low());
      }
    }
    return -1;
  }

  private int location(int control, double value) {
    Variable variable = program.variables().get(control);
    return variable.allows(value) ? (int) value - variable.low() : -1;
  }

  /** The location that a branch moves to; -1 if it sets none. */
  private int target(Command.Branch branch, int control) {
    Term value = valueOf(branch, control);
    return value == null || !value.isValue() ? -1 : location(control, value.constantValue());
  }

  private boolean hasLocations(int control) {
    Variable variable = program.variables().get(control);
    long span = (long) variable.high() - variable.low();
    return span > 1
        && span < MOST_LOCATIONS
        && commands.stream().allMatch(command -> hasKnownMoves(command, control));
  }

  /** Whether each branch that sets a variable moves it from one known location to another. */
  private boolean hasKnownMoves(Command command, int control) {
    return Arrays.stream(command.branches())
        .filter(branch -> valueOf(branch, control) != null)
        .allMatch(branch -> target(branch, control) >= 0 && source(command, control) >= 0);
  }

  private BitSet[] liveByLocation(int control) {
    Variable variable = program.variables().get(control);
    BitSet always = (BitSet) observed.clone();
    always.set(control);
    int[] sources = commands.stream().mapToInt(command -> source(command, control)).toArray();
    BitSet[] byLocation = new BitSet[variable.high() - variable.low() + 1];
    Arrays.setAll(byLocation, location -> new BitSet());
    for (int i = 0; i < sources.length; i++) {
      (sources[i] < 0 ? always : byLocation[sources[i]]).or(commands.get(i).reads(everLive));
    }
    Arrays.stream(byLocation).forEach(each -> each.or(always));
    for (boolean grows = true; grows; ) {
      grows = false;
      for (int i = sources.length - 1; i >= 0; i--) {
        for (Command.Branch branch : commands.get(i).branches()) {
          if (target(branch, control) >= 0) {
            BitSet later = (BitSet) byLocation[target(branch, control)].clone();
            Arrays.stream(branch.variables()).forEach(later::clear);
            later.andNot(byLocation[sources[i]]);
            grows |= !later.isEmpty();
            byLocation[sources[i]].or(later);
          }
        }
      }
    }
    return byLocation;
  }

  // Two modules of an action must not set one variable, so the first to claim it resets it.
  private Program.Action rewritten(Program.Action action) {
    BitSet taken = action.written();
    return action.rewritten(
        module -> {
          BitSet ofOthers = GraphSearch.without(taken, module.written());
          return command -> {
            Command changed = rewritten(command, ofOthers);
            taken.or(changed.written());
            return changed;
          };
        });
  }

  private Command rewritten(Command command, BitSet ofOthers) {
    Command.Branch[] branches =
        Arrays.stream(command.branches())
            .map(branch -> rewritten(command, branch, ofOthers))
            .toArray(Command.Branch[]::new);
    return Command.areSame(command.branches(), branches)
        ? command
        : new Command(command.guard(), command.rate(), branches, command.place());
  }

  private Command.Branch rewritten(Command command, Command.Branch branch, BitSet ofOthers) {
    Map<Integer, Term> updates = new TreeMap<>();
    BitSet dying = new BitSet();
    for (int i = 0; i < branch.variables().length; i++) {
      if (everLive.get(branch.variables()[i])) {
        updates.put(branch.variables()[i], branch.values()[i]);
      }
    }
    live.forEach(
        (control, byLocation) -> {
          if (target(branch, control) >= 0) {
            BitSet before = (BitSet) byLocation[source(command, control)].clone();
            updates.keySet().forEach(before::set);
            dying.or(GraphSearch.without(before, byLocation[target(branch, control)]));
          }
        });
    dying.andNot(ofOthers);
    dying.and(changing);
    // Location variables are never reset, as they tell which other variables are dead.
    live.keySet().forEach(dying::clear);
    for (int dead : dying.stream().toArray()) {
      Variable variable = program.variables().get(dead);
      updates.put(dead, Term.value(variable.type(), variable.low()));
    }
    return dying.isEmpty() && updates.size() == branch.variables().length
        ? branch
        : new Command.Branch(
            branch.weight(),
            updates.keySet().stream().mapToInt(Integer::intValue).toArray(),
            updates.values().toArray(new Term[0]));
  }
}
