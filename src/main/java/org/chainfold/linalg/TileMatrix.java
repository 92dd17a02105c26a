package org.chainfold.linalg;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.Arrays;

/**
 * A matrix of square tiles, each a few bands whose weights are shared with other tiles. It stores
 * nothing for a single transition. The first and the last tile must be the end of no shifted band,
 * since a product reads a little past such a tile.
 */
@Internal
public final class TileMatrix {
  /** The length of a tile is a multiple of this. */
  public static final int GRAIN = 32;

  private static final int WIDTH = 4;

  final int length;
  final int tiles;
  // The source, the target, the shift and the place of the weights of each band.
  private final IntArrayList bands = new IntArrayList();
  private final Object2IntOpenHashMap<double[]> places = new Object2IntOpenHashMap<>();
  private final DoubleArrayList weights = new DoubleArrayList();
  private final double scale;

  /** An empty one, whose bands are multiplied by a scale. */
  public TileMatrix(int length, int tiles, double scale) {
    this.length = length;
    this.tiles = tiles;
    this.scale = scale;
    places.defaultReturnValue(-1);
    weights.size(length);
  }

  /**
   * Adds the transitions from entry j of one tile to entry j + shift of another. A weight is 0
   * where that lies outside the tile. Bands that are given the same array share it.
   */
  public void add(int source, int target, int shift, double[] band) {
    int place = places.getInt(band);
    if (place < 0) {
      place = weights.size();
      places.put(band, place);
      // The zeros between the arrays let a product read them at any shift.
      weights.addElements(place, Vectors.times(scale, band));
      weights.size(place + 2 * length);
    }
    add(source, target, shift, place);
  }

  private void add(int source, int target, int shift, int place) {
    bands.add(source);
    bands.add(target);
    bands.add(shift);
    bands.add(place);
  }

  /**
   * Adds a diagonal, which is not scaled. It should come last, as heavy terms round least there.
   */
  public TileMatrix withDiagonal(double[] diagonal) {
    int last = -1;
    for (int tile = 0; tile < diagonal.length / length; tile++) {
      int from = tile * length;
      if (last < 0
          || !Arrays.equals(
              diagonal, from, from + length, weights.elements(), last, last + length)) {
        last = weights.size();
        weights.addElements(last, diagonal, from, length);
      }
      add(tile, tile, 0, last);
    }
    return this;
  }

  /** The bands of x M, or backwards those of M x. */
  TileProduct.Bands layOut(boolean isBackward) {
    Meter.spend(Prices.COPIED_ENTRY * bands.size() / WIDTH);
    int[] given = bands.elements();
    int[] start = new int[tiles + 1];
    int own = isBackward ? 0 : 1;
    for (int at = 0; at < bands.size(); at += WIDTH) {
      start[given[at + own] + 1] += 2;
    }
    Vectors.accumulate(start);
    int[] next = start.clone();
    int[] laid = new int[start[tiles]];
    for (int at = 0; at < bands.size(); at += WIDTH) {
      int shift = given[at + 2];
      laid[next[given[at + own]]++] = given[at + 1 - own] * length + (isBackward ? shift : -shift);
      laid[next[given[at + own]]++] = given[at + 3] - (isBackward ? 0 : shift);
    }
    return new TileProduct.Bands(length, start, laid, weights.elements());
  }
}
