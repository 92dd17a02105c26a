package org.chainfold.language;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.chainfold.chain.StateSpace;
import org.chainfold.chain.StateTable;
import org.chainfold.linalg.Internal;

/** What single transitions of a program earn, where a model holds only the mean of each state. */
@Internal
public final class TransitionRewards {
  /** Takes a transition, and what it earns in each structure. */
  public interface Sink {
    /** The target is -1 if the model does not have it. */
    void accept(int target, double weight, double[] amounts);
  }

  private final long[] states;

  private final int width;
  // By action, and then by structure.
  private final List<List<List<Program.RewardItem>>> items = new ArrayList<>();
  private final Successors totals;
  private final Successors tracer;
  private final StateTable table;
  private StateSpace.Sink sink = (target, weight) -> {};

  /** For the structures of some numbers, and targets among the first so many states. */
  public TransitionRewards(ProgramValuations valuations, List<Integer> numbers, int targets) {
    Program program = valuations.program();
    Packing packing = valuations.packing();
    states = valuations.states();

    width = numbers.size();
    for (Program.Action action : program.actions()) {
      items.add(numbers.stream().map(number -> items(program, number, action.name())).toList());
    }
    totals = new Successors(program, packing, null);
    tracer = new Successors(program, packing, (target, weight) -> sink.accept(target, weight));
    table = new StateTable(packing.words());
    IntStream.range(0, targets).forEach(state -> table.number(states, state));
  }

  private static List<Program.RewardItem> items(Program program, int number, String action) {
    return program.rewards().stream()
        .filter(reward -> reward.number() == number)
        .flatMap(reward -> reward.itemsOf(action).stream())
        .toList();
  }

  private IntStream enabled(int state) {
    totals.moveTo(states, state);
    totals.generate();
    tracer.moveTo(states, state);
    return IntStream.range(0, items.size()).filter(action -> totals.totals()[action] > 0);
  }

  /** Hands over the transitions of a state, with weights that a DTMC has yet to scale. */
  public void forEach(int state, Sink to) {
    for (int action : enabled(state).toArray()) {
      sink = (target, weight) -> to.accept(table.find(target, 0), weight, amounts(action));
      tracer.interpret(action);
    }
  }

  /** What all transitions of a state earn, if they are known to earn alike. */
  public double[] even(int state) {
    return enabled(state).mapToObj(this::amounts).findFirst().orElseGet(() -> new double[width]);
  }

  private double[] amounts(int action) {
    double[] amounts = new double[width];
    for (int i = 0; i < width; i++) {
      for (Program.RewardItem item : items.get(action).get(i)) {
        Program.Destination only = item.destination();
        if (item.guard().bools().test(tracer.values())
            && (only == null || isTaken(only.branches()))) {
          Term amount = only == null ? item.amount() : only.amount();
          amounts[i] += amount.doubles().applyAsDouble(tracer.values());
        }
      }
    }
    return amounts;
  }

  private boolean isTaken(List<Integer> branches) {
    return IntStream.range(0, branches.size())
        .allMatch(
            module -> branches.get(module) < 0 || branches.get(module) == tracer.branch(module));
  }
}
