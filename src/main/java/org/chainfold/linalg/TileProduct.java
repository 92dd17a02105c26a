package org.chainfold.linalg;

import java.util.stream.IntStream;

/**
 * The product with a {@link TileMatrix}. Its tiles may leak into sinks, one for each, which follow
 * the last tile in a vector and are never left.
 */
@Internal
public final class TileProduct extends SparseProduct {
  /** Tiles of some length, as {@link Kernels#tiles} takes them. */
  public record Bands(int length, int[] start, int[] bands, double[] weights) {}

  private final Bands layout;
  private final int tiles;
  private final double[][] leaks;
  private final boolean isBackward;
  private final Kernels kernels;
  private final Schedule schedule;
  private final int mostBands;

  /**
   * With the weights from each tile into its sink: empty for a tile without any, and none if there
   * are no sinks.
   */
  public TileProduct(TileMatrix matrix, double[][] leaks, boolean isBackward, Kernels kernels) {
    layout = matrix.layOut(isBackward);
    tiles = matrix.tiles;
    this.leaks = leaks;
    this.isBackward = isBackward;
    this.kernels = kernels;
    schedule = Schedule.even(tiles, nominalNanos());
    mostBands =
        IntStream.range(0, tiles)
                .map(tile -> layout.start[tile + 1] - layout.start[tile])
                .max()
                .orElse(0)
            / 2;
  }

  @Override
  void applySlices(double[] x, double[] y, int from, int to) {
    kernels.tiles(layout, x, y, false, from, to);
    int length = layout.length;
    for (int tile = from; tile < Math.min(to, leaks.length); tile++) {
      int sink = tiles * length + tile;
      double[] leak = leaks[tile];
      y[sink] =
          isBackward ? x[sink] : x[sink] + Vectors.quickDot(leak, 0, x, tile * length, leak.length);
      if (isBackward) {
        kernels.addShifted(x[sink], leak, 0, y, tile * length, leak.length);
      }
    }
  }

  /** Adds the product to y. */
  void addTo(double[] x, double[] y, Compute compute) {
    Meter.spend(nominalNanos());
    int[] edges = schedule.edges();
    compute.run(
        parts(), true, part -> kernels.tiles(layout, x, y, true, edges[part], edges[part + 1]));
  }

  // Each part goes on from its image while that is in the cache.
  @Override
  void recur(Recurrence step, Compute compute) {
    Meter.spend(nominalNanos());
    int[] edges = schedule.edges();
    compute.run(
        parts(),
        true,
        part -> {
          int from = edges[part] * layout.length;
          int to = edges[part + 1] * layout.length;
          applySlices(step.term, step.image, edges[part], edges[part + 1]);
          step.begin(part);
          step.measured(
              part,
              kernels instanceof BandKernels simd
                  ? simd.recur(step, from, to)
                  : step.fromImage(from, to));
          step.finish(part, from, to);
          from = tiles * layout.length + Math.min(edges[part], leaks.length);
          to = tiles * layout.length + Math.min(edges[part + 1], leaks.length);
          step.measured(part, step.fromImage(from, to));
          step.finish(part, from, to);
        });
  }

  // A weight is also scaled, and the diagonal or a leak is a sum of others.
  @Override
  public double roundings(Norm norm) {
    return 2.0 * mostBands + 2 + (leaks.length > 0 ? layout.length / 4.0 + 4 : 0);
  }

  @Override
  public double nominalNanos() {
    double entries = layout.bands.length / 2.0 * layout.length;
    return (kernels.lanes() > 1 ? 1 : 4) * Prices.TILE_ENTRY * entries
        + Prices.STREAMED_STATE * tiles * layout.length;
  }

  @Override
  public long bytes() {
    return 16L * tiles * layout.length + 4L * layout.bands.length + 8L * layout.weights.length;
  }

  @Override
  Schedule schedule() {
    return schedule;
  }
}
