package org.chainfold.shiftinvert;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.chainfold.arnoldi.Basis;
import org.chainfold.arnoldi.GramSchmidt;
import org.chainfold.arnoldi.Orthogonalizer;
import org.chainfold.arnoldi.Projector;
import org.chainfold.chain.Propagator;
import org.chainfold.equations.Block;
import org.chainfold.equations.Factors;
import org.chainfold.equations.Side;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Dense;
import org.chainfold.linalg.Norm;
import org.chainfold.linalg.Vectors;

/**
 * The Arnoldi iteration on the inverse of M = I + g (I - P). With W = V M^-1 for the true M,
 *
 * <pre>  W = H V + e_m h v + D,</pre>
 *
 * where the rows of D are what solving and orthogonalising have rounded. The inverse is stochastic,
 * so a solve errs by no more than its residual; and by no more than its factors allow, which does
 * not grow with g.
 */
final class RationalBasis {
  private static final double BREAKDOWN_FACTOR = 4;

  private final Norm norm;
  private final Side side;
  private final Block block;
  private final Factors factors;
  private final double shift;
  private final Compute compute;
  private final Basis basis;
  private final Projector projector;
  private final double startLength;
  private final List<double[]> rows = new ArrayList<>();
  private final DoubleArrayList defects = new DoubleArrayList();
  private boolean invariant;

  /** The factors are those of I - P + shift I, and the shift is 1 / g. */
  RationalBasis(
      Propagator propagator,
      Block block,
      Factors factors,
      double shift,
      double[] start,
      Compute compute) {
    norm = propagator.norm();
    side = propagator.isBackward() ? Side.COLUMN : Side.ROW;
    this.block = block;
    this.factors = factors;
    this.shift = shift;
    this.compute = compute;
    basis = new Basis(block.size(), norm, compute);
    projector = new GramSchmidt(basis, Orthogonalizer.CGS2);
    double[] first = block.restrict(start);
    startLength = projector.project(first).norm();
    basis.addScaled(first, startLength);
  }

  int size() {
    return rows.size();
  }

  boolean isInvariant() {
    return invariant;
  }

  void grow() {
    int last = basis.count() - 1;
    double[] scaled = new double[block.size()];
    compute.kernels().add(shift, basis.vectors()[last], scaled, 0, scaled.length);
    double[] next = factors.solve(side, scaled);
    compute.countProducts(1);
    // Beside a vector of size 1, no test can show the underflow.
    double byFactors = factors.relativeError() * basis.norms()[last] + factors.underflow() / shift;
    Block.Residual residual = block.residual(side, shift, scaled, next, compute);
    double solving =
        Math.min(byFactors, (norm == Norm.SUM ? residual.norm1() : residual.largest()) / shift);
    Projector.Projection projection = projector.project(next);
    double remainder = norm.of(next);
    double orthogonalizing =
        (projection.roundings() + remainder + basis.norms()[last]) * Vectors.ROUNDOFF;
    invariant = remainder <= BREAKDOWN_FACTOR * orthogonalizing || basis.count() == block.size();
    double[] row = Arrays.copyOf(projection.coefficients(), last + 2);
    if (!invariant) {
      row[last + 1] = projection.norm();
      basis.addScaled(next, projection.norm());
    }
    rows.add(row);
    defects.add(solving + orthogonalizing + (invariant ? remainder : 0));
  }

  /** The relation at the size reached. */
  SmallSystem system(boolean isContinuous) {
    return new SmallSystem(
        rows.toArray(double[][]::new),
        Arrays.copyOf(basis.norms(), size() + 1),
        defects.toDoubleArray(),
        startLength,
        shift,
        isContinuous);
  }

  /** The vector with the given coordinates in V and v, over the chain's states. */
  double[] expand(double[] coordinates) {
    double[] vector = new double[block.size()];
    new Dense(compute)
        .combine(coordinates, basis.vectors(), Math.min(coordinates.length, basis.count()), vector);
    return block.extend(vector);
  }

  /** For each function, its dot products with V and v. */
  double[][] project(double[][] functions) {
    return new Dense(compute)
        .dots(
            basis.vectors(),
            basis.count(),
            Arrays.stream(functions).map(block::restrict).toArray(double[][]::new));
  }
}
