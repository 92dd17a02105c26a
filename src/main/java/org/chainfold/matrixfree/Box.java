package org.chainfold.matrixfree;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import org.chainfold.language.Variable;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Prices;

/**
 * All valuations within the ranges of some variables, in tiles. An empty tile stands at either end.
 */
final class Box {
  private static final int LONGEST_TILE = 512;

  final List<Variable> variables;
  final Tiling tiling;
  final int tiles;
  private final int[] extents;
  private final int[] counts;

  /** It must have fewer than 2^30 valuations. */
  Box(List<Variable> variables, Compute compute) {
    int longest = (int) compute.threshold(LONGEST_TILE);
    this.variables = variables;
    extents = new int[variables.size()];
    counts = new int[extents.length];
    int length = 1;
    int count = 1;
    for (int variable = extents.length - 1; variable >= 0; variable--) {
      int size = (int) size(variables.get(variable));
      // A variable that is cut needs further bands, so that is done only to fill a tile.
      int cuts = (size + longest / length - 1) / (longest / length);
      extents[variable] = cuts > 1 && 8 * length >= longest ? 1 : (size + cuts - 1) / cuts;
      counts[variable] = (size + extents[variable] - 1) / extents[variable];
      length *= extents[variable];
      count *= counts[variable];
    }
    int[] ones = new int[extents.length];
    Arrays.fill(ones, 1);
    tiling = new Tiling(variables, extents, ones);
    tiles = count + 2;
  }

  static double size(Variable variable) {
    return (double) variable.high() - variable.low() + 1;
  }

  int states() {
    return tiles * tiling.length;
  }

  /** Hands over each tile that has valuations, with its corner. */
  void forEach(ObjIntConsumer<int[]> action) {
    for (int tile = 1; tile < tiles - 1; tile++) {
      action.accept(corner(tile), tile);
    }
    Meter.spend(Prices.EXPLORED_STATE * tiles);
    Meter.checkpoint();
  }

  int[] corner(int tile) {
    int[] corner = new int[counts.length];
    for (int variable = corner.length - 1, rest = tile - 1; variable >= 0; variable--) {
      corner[variable] =
          variables.get(variable).low() + rest % counts[variable] * extents[variable];
      rest /= counts[variable];
    }
    return corner;
  }

  int tile(int[] corner) {
    int tile = 0;
    for (int variable = 0; variable < corner.length; variable++) {
      tile =
          tile * counts[variable]
              + (corner[variable] - variables.get(variable).low()) / extents[variable];
    }
    return tile + 1;
  }

  /** The states that some test picks from each tile. */
  BitSet where(Function<int[], BitSet> test) {
    BitSet all = new BitSet();
    forEach(
        (corner, tile) ->
            test.apply(corner).stream().forEach(index -> all.set(tile * tiling.length + index)));
    return all;
  }
}
