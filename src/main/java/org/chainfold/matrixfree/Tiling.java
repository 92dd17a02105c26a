package org.chainfold.matrixfree;

import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.objects.Object2ObjectOpenCustomHashMap;
import it.unimi.dsi.fastutil.objects.ObjectOpenCustomHashSet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.chainfold.chain.GraphSearch;
import org.chainfold.language.ProgramSpace;
import org.chainfold.language.Term;
import org.chainfold.language.Variable;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Prices;
import org.chainfold.linalg.TileMatrix;
import org.jspecify.annotations.Nullable;

/**
 * Cuts the valuations into <i>tiles</i>: small boxes of one shape, each known by its least corner.
 * A variable has its extent of values in a tile, a stride apart. The last variable runs fastest.
 */
final class Tiling {
  final int length;
  final List<Variable> variables;
  private final int[] strides;
  // The variables whose extent is above 1, and for each its extent and its distance in a tile.
  private final int[] axes;
  private final int[] extents;
  private final int[] distances;
  private final int size;

  Tiling(List<Variable> variables, int[] extents, int[] strides) {
    this.variables = variables;
    this.strides = strides;
    axes = IntStream.range(0, extents.length).filter(variable -> extents[variable] > 1).toArray();
    this.extents = Arrays.stream(axes).map(variable -> extents[variable]).toArray();
    distances = new int[axes.length];
    int distance = 1;
    for (int axis = axes.length - 1; axis >= 0; axis--) {
      distances[axis] = distance;
      distance *= this.extents[axis];
    }
    size = distance;
    length = (size + TileMatrix.GRAIN - 1) / TileMatrix.GRAIN * TileMatrix.GRAIN;
  }

  /** The variables that change within a tile. */
  BitSet axes() {
    return GraphSearch.setOf(Arrays.stream(axes));
  }

  /** Turns a valuation into the corner of its tile, and returns its index there. */
  int toCorner(int[] values) {
    int index = 0;
    for (int axis = 0; axis < axes.length; axis++) {
      int variable = axes[axis];
      int low = variables.get(variable).low();
      long steps =
          Math.floorDiv(
              (long) values[variable] - (low == Integer.MIN_VALUE ? 0 : low), strides[variable]);
      int offset = Math.floorMod(steps, extents[axis]);
      values[variable] -= offset * strides[variable];
      index += offset * distances[axis];
    }
    return index;
  }

  /** The valuation at an index of a tile; null if there is none, as past the end of a range. */
  int @Nullable [] valuation(int[] corner, int index) {
    int[] values = corner.clone();
    for (int axis = 0; axis < axes.length; axis++) {
      long value =
          corner[axes[axis]]
              + (long) strides[axes[axis]] * (index / distances[axis] % extents[axis]);
      if (value > variables.get(axes[axis]).high()) {
        return null;
      }
      values[axes[axis]] = (int) value;
    }
    return index < size ? values : null;
  }

  /** Some states of numbered tiles, packed in a row. */
  long[] pack(BitSet some, IntFunction<int[]> cornerOf, ProgramSpace space) {
    LongArrayList packed = new LongArrayList(some.cardinality() * space.words());
    for (int state = some.nextSetBit(0); state >= 0; ) {
      int tile = state / length;
      int[] corner = cornerOf.apply(tile);
      for (; state >= 0 && state / length == tile; state = some.nextSetBit(state + 1)) {
        packed.addElements(
            packed.size(),
            space.pack(List.of(Objects.requireNonNull(valuation(corner, state % length)))));
      }
    }
    return packed.elements();
  }

  /**
   * For each index, the first one that agrees with it on some variables; -1 past the last
   * valuation.
   */
  int[] representatives(BitSet read) {
    int[] first = new int[length];
    Arrays.fill(first, size, length, -1);
    for (int axis = 0; axis < axes.length; axis++) {
      for (int index = 0; index < size && read.get(axes[axis]); index++) {
        first[index] += index / distances[axis] % extents[axis] * distances[axis];
      }
    }
    return first;
  }

  /** Works out something once for all tiles that agree on some variables. */
  static <T> Function<int[], T> shared(BitSet read, Function<int[], T> ofCorner) {
    int[] keyed = read.stream().toArray();
    Map<int[], T> known = new Object2ObjectOpenCustomHashMap<>(IntArrays.HASH_STRATEGY);
    return corner -> {
      int[] key = new int[keyed.length];
      for (int i = 0; i < key.length; i++) {
        key[i] = corner[keyed[i]];
      }
      T found = known.get(key);
      if (found == null) {
        found = ofCorner.apply(corner);
        known.put(key, found);
      }
      return found;
    };
  }

  /** A term in the states of any tile; NaN where it has a fault. Nobody may change the arrays. */
  Function<int[], double[]> values(Term term) {
    int[] first = representatives(term.variables());
    double price = Prices.VISITED_STATE + Prices.READ_VARIABLE * term.variables().cardinality();
    ObjectOpenCustomHashSet<double[]> distinct =
        new ObjectOpenCustomHashSet<>(DoubleArrays.HASH_STRATEGY);
    return shared(
        term.variables(),
        corner -> {
          double[] values = new double[length];
          for (int index = 0; index < size; index++) {
            values[index] =
                first[index] < index
                    ? values[first[index]]
                    : evaluate(term, valuation(corner, index));
          }
          Meter.spend(
              price * IntStream.range(0, size).filter(index -> first[index] == index).count());
          Meter.checkpoint();
          return distinct.addOrGet(values);
        });
  }

  private static double evaluate(Term term, int @Nullable [] values) {
    try {
      return values == null ? 0 : term.doubles().applyAsDouble(values);
    } catch (ArithmeticException fault) {
      return Double.NaN;
    }
  }
}
