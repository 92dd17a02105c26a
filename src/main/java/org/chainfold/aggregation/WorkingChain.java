package org.chainfold.aggregation;

import org.chainfold.chain.Abstraction;
import org.chainfold.chain.MarkovChain;
import org.chainfold.linalg.Internal;

/** A smaller chain that stands for a given one, with maps to it and back, and an error bound. */
@Internal
public interface WorkingChain extends Abstraction {
  @Override
  default Kind kind() {
    return Kind.EXACT_LUMPING;
  }

  /** The smaller chain; each of its steps is one of the given chain. */
  MarkovChain chain();

  /** A distribution that the given chain has reached, on the smaller one. */
  double[] reduce(double[] vector);

  /** A vector of the smaller chain, on the given one. This never expands a 1-norm. */
  double[] expand(double[] vector);

  /** Functions of the state, as functions on the smaller chain. */
  double[][] project(double[][] functions);

  /** How far the two chains can be apart after so many steps from the start. */
  ErrorBound errorAfter(long steps);

  /** A chain as it is. */
  record Whole(MarkovChain chain) implements WorkingChain {
    @Override
    public double[] reduce(double[] vector) {
      return vector;
    }

    @Override
    public double[] expand(double[] vector) {
      return vector;
    }

    @Override
    public double[][] project(double[][] functions) {
      return functions;
    }

    @Override
    public ErrorBound errorAfter(long steps) {
      return ErrorBound.ZERO;
    }
  }
}
