package org.chainfold.linalg;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A vector layout for the regular structure of composed models. A slice is as many neighbouring
 * columns as there are lanes. A band holds its entries that lie on one diagonal, so it needs one
 * contiguous load of x and no gather. Bands with equal weights share them through a dictionary.
 *
 * <p>Entries whose band would reach past an end of x, and the columns after the last whole slice,
 * are added one by one afterwards.
 */
final class BandedProduct extends SparseProduct {
  private static final int SAMPLED_SLICES = 256;
  private static final int MAX_DICTIONARY_KEYS = 1 << 20;

  private final BandKernels kernels;
  private final int size;
  private final int[] start;
  private final int[] bands;
  private final double[] weights;
  private final int[] looseTarget;
  private final int[] looseSource;
  private final double[] looseWeight;
  private final Schedule schedule;
  private final int[] looseStart;
  private final double sumRoundings;
  private final double maxRoundings;

  private BandedProduct(Layout layout, BandKernels kernels) {
    this.kernels = kernels;
    size = layout.incoming.rows();
    start = layout.start;
    looseStart = layout.looseStart;
    bands = layout.bands.toIntArray();
    weights = layout.weights.toDoubleArray();
    looseTarget = layout.looseTarget.toIntArray();
    looseSource = layout.looseSource.toIntArray();
    looseWeight = layout.looseWeight.toDoubleArray();
    sumRoundings = layout.depth.largest(Norm.SUM);
    maxRoundings = layout.depth.largest(Norm.MAX);
    schedule = Schedule.of(start, nominalNanos(), layout.incoming, kernels.lanes());
  }

  /** The layout, or null if its bands would be too empty or too many to beat plain code. */
  static @Nullable BandedProduct ifFaster(SparseMatrix incoming, BandKernels kernels) {
    Layout layout = new Layout(incoming, kernels.lanes());
    int slices = incoming.rows() / kernels.lanes();
    double bandedNanos = 0;
    double plainNanos = 0;
    for (int slice = 0; slice < slices; slice += 1 + 2 * (slices / SAMPLED_SLICES / 2)) {
      bandedNanos += Prices.BAND * layout.collect(slice);
      plainNanos += Prices.PRODUCT_ENTRY * layout.entriesOf(slice);
    }
    return bandedNanos < plainNanos ? complete(layout, kernels) : null;
  }

  private static @Nullable BandedProduct complete(Layout layout, BandKernels kernels) {
    int slices = layout.start.length - 2;
    // Past this the weights alone take more memory than the whole plain layout.
    long mostWeights = Math.min(1L << 30, 2L * layout.incoming.entries() + (1 << 16));
    for (int slice = 0; slice < slices; slice++) {
      layout.addSlice(slice);
      if (layout.weights.size() > mostWeights) {
        return null;
      }
    }
    layout.addLastColumns(slices);
    return new BandedProduct(layout, kernels);
  }

  @Override
  void applySlices(double[] x, double[] y, int from, int to) {
    int whole = start.length - 2;
    kernels.bands(start, bands, weights, x, y, Math.min(from, whole), Math.min(to, whole));
    if (from <= whole && to > whole) {
      Arrays.fill(y, whole * kernels.lanes(), size, 0);
    }
    for (int i = looseStart[from]; i < looseStart[to]; i++) {
      y[looseTarget[i]] += looseWeight[i] * x[looseSource[i]];
    }
  }

  // A part's columns are neighbours, so its step need not wait for the other parts' products.
  @Override
  void recur(Recurrence step, Compute compute) {
    Meter.spend(nominalNanos());
    compute.run(parts(), true, part -> recur(step, part));
  }

  private void recur(Recurrence step, int part) {
    int from = schedule.edges()[schedule.order()[part]];
    int to = schedule.edges()[schedule.order()[part] + 1];
    int whole = Math.min(to, start.length - 2);
    step.begin(part);
    int slice = from;
    while (slice < to) {
      // The slices up to the next that has loose entries, or that is cut short, take one pass.
      int loose =
          looseStart[slice] == looseStart[to]
              ? whole
              : looseTarget[looseStart[slice]] / kernels.lanes();
      step.measured(part, kernels.recur(start, bands, weights, step, slice, loose));
      if (loose < to) {
        applySlices(step.term, step.image, loose, loose + 1);
        step.measured(part, step.fromImage(firstColumn(loose), firstColumn(loose + 1)));
      }
      slice = loose + 1;
    }
    step.finish(part, firstColumn(from), firstColumn(to));
  }

  private int firstColumn(int slice) {
    return Math.min(size, slice * kernels.lanes());
  }

  @Override
  Schedule schedule() {
    return schedule;
  }

  @Override
  public double roundings(Norm norm) {
    return norm == Norm.SUM ? sumRoundings : maxRoundings;
  }

  @Override
  public double nominalNanos() {
    return 20 + Prices.BAND * bands.length / 2 + Prices.LOOSE_ENTRY * looseWeight.length;
  }

  @Override
  public long bytes() {
    return 4L * (start.length + bands.length)
        + 8L * weights.length
        + 16L * (size + looseWeight.length);
  }

