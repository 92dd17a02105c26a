package org.chainfold.diagram;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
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

  /** What leads from the rows at hand into a part of the columns, which begins at {@code first}. */
  private record Strip(int node, int columns, int first) {}

  private record Shape(int node, int rows, int columns) {}

  private final Relation relation;
  private final Numbering states;
  private final double[] weights;
  private final BitSet loops;
  private final Compute compute;
  // A tile has a row, a column and the number of a weight for each entry.
  private final Map<Shape, int[]> tiles = new HashMap<>();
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
    this.relation = relation;
    this.states = states;
    this.loops = loops;
    this.compute = compute;
    weights = Arrays.stream(relation.weights()).mapToDouble(fractions::rounded).toArray();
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
    filler.fill(states.root, 0, 0, List.of(new Strip(relation.root, states.root, 0)));
    return new SparseMatrix(states.size(), filler.start, filler.column, filler.value);
  }

  // The strips stay in the order of their columns, so the rows come out sorted.
  private void fill(int rows, int level, int first, List<Strip> strips) {
    if (states.size(rows) <= TILE_ROWS) {
      write(rows, level, first, strips);
      return;
    }
    for (int from = 0; from < 2; from++) {
      List<Strip> narrower = new ArrayList<>();
      for (Strip strip : strips) {
        for (int to = 0; to < 2; to++) {
          int node = relation.child(strip.node, level, from, to);
          int columns = states.child(strip.columns, to);
          if (node != Relation.EMPTY && columns != Numbering.NONE) {
            narrower.add(new Strip(node, columns, strip.first + states.offset(strip.columns, to)));
          }
        }
      }
      fill(states.child(rows, from), level + 2, first + states.offset(rows, from), narrower);
    }
  }

  private void write(int rows, int level, int first, List<Strip> strips) {
    int[] next = new int[states.size(rows)];
    int[][] parts = new int[strips.size()][];
    for (int i = 0; i < parts.length; i++) {
      parts[i] = tile(new Shape(strips.get(i).node, rows, strips.get(i).columns), level);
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
      copy(parts[i], strips.get(i).first, next);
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

  private int[] tile(Shape shape, int level) {
    int[] known = tiles.get(shape);
    if (known == null) {
      if (keptEntries > MOST_KEPT_ENTRIES) {
        tiles.clear();
        keptEntries = 0;
      }
      tile.clear();
      gather(shape.node, shape.rows, shape.columns, level, 0, 0);
      known = tile.toIntArray();
      tiles.put(shape, known);
      keptEntries += known.length / 3 + 8;
    }
    return known;
  }

  private void gather(int node, int rows, int columns, int level, int firstRow, int firstColumn) {
    if (node == Relation.EMPTY || rows == Numbering.NONE || columns == Numbering.NONE) {
      return;
    } else if (node < 0 && rows == columns) {
      for (int i = 0; i < states.size(rows); i++) {
        tile.add(firstRow + i);
        tile.add(firstColumn + i);
        tile.add(~node);
      }
      return;
    }
    for (int from = 0; from < 2; from++) {
      for (int to = 0; to < 2; to++) {
        gather(
            relation.child(node, level, from, to),
            states.child(rows, from),
            states.child(columns, to),
            level + 2,
            firstRow + states.offset(rows, from),
            firstColumn + states.offset(columns, to));
      }
    }
  }
}
