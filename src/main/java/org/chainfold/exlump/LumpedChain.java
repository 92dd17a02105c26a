package org.chainfold.exlump;

import org.chainfold.aggregation.ErrorBound;
import org.chainfold.aggregation.WorkingChain;
import org.chainfold.chain.MarkovChain;

/** The quotient of a lumping, on which any integrator can run. */
record LumpedChain(ExlumpAggregation aggregation) implements WorkingChain {
  @Override
  public MarkovChain chain() {
    return aggregation.quotient().chain();
  }

  @Override
  public double[] reduce(double[] vector) {
    return aggregation.quotient().sumOverBlocks(vector);
  }

  @Override
  public double[] expand(double[] vector) {
    return aggregation.expand(vector);
  }

  @Override
  public double[][] project(double[][] functions) {
    return aggregation.project(functions);
  }

  @Override
  public ErrorBound errorAfter(long steps) {
    return aggregation.errorAfter(steps);
  }
}