  /** The layout while it is built. */
  private static final class Layout {
    private final SparseMatrix incoming;
    private final int lanes;
    private final int[] start;
    private final int[] looseStart;
    private final Depths depth;
    private final IntArrayList bands = new IntArrayList();
    private final DoubleArrayList weights = new DoubleArrayList();
    private final IntArrayList looseTarget = new IntArrayList();
    private final IntArrayList looseSource = new IntArrayList();
    private final DoubleArrayList looseWeight = new DoubleArrayList();
    private final Long2IntOpenHashMap dictionary = new Long2IntOpenHashMap();

    // The slice at hand: band b starts at x[origin[b]] and has its weights from cell[b * lanes].
    private final int[] bandAt;
    private int[] origin = new int[0];
    private double[] heaviest = new double[0];
    private double[] cell = new double[0];
    private int[] order = new int[0];
    private final int[] laterTerms;

    Layout(SparseMatrix incoming, int lanes) {
      this.incoming = incoming;
      this.lanes = lanes;
      start = new int[incoming.rows() / lanes + 2];
      looseStart = new int[start.length];
      depth = new Depths(incoming.rows());
      bandAt = new int[incoming.rows() + lanes];
      laterTerms = new int[lanes];
      dictionary.defaultReturnValue(-1);
    }

    int entriesOf(int slice) {
      return incoming.start((slice + 1) * lanes) - incoming.start(slice * lanes);
    }

    /** Sorts the entries of a slice into bands, and returns how many there are. */
    int collect(int slice) {
      int most = entriesOf(slice);
      if (origin.length < most) {
        origin = new int[most];
        order = new int[most];
        heaviest = new double[most];
      }
      int[] starts = incoming.startArray();
      int[] sources = incoming.columnArray();
      double[] values = incoming.valueArray();
      int count = 0;
      for (int lane = 0; lane < lanes; lane++) {
        int column = slice * lanes + lane;
        for (int entry = starts[column]; entry < starts[column + 1]; entry++) {
          int first = sources[entry] - lane;
          int band = bandAt[first + lanes];
          if (band >= count || origin[band] != first) {
            band = count++;
            open(band, first);
          }
          cell[band * lanes + lane] = values[entry];
          if (values[entry] > heaviest[band]) {
            heaviest[band] = values[entry];
          }
        }
      }
      return count;
    }

    private void open(int band, int first) {
      bandAt[first + lanes] = band;
      origin[band] = first;
      order[band] = band;
      heaviest[band] = 0;
      cell = DoubleArrays.grow(cell, (band + 1) * lanes);
      Arrays.fill(cell, band * lanes, (band + 1) * lanes, 0);
    }

    private boolean fits(int band) {
      return origin[band] >= 0 && origin[band] + lanes <= incoming.rows();
    }

    void addSlice(int slice) {
      int count = collect(slice);
      // Loose bands come last, as they are added last; otherwise light before heavy.
      for (int band = 0; band < count; band++) {
        heaviest[band] = fits(band) ? heaviest[band] : Double.POSITIVE_INFINITY;
      }
      lightestFirst(order, count, heaviest);
      for (int lane = 0; lane < lanes; lane++) {
        laterTerms[lane] =
            incoming.start(slice * lanes + lane + 1) - incoming.start(slice * lanes + lane);
      }
      for (int i = 0; i < count; i++) {
        addBand(slice, order[i]);
      }
      start[slice + 1] = bands.size();
      looseStart[slice + 1] = looseWeight.size();
    }

    private void addBand(int slice, int band) {
      boolean fits = fits(band);
      for (int lane = 0; lane < lanes; lane++) {
        double weight = cell[band * lanes + lane];
        if (weight != 0) {
          depth.add(origin[band] + lane, slice * lanes + lane, weight, 1 + laterTerms[lane]--);
          if (!fits) {
            addLoose(slice * lanes + lane, origin[band] + lane, weight);
          }
        }
      }
      if (fits) {
        bands.add(origin[band]);
        bands.add(sharedWeights(band * lanes));
      }
    }

    private int sharedWeights(int from) {
      long hash = 0;
      for (int lane = 0; lane < lanes; lane++) {
        hash =
            (hash ^ hash >>> 29) * 0x9E3779B97F4A7C15L
                + Double.doubleToRawLongBits(cell[from + lane])
                + 1;
      }
      int known = dictionary.get(hash);
      if (known >= 0
          && Arrays.equals(weights.elements(), known, known + lanes, cell, from, from + lanes)) {
        return known;
      }
      int place = weights.size();
      weights.addElements(place, cell, from, lanes);
      if (dictionary.size() < MAX_DICTIONARY_KEYS) {
        dictionary.put(hash, place);
      }
      return place;
    }

    private void addLoose(int target, int source, double weight) {
      looseTarget.add(target);
      looseSource.add(source);
      looseWeight.add(weight);
    }

    void addLastColumns(int slice) {
      for (int column = slice * lanes; column < incoming.rows(); column++) {
        int count = incoming.start(column + 1) - incoming.start(column);
        int[] entries = lightestFirst(incoming, column, new int[count]);
        for (int i = 0; i < count; i++) {
          double weight = incoming.value(entries[i]);
          depth.add(incoming.column(entries[i]), column, weight, 1 + count - i);
          addLoose(column, incoming.column(entries[i]), weight);
        }
      }
      start[slice + 1] = bands.size();
      looseStart[slice + 1] = looseWeight.size();
    }
  }
}
