package org.chainfold.smallest;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.chainfold.aggregation.Aggregation;
import org.chainfold.aggregation.MatrixAggregation;
import org.chainfold.chain.MarkovChain;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Dense;
import org.chainfold.linalg.DenseRows;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Planning;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;

/**
 * Proper orthogonal decomposition: the rows of A are the leading singular vectors of some
 * snapshots, Pi = A P A^T and pi_0 = p_0 A^T. It grows one row at a time, and keeps each row's
 * residual up to date, so that every size can be tried.
 */
@Internal
public final class Pod {
  // The steps that an estimate looks at while their number doubles.
  private static final int SAMPLES = 32;

  private final MarkovChain chain;
  private final Snapshots snapshots;
  private final Compute compute;
  private final Dense dense;
  private final IntFunction<double[]> directions;
  private final double[][] rows;
  private final double[][] step;
  private final double[] norms;
  // A row of A P, and each start, less its parts along the rows of A.
  private final List<Rest> images = new ArrayList<>();
  private final List<Rest> starts;
  private int size;

  /** What is left of a vector on the snapshots' states, and its 1-norm on all others. */
  private record Rest(double[] inside, double outside, double[] coordinates) {}

  /**
   * Begins at size 0.
   *
   * @param inOrder whether to take the snapshots in their order, as Arnoldi does, and not by their
   *     singular values
   */
  public Pod(
      MarkovChain chain,
      List<double[]> starts,
      Snapshots snapshots,
      SnapshotBasis basis,
      boolean inOrder,
      Compute compute) {
    this.chain = chain;
    this.snapshots = snapshots;
    this.compute = compute;
    dense = new Dense(compute);
    directions = inOrder ? basis::vector : basis.directions();
    rows = new double[basis.rank()][];
    step = new double[basis.rank()][];
    norms = new double[basis.rank()];
    this.starts = starts.stream().map(start -> restOf(start.clone())).toList();
  }

  private Rest restOf(double[] whole) {
    double[] inside = Vectors.pick(whole, snapshots.states());
    Arrays.stream(snapshots.states()).forEach(state -> whole[state] = 0);
    double[] coordinates = dense.dots(rows, size, inside);
    dense.subtract(coordinates, rows, size, inside, new double[inside.length]);
    return new Rest(inside, norm1(whole), Arrays.copyOf(coordinates, rows.length));
  }

  private double norm1(double[] vector) {
    return compute.kernels().norm1(vector, 0, vector.length);
  }

  /** Adds the next singular vector; false if there is none. */
  public boolean grow() {
    if (isFull()) {
      return false;
    }
    double[] row = directions.apply(size);
    double[] image = new double[chain.states()];
    chain.stepMatrix().addRowTimes(snapshots.spread(row, image.length), image);
    compute.countProducts(1);
    images.add(restOf(image));
    step[size] = images.get(size).coordinates;
    for (Rest each : Stream.concat(images.stream(), starts.stream()).toList()) {
      each.coordinates[size] = compute.kernels().dot(each.inside, row, 0, row.length);
      compute.kernels().add(-each.coordinates[size], row, each.inside, 0, row.length);
    }
    norms[size] = norm1(row);
    rows[size++] = row;
    compute.report("growing the decomposition", size, 0);
    return true;
  }

  /** Whether it can grow no more. */
  public boolean isFull() {
    return size == rows.length;
  }

  /** The size reached. */
  public int size() {
    return size;
  }

  /**
   * About the largest step-wise bound of any start after so many steps. It samples the steps by
   * powers of Pi, so it is quick at any horizon, and proves nothing.
   */
  @Planning
  public double expectedBound(long steps) {
    int order = (size + 3) & -4;
    double[][] power = new double[order][order];
    double[] charges = new double[order];
    for (int row = 0; row < size; row++) {
      System.arraycopy(step[row], 0, power[row], 0, size);
      double combined = compute.kernels().absDot(step[row], norms, 0, size);
      double rounding =
          Vectors.ROUNDOFF * (10 * norms[row] + (4 + Dense.combinationDepth(size)) * combined);
      charges[row] = norm1(images.get(row).inside) + images.get(row).outside + rounding;
    }
    double[] bounds =
        starts.stream().mapToDouble(start -> norm1(start.inside) + start.outside).toArray();
    double[][] states =
        starts.stream()
            .map(start -> Arrays.copyOf(start.coordinates, order))
            .toArray(double[][]::new);
    for (long done = 0, stride = 1; done < steps; done += stride) {
      if (done == 2 * SAMPLES * stride) {
        power = dense.square(power);
        stride *= 2;
      }
      for (int i = 0; i < states.length; i++) {
        bounds[i] +=
            (double) Math.min(stride, steps - done)
                * compute.kernels().absDot(states[i], charges, 0, order);
        double[] next = new double[order];
        dense.combine(states[i], power, order, next);
        states[i] = next;
      }
    }
    return Double.isNaN(Vectors.maxAbs(bounds)) ? Double.POSITIVE_INFINITY : Vectors.maxAbs(bounds);
  }

  /** The aggregation of a size up to the one reached, from the first start. */
  public Aggregation aggregation(int wanted, double[] start) {
    SparseMatrix inside =
        SparseMatrix.copyOf(new DenseRows(rows, wanted, snapshots.states().length));
    int[] columns = inside.columnArray();
    Arrays.setAll(columns, entry -> snapshots.states()[columns[entry]]);
    return new MatrixAggregation(
        chain,
        start,
        SparseMatrix.copyOf(new DenseRows(step, wanted, wanted)),
        new SparseMatrix(chain.states(), inside.startArray(), columns, inside.valueArray()),
        Arrays.copyOf(starts.get(0).coordinates, wanted),
        compute);
  }
}
