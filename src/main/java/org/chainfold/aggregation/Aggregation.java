package org.chainfold.aggregation;

import java.util.Optional;
import org.chainfold.chain.MarkovChain;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Matrix;
import org.chainfold.linalg.SparseMatrix;

/**
 * A small stand-in for a chain and its start: a matrix Pi (m by m), a matrix A (m by n) and a row
 * vector pi_0. With pi_k = pi_0 Pi^k, the vector pi_k A approximates p_k = p_0 P^k.
 *
 * <p>The error bounds are those of Michel and Siegle, <i>Formal error bounds for the state space
 * reduction of Markov chains</i>, Performance Evaluation 167, 2025, with an allowance for rounding.
 * Aggregations are immutable. To try a method of your own, hand its matrices to {@link #of}.
 */
public sealed interface Aggregation permits AbstractAggregation {
  /** The aggregation with the given Pi, A and pi_0; its residuals and bounds are worked out. */
  static Aggregation of(
      MarkovChain chain,
      double[] start,
      SparseMatrix stepMatrix,
      SparseMatrix disaggregation,
      double[] initial) {
    return new MatrixAggregation(
        chain, start, stepMatrix, disaggregation, initial, Compute.standard());
  }

  /** The dimension m. */
  int size();

  /** The number s of the chain's steps that one step of Pi stands for; Pi then mimics P^s. */
  int stride();

  /** Pi. */
  Matrix stepMatrix();

  /** A, whose rows are what the m coordinates mean in terms of states. */
  Matrix disaggregation();

  /** A copy of pi_0. */
  double[] initial();

  /** The 1-norm of pi_0 A - p_0. */
  double initialError();

  /** The 1-norm of each row of Pi A - A P^s, apart from rounding. */
  double[] residuals();

  /** Whether Pi is a stochastic matrix and pi_0 a distribution, by construction. */
  boolean isMarkovChain();

  /** The approximation after so many steps of the chain, with the step-wise bound. */
  default Approximation at(long steps) {
    return at(steps, Normalization.NEVER);
  }

  /** The same, scaled to 1-norm 1 when the rule says so. */
  Approximation at(long steps, Normalization rule);

  /** The bound that needs no stepping. It is often far too large, and may be infinite. */
  double coarseBound(long steps);

  /** The vector with pi Pi = pi; empty if the eigenvalue nearest 1 is not real or not found. */
  Optional<StationaryVector> stationary();
}
