package org.chainfold.diagram;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Prices;
import org.chainfold.linalg.SparseMatrix;

/**
 * Writes a relation among numbered states into a sparse matrix, some hundred rows at a time. The
 * same small tiles come again and again, so each is worked out once and then copied.
 */
@Internal
public final class MatrixFiller {
  private static final int TILE_ROWS = 256;
  private static final int MOST_KEPT_ENTRIES = 1 << 22;

  private final Paging paging;
  private final Numbering states;
  private final double[] weights;
  private final BitSet loops;
  private final Compute compute;
  // A tile has a row, a column and the number of a weight for each entry.
  private final Map<Paging.Shape, int[]> tiles = new HashMap<>();
  private final IntArrayList tile = new IntArrayList();
  private long keptEntries;
  private final int[] start;
  private final int[] column;
  private final double[] value;

  private MatrixFiller(
      Relation relation,
      Numbering states,
      Fractions fractions,
      BitSet loops,
      int entries,
      Compute compute) {
    paging = new Paging(relation, states, TILE_ROWS, false);
    this.states = states;
    this.loops = loops;
    this.compute = compute;
    weights = relation.rounded(fractions);
    start = new int[states.size() + 1];
    column = new int[entries];
    value = new double[entries];
  }

  /**
   * The matrix, which must have so many entries.
   *
   * @param loops the states that get one transition of weight 1 to themselves, and no other
   */
  public static SparseMatrix of(
      Relation relation,
      Numbering states,
      Fractions fractions,
      BitSet loops,
      int entries,
      Compute compute) {
    MatrixFiller filler = new MatrixFiller(relation, states, fractions, loops, entries, compute);
    filler.paging.forEach(filler::write);
    return new SparseMatrix(states.size(), filler.start, filler.column, filler.value);
  }

  private void write(Paging.Page page) {
    int first = page.first();
    List<Paging.Strip> strips = page.strips();
    int[] next = new int[states.size(page.rows())];
    int[][] parts = new int[strips.size()][];
    for (int i = 0; i < parts.length; i++) {
      parts[i] =
          tile(
              new Paging.Shape(strips.get(i).node(), page.rows(), strips.get(i).columns()),
              page.level());
      for (int at = 0; at < parts[i].length; at += 3) {
        next[parts[i][at]]++;
      }
    }
    for (int row = 0; row < next.length; row++) {
      boolean isLoop = loops.get(first + row);
      int place = start[first + row];
      start[first + row + 1] = place + (isLoop ? 1 : next[row]);
      next[row] = isLoop ? -1 : place;
      if (isLoop) {
        column[place] = first + row;
        value[place] = 1;
      }
    }
    for (int i = 0; i < parts.length; i++) {
      copy(parts[i], strips.get(i).first(), next);
    }
    Meter.spend(
        Prices.FILLED_TRANSITION * (start[first + next.length] - start[first])
            + Prices.VISITED_STATE * next.length);
    compute.report("filling rows", first, states.size());
  }

  private void copy(int[] part, int firstColumn, int[] next) {
    for (int at = 0; at < part.length; at += 3) {
      int place = next[part[at]];
      if (place >= 0) {
        column[place] = firstColumn + part[at + 1];
        value[place] = weights[part[at + 2]];
        next[part[at]] = place + 1;
      }
    }
  }

  private int[] tile(Paging.Shape shape, int level) {
    int[] known = tiles.get(shape);
    if (known == null) {
      if (keptEntries > MOST_KEPT_ENTRIES) {
        tiles.clear();
        keptEntries = 0;
      }
      tile.clear();
      paging.gather(
          shape,
          level,
          (row, target, length, weight) -> {
            for (int i = 0; i < length; i++) {
              tile.add(row + i);
              tile.add(target + i);
              tile.add(weight);
            }
          });
      known = tile.toIntArray();
      tiles.put(shape, known);
      keptEntries += known.length / 3 + 8;
    }
    return known;
  }
}
