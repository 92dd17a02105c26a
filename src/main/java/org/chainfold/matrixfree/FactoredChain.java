package org.chainfold.matrixfree;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.MatrixFree;
import org.chainfold.language.ActionMoves;
import org.chainfold.language.ConstantVariables;
import org.chainfold.language.ModuleCommands;
import org.chainfold.language.Program;
import org.chainfold.language.ProgramSpace;
import org.chainfold.language.Term;
import org.chainfold.language.Variable;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.FactoredProduct;
import org.chainfold.linalg.Heap;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Kernels;
import org.chainfold.linalg.Prices;
import org.chainfold.linalg.SparseProduct;
import org.chainfold.linalg.TileMatrix;
import org.chainfold.linalg.Vectors;

/**
 * The chain of modules that move together. A row of its matrix may have an entry for every state,
 * but an action is a product of one small factor for each module, so a step takes one pass for
 * each. Where modules read each other in a cycle, it is a sum of such products: one for each of the
 * values that are kept.
 */
@Internal
public final class FactoredChain implements UnbuiltChain, MatrixFree {
  // The vectors of the passes, of an integrator or of the equations, and of the question.
  private static final double BYTES_PER_STATE = 200;
  private static final double BYTES_PER_BAND = 64;
  // A smaller weight could underflow in a product, and the graph would lose its edge.
  private static final double LEAST_WEIGHT = 1e-280;

  private final ProgramSpace space;
  private final Box box;
  private final List<List<TileMatrix>> terms = new ArrayList<>();
  private final BitSet faults = new BitSet();
  private final List<String> notes = new ArrayList<>();
  private final double[] staying;
  private final double work;
  private final MarkovChain chain;

  /**
   * What it would take, in nominal nanoseconds.
   *
   * @param setUp infinite if the program has no such form, or if that does not fit the heap
   */
  public record Cost(double setUp, double product, double states, double bytes) {}

  /** Prices a program's factors without making them. */
  public static Cost cost(Program program) {
    List<Variable> variables = ConstantVariables.narrowed(program);
    double states = variables.stream().mapToDouble(Box::size).reduce(1, (a, b) -> a * b);
    if (states * BYTES_PER_STATE > Heap.usable() || states > 1 << 29) {
      return new Cost(
          Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, states, states * BYTES_PER_STATE);
    }
    double passes = 1;
    double tabled = 0;
    for (Program.Action action : program.actions()) {
      ModuleOrder order = ModuleOrder.of(action, some -> valuations(variables, some));
      double copies = valuations(variables, order.kept());
      passes += copies * (order.modules().size() + 1);
      tabled +=
          copies
              * order.modules().stream()
                  .mapToDouble(module -> valuations(variables, module.variables()))
                  .sum();
    }
    double bytes =
        states * (BYTES_PER_STATE + passes * BYTES_PER_BAND / TileMatrix.GRAIN)
            + tabled * BYTES_PER_BAND;
    double product = passes * states * (Prices.STREAMED_STATE + 2 * Prices.TILE_ENTRY);
    return new Cost(
        bytes > Heap.usable()
            ? Double.POSITIVE_INFINITY
            : 4 * Prices.EXPLORED_STATE * (tabled + passes)
                + Prices.EXPLORED_STATE * states
                + 2 * product,
        product,
        states,
        bytes);
  }

  private static double valuations(List<Variable> variables, BitSet some) {
    return some.stream()
        .mapToDouble(variable -> Box.size(variables.get(variable)))
        .reduce(1, (a, b) -> a * b);
  }

  /** Makes the factors of a program whose {@link #cost} is finite. */
  public FactoredChain(ProgramSpace space, Compute compute) {
    this.space = space;
    box = new Box(ConstantVariables.narrowed(space.program()), compute);
    space.program().actions().forEach(this::addAction);
    staying = new double[box.states()];
    double[] totals = new double[box.states()];
    Arrays.fill(staying, 1);
    if (!terms.isEmpty()) {
      new FactoredProduct(terms, true, compute.kernels()).apply(staying, totals, compute);
    }
    double[] stops = values(space.program().absorbing());
    faults.andNot(Vectors.support(stops));
    double largest = 0;
    for (int state = 0; state < totals.length; state++) {
      faults.set(state, faults.get(state) || !Double.isFinite(totals[state]));
      totals[state] = stops[state] != 0 || faults.get(state) ? 0 : totals[state];
      largest = Math.max(largest, totals[state]);
    }
    boolean isDiscrete = space.type() == ChainType.DTMC;
    double rate = isDiscrete ? 1 : MarkovChain.usualRate(largest);
    double[] shares = stops;
    for (int state = 0; state < totals.length; state++) {
      shares[state] = totals[state] == 0 ? 0 : 1 / (isDiscrete ? totals[state] : rate);
      staying[state] = totals[state] == 0 ? 1 : isDiscrete ? 0 : 1 - totals[state] / rate;
    }
    TileMatrix scaling = empty().withDiagonal(shares);
    terms.forEach(factors -> factors.add(0, scaling));
    terms.add(List.of(empty().withDiagonal(staying)));
    work =
        terms.stream().mapToDouble(List::size).sum()
            * states()
            * (Prices.STREAMED_STATE + 2 * Prices.TILE_ENTRY);
    chain = MarkovChain.of(space.type(), rate, this);
  }

  private TileMatrix empty() {
    return new TileMatrix(box.tiling.length, box.tiles, 1);
  }

