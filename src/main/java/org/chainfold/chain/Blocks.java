package org.chainfold.chain;

import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import org.apache.commons.math3.fraction.BigFraction;
import org.chainfold.compare.study.Kind;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/**
 * What the states of a quotient stand for, in a chain that was never built.
 *
 * @param kind how they were found
 * @param states those of that chain
 * @param sizes the states in each block; empty if the quotient does not keep them
 * @param shares for a lumping that spreads each block's mass evenly, the share of each label in
 *     each block; empty if labels hold in whole blocks
 * @param splitLabels those that hold in only a part of some block, which a rounded share may hide
 * @param members null unless a path through blocks can be followed through states
 * @param rows the weights out of each block in fractions; null if they are not known
 */
@Internal
public record Blocks(
    Kind kind,
    BigInteger states,
    List<BigInteger> sizes,
    Map<String, double[]> shares,
    Set<String> splitLabels,
    @Nullable Members members,
    @Nullable IntFunction<Map<Integer, BigFraction>> rows)
    implements Abstraction {
  /**
   * The states behind the blocks, by their valuations. They can be had until the next quotient is
   * sought.
   */
  public interface Members {
    /** A state of a block that follows another; null if none can be found. */
    int @Nullable [] successor(int[] values, int block);

    /** The block of a state. */
    int blockOf(int[] values);

    /** The name of a state. */
    String nameOf(int[] values);
  }

  /** The states of a model, or of the chain whose quotient it is. */
  public static BigInteger statesBehind(Model model) {
    Blocks blocks = model.origin().blocks();
    return blocks == null ? BigInteger.valueOf(model.chain().states()) : blocks.states;
  }
}
