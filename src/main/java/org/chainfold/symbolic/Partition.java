package org.chainfold.symbolic;

import static org.chainfold.diagram.Diagrams.ZERO;

import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import java.util.function.LongBinaryOperator;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.apache.commons.math3.fraction.BigFraction;
import org.chainfold.chain.Blocks;
import org.chainfold.diagram.Budget;
import org.chainfold.diagram.Diagrams;
import org.chainfold.diagram.Fractions;
import org.chainfold.diagram.Listing;
import org.chainfold.diagram.Operation;
import org.chainfold.diagram.Residues;
import org.chainfold.linalg.Compute;
import org.jspecify.annotations.Nullable;

/**
 * Blocks of states as one diagram. They are numbered as the states that stand for them would be,
 * which suits the sweeps of the equations.
 */
final class Partition implements Blocks.Members {
  private static final int MOST_DRAWS = 8;

  private final SymbolicChain chain;
  private final Diagrams diagrams;
  private final int diagram;
  private final Long2IntMap numbers = new Long2IntOpenHashMap();
  private final List<int[]> representatives;
  // The place of each block in the listing of the diagram.
  private final int[] order;
  private int[][] rows = new int[0][];

  /** Takes a diagram whose leaves tell the blocks apart. */
  Partition(SymbolicChain chain, int diagram) {
    this.chain = chain;
    this.diagram = diagram;
    diagrams = chain.diagrams;
    Listing listing = diagrams.list(diagram);
    List<int[]> first = listing.firstStates().stream().map(chain.encoding::valuation).toList();
    order = IntStream.range(0, first.size()).toArray();
    IntArrays.quickSort(order, (a, b) -> Arrays.compare(first.get(a), first.get(b)));
    long[] names = listing.values();
    Arrays.stream(order).forEach(place -> numbers.put(names[place], numbers.size()));
    representatives = new ArrayList<>(Arrays.stream(order).mapToObj(first::get).toList());
  }

  /** A source of names for blocks, which is the same in every run. */
  static LongSupplier draws() {
    SplittableRandom random = new SplittableRandom(1);
    return () -> random.nextLong(2, Residues.PRIME);
  }

  /** The coarsest lumping of some states that keeps some functions, checked in exact fractions. */
  static Partition coarsest(
      SymbolicChain chain,
      int states,
      List<Integer> functions,
      Generator generator,
      Limits limits) {
    IntUnaryOperator product = generator.in(new Residues(chain.fractions));
    for (int attempt = 0; attempt < MOST_DRAWS; attempt++) {
      Refinement refinement = new Refinement(chain.encoding, states, limits);
      functions.forEach(refinement::split);
      Partition found = new Partition(chain, refinement.stabilise(product));
      if (functions.stream().allMatch(found::keeps) && found.findsRows(generator)) {
        return found;
      }
    }
    throw new Budget.GivenUp("no partition that was drawn passed the exact check");
  }

  /** The most blocks, the source of their names, and where progress is shown. */
  record Limits(long blocks, LongSupplier draws, Compute compute) {}

  private boolean findsRows(Generator generator) {
    Signatures signatures = new Signatures(diagrams.budget(), chain.fractions, size());
    int units = diagrams.map(diagram, name -> name == 0 ? 0 : signatures.unit(numbers.get(name)));
    Optional<long[]> found = valuesOf(generator.in(signatures).applyAsInt(units));
    found.ifPresent(
        each -> rows = Arrays.stream(each).mapToObj(signatures::get).toArray(int[][]::new));
    return found.isPresent();
  }

  /** The leaf of a function in each block, if it has only one there. */
  private Optional<long[]> valuesOf(int function) {
    long[] values = new long[size()];
    BitSet seen = new BitSet();
    LongBinaryOperator differs =
        (name, value) -> {
          int block = numbers.get(name);
          values[block] = seen.get(block) ? values[block] : value;
          seen.set(block);
          return values[block] == value ? 0 : 1;
        };
    Operation check = new Operation(diagrams, Operation.WITHIN_LEFT, differs);
    return diagrams.apply(check, diagram, function) == ZERO
        ? Optional.of(values)
        : Optional.empty();
  }

  /** Whether a function is constant on each block. */
  boolean keeps(int function) {
    return valuesOf(function).isPresent();
  }

  int size() {
    return numbers.size();
  }

  @Override
  public int blockOf(int[] values) {
    return numbers.get(chain.encoding.valueAt(diagram, values));
  }

  @Override
  public int @Nullable [] successor(int[] values, int block) {
    try {
      int state = chain.encoding.point(values, 1);
      int members =
          diagrams.where(
              diagrams.and(diagram, chain.next(state)),
              name -> name != 0 && numbers.get(name) == block);
      return members == ZERO ? null : chain.encoding.first(members);
    } catch (Budget.GivenUp noRoom) {
      return null;
    }
  }

  @Override
  public String nameOf(int[] values) {
    return chain.space.nameOf(values);
  }

  /** A state of each block. */
  List<int[]> representatives() {
    return representatives;
  }

  /** Lets a state stand for its block. */
  void prefer(int[] values) {
    representatives.set(blockOf(values), values);
  }

  /** For a state of a block, the blocks that it exchanges weight with, each before that weight. */
  int[] row(int block) {
    return rows[block];
  }

  List<BigInteger> sizes() {
    BigInteger[] counts = diagrams.list(diagram).counts(chain.encoding.bits());
    return Arrays.stream(order).mapToObj(place -> counts[place]).toList();
  }

  /** The sum of a function of fractions over each block. */
  BigFraction[] sums(int function) {
    Cells cells = new Cells(diagrams, diagram, function);
    BigInteger[] counts = cells.listing.counts(chain.encoding.bits());
    BigFraction[] sums = new BigFraction[size()];
    Arrays.fill(sums, BigFraction.ZERO);
    for (int cell = 0; cell < counts.length; cell++) {
      int block = numbers.get(cells.blocks[cell]);
      sums[block] = sums[block].add(chain.fractions.get(cells.values[cell]).multiply(counts[cell]));
    }
    return sums;
  }

  /** The probability of each block at the start. */
  double[] start() {
    BigFraction[] sums = sums(chain.start);
    BigFraction total = Arrays.stream(sums).reduce(BigFraction.ZERO, BigFraction::add);
    return Arrays.stream(sums)
        .mapToDouble(
            sum ->
                sum.getNumerator().signum() == 0
                    ? 0
                    : Math.max(Double.MIN_VALUE, Fractions.rounded(sum.divide(total))))
        .toArray();
  }
}
