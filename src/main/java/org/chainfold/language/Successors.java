package org.chainfold.language;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.StateSpace;
import org.chainfold.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** The transitions out of one state: every combination of enabled commands and their branches. */
final class Successors {
  // Probabilities that miss 1 by less than this show only floating-point error, and get no note.
  static final double ROUNDING = 1e-12;
  private static final int MOST_COMBINED = 256;

  private final ModuleCommands[][] actions;
  private final Term absorbing;
  private final int[] decisive;
  private final boolean discrete;
  private final Packing packing;
  private final StateSpace.Sink sink;
  private final boolean wantsTargets;
  private final int[] values;
  private final Offer[] offers;
  private final long[] source;
  private final double[] totals;
  private final ActionSieve sieve;
  private final MoveCache known;
  private final int[] branches;
  private boolean isUnpacked;
  private double total;
  private @Nullable Command current;
  private @Nullable Command rescaled;

  /** What one module offers for the action at hand. */
  private static final class Offer {
    private final List<Command> enabled = new ArrayList<>();
    private final DoubleArrayList weights = new DoubleArrayList();
    private final long[] target;

    Offer(int words) {
      target = new long[words];
    }
  }

  /** Without a sink it gives only the totals. */
  Successors(Program program, Packing packing, StateSpace.@Nullable Sink sink) {
    wantsTargets = sink != null;
    actions =
        program.actions().stream().map(Program.Action::modules).toArray(ModuleCommands[][]::new);
    discrete = program.type() == ChainType.DTMC;
    absorbing = program.absorbing();
    decisive = absorbing.variables().stream().toArray();
    this.packing = packing;
    this.sink = sink != null ? sink : (target, weight) -> {};
    values = packing.newValuation();
    source = new long[packing.words()];
    totals = new double[actions.length];
    sieve = new ActionSieve(program.actions(), packing);
    known = new MoveCache(program.actions(), packing);
    branches = new int[Arrays.stream(actions).mapToInt(modules -> modules.length).max().orElse(0)];
    offers = new Offer[branches.length];
    Arrays.setAll(offers, module -> new Offer(packing.words()));
  }

  /** The first command whose probabilities were rescaled. */
  @Nullable Command rescaled() {
    return rescaled;
  }

  static void noteRescaling(@Nullable Command first, List<String> notes) {
    if (first != null) {
      notes.add(
          "Probabilities that miss 1 by rounding were rescaled, and bounds refer to the rescaled"
              + " chain; first at "
              + first.place());
    }
  }

  /** The total weight of each action in the current state, before a DTMC's choices share it. */
  double[] totals() {
    return totals;
  }

  /** The valuation of the current state. */
  int[] values() {
    if (!isUnpacked) {
      packing.unpack(source, 0, values);
      isUnpacked = true;
    }
    return values;
  }

  /** Selects the state that the other methods are about. */
  void moveTo(long[] states, int state) {
    for (int i = 0; i < source.length; i++) {
      source[i] = states[state * source.length + i];
    }
    isUnpacked = false;
  }

  /** The current state, packed. */
  long[] source() {
    return source;
  }

  /** Hands over the transitions of the current state, or returns false if it was made absorbing. */
  boolean generate() {
    Arrays.fill(totals, 0);
    if (isAbsorbing()) {
      return false;
    }
    for (int i = 0, count = sieve.sift(source); i < count; i++) {
      int action = sieve.candidate(i);
      double replayed = known.replay(action, source, sink);
      totals[action] = replayed == MoveCache.UNKNOWN ? interpret(action) : replayed;
    }
    return true;
  }

  /** The branch that a module takes in the transition at hand. */
  int branch(int module) {
    return branches[module];
  }

  private boolean isAbsorbing() {
    packing.unpack(source, 0, decisive, values);
    try {
      return absorbing.bools().test(values);
    } catch (ArithmeticException forTheQuestionToReport) {
      return true;
    }
  }

