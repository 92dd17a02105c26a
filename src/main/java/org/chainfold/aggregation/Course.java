package org.chainfold.aggregation;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Dense;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Prices;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.SparseProduct;
import org.chainfold.linalg.Vectors;

/**
 * The course pi_0, pi_1, .. of a {@link ReducedSystem}, with the step-wise bound. It keeps
 * checkpoints, so a horizon that lies within what was stepped before takes only a few steps.
 */
@Internal
public final class Course {
  // The plain kernels give the same bits on every machine, and need no warming up.
  private static final Compute PLAIN = Compute.plain();
  private static final int FLUSH_INTERVAL = 64;
  private static final double MOST_KEPT_NUMBERS = 4e6;
  private static final double MOST_FURTHER_WORK = 3e9;
  private static final double DIVERGED = 1e100;

  private final ReducedSystem system;
  private final int size;
  private final BiConsumer<double[], double[]> product;
  private final double stepWork;
  private final double[] roundings;
  private final long exactUntil;
  private final long spacing;
  private final NavigableMap<Long, Cursor> checkpoints = new TreeMap<>();

  /**
   * Up to so many strides, each is taken. Past them pi stands still once it has settled, or once
   * stepping has taken some seconds, and the bound grows by what a step would move it.
   */
  public Course(ReducedSystem system, long exactUntil) {
    this.system = system;
    this.exactUntil = exactUntil;
    size = system.size();
    spacing =
        (long) Math.max(16, 4 * Math.min(1e9, (double) exactUntil) * size / MOST_KEPT_NUMBERS);
    SparseMatrix step = SparseMatrix.copyOf(system.step());
    double depth;
    if (step.entries() > (double) size * size / 4) {
      double[][] rows = new double[size][size];
      step.forEach((row, column, value) -> rows[row][column] = value);
      Dense dense = new Dense(PLAIN);
      product = (from, to) -> dense.combine(from, rows, size, to);
      depth = Dense.combinationDepth(size);
    } else {
      SparseProduct sparse = SparseProduct.of(step, PLAIN.kernels());
      product = (from, to) -> sparse.apply(from, to, PLAIN);
      double[] terms = new double[size];
      step.forEach((row, column, value) -> terms[column]++);
      depth = 1 + Vectors.maxAbs(terms);
    }
    stepWork = 100 + Prices.PRODUCT_ENTRY * step.entries();
    roundings = system.allowances().clone();
    step.forEach(
        (row, column, value) ->
            roundings[row] += depth * Vectors.ROUNDOFF * Math.abs(value) * system.norms()[column]);
  }

  /** The most that one step adds to the error by rounding, for each unit of a coordinate. */
  double roundingPerStep() {
    return Vectors.maxAbs(roundings);
  }

  /** A walk from pi_0. */
  public Walk walk() {
    return new Cursor();
  }

  /** A sum of some pi_k with weights, and the same sum of their bounds. */
  public final class Mixture {
    private final double[] coordinates = new double[size];
    private double truncation;
    private double rounding;
    private double magnitude;
    private long terms;

    private void add(double weight, Mixture other) {
      PLAIN.kernels().add(weight, other.coordinates, coordinates, 0, size);
      truncation += weight * other.truncation;
      rounding += weight * other.rounding;
      magnitude += weight * other.magnitude;
      terms = Math.max(terms, other.terms) + 1;
    }

    /** Its coordinates, not to be changed. */
    public double[] coordinates() {
      return coordinates;
    }

    /** The scale of rounding errors in a product with A, which its 1-norm cannot exceed. */
    public double magnitude() {
      return magnitude;
    }

    /** The bound for its product with A. */
    public ErrorBound bound() {
      // The sums behind the truncation part are rounded too, and it can be tight.
      return ErrorBound.of(
          truncation,
          rounding + (terms + size + 2.0) * Vectors.ROUNDOFF * (magnitude + truncation));
    }
  }

  private final class Cursor implements Walk {
    private final Mixture here = new Mixture();
    private final Mixture before = new Mixture();
    private final double[] next = new double[size];
    private long position;
    private double drift = Double.NaN;

