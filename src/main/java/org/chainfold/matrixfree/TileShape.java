package org.chainfold.matrixfree;

import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.objects.ObjectOpenCustomHashSet;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.chainfold.chain.SizeLimits;
import org.chainfold.language.ModuleCommands;
import org.chainfold.language.Program;
import org.chainfold.language.ProgramSpace;
import org.chainfold.language.Variable;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Prices;
import org.chainfold.window.Window;

/**
 * Chooses the shape of a program's tiles, so that few of them cover the first states that it
 * reaches.
 */
final class TileShape {
  static final int LENGTH = 64;

  private static final int SAMPLE = 2048;
  // Reading and writing the vectors takes as long as so many bands.
  private static final int STREAMS = 8;

  private TileShape() {}

  /** Nothing if the states lie so far apart that most of any tile would be empty. */
  static Optional<Tiling> of(ProgramSpace space, Compute compute) {
    Window sample = Window.atStart(space, new SizeLimits(0), compute);
    sample.grow(sample.start(), SAMPLE, SAMPLE, 0);
    long[] packed = sample.states();
    List<int[]> states =
        IntStream.range(0, Math.min(sample.size(), 2 * SAMPLE))
            .mapToObj(state -> space.unpack(packed, state))
            .toList();
    List<Variable> variables = space.program().variables();
    int[] strides = new int[variables.size()];
    for (int[] values : states) {
      Arrays.setAll(
          strides,
          variable ->
              ArithmeticUtils.gcd(
                  strides[variable],
                  (int)
                      Math.min(
                          1 << 20, Math.abs((long) values[variable] - states.get(0)[variable]))));
    }
    int[] moving =
        IntStream.range(0, strides.length).filter(variable -> strides[variable] > 0).toArray();
    int[] extents = new int[strides.length];
    Arrays.fill(extents, 1);
    int covering = states.size();
    for (int length = 1; length < LENGTH && moving.length > 0; length *= 2) {
      int best = 0;
      double least = Double.POSITIVE_INFINITY;
      for (int variable : moving) {
        extents[variable] *= 2;
        int tiles = covering(new Tiling(variables, extents, strides), states);
        double cost = tiles * (STREAMS + bands(space.program(), extents));
        extents[variable] /= 2;
        if (cost <= least) {
          least = cost;
          best = variable;
          covering = tiles;
        }
      }
      extents[best] *= 2;
    }
    return moving.length == 0 || covering > Math.max(LENGTH, states.size() / 4)
        ? Optional.empty()
        : Optional.of(new Tiling(variables, extents, strides));
  }

  /**
   * About the bands of a tile. A move needs twice as many for each variable that it can take into
   * another.
   */
  private static double bands(Program program, int[] extents) {
    IntPredicate isCut =
        variable ->
            extents[variable] > 1
                && extents[variable] < Box.size(program.variables().get(variable));
    double bands = 0;
    for (Program.Action action : program.actions()) {
      double product = 1;
      for (ModuleCommands module : action.modules()) {
        product *=
            Stream.of(module.commands())
                .flatMap(command -> Stream.of(command.branches()))
                .mapToDouble(branch -> 1 << Arrays.stream(branch.variables()).filter(isCut).count())
                .sum();
      }
      bands += product;
    }
    return bands;
  }

  private static int covering(Tiling tiling, List<int[]> states) {
    Set<int[]> corners = new ObjectOpenCustomHashSet<>(IntArrays.HASH_STRATEGY);
    for (int[] values : states) {
      int[] corner = values.clone();
      tiling.toCorner(corner);
      corners.add(corner);
    }
    Meter.spend(Prices.EXPLORED_STATE * states.size());
    Meter.checkpoint();
    return corners.size();
  }
}
