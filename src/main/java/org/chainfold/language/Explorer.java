package org.chainfold.language;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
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
import org.chainfold.linalg.Vectors;

/** Visits the reachable states breadth first, then renumbers them in PRISM's order. */
final class Explorer {
  private static final int CHECK_INTERVAL = 1 << 14;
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
  private final IntArrayList starts = new IntArrayList();
  private final IntArrayList targets = new IntArrayList();
  private final DoubleArrayList weights = new DoubleArrayList();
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

    Successors successors = new Successors(program, packing, this::addTransition);
    for (int state = 0; state < table.size(); state++) {
      starts.add(targets.size());
      successors.of(table.states(), state);
      earnings.add(successors.values(), successors.totals());
      finishRow(state);
    }
    starts.add(targets.size());
    checkSize();
    successors.noteRescaling(notes);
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

  private void addTransition(long[] target, double weight) {
    targets.add(table.number(target, 0));
    weights.add(weight);
    if (targets.size() % CHECK_INTERVAL == 0) {
      checkSize();
    }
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
      limits.require(table.size(), targets.size(), perState * table.size());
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

  private void finishRow(int state) {
    int first = starts.getInt(state);
    if (first == targets.size()) {
      deadlocks.set(state);
      targets.add(state);
      weights.add(1);
    } else if (program.type() == ChainType.DTMC) {
      // Each choice sums to 1, and the choices are equally likely.
      double[] row = weights.elements();
      double choices = Math.rint(Vectors.sum(row, first, weights.size()));
      for (int i = first; i < weights.size(); i++) {
        row[i] /= choices;
      }
    }
  }

  private ModelParts assemble(int initialStates) {
    int[] order = table.sort();
    SparseMatrix matrix = renumbered(order);
    ModelParts parts =
        new ModelParts(
            program.type() == ChainType.DTMC ? MarkovChain.dtmc(matrix) : MarkovChain.ctmc(matrix));
    BitSet stuck = new BitSet();
    for (int state = 0; state < order.length; state++) {
      parts.initialStates().set(state, order[state] < initialStates);
      stuck.set(state, deadlocks.get(order[state]));
    }
    new Annotator(packing, table.states(), order.length).annotate(program, parts);
    earnings.addTo(parts, program, order);
    parts.addLabel("deadlock", stuck);
    return parts;
  }

  private SparseMatrix renumbered(int[] order) {
    int[] newNumber = new int[order.length];
    for (int state = 0; state < order.length; state++) {
      newNumber[order[state]] = state;
    }
    int[] start = new int[order.length + 1];
    int[] column = new int[targets.size()];
    double[] value = new double[targets.size()];
    int place = 0;
    for (int state = 0; state < order.length; state++) {
      for (int i = starts.getInt(order[state]); i < starts.getInt(order[state] + 1); i++) {
        column[place] = newNumber[targets.getInt(i)];
        value[place++] = weights.getDouble(i);
      }
      start[state + 1] = place;
    }
    targets.clear();
    targets.trim();
    weights.clear();
    weights.trim();
    return SparseMatrix.ofUnsortedRows(order.length, start, column, value);
  }
}
