package org.chainfold.arnoldi;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.chainfold.aggregation.Aggregation;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.InputException;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Propagator;
import org.chainfold.chain.Stepper;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;

/**
 * The Arnoldi iteration on M = P^s, grown one step at a time. At size j it keeps
 *
 * <pre>  H Q + e_j h q_(j+1) = Q M,</pre>
 *
 * where the rows q_1 .. q_j of Q span p_0, p_0 M, .., and H is lower Hessenberg. With Pi = H and A
 * = Q this is an aggregation that is exact for j - 1 steps of M, and for all steps if h = 0
 * (Sonnentag, <i>Finding the Smallest Possible Exact Aggregation of a Markov Chain</i>, 2025).
 *
 * <p>Size j takes j s sparse products, O(n j^2) further operations and 8 n j bytes. One thread uses
 * an iteration at a time; the aggregations it hands out are immutable.
 */
public final class Arnoldi {
  // A remainder within this many times its own rounding allowance is noise, not a direction.
  private static final double BREAKDOWN_FACTOR = 4;
  private static final int DEFAULT_SKETCH_SIZE = 512;

  private final Propagator propagator;
  private final Compute compute;
  private final int stride;
  private final Stepper stepper;
  private final Basis basis;
  private final Projector projector;
  private final double startLength;
  private final List<Row> rows = new ArrayList<>();
  private boolean invariant;

  /**
   * One row of the relation.
   *
   * @param entries the row of H, up to and including h
   * @param remainder the norm of h times the next vector
   * @param building the most error that rounding made in building this row
   * @param stepping the most that it makes in a step with this row
   */
  record Row(double[] entries, double remainder, double building, double stepping) {}

  /** Starts from any vector but zero; a sketch is sized for about {@code expectedSize} vectors. */
  @Internal
  public Arnoldi(
      Propagator propagator,
      double[] start,
      Orthogonalizer kind,
      int stride,
      int expectedSize,
      Compute compute) {
    if (stride < 1) {
      throw new InputException("the stride must be at least 1, not " + stride);
    }
    this.propagator = propagator;
    this.compute = compute;
    this.stride = stride;
    stepper = new Stepper(propagator, compute);
    basis = new Basis(propagator.states(), propagator.norm(), compute);
    projector =
        kind == Orthogonalizer.RGS
            ? new SketchedGramSchmidt(basis, propagator.states(), expectedSize, compute)
            : new GramSchmidt(basis, kind);
    double[] first = start.clone();
    startLength = projector.project(first).norm();
    basis.addScaled(first, startLength);
    grow();
  }

  /** The thesis's iteration, at size 1: no stride, and {@link Orthogonalizer#CGSIR}. */
  public static Arnoldi start(MarkovChain chain, double[] initial) {
    return start(chain, initial, Orthogonalizer.CGSIR, 1, Compute.standard());
  }

  /** An iteration on P^stride, at size 1. */
  public static Arnoldi start(
      MarkovChain chain, double[] initial, Orthogonalizer kind, int stride, Compute compute) {
    return new Arnoldi(
        Propagator.forward(chain),
        Distributions.checked(initial, chain.states()),
        kind,
        stride,
        DEFAULT_SKETCH_SIZE,
        compute);
  }

  /** The size reached. */
  public int size() {
    return rows.size();
  }

  /** Whether the iteration has broken down: the basis spans all that the start can lead to. */
  public boolean isInvariant() {
    return invariant;
  }

  /** Adds one to the size; after a breakdown it does nothing and returns false. */
  public boolean grow() {
    if (invariant) {
      return false;
    }
    int last = basis.count() - 1;
    // P never raises the norm and here soon lowers it, so later products are charged less rounding.
    int early = stride < 12 ? stride : stride / 6;
    double[] next = stepper.advance(basis.vectors()[last].clone(), early);
    double carried = early * basis.norms()[last];
    if (early < stride) {
      carried += (stride - early) * basis.norm(next);
      next = stepper.advance(next, stride - early);
    }
    Projector.Projection projection = projector.project(next);
    double remainder = basis.norm(next);
    double rounding =
        carried * stepper.productError() + (projection.roundings() + remainder) * Vectors.ROUNDOFF;
    invariant = remainder <= BREAKDOWN_FACTOR * rounding || basis.count() == propagator.states();
    double[] entries = Arrays.copyOf(projection.coefficients(), last + 2);
    if (!invariant) {
      entries[last + 1] = projection.norm();
      basis.addScaled(next, projection.norm());
    }
    double stepping =
        Vectors.ROUNDOFF * Basis.combinationRoundings(entries, basis.norms(), basis.count());
    rows.add(new Row(entries, remainder, rounding, stepping));
    return true;
  }

  /** Grows to the given size, or to a breakdown before it. */
  public Arnoldi growTo(int size) {
    if (size < 1) {
      throw new InputException("the size must be at least 1, not " + size);
    }
    while (size() < size && grow()) {
      compute.report("building the Arnoldi basis", size(), size);
    }
    return this;
  }

  /** The aggregation at the size reached. */
  public Aggregation aggregation() {
    return aggregation(size());
  }

  /** The aggregation at any size up to the one reached; it shares the basis. */
  public Aggregation aggregation(int size) {
    return snapshot(size, ArnoldiAggregation.Pace.CHEAPEST);
  }

  ArnoldiAggregation snapshot(int size, ArnoldiAggregation.Pace pace) {
    if (size < 1 || size > size()) {
      throw new InputException("the size must be from 1 to " + size() + ", not " + size);
    }
    Hessenberg matrix = Hessenberg.of(rows.subList(0, size), basis.norms());
    return new ArnoldiAggregation(
        propagator, compute, stride, matrix, basis.vectors(), startLength, pace);
  }
}
