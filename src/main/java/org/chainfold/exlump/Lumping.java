package org.chainfold.exlump;

import java.util.List;
import org.chainfold.aggregation.Aggregation;
import org.chainfold.aggregation.ReducedSystem;
import org.chainfold.aggregation.WorkingChain;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.MarkovChain;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.jgrapht.Graph;

/** A partition of a chain's states into blocks, and the smaller chain on those blocks. */
public final class Lumping {
  private final ExlumpAggregation aggregation;

  Lumping(ExlumpAggregation aggregation) {
    this.aggregation = aggregation;
  }

  /** The lumping for a given partition, whose blocks are in the order of their first states. */
  @Internal
  public static Lumping of(MarkovChain chain, int[] blockOf, double[] start, Compute compute) {
    Quotient quotient = new Quotient(Edges.of(chain.stepMatrix()), blockOf);
    return new Lumping(new ExlumpAggregation(chain, quotient, start, compute));
  }

  /** The same, but the mass of a block is spread over its states by positive weights. */
  @Internal
  public static Lumping weighted(
      MarkovChain chain, int[] blockOf, double[] weights, double[] start, Compute compute) {
    Quotient quotient = new Quotient(Edges.of(chain.stepMatrix()), blockOf, weights);
    return new Lumping(new ExlumpAggregation(chain, quotient, start, compute));
  }

  /** The same with the errors that were measured from its start. */
  @Internal
  public Lumping with(List<ReducedSystem.Measurement> measured) {
    return new Lumping(new ExlumpAggregation(aggregation, measured));
  }

  /** The share of its block's mass that a state gets. */
  public double shareOf(int state) {
    return aggregation.quotient().spread(1, state);
  }

  /** The number of blocks. They are numbered from 0 in the order of their first states. */
  public int blocks() {
    return aggregation.size();
  }

  /** The block of a state. */
  public int blockOf(int state) {
    return aggregation.quotient().blockOf(state);
  }

  /** The DTMC on the blocks; for a CTMC, one of its steps is one uniformised step. */
  public MarkovChain quotient() {
    return aggregation.quotient().chain();
  }

  /** That chain as a JGraphT graph. */
  public Graph<Integer, Integer> graph() {
    return quotient().graph();
  }

  /**
   * The aggregation that spreads each block's mass over its states: evenly, unless it is weighted.
   */
  public Aggregation aggregation() {
    return aggregation;
  }

  /** The quotient as a stand-in for the chain, from the start that it was made for. */
  @Internal
  public WorkingChain reduced() {
    return new LumpedChain(aggregation);
  }

  /** The same partition from another start, without refining again. */
  public Lumping from(double[] initial) {
    MarkovChain chain = aggregation.chain();
    double[] start = Distributions.checked(initial, chain.states());
    return new Lumping(
        new ExlumpAggregation(chain, aggregation.quotient(), start, aggregation.compute()));
  }
}
