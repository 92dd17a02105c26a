package org.chainfold.language;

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
import org.chainfold.linalg.SparseMatrix;
import org.jspecify.annotations.Nullable;

/** Visits the reachable states breadth first, then renumbers them in PRISM's order. */
final class Explorer {
  private static final int CHECK_INTERVAL = 1 << 14;
  private static final int TRANSITIONS_A_RUN = 1 << 13;
  private static final int LEAST_SHARED_RUN = 64;
  // Until then the compiler needs the other core, and threads would fight over its counters.
  private static final int SHARED_FROM_TRANSITIONS = 1 << 20;
  // An unbounded variable that runs away should be reported in seconds, not when memory is full.
  private static final int RUNAWAY_STATES = 5_000_000;

  private static final String LAZY =
      ". solve --lazy explores only the states that the mass reaches.";

  private final Program program;
  private final SizeLimits limits;
  private final Compute compute;
  private final Packing packing;
  private final StateTable table;
  private final Earnings earnings;
  private final Rows rows = new Rows();
  private final List<Expansion> expansions = new ArrayList<>();
  private @Nullable Command rescaled;
  private int waiting;
  private int mostWaiting;
  private final BitSet deadlocks = new BitSet();

  Explorer(Program program, SizeLimits limits, Compute compute) {
    this.program = program;
    this.limits = limits;
    this.compute = compute;
    packing = new Packing(program.variables());
    table = new StateTable(packing.words());
    earnings = new Earnings(program);
  }

  ModelParts explore(List<String> notes) {
    program.forEachInitial(this::addInitial);
    int initialStates = table.size();

    long nextCheck = CHECK_INTERVAL;
    for (int state = 0; state < table.size(); ) {
      state = expandFrom(state);
      if (rows.entries() >= nextCheck) {
        checkSize();
        nextCheck = rows.entries() + CHECK_INTERVAL;
      }
    }
    checkSize();
    Successors.noteRescaling(rescaled, notes);
    if (!deadlocks.isEmpty()) {
      notes.add(
          "States with no enabled command were made absorbing ("
              + Numbers.count(deadlocks.cardinality())
              + ", labelled deadlock).");
    }
    return assemble(initialStates);
  }

  private void addInitial(int[] values) {
    if (table.number(packing.pack(values), 0) % CHECK_INTERVAL == 0) {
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
      expansions.add(new Expansion(program, packing, table, limits.nearTheEnd()));
    }
    compute.run(
        runs,
        true,
        run -> {
          expansions.get(run).expand(first + run * length, first + (run + 1) * length);
          if (runs > 1) {
            expansions.get(run).findTargets();
          }
        });
    for (int run = 0; run < runs; run++) {
      expansions.get(run).addTo(rows, earnings, deadlocks, runs > 1);
      rescaled = rescaled != null ? rescaled : expansions.get(run).rescaled();
    }
    return first + runs * length;
  }

  private void checkSize() {
    compute.report("exploring states", table.size(), 0);
    if (table.size() > RUNAWAY_STATES && !limits.isChosen() && !unbounded().isEmpty()) {
      throw new InputException(
          runaway() + "If the model is finite, allow more with --max-states" + LAZY);
    }
    double perState =
        24.0 * packing.words() + 16.0 * program.rewards().size() + program.labels().size() / 8.0;
    try {
      (waiting < mostWaiting / 2 ? limits.nearTheEnd() : limits)
          .require(table.size(), rows.entries(), perState * table.size());
    } catch (InputException e) {
      throw new InputException(
          (unbounded().isEmpty() ? "" : runaway() + "Otherwise: ") + e.getMessage() + LAZY);
    }
  }

  private List<String> unbounded() {
    return program.variables().stream().filter(Variable::isUnbounded).map(Variable::name).toList();
  }

  private String runaway() {
    return "exploration has not ended after "
        + Numbers.count(table.size())
        + " states, the last being "
        + packing.show(packing.unpack(table.states(), table.size() - 1, packing.newValuation()))
        + "; give the unbounded "
        + String.join(", ", unbounded())
        + " a range and a guard. ";
  }

  private ModelParts assemble(int initialStates) {
    int[] order = table.sort();
    SparseMatrix matrix = rows.renumbered(order, compute, rows.entries() > SHARED_FROM_TRANSITIONS);
    ModelParts parts =
        new ModelParts(
            program.type() == ChainType.DTMC ? MarkovChain.dtmc(matrix) : MarkovChain.ctmc(matrix));
    BitSet stuck = new BitSet();
    for (int state = 0; state < order.length; state++) {
      if (order[state] < initialStates) {
        parts.initialStates().set(state);
      }
      if (deadlocks.get(order[state])) {
        stuck.set(state);
      }
    }
    new Annotator(packing, table.states(), order.length).annotate(program, parts);
    earnings.addTo(parts, order);
    parts.addLabel("deadlock", stuck);
    return parts;
  }
}
