package org.chainfold.matrixfree;

import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.GraphSearch;
import org.chainfold.chain.StateSpace;
import org.chainfold.chain.StateTable;
import org.chainfold.chain.Valuations;
import org.chainfold.language.ActionMoves;
import org.chainfold.language.Program;
import org.chainfold.language.ProgramSpace;
import org.chainfold.linalg.Prices;
import org.chainfold.linalg.Vectors;

/**
 * The tiles of a CTMC as a state space, so that a {@link Window} can grow over them. The weight
 * from one to another is that of all its states together. It keeps the bands of each tile that was
 * generated.
 */
final class TileSpace implements StateSpace {
  /**
   * What leaves the states of a tile.
   *
   * @param targets the number of the tile that each band leads to
   * @param faults a bit for each state at which the program has a fault
   */
  record Tile(int[] targets, Masked[] bands, long faults) {}

  /** A band without the states that are never left. */
  record Masked(int shift, double[] weights, double total) {}

  private record Key(Stencil.Band band, long stops) {}

  final ProgramSpace space;
  final Tiling tiling;
  final StateTable corners;
  final ActionMoves moves;
  private final List<Stencil> stencils = new ArrayList<>();
  private final Function<int[], Long> absorbing;
  private final Function<int[], Long> outOfRange;
  private final Map<Key, Masked> masked = new HashMap<>();
  private final Int2ObjectMap<Tile> generated = new Int2ObjectOpenHashMap<>();

  TileSpace(ProgramSpace space, Tiling tiling) {
    this.space = space;
    this.tiling = tiling;
    Program program = space.program();
    corners = new StateTable(space.words());
    List<Program.Action> actions =
        program.actions().stream()
            .flatMap(action -> action.byDecidingVariables(program.variables()).stream())
            .toList();
    moves = new ActionMoves(program, actions);
    for (Program.Action action : actions) {
      int number = stencils.size();
      stencils.add(
          new Stencil(
              tiling, List.of(action.modules()), (values, sink) -> moves.of(number, values, sink)));
    }
    Function<int[], double[]> stops = tiling.values(program.absorbing());
    absorbing =
        Tiling.shared(
            program.absorbing().variables(),
            corner -> bits(index -> stops.apply(corner)[index] != 0));
    BitSet limited = tiling.axes();
    limited.and(
        GraphSearch.setOf(
            IntStream.range(0, program.variables().size())
                .filter(variable -> program.variables().get(variable).high() < Integer.MAX_VALUE)));
    outOfRange =
        Tiling.shared(limited, corner -> bits(index -> tiling.valuation(corner, index) == null));
  }

  private static long bits(IntPredicate isSet) {
    return IntStream.range(0, TileShape.LENGTH).filter(isSet).mapToLong(index -> 1L << index).sum();
  }

  /** A tile that was generated, by the number of its corner. */
  Tile tile(int number) {
    return generated.get(number);
  }

  @Override
  public ChainType type() {
    return ChainType.CTMC;
  }

  @Override
  public int words() {
    return space.words();
  }

  @Override
  public double price() {
    return 3 * Prices.EXPLORED_STATE * stencils.size();
  }

  @Override
  public void start(Sink sink) {
    Map<IntArrayList, Double> shares = new LinkedHashMap<>();
    space.start(
        (state, share) -> {
          int[] corner = space.unpack(state, 0);
          tiling.toCorner(corner);
          shares.merge(IntArrayList.wrap(corner), share, Double::sum);
        });
    shares.forEach((corner, share) -> sink.accept(space.pack(List.of(corner.elements())), share));
  }

  @Override
  public Generator generator(Sink sink) {
    return (states, index) -> generate(states, index, sink);
  }

  private void generate(long[] states, int index, Sink sink) {
    int[] corner = space.unpack(states, index);
    Stencil.Pattern[] patterns = new Stencil.Pattern[stencils.size()];
    long stops = absorbing.apply(corner) | outOfRange.apply(corner);
    // Shared bands do not know where 32 bits overflow.
    long faults =
        Arrays.stream(corner).anyMatch(value -> Math.abs((long) value) > 1 << 30) ? ~stops : 0;
    for (int action = 0; action < patterns.length; action++) {
      patterns[action] = stencils.get(action).at(corner);
      faults |=
          patterns[action].faults().isEmpty()
              ? 0
              : patterns[action].faults().toLongArray()[0] & ~stops;
    }
    IntArrayList targets = new IntArrayList();
    List<Masked> bands = new ArrayList<>();
    for (Stencil.Pattern pattern : patterns) {
      for (Stencil.Band band : pattern.bands()) {
        Masked rest = masked.computeIfAbsent(new Key(band, stops | faults), TileSpace::mask);
        int[] target = band.target(corner);
        if (rest.total > 0 && (band.shift() != 0 || !Arrays.equals(target, corner))) {
          long[] packed = space.pack(List.of(target));
          targets.add(corners.number(packed, 0));
          bands.add(rest);
          sink.accept(packed, rest.total);
        }
      }
    }
    generated.put(
        corners.number(states, index),
        new Tile(targets.toIntArray(), bands.toArray(new Masked[0]), faults));
  }

  private static Masked mask(Key key) {
    double[] weights = key.stops == 0 ? key.band.weights() : key.band.weights().clone();
    for (long left = key.stops; left != 0; left &= left - 1) {
      weights[Long.numberOfTrailingZeros(left)] = 0;
    }
    return new Masked(key.band.shift(), weights, Vectors.sum(weights));
  }

  @Override
  public Valuations valuations(long[] states) {
    return space.valuations(states);
  }
}
