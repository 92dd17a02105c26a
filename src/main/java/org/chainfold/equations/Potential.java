package org.chainfold.equations;

import java.util.BitSet;
import org.chainfold.chain.MarkovChain;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;

/**
 * Values u that nearly solve r + (P - I) u = 0 in some states. They are the sum of two vectors, so
 * that their differences keep digits where they are large and alike, as mean times of rare events
 * are.
 *
 * @param residuals the most that each equation misses by, in a step
 * @param times at least the mean steps until the states of the equations are left
 * @param mean what was taken off r; 0 but for the long run
 */
@Internal
public record Potential(
    double[] values, double[] corrections, double[] residuals, double times, double mean) {
  /** The share of the values below which a residual is rounding. */
  static final double LEAST_RESIDUAL = 64 * Vectors.ROUNDOFF;

  /**
   * What is earned until some states are left, and the value where that happens.
   *
   * @param earned in a step
   * @param allowed the error that the values should keep to
   */
  public static Potential until(
      MarkovChain chain,
      Equations equations,
      BitSet unknown,
      double[] known,
      double[] earned,
      double allowed) {
    Block block = equations.block();
    double[] values = known.clone();
    unknown.stream().forEach(state -> values[state] = 0);
    double[] rightSide =
        block.restrict(
            residuals(chain, unknown, values, new double[values.length], earned).values());
    double residual = allowed / Vectors.maxAbs(equations.times());
    double[] solved = block.extend(solved(equations, rightSide, residual));
    unknown.stream().forEach(state -> values[state] = solved[state]);
    return refined(chain, equations, unknown, values, earned, 0, residual);
  }

  private static double[] solved(Equations equations, double[] rightSide, double residual) {
    return equations.solve(
        Side.COLUMN,
        rightSide,
        new double[rightSide.length],
        y ->
            equations.residual(Side.COLUMN, rightSide, y).largest()
                / Math.max(Double.MIN_NORMAL + residual, LEAST_RESIDUAL * Vectors.maxAbs(y)));
  }

  /**
   * At least the largest sum of some amounts, none negative, until the block is left; within about
   * an error.
   */
  public static double largestSum(Equations equations, double[] amounts, double error) {
    double times = Vectors.maxAbs(equations.times());
    double[] sums = solved(equations, amounts, error / times);
    return 1.001
        * (Vectors.maxAbs(sums) + equations.residual(Side.COLUMN, amounts, sums).largest() * times);
  }

  /**
   * With a correction, if there are factors or the residual is above what is allowed; {@code shift}
   * has been taken off what is earned.
   */
  static Potential refined(
      MarkovChain chain,
      Equations equations,
      BitSet rows,
      double[] values,
      double[] earned,
      double shift,
      double allowed) {
    Block block = equations.block();
    double[] corrections = new double[values.length];
    Block.Residual first = residuals(chain, rows, values, corrections, earned);
    if (equations.factors() != null || first.largest() > allowed) {
      double[] missing = block.restrict(first.values());
      double wanted = Math.max(allowed / 2, Vectors.maxAbs(first.doubts()));
      corrections = block.extend(solved(equations, missing, wanted));
    }
    Block.Residual rest = residuals(chain, rows, values, corrections, earned);
    double[] sizes = new double[values.length];
    rows.stream()
        .forEach(state -> sizes[state] = rest.size(state) + 2 * Vectors.ROUNDOFF * Math.abs(shift));
    return new Potential(values, corrections, sizes, Vectors.maxAbs(equations.times()), 0);
  }

  Potential around(double level) {
    return new Potential(values, corrections, residuals, times, level);
  }

  private static Block.Residual residuals(
      MarkovChain chain, BitSet rows, double[] values, double[] corrections, double[] earned) {
    SparseMatrix weights = chain.weights();
    Block.Residual all = new Block.Residual(new double[values.length], new double[values.length]);
    for (int row = rows.nextSetBit(0); row >= 0; row = rows.nextSetBit(row + 1)) {
      double sum = earned[row];
      double size = Math.abs(sum);
      double lost = 0;
      for (int entry = weights.start(row); entry < weights.start(row + 1); entry++) {
        double weight = weights.value(entry) / chain.rate();
        double main = weight * (values[weights.column(entry)] - values[row]);
        double rest = weight * (corrections[weights.column(entry)] - corrections[row]);
        double next = sum + (main + rest);
        lost += Vectors.lostInSum(sum, main + rest, next);
        sum = next;
        size += Math.abs(main) + Math.abs(rest);
      }
      all.values()[row] = sum + lost;
      all.doubts()[row] = (Block.WEIGHT_ERROR + 8 * Vectors.ROUNDOFF) * size + Double.MIN_NORMAL;
    }
    return all;
  }
}