  /**
   * Hands over the transitions of one action without looking at the cache, so that the sink may ask
   * for the {@link #branch}es of each. Returns their total weight.
   */
  double interpret(int action) {
    ModuleCommands[] modules = actions[action];
    values();
    total = 0;
    try {
      if (isEnabled(modules)) {
        double combinations = 1;
        for (int i = 0; i < modules.length; i++) {
          weigh(offers[i]);
          combinations *= offers[i].weights.size();
        }
        if (!wantsTargets && combinations > MOST_COMBINED) {
          return totalOfModules(modules.length);
        }
        combine(0, modules.length, source, 1);
      }
    } catch (ArithmeticException e) {
      throw new InputException("in state " + packing.show(values) + ", " + e.getMessage())
          .at(Objects.requireNonNull(current).place());
    }
    known.keep(action, source);
    return total;
  }

  private boolean isEnabled(ModuleCommands[] action) {
    for (int i = 0; i < action.length; i++) {
      List<Command> enabled = offers[i].enabled;
      enabled.clear();
      ModuleCommands module = action[i];
      for (int candidate : module.index().candidates(values)) {
        current = module.commands()[candidate];
        if (module.guards()[candidate].holds(values)) {
          enabled.add(module.commands()[candidate]);
        }
      }
      if (enabled.isEmpty()) {
        return false;
      }
    }
    return true;
  }

  private void weigh(Offer offer) {
    offer.weights.clear();
    for (int c = 0; c < offer.enabled.size(); c++) {
      Command command = offer.enabled.get(c);
      current = command;
      int first = offer.weights.size();
      double sum = 0;
      for (Command.Branch branch : command.branches()) {
        double weight = weight(branch.weight());
        offer.weights.add(weight);
        sum += weight;
      }
      Term rate = command.rate();
      boolean areProbabilities = discrete || rate != null;
      if (areProbabilities && !Distributions.isNearOne(sum)) {
        throw new ArithmeticException(
            "the probabilities sum to " + Numbers.plain(sum) + "; they must sum to 1");
      }
      double factor = rate == null ? 1 : weight(rate);
      if (areProbabilities && Math.abs(sum - 1) > ROUNDING) {
        rescaled = Objects.requireNonNullElse(rescaled, command);
        factor /= sum;
      }
      for (int i = first; factor != 1 && i < offer.weights.size(); i++) {
        offer.weights.set(i, offer.weights.getDouble(i) * factor);
      }
    }
  }

  private double weight(Term term) {
    double weight = term.doubles().applyAsDouble(values);
    if (!(weight >= 0 && weight < Double.POSITIVE_INFINITY)) {
      throw new ArithmeticException(
          "a weight is " + Numbers.plain(weight) + "; it must be finite and not negative");
    }
    return weight;
  }

  /** The total weight of a DTMC's choices. Mostly each weighs 1, so rounding errors are undone. */
  static double choices(double sum) {
    double whole = Math.rint(sum);
    return Math.abs(sum - whole) <= ROUNDING * sum ? whole : sum;
  }

  /** The total without the combinations, of which there may be trillions. Each update is tried. */
  private double totalOfModules(int count) {
    double product = 1;
    for (Offer offer : Arrays.copyOf(offers, count)) {
      int position = 0;
      for (Command command : offer.enabled) {
        current = command;
        for (Command.Branch branch : command.branches()) {
          if (offer.weights.getDouble(position++) != 0) {
            update(branch, source, offer.target);
          }
        }
      }
      product *= Vectors.sum(offer.weights.elements(), 0, position);
    }
    return product;
  }

  private void combine(int module, int count, long[] soFar, double weight) {
    Offer offer = offers[module];
    int position = 0;
    for (int c = 0; c < offer.enabled.size(); c++) {
      Command command = offer.enabled.get(c);
      for (int number = 0; number < command.branches().length; number++) {
        double own = offer.weights.getDouble(position++);
        branches[module] = number;
        // The target of a branch of weight 0 is not reachable, nor even checked.
        if (own != 0) {
          current = command;
          update(command.branches()[number], soFar, offer.target);
          if (module + 1 < count) {
            combine(module + 1, count, offer.target, weight * own);
          } else {
            total += weight * own;
            known.record(source, offer.target, weight * own);
            sink.accept(offer.target, weight * own);
          }
        }
      }
    }
  }

  private void update(Command.Branch branch, long[] from, long[] target) {
    for (int i = 0; i < target.length; i++) {
      target[i] = from[i];
    }
    packing.update(target, branch, values);
  }
}
