package org.chainfold.diagram;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.chainfold.linalg.BlockMatrix;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Heap;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Prices;

/** Writes a relation among numbered states, without its loops, as a {@link BlockMatrix}. */
@Internal
public final class BlockCutter {
  private static final int PAGE_ROWS = 512;
  // A shorter run is not worth a call of the kernel.
  private static final int LEAST_RUN = 12;
  private static final double BYTES_PER_ENTRY = 16;

  private record Run(int row, int column, int length, double weight) {}

  private final Paging paging;
  private final double[] weights;
  private final Compute compute;
  private final Map<Paging.Shape, BlockMatrix.Block> between = new HashMap<>();
  private final Map<Paging.Shape, BlockMatrix.Block[]> within = new HashMap<>();
  private final IntArrayList pageStart = new IntArrayList();
  private final IntArrayList blockStart = new IntArrayList();
  private final IntArrayList firstColumns = new IntArrayList();
  private final List<BlockMatrix.Block> blocks = new ArrayList<>();
  private final List<BlockMatrix.Block> lower = new ArrayList<>();
  private final List<BlockMatrix.Block> upper = new ArrayList<>();
  private double bytes;

  /** For the weights that a relation's fractions round to. It needs its diagrams no more. */
  public BlockCutter(
      Relation relation,
      Numbering states,
      double[] weights,
      boolean isTransposed,
      Compute compute) {
    paging =
        new Paging(relation, states, (int) Math.max(4, compute.threshold(PAGE_ROWS)), isTransposed);
    this.weights = weights;
    this.compute = compute;
  }

  /**
   * Cuts it.
   *
   * @throws OutOfMemoryError if so few blocks come again that they would take a quarter of the heap
   */
  public BlockMatrix matrix() {
    paging.forEach(this::add);
    pageStart.add(paging.states().size());
    blockStart.add(blocks.size());
    BlockMatrix.Block[] none = {};
    return new BlockMatrix(
        pageStart.toIntArray(),
        blockStart.toIntArray(),
        firstColumns.toIntArray(),
        blocks.toArray(none),
        lower.toArray(none),
        upper.toArray(none));
  }

  private void add(Paging.Page page) {
    pageStart.add(page.first());
    blockStart.add(blocks.size());
    int own = Relation.EMPTY;
    for (Paging.Strip strip : page.strips()) {
      if (strip.first() == page.first()) {
        own = strip.node();
      } else {
        firstColumns.add(strip.first());
        blocks.add(
            between.computeIfAbsent(
                new Paging.Shape(strip.node(), page.rows(), strip.columns()),
                shape ->
                    block(
                        paging.states().size(shape.columns()),
                        runs(shape, page.level(), LEAST_RUN))));
      }
    }
    BlockMatrix.Block[] triangles =
        within.computeIfAbsent(
            new Paging.Shape(own, page.rows(), page.rows()),
            shape -> triangles(shape, page.level()));
    lower.add(triangles[0]);
    upper.add(triangles[1]);
    bytes += BYTES_PER_ENTRY * (page.strips().size() + 1);
    if (bytes > Heap.usable() / 4) {
      throw new OutOfMemoryError("the blocks of the matrix do not fit the heap");
    }
    Meter.spend(2 * Prices.DIAGRAM_STEP * (page.strips().size() + 1.0));
    compute.report("cutting the matrix into blocks", page.first(), paging.states().size());
  }

  private BlockMatrix.Block[] triangles(Paging.Shape shape, int level) {
    List<Run> entries = runs(shape, level, Integer.MAX_VALUE);
    int width = paging.states().size(shape.rows());
    return new BlockMatrix.Block[] {triangle(width, entries, 1), triangle(width, entries, -1)};
  }

  /** Entries that wait for each other are put far apart, so that the processor overlaps them. */
  private static BlockMatrix.Block triangle(int width, List<Run> all, int direction) {
    List<Run> entries = new ArrayList<>(all);
    entries.removeIf(each -> direction * (each.row - each.column) <= 0);
    entries.sort(Comparator.comparingInt(each -> direction * each.row));
    int[] depths = new int[width];
    entries.forEach(each -> depths[each.row] = Math.max(depths[each.row], depths[each.column] + 1));
    entries.sort(
        Comparator.<Run>comparingInt(each -> depths[each.column]).thenComparingInt(Run::column));
    return block(width, entries);
  }

  /** The runs of at least some length, and the other entries as runs of 1. */
  private List<Run> runs(Paging.Shape shape, int level, int least) {
    List<Run> joined = new ArrayList<>();
    paging.gather(
        shape,
        level,
        (row, column, length, weight) -> {
          Run last = joined.isEmpty() ? null : joined.get(joined.size() - 1);
          if (last != null
              && last.row + last.length == row
              && last.column + last.length == column
              && last.weight == weights[weight]) {
            joined.set(
                joined.size() - 1,
                new Run(last.row, last.column, last.length + length, last.weight));
          } else {
            joined.add(new Run(row, column, length, weights[weight]));
          }
        });
    List<Run> runs = new ArrayList<>();
    for (Run run : joined) {
      for (int i = 0; i < (run.length < least ? run.length : 1); i++) {
        runs.add(run.length < least ? new Run(run.row + i, run.column + i, 1, run.weight) : run);
      }
    }
    bytes += BYTES_PER_ENTRY * (runs.size() + 10);
    Meter.spend(Prices.DIAGRAM_STEP * (runs.size() + 10.0));
    return runs;
  }

  private static BlockMatrix.Block block(int width, List<Run> all) {
    IntArrayList entries = new IntArrayList();
    DoubleArrayList weights = new DoubleArrayList();
    IntArrayList runs = new IntArrayList();
    DoubleArrayList runWeights = new DoubleArrayList();
    for (Run run : all) {
      IntArrayList places = run.length == 1 ? entries : runs;
      places.add(run.row);
      places.add(run.column);
      if (run.length > 1) {
        places.add(run.length);
      }
      (run.length == 1 ? weights : runWeights).add(run.weight);
    }
    return new BlockMatrix.Block(
        width,
        entries.toIntArray(),
        weights.toDoubleArray(),
        runs.toIntArray(),
        runWeights.toDoubleArray());
  }
}
