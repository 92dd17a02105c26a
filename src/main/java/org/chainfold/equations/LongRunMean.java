package org.chainfold.equations;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Range;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;

/**
 * The long-run mean of a function f over one closed class, without its distribution. Whatever h is,
 * the mean lies between the least and the largest entry of f + (P - I) h, since the long run
 * averages the second term to 0. So one solve does, for the h that makes them all alike; h is 0 at
 * an anchor. After an elimination, the mean is what is earned between two visits to the anchor,
 * over their distance.
 */
@Internal
public final class LongRunMean {
  private final MarkovChain chain;
  private final int anchor;
  private final Block block;
  private final Equations equations;
  // The transitions out of the anchor, in the block's numbering.
  private final int[] targets;
  private final double[] weights;

  /** For a class of at least two states; it gives up after about so many nominal nanoseconds. */
  public LongRunMean(MarkovChain chain, int[] members, double mostWork, Compute compute) {
    this.chain = chain;
    List<int[]> classes = List.of(members);
    RegenerativeCycles cycles =
        new RegenerativeCycles(chain, classes, FirstGuess.of(chain, classes), mostWork, compute);
    anchor = cycles.anchors[0];
    block = cycles.block;
    equations = cycles.equations;
    targets = Vectors.support(cycles.source).stream().toArray();
    weights = Vectors.pick(cycles.source, targets);
  }

  /** Whether further functions come at little cost. */
  public boolean isByElimination() {
    return equations.factors() != null;
  }

  /** The mean of a non-negative function; if possible within the error allowed for its size. */
  public Range of(double[] function, DoubleUnaryOperator allowed) {
    double[] inside = block.restrict(function);
    double atAnchor = function[anchor];
    double[] rightSide = Arrays.stream(inside).map(value -> value - atAnchor).toArray();
    ToDoubleFunction<double[]> excess =
        h -> {
          Range range = around(inside, atAnchor, h);
          double size = Math.max(range.low(), Math.abs(atAnchor + afterAnchor(h)) / 2);
          return (range.high() - range.low()) / (1.9 * allowed.applyAsDouble(size));
        };
    LinearSystem system = new LinearSystem(Side.COLUMN, rightSide, this::afterAnchor, excess);
    double[] h = equations.iterate(system, new double[block.size()]);
    Factors factors = equations.factors();
    return factors == null ? around(inside, atAnchor, h) : overCycles(factors, inside, atAnchor);
  }

  /** The h for a function, to a width of the range that it proves if that can be had. */
  public Potential bias(double[] function, BitSet members, double width) {
    double[] shifted = new double[function.length];
    Arrays.setAll(shifted, state -> function[state] - function[anchor]);
    double[] inside = block.restrict(shifted);
    ToDoubleFunction<double[]> excess =
        h -> {
          Range range = around(inside, 0, h);
          return (range.high() - range.low())
              / Math.max(width, Potential.LEAST_RESIDUAL * Vectors.maxAbs(h));
        };
    double[] h =
        equations.iterate(
            new LinearSystem(Side.COLUMN, inside, this::afterAnchor, excess),
            new double[block.size()]);
    Factors factors = equations.factors();
    Range cycles = factors == null ? null : overCycles(factors, inside, 0);
    double mean = cycles == null ? afterAnchor(h) : cycles.low() / 2 + cycles.high() / 2;
    Arrays.setAll(shifted, state -> shifted[state] - mean);
    double[] values = factors == null ? h : factors.solve(Side.COLUMN, block.restrict(shifted));
    return Potential.refined(
            chain,
            equations,
            members,
            block.extend(values),
            shifted,
            mean,
            Double.POSITIVE_INFINITY)
        .around(function[anchor] + mean);
  }

  private double afterAnchor(double[] values) {
    return Vectors.dot(weights, Vectors.pick(values, targets));
  }

  private Range around(double[] inside, double atAnchor, double[] h) {
    Block.Residual residual = equations.residual(Side.COLUMN, inside, h);
    double[] sizes = Arrays.stream(targets).mapToDouble(place -> Math.abs(h[place])).toArray();
    double size = atAnchor + Vectors.dot(weights, sizes);
    // Iteration never serves a mean so small that a test could show the underflow.
    double doubt =
        (Block.WEIGHT_ERROR + (targets.length + 6) * Vectors.ROUNDOFF) * size + Double.MIN_NORMAL;
    double low = atAnchor + afterAnchor(h) - doubt;
    double high = low + 2 * doubt;
    for (int place = 0; place < h.length; place++) {
      low = Math.min(low, residual.values()[place] - residual.doubts()[place]);
      high = Math.max(high, residual.values()[place] + residual.doubts()[place]);
    }
    return orUnknown(Math.nextDown(low), Math.nextUp(high));
  }

  private Range overCycles(Factors factors, double[] inside, double atAnchor) {
    double[] ones = new double[inside.length];
    Arrays.fill(ones, 1);
    double[] times = factors.solve(Side.COLUMN, ones);
    double mean =
        (atAnchor + afterAnchor(factors.solve(Side.COLUMN, inside))) / (1 + afterAnchor(times));
    double relative =
        2.1
            * (factors.relativeError()
                + Block.WEIGHT_ERROR
                + (targets.length + 4) * Vectors.ROUNDOFF);
    // Underflow shows only where the anchor earns nothing, so no test can show its part.
    double underflow =
        4 * factors.underflow() * Vectors.maxAbs(times) * (1 + atAnchor + Vectors.maxAbs(inside));
    return orUnknown(mean * (1 - relative) - underflow, mean * (1 + relative) + underflow);
  }

  private static Range orUnknown(double low, double high) {
    return Double.isFinite(high - low)
        ? new Range(low, high)
        : new Range(0, Double.POSITIVE_INFINITY);
  }
}
