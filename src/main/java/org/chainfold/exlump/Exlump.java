package org.chainfold.exlump;

import java.util.stream.IntStream;
import org.chainfold.chain.ChainGraph;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.InputException;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Numbers;
import org.chainfold.linalg.Compute;

/**
 * Partition refinement for almost exact lumpability (Michel and Siegle, 2025).
 *
 * <p>For a partition, let in(s) list the probability with which each block leads into state s.
 * Blocks are split until any two states of one block have |in(s) - in(s')|_1 at most epsilon. This
 * looks at incoming sums, unlike bisimulation. For epsilon 0 the result is the coarsest such
 * partition, found in O(transitions log states). The refinement walks the JGraphT graph of P.
 */
public final class Exlump {
  private Exlump() {}

  /** Refines from a single block, so the partition suits any start but may blur this one. */
  public static Lumping lump(MarkovChain chain, double[] initial, double epsilon) {
    return lump(chain, initial, epsilon, false, Compute.standard());
  }

  /**
   * Refines to the given epsilon.
   *
   * @param respectInitial whether to start from the level sets of p_0, which makes e_0 = 0
   */
  public static Lumping lump(
      MarkovChain chain,
      double[] initial,
      double epsilon,
      boolean respectInitial,
      Compute compute) {
    if (!(epsilon >= 0 && Double.isFinite(epsilon))) {
      throw new InputException(
          "epsilon must be finite and not negative, but is " + Numbers.plain(epsilon));
    }
    double[] start = Distributions.checked(initial, chain.states());
    ChainGraph graph = new ChainGraph(chain.stepMatrix());
    Partition partition = new Partition(graph.vertexSet().size());
    if (respectInitial) {
      IntStream.range(0, start.length).forEach(partition::mark);
      partition.splitMarked(start, state -> SplitterRefinement.EQUAL * start[state], block -> {});
    }
    if (epsilon <= SplitterRefinement.EQUAL) {
      new SplitterRefinement(graph, partition, compute).run();
    } else {
      new ClusterRefinement(graph, partition, epsilon, compute).run();
    }
    return new Lumping(
        new ExlumpAggregation(chain, new Quotient(graph, partition.numbering()), start, compute));
  }
}
