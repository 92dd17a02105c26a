package org.chainfold.smallest;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.fraction.BigFraction;
import org.chainfold.diagram.Residues;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.SparseMatrix;
import org.jspecify.annotations.Nullable;

/**
 * A generator Q modulo a prime, on the blocks that a start reaches. A vector holds the probability
 * of one state of each block. Any rank is at most what it is in fractions.
 */
@Internal
public final class ModularChain {
  private static final BigInteger PRIME = BigInteger.valueOf(Residues.PRIME);
  private static final int ENTRIES_OF_A_PART = 50_000;

  private final int[] blockOf;
  private final SparseMatrix members;
  private final int[] placeOf;
  private final IntArrayList reached = new IntArrayList();
  private final Map<BigInteger, Long> inverses = new HashMap<>();
  private final LongArrayList start = new LongArrayList();
  private int[] first = new int[0];
  private int[] sources = new int[0];
  private long[] values = new long[0];

  private ModularChain(int[] blockOf) {
    this.blockOf = blockOf;
    placeOf = new int[Arrays.stream(blockOf).max().orElseThrow() + 1];
    Arrays.fill(placeOf, -1);
    members =
        new SparseMatrix(
                placeOf.length,
                IntStream.rangeClosed(0, blockOf.length).toArray(),
                blockOf,
                new double[blockOf.length])
            .transpose();
  }

  /**
   * Nothing unless the blocks are an exact lumping in fractions.
   *
   * @param rows the rates or probabilities out of a state; those of a self-loop have no effect
   */
  public static Optional<ModularChain> of(
      int[] blockOf,
      IntFunction<Map<Integer, BigFraction>> rows,
      Map<Integer, BigFraction> start,
      Compute compute) {
    ModularChain chain = new ModularChain(blockOf);
    return chain.fill(rows, start, compute) ? Optional.of(chain) : Optional.empty();
  }

  private boolean fill(
      IntFunction<Map<Integer, BigFraction>> rows,
      Map<Integer, BigFraction> initial,
      Compute compute) {
    Map<Integer, BigFraction> atStart = byPlace(initial);
    if (atStart == null) {
      return false;
    }
    atStart.values().forEach(value -> start.add(residue(value)));
    IntArrayList starts = IntArrayList.of(0);
    IntArrayList targets = new IntArrayList();
    LongArrayList weights = new LongArrayList();
    for (int place = 0; place < reached.size(); place++) {
      Map<Integer, BigFraction> inflow = new HashMap<>();
      for (int i = members.start(reached.getInt(place));
          i < members.start(reached.getInt(place) + 1);
          i++) {
        int state = members.column(i);
        rows.apply(state)
            .forEach(
                (target, weight) -> {
                  inflow.merge(target, weight, BigFraction::add);
                  inflow.merge(state, weight.negate(), BigFraction::add);
                });
      }
      Map<Integer, BigFraction> row = byPlace(inflow);
      if (row == null) {
        return false;
      }
      row.forEach(
          (target, weight) -> {
            targets.add((int) target);
            weights.add(residue(weight));
          });
      starts.add(targets.size());
      compute.report("reading the weights as fractions", place, placeOf.length);
    }
    // Transposing the entries' numbers shows where each belongs.
    SparseMatrix incoming =
        new SparseMatrix(
                size(),
                starts.toIntArray(),
                targets.toIntArray(),
                IntStream.range(0, targets.size()).asDoubleStream().toArray())
            .transpose();
    first = incoming.startArray();
    sources = incoming.columnArray();
    values =
        Arrays.stream(incoming.valueArray())
            .mapToLong(entry -> weights.getLong((int) entry))
            .toArray();
    return true;
  }

  /** The values of the blocks, which thereby count as reached; null if one has several. */
  private @Nullable Map<Integer, BigFraction> byPlace(Map<Integer, BigFraction> byState) {
    Map<Integer, BigFraction> byPlace = new TreeMap<>();
    int covered = 0;
    for (Map.Entry<Integer, BigFraction> each : byState.entrySet()) {
      int block = blockOf[each.getKey()];
      if (each.getValue().getNumerator().signum() != 0) {
        if (placeOf[block] < 0) {
          placeOf[block] = reached.size();
          reached.add(block);
        }
        BigFraction known = byPlace.putIfAbsent(placeOf[block], each.getValue());
        if (known != null && !known.equals(each.getValue())) {
          return null;
        }
        covered += 1 - (known == null ? members.start(block + 1) - members.start(block) : 0);
      }
    }
    return covered == 0 ? byPlace : null;
  }

  /** A fraction modulo the prime. */
  public long residue(BigFraction value) {
    long inverse =
        inverses.computeIfAbsent(
            value.getDenominator(), below -> below.modInverse(PRIME).longValueExact());
    return Residues.times(value.getNumerator().mod(PRIME).longValueExact(), inverse);
  }

  /** The number of blocks that the start reaches. */
  public int size() {
    return reached.size();
  }

  int entries() {
    return values.length;
  }

  long[] start() {
    return Arrays.copyOf(start.toLongArray(), size());
  }

  /**
   * A function of the state as one on these vectors. It is asked only for states that are reached.
   */
  public long[] project(IntToLongFunction function) {
    long[] sums = new long[size()];
    for (int state = 0; state < blockOf.length; state++) {
      int place = placeOf[blockOf[state]];
      if (place >= 0) {
        sums[place] = Residues.plus(sums[place], function.applyAsLong(state));
      }
    }
    return sums;
  }

  /** Sets y to x Q. */
  void apply(long[] x, long[] y, Compute compute) {
    int parts = 1 + values.length / ENTRIES_OF_A_PART;
    compute.run(
        parts,
        parts > 1,
        part ->
            apply(
                x,
                y,
                (int) ((long) size() * part / parts),
                (int) ((long) size() * (part + 1) / parts)));
  }

  private void apply(long[] x, long[] y, int from, int to) {
    for (int place = from; place < to; place++) {
      long sum = 0;
      for (int entry = first[place]; entry < first[place + 1]; entry++) {
        sum = Residues.accumulate(sum, x[sources[entry]], values[entry]);
      }
      y[place] = Residues.reduced(sum);
    }
  }
}
