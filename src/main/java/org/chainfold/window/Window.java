package org.chainfold.window;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.RadixSort;
import org.chainfold.chain.SizeLimits;
import org.chainfold.chain.StateSpace;
import org.chainfold.chain.StateTable;
import org.chainfold.chain.Valuations;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Prices;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * A set of states with their transitions. It grows where mass flows out of it.
 *
 * <p>Its members have places, in the order in which they joined. The states that they lead to are
 * numbered too, but their own transitions are not generated.
 */
@Internal
public final class Window {
  // A state outside has its words, its slots in the table, a place, a flow and entries in a queue.
  private static final double BYTES_OUTSIDE = 90;

  private static final int CHECK_INTERVAL = 256;
  private static final int FIRST_SIZE = 256;

  private final StateSpace space;
  private final SizeLimits limits;
  private final Compute compute;
  private final double price;
  private final StateTable seen;
  private final StateSpace.Generator generator;
  private final IntArrayList placeOf = new IntArrayList();
  private final IntArrayList members = new IntArrayList();
  private final IntArrayList starts = IntArrayList.of(0);
  private final IntArrayList targets = new IntArrayList();
  private final DoubleArrayList weights = new DoubleArrayList();
  private final DoubleArrayList first = new DoubleArrayList();
  private @Nullable Window earlier;
  private long explored;
  private boolean fillsTheHeap;

  private Window(StateSpace space, SizeLimits limits, Compute compute) {
    this.space = space;
    this.limits = limits;
    this.compute = compute;
    price = space.price();
    seen = new StateTable(space.words());
    generator = space.generator((target, weight) -> addTransition(target, 0, weight));
  }

  /** The window of a space's initial states. */
  public static Window atStart(StateSpace space, SizeLimits limits, Compute compute) {
    Window window = new Window(space, limits, compute);
    space.start(
        (state, weight) -> {
          if (window.number(state, 0) == window.first.size()) {
            window.first.add(weight);
            limits.require(window.first.size(), 0, 0);
          }
        });
    IntStream.range(0, window.first.size()).forEach(window::admit);
    double[] start = window.first.elements();
    Vectors.divide(start, Vectors.sum(start));
    return window;
  }

  /** The window of the states on which a vector is positive, which starts from that vector. */
  Window around(double[] vector) {
    Window window = new Window(space, limits, compute);
    window.earlier = this;
    window.explored = explored;
    earlier = null;
    for (int place = 0; place < vector.length; place++) {
      if (vector[place] > 0) {
        window.number(seen.states(), members.getInt(place));
        window.first.add(vector[place]);
      }
    }
    IntStream.range(0, window.first.size()).forEach(window::admit);
    return window;
  }

  private int number(long[] states, int index) {
    int number = seen.number(states, index);
    if (number == placeOf.size()) {
      placeOf.add(-1);
    }
    return number;
  }

  private void addTransition(long[] states, int index, double weight) {
    targets.add(number(states, index));
    weights.add(weight);
  }

  private void admit(int number) {
    placeOf.set(number, members.size());
    members.add(number);
    int before = earlier == null ? -1 : earlier.seen.find(seen.states(), number);
    int place = earlier == null || before < 0 ? -1 : earlier.placeOf.getInt(before);
    if (earlier != null && place >= 0) {
      for (int entry = earlier.starts.getInt(place);
          entry < earlier.starts.getInt(place + 1);
          entry++) {
        addTransition(
            earlier.seen.states(), earlier.targets.getInt(entry), earlier.weights.getDouble(entry));
      }
    } else {
      generator.successors(seen.states(), number);
      explored++;
    }
    // Each transition is also passed a flow, which costs twice as much again.
    Meter.spend(
        price
            + Prices.EXPLORED_STATE
            + 3 * Prices.EXPLORED_TRANSITION * (targets.size() - starts.getInt(size() - 1)));
    starts.add(targets.size());
    if (members.size() % CHECK_INTERVAL == 0
        || targets.size() - starts.getInt(size() - 1) > CHECK_INTERVAL) {
      compute.report("exploring states", explored, 0);
      // Its chain has a sink for each state, and the solver needs vectors beside it.
      fillsTheHeap =
          !limits.fits(
              6L * size(),
              3L * size() + targets.size(),
              (BYTES_OUTSIDE + 16.0 * space.words()) * seen.size());
    }
  }

