package org.chainfold.symbolic;

import static org.chainfold.diagram.Diagrams.ZERO;

import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import java.util.function.IntUnaryOperator;
import org.chainfold.chain.Numbers;
import org.chainfold.diagram.Budget;
import org.chainfold.diagram.Diagrams;
import org.chainfold.diagram.Residues;

/**
 * Partition refinement on diagrams. Each block is named by a random residue, so one product with
 * the partition gives every state a signature, without rounding. A round multiplies only the blocks
 * that are new. Chance can merge states that differ, but never part those that are alike.
 */
final class Refinement {

  private final Diagrams diagrams;
  private final int bits;
  private final Partition.Limits limits;
  // The share of all valuations in each block, which tells whether a round has moved all of it.
  private final Long2LongMap shares = new Long2LongOpenHashMap();
  private int partition;

  /** Starts with one block of some states. */
  Refinement(Encoding encoding, int states, Partition.Limits limits) {
    diagrams = encoding.diagrams;
    bits = encoding.bits();
    this.limits = limits;
    partition = diagrams.and(diagrams.leaf(newBlock(diagrams.list(states).shares()[0])), states);
  }

  private long newBlock(long share) {
    if (shares.size() >= limits.blocks()) {
      throw new Budget.GivenUp(
          "the quotient has more blocks than the limit of "
              + Numbers.count(limits.blocks())
              + " states");
    }
    diagrams.budget().hold(48);
    long name;
    do {
      name = limits.draws().getAsLong();
    } while (shares.containsKey(name));
    shares.put(name, share);
    return name;
  }

  /** Splits by the values of a function, and returns the blocks that are new. */
  int split(int function) {
    Cells cells = new Cells(diagrams, partition, function);
    long[] moved = cells.listing.shares();
    double[] sizes = cells.listing.roughCounts(bits);
    Long2IntMap largest = new Long2IntOpenHashMap();
    for (int cell = 0; cell < moved.length; cell++) {
      long block = cells.blocks[cell];
      shares.put(block, Residues.minus(shares.get(block), moved[cell]));
      if (sizes[cell] >= sizes[largest.getOrDefault(block, cell)]) {
        largest.put(block, cell);
      }
    }
    long[] names = new long[moved.length + 1];
    for (int cell = 0; cell < moved.length; cell++) {
      long block = cells.blocks[cell];
      if (largest.get(block) == cell && shares.get(block) == 0) {
        shares.put(block, moved[cell]);
      } else {
        names[(int) cells.numbers[cell]] = newBlock(moved[cell]);
      }
    }
    int fresh = cells.listing.map(number -> names[(int) number]);
    partition = diagrams.overwrite(partition, fresh);
    return fresh;
  }

  /** Refines until a product splits nothing, and returns the partition. */
  int stabilise(IntUnaryOperator product) {
    int mark = diagrams.mark();
    int[] roots = {partition, partition};
    while (roots[1] != ZERO) {
      roots[1] = split(product.applyAsInt(roots[1]));
      roots[0] = partition;
      diagrams.collect(mark, roots);
      partition = roots[0];
      limits.compute().report("lumping blocks", shares.size(), 0);
    }
    return partition;
  }
}
