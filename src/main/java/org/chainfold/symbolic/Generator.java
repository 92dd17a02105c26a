package org.chainfold.symbolic;

import java.util.function.IntUnaryOperator;
import java.util.function.LongBinaryOperator;
import org.chainfold.chain.ChainType;
import org.chainfold.diagram.Algebra;
import org.chainfold.diagram.Diagrams;
import org.chainfold.diagram.Operation;

/**
 * The matrix by which a chain is lumped: each row of its weights scaled, plus a diagonal. That is P
 * for a DTMC and Q for a CTMC.
 */
final class Generator {
  private final SymbolicChain chain;
  private final boolean isForward;
  private final int scale;
  private final int diagonal;

  /**
   * One in which all but the moving states are absorbing.
   *
   * @param keepsLoops whether a CTMC's rates within a block count, as they do for its next state
   */
  Generator(SymbolicChain chain, int states, int moving, boolean keepsLoops, boolean isForward) {
    this.chain = chain;
    this.isForward = isForward;
    boolean isDiscrete = chain.space.type() == ChainType.DTMC;
    scale = isDiscrete ? chain.fractions.inverse(chain.outflow(moving)) : moving;
    diagonal =
        isDiscrete || keepsLoops
            ? chain.diagrams.without(states, moving)
            : chain.fractions.negated(chain.outflow(moving));
  }

  /** Its product with a vector: a row if it goes forwards, and otherwise a column. */
  IntUnaryOperator in(Algebra algebra) {
    Diagrams diagrams = chain.diagrams;
    IntUnaryOperator product = chain.transitions.weights.product(algebra, isForward);
    LongBinaryOperator added =
        (a, b) -> algebra.combination(new long[] {1, 1}, new long[] {a, b}, 2);
    LongBinaryOperator scaled = (a, b) -> algebra.combination(new long[] {a}, new long[] {b}, 1);
    Operation plus = new Operation(diagrams, Operation.SUM, added);
    Operation times = new Operation(diagrams, Operation.PRODUCT, scaled);
    int factors = diagrams.map(scale, algebra::weight);
    int own = diagrams.map(diagonal, algebra::weight);
    return vector ->
        diagrams.apply(
            plus,
            isForward
                ? product.applyAsInt(diagrams.apply(times, factors, vector))
                : diagrams.apply(times, factors, product.applyAsInt(vector)),
            diagrams.apply(times, own, vector));
  }
}