  /** The number of members. */
  public int size() {
    return members.size();
  }

  /** The number of states whose transitions were generated, those of earlier windows included. */
  public long explored() {
    return explored;
  }

  /** Whether no transition leads out of it. */
  public boolean isClosed() {
    return seen.size() == size();
  }

  /** Whether a limit keeps it from growing. */
  public boolean isFull() {
    return fillsTheHeap || size() >= limits.maxStates();
  }

  /** The vector that it was made from, by place. */
  public double[] start() {
    return Arrays.copyOf(first.toDoubleArray(), size());
  }

  /** The members, by place. */
  public long[] states() {
    int words = space.words();
    long[] states = new long[size() * words];
    for (int place = 0; place < size(); place++) {
      System.arraycopy(seen.states(), members.getInt(place) * words, states, place * words, words);
    }
    return states;
  }

  /** The states outside that its members lead to. */
  public long[] rim() {
    return RadixSort.gathered(
        seen.states(),
        space.words(),
        IntStream.range(0, seen.size()).filter(number -> placeOf.getInt(number) < 0).toArray());
  }

  /** The place of a state; -1 if it is no member. */
  public int placeOf(long[] state) {
    int number = seen.find(state, 0);
    return number < 0 ? -1 : placeOf.getInt(number);
  }

  /** Its chain with one sink, and what the states mean. The sink borrows a valuation. */
  public Model describe(StateSpace.Unbuilt meaning) {
    Meter.spend(
        (price + Prices.EXPLORED_STATE) * size() + Prices.VISITED_TRANSITION * targets.size());
    long[] inside = states();
    long[] all = Arrays.copyOf(inside, inside.length + space.words());
    System.arraycopy(inside, 0, all, inside.length, space.words());
    return meaning.describe(all, chain(true), Arrays.copyOf(start(), size() + 1));
  }

  private boolean leaks(int place) {
    for (int entry = starts.getInt(place); entry < starts.getInt(place + 1); entry++) {
      if (placeOf.getInt(targets.getInt(entry)) < 0) {
        return true;
      }
    }
    return false;
  }

  /**
   * The chain of its members, and after them absorbing states for what leaves: one for each member
   * with a transition to the outside, or one for all.
   */
  public MarkovChain chain(boolean oneSink) {
    // Making the chain, its steps and the flows each copy every transition.
    Meter.spend(4 * Prices.COPIED_ENTRY * targets.size());
    compute.hasWorked(4 * Prices.COPIED_ENTRY * targets.size());
    int[] column = new int[targets.size()];
    int sinks = oneSink ? 1 : 0;
    for (int place = 0; place < size(); place++) {
      boolean leaks = false;
      for (int entry = starts.getInt(place); entry < starts.getInt(place + 1); entry++) {
        int target = placeOf.getInt(targets.getInt(entry));
        leaks |= target < 0;
        column[entry] = target >= 0 ? target : size() + (oneSink ? 0 : sinks);
      }
      sinks += leaks && !oneSink ? 1 : 0;
    }
    int[] start = Arrays.copyOf(starts.elements(), size() + sinks + 1);
    Arrays.fill(start, size(), start.length, column.length);
    SparseMatrix matrix =
        SparseMatrix.ofUnsortedRows(size() + sinks, start, column, weights.toDoubleArray());
    return MarkovChain.of(space.type(), matrix);
  }

  /** What has left each member, by a vector on the chain with a sink for each. */
  public double[] losses(double[] vector) {
    double[] losses = new double[size()];
    int sink = size();
    for (int place = 0; place < size(); place++) {
      losses[place] = leaks(place) ? Math.max(0, vector[sink++]) : 0;
    }
    return losses;
  }