    Cursor() {
      System.arraycopy(system.initial(), 0, here.coordinates, 0, size);
      here.truncation = system.atStart().truncation();
      here.rounding = system.atStart().rounding();
      here.magnitude = charge(system.norms());
    }

    Cursor(Cursor other) {
      here.add(1, other.here);
      before.add(1, other.before);
      here.terms = other.here.terms;
      before.terms = other.before.terms;
      position = other.position;
      drift = other.drift;
    }

    private double charge(double[] byCoordinate) {
      return PLAIN.kernels().absDot(here.coordinates, byCoordinate, 0, size);
    }

    boolean standsStill() {
      return !Double.isNaN(drift);
    }

    @Override
    public void advance(long count) {
      for (long end = position + count; position < end && !standsStill(); ) {
        step();
      }
    }

    private void step() {
      double truncation = charge(system.residuals());
      double rounding = charge(roundings);
      product.accept(here.coordinates, next);
      if (position % FLUSH_INTERVAL == 0) {
        Meter.checkpoint();
        Vectors.flushTiny(next);
        double move = 0;
        for (int i = 0; i < size; i++) {
          move += Math.abs(next[i] - here.coordinates[i]) * system.norms()[i];
        }
        double further = (double) (position - exactUntil) * stepWork;
        if (further >= 0
            && (move <= truncation + rounding
                || further > MOST_FURTHER_WORK
                || !(here.magnitude < DIVERGED))) {
          drift =
              Double.isNaN(move) ? Double.POSITIVE_INFINITY : 1.01 * (truncation + rounding + move);
          return;
        }
      }
      before.add(1, here);
      System.arraycopy(next, 0, here.coordinates, 0, size);
      here.truncation = Math.nextUp(here.truncation + truncation);
      here.rounding += rounding;
      here.magnitude = charge(system.norms());
      position++;
    }

    @Override
    public double[] state() {
      return here.coordinates;
    }

    @Override
    public ErrorBound bound() {
      return here.bound();
    }

    @Override
    public double magnitude() {
      return here.magnitude;
    }
  }

  /** The mixtures for horizons, which are quickest in rising order. */
  public synchronized List<Mixture> at(List<Weighting> horizons, Compute compute) {
    List<Mixture> all = new ArrayList<>();
    Cursor last = new Cursor();
    for (Weighting horizon : horizons) {
      last = moved(last, horizon.firstUneven() / system.stride(), compute);
      all.add(mix(new Cursor(last), horizon));
      horizon.release();
    }
    return all;
  }

  private Cursor moved(Cursor last, long wanted, Compute compute) {
    Map.Entry<Long, Cursor> kept = checkpoints.floorEntry(wanted);
    Cursor cursor =
        last.position <= wanted && (kept == null || last.position >= kept.getKey())
            ? last
            : kept == null ? new Cursor() : new Cursor(kept.getValue());
    while (cursor.position < wanted && !cursor.standsStill()) {
      cursor.advance(Math.min(wanted - cursor.position, spacing - cursor.position % spacing));
      if (cursor.standsStill()
          || (cursor.position % spacing == 0
              && 3.0 * size * checkpoints.size() < MOST_KEPT_NUMBERS)) {
        checkpoints.put(cursor.position, new Cursor(cursor));
      }
      compute.report("stepping the reduced model", cursor.position, wanted);
    }
    return cursor;
  }

  private Mixture mix(Cursor cursor, Weighting horizon) {
    int stride = system.stride();
    Mixture sum = new Mixture();
    if (horizon.isAverage()) {
      sum.add(horizon.massOf(stride), cursor.before);
    }
    for (long step = cursor.position * stride; step <= horizon.last(); step++) {
      cursor.advance(step / stride - cursor.position);
      if (cursor.standsStill()) {
        double rest = horizon.massFrom(step);
        sum.add(rest, cursor.here);
        sum.truncation +=
            rest * cursor.drift * (double) (horizon.last() / stride - cursor.position);
        break;
      } else if (step >= horizon.first()) {
        sum.add(horizon.weight(step), cursor.here);
      }
    }
    // Nothing is known of the steps within a stride.
    boolean isOnStride = horizon.first() == horizon.last() && horizon.last() % stride == 0;
    sum.truncation += stride == 1 || isOnStride ? 0 : 2;
    return sum;
  }
}
