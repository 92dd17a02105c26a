package org.chainfold.exlump;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.chainfold.aggregation.Phase;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.MarkovChain;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Prices;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.SparseSums;
import org.chainfold.linalg.Vectors;

/**
 * Ordinary lumping, or bisimulation: Exlump's refinement on the reversed graph, starting from some
 * functions of the state. The quotient gives the probability of each block from any start, but not
 * how that is spread within the block. Rates within a block of a CTMC do not count.
 */
@Internal
public final class OrdinaryLumping {
  // SparseSums into a block, and the stored probabilities of both chains, are rounded.
  private static final double ROUNDING = 16 * Vectors.ROUNDOFF;

  private final MarkovChain whole;
  private final int[] blockOf;
  private final int[] firstOf;
  private final MarkovChain quotient;
  private double relativeResidual;
  private double residual;

  private OrdinaryLumping(MarkovChain whole, int[] blockOf, int blocks) {
    this.whole = whole;
    this.blockOf = blockOf;
    firstOf = new int[blocks];
    for (int state = blockOf.length - 1; state >= 0; state--) {
      firstOf[blockOf[state]] = state;
    }
    SparseMatrix.Builder builder = SparseMatrix.builder(blocks, blocks);
    SparseSums sums = new SparseSums(blocks);
    for (int block = 0; block < blocks; block++) {
      sumOver(firstOf[block], sums);
      for (int i = 0; i < sums.count(); i++) {
        builder.add(block, sums.used(i), sums.get(sums.used(i)));
      }
    }
    SparseMatrix weights = builder.build();
    for (int state = 0; state < blockOf.length; state++) {
      measure(state, weights, sums);
    }
    quotient =
        whole.type() == ChainType.DTMC ? MarkovChain.dtmc(weights) : MarkovChain.ctmc(weights);
  }

  /**
   * The coarsest one on whose blocks the functions are constant; nothing if it has more than so
   * many blocks.
   *
   * @param allowsRounding whether values that differ only by rounding count as equal
   */
  public static Optional<OrdinaryLumping> of(
      MarkovChain chain,
      List<double[]> functions,
      boolean allowsRounding,
      int mostBlocks,
      Compute compute) {
    Phase.BUILDING.begin(compute);
    Meter.spend(3 * Prices.COPIED_ENTRY * chain.stepEntries());
    Partition partition = new Partition(chain.states());
    functions.forEach(
        function -> partition.splitBy(function, allowsRounding ? SplitterRefinement.EQUAL : 0));
    if (partition.blocks() <= mostBlocks) {
      // The self-loops of P make up for a CTMC's rates within a block.
      double loopScale = chain.type() == ChainType.CTMC ? 1 : 0;
      new SplitterRefinement(
              Edges.of(chain.stepMatrix().transpose()), partition, loopScale, compute)
          .run(Math.min(chain.states(), mostBlocks + 1));
    }
    return partition.blocks() > mostBlocks
        ? Optional.empty()
        : Optional.of(new OrdinaryLumping(chain, partition.numbering(), partition.blocks()));
  }

  /** The lumping for a given partition. */
  public static OrdinaryLumping of(MarkovChain chain, int[] blockOf) {
    return new OrdinaryLumping(chain, blockOf, Arrays.stream(blockOf).max().orElseThrow() + 1);
  }

  private void sumOver(int state, SparseSums sums) {
    SparseMatrix weights = whole.weights();
    sums.clear();
    for (int entry = weights.start(state); entry < weights.start(state + 1); entry++) {
      int block = blockOf[weights.column(entry)];
      if (weights.value(entry) > 0 && (whole.type() == ChainType.DTMC || block != blockOf[state])) {
        sums.add(block, weights.value(entry));
      }
    }
  }

  // The residuals are measured, so they hold whatever the refinement took as equal.
  private void measure(int state, SparseMatrix weights, SparseSums sums) {
    sumOver(state, sums);
    int block = blockOf[state];
    for (int entry = weights.start(block); entry < weights.start(block + 1); entry++) {
      sums.add(weights.column(entry), -weights.value(entry));
    }
    double total = 0;
    for (int i = 0; i < sums.count(); i++) {
      double difference = Math.abs(sums.get(sums.used(i)));
      total += difference;
      if (difference != 0) {
        double share = difference / weights.get(block, sums.used(i));
        relativeResidual = Math.max(relativeResidual, share);
      }
    }
    residual = Math.max(residual, (whole.type() == ChainType.DTMC ? 1 : 2) * total / whole.rate());
  }

  public int blocks() {
    return firstOf.length;
  }

  public int blockOf(int state) {
    return blockOf[state];
  }

  /** A state of each block, not to be changed. */
  public int[] representatives() {
    return firstOf;
  }

  /** The chain on the blocks, of the same type. */
  public MarkovChain quotient() {
    return quotient;
  }

  /** The mass of each block. */
  public double[] reduce(double[] vector) {
    return SparseSums.overBlocks(vector, blockOf, blocks());
  }

  /** The most that one step of the whole chain adds to the 1-norm error of the blocks' masses. */
  public double errorPerStep() {
    return 1.01 * residual + ROUNDING;
  }

  /**
   * The most by which a state's weight into a block differs from the quotient's, as a share of it.
   */
  public double relativeResidual() {
    return 1.01 * relativeResidual + ROUNDING;
  }
}