  /**
   * Takes in the states outside with the most flow, and passes that flow on to their successors.
   * This goes on until it has about the most states, or the least and only a negligible flow is
   * left.
   *
   * @param losses what leaves each of the first members
   * @return whether only a negligible flow is left
   */
  public boolean grow(double[] losses, long least, long most, double negligible) {

    Flows flows = outflows(losses);
    long nextTest = least;

    while (size() < most && !isFull() && !flows.isEmpty()) {
      if (size() >= nextTest) {
        if (flows.left() <= negligible) {
          return true;
        }
        nextTest = size() + size() / 32 + 1;
      }
      int from = size();
      IntArrayList largest = flows.takeLargest();
      for (int i = 0; i < largest.size() && !isFull() && size() < most + most / 4; i++) {
        admit(largest.getInt(i));
      }
      for (int place = from; place < size(); place++) {
        pass(place, flows.of(members.getInt(place)), false, flows);
      }
    }
    return flows.isEmpty();
  }

  /** Takes in the first states beyond the start. */
  public Window seeded(double negligible) {
    grow(start(), 0, Math.max((long) compute.threshold(FIRST_SIZE), 2L * size()), negligible);
    return this;
  }

  /**
   * Grows until it is expected to lose no more than is allowed, or has about the most states;
   * returns why it cannot grow at all, or "".
   */
  public String growAgainst(double[] losses, long most, double allowed) {
    if (isFull()) {
      String states = Numbers.count(size()) + " states";
      return limits.isChosen() && size() >= limits.maxStates()
          ? "the window reached the limit of " + states + "; raise --max-states"
          : "the window filled the heap at " + states + "; raise it with JAVA_OPTS=-Xmx<size>";
    }
    // The flows leave out mass that returns to the window, so they understate the loss.
    double margin =
        Math.cbrt(Math.min(1, allowed / Math.max(Double.MIN_NORMAL, Vectors.sum(losses)))) / 3;
    grow(losses, size() + size() / 16 + 1, most, margin * allowed);
    return "";
  }

  /** Says how much was lost, where, and why it grew no further. */
  public String report(double[] losses, String cause) {
    return Numbers.significant(Math.min(1, Vectors.sum(losses)), 2)
        + " of the mass was lost"
        + leakingVariable(losses).map(name -> ", mostly through " + name).orElse("")
        + ", and "
        + cause;
  }

  private Flows outflows(double[] losses) {
    Flows flows = new Flows();
    for (int place = 0; place < size(); place++) {
      pass(place, place < losses.length ? losses[place] : 0, true, flows);
    }
    return flows;
  }

  private void pass(int place, double flow, boolean hasLeft, Flows flows) {
    double total = 0;
    for (int entry = starts.getInt(place); entry < starts.getInt(place + 1); entry++) {
      int target = placeOf.getInt(targets.getInt(entry));
      total += (hasLeft ? target < 0 : target != place) ? weights.getDouble(entry) : 0;
    }
    for (int entry = starts.getInt(place); entry < starts.getInt(place + 1); entry++) {
      if (placeOf.getInt(targets.getInt(entry)) < 0) {
        flows.add(targets.getInt(entry), flow * (weights.getDouble(entry) / total));
      }
    }
  }

  /**
   * The variable that most of the losses take beyond its values within, or else that they change.
   */
  private Optional<String> leakingVariable(double[] losses) {
    Valuations valuations = space.valuations(seen.states());
    int count = valuations.variables().size();
    int[] source = new int[count];
    int[] target = new int[count];
    IntSummaryStatistics[] within =
        Stream.generate(IntSummaryStatistics::new)
            .limit(count)
            .toArray(IntSummaryStatistics[]::new);
    for (int place = 0; place < size(); place++) {
      valuations.read(members.getInt(place), source);
      IntStream.range(0, count).forEach(variable -> within[variable].accept(source[variable]));
    }
    Flows flows = outflows(losses);
    double[] blame = new double[count];
    for (int place = 0; place < losses.length; place++) {
      valuations.read(members.getInt(place), source);
      for (int entry = starts.getInt(place); entry < starts.getInt(place + 1); entry++) {
        valuations.read(targets.getInt(entry), target);
        for (int i = 0; i < count; i++) {
          boolean isBeyond = target[i] < within[i].getMin() || target[i] > within[i].getMax();
          blame[i] +=
              flows.of(targets.getInt(entry))
                  * (isBeyond ? size() : target[i] != source[i] ? 1 : 0);
        }
      }
    }
    return IntStream.range(0, count)
        .boxed()
        .max(Comparator.comparingDouble(i -> blame[i]))
        .map(valuations.variables()::get);
  }
}
