package org.chainfold.matrixfree;

import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.objects.ObjectOpenCustomHashSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.Stream;
import org.chainfold.language.ModuleCommands;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Prices;

/**
 * The transitions of one action out of whole tiles. They are worked out once for all tiles that
 * agree on the variables that decide them.
 */
final class Stencil {
  /**
   * Transitions that all lead to one tile, at one shift of the index.
   *
   * @param move what they add to the corner
   * @param weights by the index of their source
   */
  record Band(int[] move, int shift, double[] weights) {
    int[] target(int[] corner) {
      int[] target = corner.clone();
      for (int i = 0; i < target.length; i++) {
        target[i] += move[i];
      }
      return target;
    }
  }

  /** The bands of a tile, and the indices at which the action has a fault. */
  record Pattern(List<Band> bands, BitSet faults) {}

  /** The transitions out of a valuation. */
  interface Moves {
    /** Returns false for a fault. */
    boolean from(int[] values, ObjDoubleConsumer<int[]> sink);
  }

  private final Tiling tiling;
  private final int[] written;
  private final int[] representatives;
  private final Moves moves;
  private final Function<int[], Pattern> patterns;
  private final ObjectOpenCustomHashSet<double[]> distinct =
      new ObjectOpenCustomHashSet<>(DoubleArrays.HASH_STRATEGY);

  /** Of the targets of its moves, only the variables that the modules write count. */
  Stencil(Tiling tiling, List<ModuleCommands> modules, Moves moves) {
    this.tiling = tiling;
    this.moves = moves;
    BitSet touched = new BitSet();
    BitSet set = new BitSet();
    modules.forEach(module -> touched.or(module.variables()));
    modules.forEach(module -> set.or(module.written()));
    written = set.stream().toArray();
    representatives = tiling.representatives(touched);
    BitSet deciding = new BitSet();
    modules.stream()
        .flatMap(module -> Stream.of(module.commands()))
        .forEach(command -> deciding.or(command.deciding(tiling.variables)));
    patterns = Tiling.shared(deciding, this::workOut);
  }

  Pattern at(int[] corner) {
    return patterns.apply(corner);
  }

  private Pattern workOut(int[] corner) {
    // By the move and then the shift.
    Map<IntArrayList, double[]> found = new LinkedHashMap<>();
    BitSet faults = new BitSet();
    for (int index = 0; index < tiling.length; index++) {
      int[] values = representatives[index] == index ? tiling.valuation(corner, index) : null;
      int source = index;
      if (values != null
          && !moves.from(
              values,
              (target, weight) ->
                  found
                          .computeIfAbsent(
                              key(corner, values, source, target),
                              unseen -> new double[tiling.length])[source] +=
                      weight)) {
        faults.set(index);
        found.values().forEach(weights -> weights[source] = 0);
      }
      Meter.spend(values == null ? 0 : 4 * Prices.EXPLORED_STATE);
    }
    List<Band> bands = new ArrayList<>();
    found.forEach(
        (key, weights) -> {
          Arrays.setAll(
              weights, index -> representatives[index] < 0 ? 0 : weights[representatives[index]]);
          bands.add(
              new Band(
                  Arrays.copyOf(key.elements(), corner.length),
                  key.getInt(corner.length),
                  distinct.addOrGet(weights)));
        });
    for (int index = 0; index < tiling.length && !faults.isEmpty(); index++) {
      faults.set(index, representatives[index] >= 0 && faults.get(representatives[index]));
    }
    Meter.checkpoint();
    return new Pattern(bands, faults);
  }

  private IntArrayList key(int[] corner, int[] values, int index, int[] target) {
    int[] key = Arrays.copyOf(values, values.length + 1);
    for (int variable : written) {
      key[variable] = target[variable];
    }
    key[values.length] = tiling.toCorner(key) - index;
    for (int i = 0; i < corner.length; i++) {
      key[i] -= corner[i];
    }
    return IntArrayList.wrap(key);
  }
}
