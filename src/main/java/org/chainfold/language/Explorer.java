package org.chainfold.language;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.InputException;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.ModelParts;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.SizeLimits;
import org.chainfold.chain.StateTable;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Prices;
import org.chainfold.linalg.SparseMatrix;
import org.jspecify.annotations.Nullable;

/** Visits the reachable states breadth first, then renumbers them in PRISM's order. */
@Internal
public final class Explorer {
  private static final int CHECK_INTERVAL = 1 << 14;
  private static final int TRANSITIONS_A_RUN = 1 << 13;
  private static final int LEAST_SHARED_RUN = 64;
  // Smaller models use one thread: the JIT still needs a core, and threads would contend for its
  // profile counters.
  private static final int SHARED_FROM_TRANSITIONS = 1 << 20;
  // An unbounded variable that runs away should be reported in seconds, not when memory is full.
  private static final int RUNAWAY_STATES = 5_000_000;

  private final Program program;
  private final @Nullable Symmetry symmetry;
  private final SizeLimits limits;
  private final Compute compute;
  private final Packing packing;
  private final double price;
  private final StateTable table;
  private final Earnings earnings;
  private final Rows rows = new Rows();
  private final List<Expansion> expansions = new ArrayList<>();
  private @Nullable Command rescaled;
  private int expanded = -1;
  private int initialStates;
  private long nextCheck;

  private int waiting;
  private int mostWaiting;
  private final BitSet deadlocks = new BitSet();

  /** With a symmetry, it visits one state of each orbit. */
  Explorer(Program program, @Nullable Symmetry symmetry, SizeLimits limits, Compute compute) {
    this.symmetry = symmetry;
    this.program = program;
    this.limits = limits;
    this.compute = compute;
    packing = new Packing(program.variables());
    price = price(program, packing.words());
    table = new StateTable(packing.words());
    earnings = new Earnings(program);
  }

  /** The work so far, in nominal nanoseconds. */
  public double work() {
    return work(table.size(), (double) rows.entries());
  }

  /** The work of exploring so many states and transitions of this program. */
  public double work(double states, double transitions) {
    return (price + Prices.EXPLORED_STATE) * states + Prices.EXPLORED_TRANSITION * transitions;
  }

  /** The work of testing a state against the absorbing condition and all actions. */
  static double price(Program program, int words) {
    return Prices.READ_VARIABLE * program.absorbing().variables().cardinality()
        + Prices.BAND * words * program.actions().size();
  }

  /** The memory that a state takes beside its transitions. */
  public static double bytesPerState(Program program, int words) {
    return 24.0 * words + 16.0 * program.rewards().size() + program.labels().size() / 8.0;
  }

  /** The number of states found so far. */
  public int states() {
    return table.size();
  }

  /** The mean number of successors so far. */
  public double degree() {
    return Math.max(1, rows.entries() / Math.max(1.0, expanded));
  }

  /** Whether the queue is below half of its longest length. */
  public boolean isNearItsEnd() {
    return waiting < mostWaiting / 2;
  }

  // It may be cancelled at any checkpoint, and goes on from there when it is called again.
  private void expandAll() {
    if (expanded < 0) {
      InitialValuations.enumerate(program, this::addInitial);
      initialStates = table.size();
      expanded = 0;
    }
    while (expanded < table.size()) {
      double before = work();
      expanded = expandFrom(expanded);
      Meter.spend(work() - before);
      if (rows.entries() >= nextCheck || expanded == table.size()) {
        nextCheck = rows.entries() + (long) compute.threshold(CHECK_INTERVAL);
        checkSize();
      }
    }
  }

  /** Explores the remaining states; rescaled probabilities and deadlocks get a note. */
  public ModelParts finish(List<String> notes) {
    expandAll();
    Successors.noteRescaling(rescaled, notes);
    if (!deadlocks.isEmpty()) {
      notes.add(ProgramSpace.deadlockNote(BigInteger.valueOf(deadlocks.cardinality())));
    }
    return assemble();
  }

  private void addInitial(int[] values) {
    long[] state = packing.pack(values);
    if (symmetry != null) {
      symmetry.representing().accept(state, 0);
    }
    Meter.spend(Prices.EXPLORED_STATE);
    if (table.number(state, 0) % CHECK_INTERVAL == CHECK_INTERVAL - 1) {
      checkSize();
    }
  }

  /** Expands some of the waiting states, and returns the first that still waits. */
  private int expandFrom(int first) {
    waiting = table.size() - first;
    mostWaiting = Math.max(mostWaiting, waiting);
    int runs =
        rows.entries() < SHARED_FROM_TRANSITIONS
            ? 1
            : Math.max(1, Math.min(compute.threads(), waiting / LEAST_SHARED_RUN));
    int length =
        (int) Math.min(waiting / runs, 1 + (long) TRANSITIONS_A_RUN * first / (1 + rows.entries()));
    while (expansions.size() < runs) {
      expansions.add(new Expansion(program, packing, table, limits, symmetry));
    }
    compute.run(
        runs,
        true,
        run ->
            expansions.get(run).expand(first + run * length, first + (run + 1) * length, runs > 1));
    for (int run = 0; run < runs; run++) {
      expansions.get(run).addTo(rows, earnings, deadlocks);
      rescaled = rescaled != null ? rescaled : expansions.get(run).rescaled();
    }
    return first + runs * length;
  }

  private void checkSize() {
    compute.report("exploring states", table.size(), 0);
    if (table.size() > RUNAWAY_STATES && !limits.isChosen() && !unbounded().isEmpty()) {
      throw InputException.tooLarge(
          runaway() + "If the model is finite, allow more with --max-states");
    }
    try {
      limits.require(
          table.size(), rows.entries(), bytesPerState(program, packing.words()) * table.size());
    } catch (InputException e) {
      throw InputException.tooLarge(
          (unbounded().isEmpty() ? "" : runaway() + "Otherwise: ") + e.getMessage());
    }
  }

  private List<String> unbounded() {
    return program.variables().stream().filter(Variable::isUnbounded).map(Variable::name).toList();
  }

  private String runaway() {
    int[] last = packing.unpack(table.states(), table.size() - 1, packing.newValuation());
    return "exploration has not ended after %s states, the last being %s; "
            .formatted(Numbers.count(table.size()), packing.show(last))
        + "give the unbounded %s a range and a guard. ".formatted(String.join(", ", unbounded()));
  }

  private ModelParts assemble() {
    int[] order = table.sort();
    SparseMatrix matrix = rows.renumbered(order, compute, rows.entries() > SHARED_FROM_TRANSITIONS);
    MarkovChain chain =
        program.type() == ChainType.DTMC ? MarkovChain.dtmc(matrix) : MarkovChain.ctmc(matrix);
    ModelParts parts = new Annotator(packing, table.states()).annotate(program, chain);
    BitSet stuck = new BitSet();
    for (int state = 0; state < order.length; state++) {
      if (order[state] < initialStates) {
        parts.initialStates().set(state);
      }
      if (deadlocks.get(order[state])) {
        stuck.set(state);
      }
    }
    earnings.addTo(parts, order);
    parts.addLabel("deadlock", stuck);
    return parts;
  }
}
