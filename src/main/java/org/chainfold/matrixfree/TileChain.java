package org.chainfold.matrixfree;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.MatrixFree;
import org.chainfold.chain.RadixSort;
import org.chainfold.language.Term;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Kernels;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Prices;
import org.chainfold.linalg.SparseProduct;
import org.chainfold.linalg.TileMatrix;
import org.chainfold.linalg.TileProduct;
import org.chainfold.linalg.Vectors;
import org.chainfold.window.Window;

/**
 * The chain of a window of tiles, in the order of their corners. An empty tile stands at either
 * end, and then comes a sink for what leaves each tile.
 */
@Internal
public final class TileChain implements UnbuiltChain, MatrixFree {
  private static final int LENGTH = TileShape.LENGTH;

  private final TileSpace space;
  // For each tile, the number of its corner and its place in the window; and the reverse of the
  // first.
  private final int[] corners;
  private final int[] members;
  private final int[] tileOf;
  private final int tiles;
  private final double[] staying;
  private final double[][] leaks;
  private final BitSet faults = new BitSet();
  private final TileMatrix matrix;
  private final MarkovChain chain;
  private long bands;

  TileChain(TileSpace space, Window window, Compute compute) {
    this.space = space;
    long[] states = window.states();
    tiles = window.size() + 2;
    members = RadixSort.order(states, space.words(), window.size());
    corners = Arrays.stream(members).map(place -> space.corners.find(states, place)).toArray();
    tileOf = new int[space.corners.size()];
    IntStream.range(0, corners.length).forEach(place -> tileOf[corners[place]] = place + 1);
    staying = new double[tiles * LENGTH];
    leaks = new double[tiles][];
    Arrays.fill(leaks, new double[0]);
    for (int tile = 1; tile < tiles - 1; tile++) {
      sumExits(tile, compute.kernels());
    }
    double rate = MarkovChain.usualRate(Vectors.maxAbs(staying));
    matrix = new TileMatrix(LENGTH, tiles, 1 / rate);
    for (int tile = 1; tile < tiles - 1; tile++) {
      TileSpace.Tile own = space.tile(corners[tile - 1]);
      for (int band = 0; band < own.targets().length; band++) {
        if (tileOf[own.targets()[band]] > 0) {
          matrix.add(
              tile,
              tileOf[own.targets()[band]],
              own.bands()[band].shift(),
              own.bands()[band].weights());
        }
      }
      Vectors.divide(leaks[tile], rate);
    }
    Arrays.setAll(staying, state -> 1 - staying[state] / rate);
    matrix.withDiagonal(staying);
    Meter.spend(Prices.COPIED_ENTRY * (double) (4 * bands + staying.length / 4));
    chain = MarkovChain.of(ChainType.CTMC, rate, this);
  }

  private void sumExits(int tile, Kernels kernels) {
    TileSpace.Tile own = space.tile(corners[tile - 1]);
    for (int band = 0; band < own.targets().length; band++) {
      double[] weights = own.bands()[band].weights();
      kernels.addShifted(1, weights, 0, staying, tile * LENGTH, LENGTH);
      if (tileOf[own.targets()[band]] == 0) {
        leaks[tile] = leaks[tile].length > 0 ? leaks[tile] : new double[LENGTH];
        kernels.addShifted(1, weights, 0, leaks[tile], 0, LENGTH);
      }
    }
    bands += own.targets().length;
    for (long left = own.faults(); left != 0; left &= left - 1) {
      faults.set(tile * LENGTH + Long.numberOfTrailingZeros(left));
    }
  }

  /** What a distribution has lost through each tile, by its place in the window. */
  double[] losses(double[] vector) {
    double[] losses = new double[members.length];
    for (int tile = 1; tile < tiles - 1; tile++) {
      losses[members[tile - 1]] = Math.max(0, vector[tiles * LENGTH + tile]);
    }
    return losses;
  }

  private int[] corner(int tile) {
    return space.space.unpack(space.corners.states(), corners[tile - 1]);
  }

  @Override
  public MarkovChain chain() {
    return chain;
  }

  @Override
  public String name() {
    return "tiles";
  }

  @Override
  public double[] values(Term term) {
    Function<int[], double[]> ofTile = space.tiling.values(term);
    double[] values = new double[states()];
    for (int tile = 1; tile < tiles - 1; tile++) {
      System.arraycopy(ofTile.apply(corner(tile)), 0, values, tile * LENGTH, LENGTH);
    }
    return values;
  }

  @Override
  public int place(int[] valuation) {
    int[] corner = valuation.clone();
    int index = space.tiling.toCorner(corner);
    return tileOf[space.corners.find(space.space.pack(List.of(corner)), 0)] * LENGTH + index;
  }

  @Override
  public long[] states(BitSet some) {
    return space.tiling.pack(some, this::corner, space.space);
  }

  @Override
  public BitSet faults() {
    return faults;
  }

  @Override
  public BitSet sinks() {
    BitSet sinks = new BitSet();
    sinks.set(tiles * LENGTH, states());
    return sinks;
  }

  @Override
  public List<String> notes() {
    return space.moves.notes();
  }

  @Override
  public int states() {
    return tiles * (LENGTH + 1);
  }

  @Override
  public SparseProduct product(Kernels kernels, boolean isBackward) {
    return new TileProduct(matrix, leaks, isBackward, kernels);
  }

  @Override
  public double staying(int state) {
    return state < staying.length ? staying[state] : 1;
  }

  @Override
  public double work() {
    return Prices.TILE_ENTRY * LENGTH * (double) bands + Prices.STREAMED_STATE * states();
  }

  // The vectors of an integrator are counted apart, and generously.
  @Override
  public double bytes() {
    return 0;
  }
}