  private void addAction(Program.Action action) {
    ModuleOrder order = ModuleOrder.of(action, some -> valuations(box.variables, some));
    List<ModuleCommands> modules = order.modules();
    ActionMoves moves =
        new ActionMoves(
            space.program(),
            modules.stream()
                .map(module -> new Program.Action("", new ModuleCommands[] {module}))
                .toList());
    List<Stencil> plain =
        IntStream.range(0, modules.size())
            .mapToObj(
                place ->
                    new Stencil(
                        box.tiling,
                        List.of(modules.get(place)),
                        (values, sink) -> moves.of(place, values, sink)))
            .toList();
    List<TileMatrix> shared = new ArrayList<>();
    for (int place = 0; place < modules.size(); place++) {
      shared.add(
          modules.get(place).variables().intersects(order.kept())
              ? empty()
              : factor(plain.get(place)));
    }
    for (int[] old : keptValues(order.kept())) {
      List<TileMatrix> factors = new ArrayList<>(shared);
      for (int place = 0; place < modules.size(); place++) {
        if (modules.get(place).variables().intersects(order.kept())) {
          factors.set(place, factor(given(old, order, place, moves)));
        }
      }
      terms.add(factors);
    }
    addFaults(plain);
    moves.notes().stream().filter(note -> notes.isEmpty()).forEach(notes::add);
  }

  private List<int[]> keptValues(BitSet kept) {
    List<int[]> all = List.of(new int[box.variables.size()]);
    for (int variable : kept.stream().toArray()) {
      List<int[]> longer = new ArrayList<>();
      for (int[] values : all) {
        for (int value = box.variables.get(variable).low();
            value <= box.variables.get(variable).high();
            value++) {
          values[variable] = value;
          longer.add(values.clone());
        }
      }
      all = longer;
    }
    return all;
  }

  /**
   * A module's moves within the term in which the kept variables had some values before the step.
   */
  private Stencil given(int[] old, ModuleOrder order, int place, ActionMoves moves) {
    BitSet overwritten = new BitSet();
    order.modules().subList(0, place).forEach(earlier -> overwritten.or(earlier.written()));
    overwritten.and(order.kept());
    BitSet own = order.modules().get(place).written();
    own.and(order.kept());
    return new Stencil(
        box.tiling,
        List.of(order.modules().get(place)),
        (values, sink) -> {
          int[] before = values.clone();
          overwritten.stream().forEach(variable -> before[variable] = old[variable]);
          return own.stream().anyMatch(variable -> values[variable] != old[variable])
              || moves.of(place, before, sink);
        });
  }

  private TileMatrix factor(Stencil stencil) {
    TileMatrix factor = empty();
    box.forEach(
        (corner, tile) -> {
          for (Stencil.Band band : stencil.at(corner).bands()) {
            factor.add(tile, box.tile(band.target(corner)), band.shift(), band.weights());
          }
        });
    return factor;
  }

  /**
   * A module's fault counts where all the others take part. So does a path too light for a double.
   */
  private void addFaults(List<Stencil> modules) {
    Map<Stencil.Pattern, Double> lightest = new IdentityHashMap<>();
    faults.or(
        box.where(
            corner -> {
              List<Stencil.Pattern> patterns =
                  modules.stream().map(module -> module.at(corner)).toList();
              double least =
                  patterns.stream()
                      .mapToDouble(
                          pattern -> lightest.computeIfAbsent(pattern, FactoredChain::lightest))
                      .reduce(1, (a, b) -> a * b);
              BitSet found = new BitSet();
              found.set(0, least < LEAST_WEIGHT ? box.tiling.length : 0);
              patterns.forEach(pattern -> found.or(pattern.faults()));
              for (int i = 0; i < patterns.size() && !found.isEmpty(); i++) {
                BitSet takesPart = (BitSet) patterns.get(i).faults().clone();
                patterns
                    .get(i)
                    .bands()
                    .forEach(band -> takesPart.or(Vectors.support(band.weights())));
                found.and(takesPart);
              }
              return found;
            }));
  }

  private static double lightest(Stencil.Pattern pattern) {
    return pattern.bands().stream()
        .flatMapToDouble(band -> Arrays.stream(band.weights()))
        .filter(weight -> weight > 0)
        .reduce(1, Math::min);
  }

  @Override
  public MarkovChain chain() {
    return chain;
  }

  @Override
  public String name() {
    return "factors";
  }

  @Override
  public double[] values(Term term) {
    Function<int[], double[]> ofTile = box.tiling.values(term);
    double[] values = new double[box.states()];
    box.forEach(
        (corner, tile) ->
            System.arraycopy(
                ofTile.apply(corner), 0, values, tile * box.tiling.length, box.tiling.length));
    return values;
  }

  @Override
  public int place(int[] valuation) {
    int[] corner = valuation.clone();
    int index = box.tiling.toCorner(corner);
    return box.tile(corner) * box.tiling.length + index;
  }

  @Override
  public long[] states(BitSet some) {
    return box.tiling.pack(some, box::corner, space);
  }

  @Override
  public BitSet faults() {
    return faults;
  }

  @Override
  public List<String> notes() {
    return notes;
  }

  @Override
  public int states() {
    return box.states();
  }

  @Override
  public SparseProduct product(Kernels kernels, boolean isBackward) {
    return new FactoredProduct(terms, isBackward, kernels);
  }

  @Override
  public double staying(int state) {
    return staying[state];
  }

  @Override
  public double work() {
    return work;
  }

  @Override
  public double bytes() {
    return 48.0 * states();
  }
}
