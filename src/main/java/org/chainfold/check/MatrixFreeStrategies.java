package org.chainfold.check;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.chainfold.chain.GraphSearch;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Lazy;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.SizeLimits;
import org.chainfold.language.ProgramSpace;
import org.chainfold.language.Term;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Vectors;
import org.chainfold.matrixfree.TileChain;
import org.chainfold.matrixfree.TileWindow;
import org.chainfold.matrixfree.UnbuiltChain;
import org.chainfold.scheduler.Strategy;
import org.chainfold.solve.Demand;
import org.chainfold.solve.Intervals;
import org.chainfold.solve.Query;
import org.chainfold.solve.UnbuiltForms;
import org.chainfold.solve.UnbuiltValues;
import org.chainfold.symbolic.BlockForm;
import org.chainfold.symbolic.Builder;
import org.chainfold.window.Projection;
import org.jspecify.annotations.Nullable;

/**
 * The strategies for a {@link FlatQuery} that store no matrix: on the factors of synchronous
 * modules, on the blocks of decision diagrams, and on a window of tiles. They know nothing of
 * fractions, so they leave ties to the others.
 */
final class MatrixFreeStrategies {

  private final ProgramSpace space;
  private final FlatQuery query;
  private final SizeLimits limits;
  private final BestAnswer best;
  private final Options options;
  private final Compute compute;
  private final Supplier<Model> alone;

  /** Thrown for what only the built chain can tell: a fault, or several closed classes. */
  private static final class NeedsTheChain extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  /** For a space in which the states that decide the property are absorbing. */
  MatrixFreeStrategies(ProgramSpace space, FlatQuery query, SizeLimits limits, BestAnswer best) {
    this.space = space;
    this.query = query;
    this.limits = limits;
    this.best = best;
    options = best.options;
    compute = options.settings().compute;
    alone = new Lazy<>(space::startAlone);
  }

  List<Strategy> strategies(Builder builder) {
    UnbuiltForms forms = new UnbuiltForms(space, limits, options.settings());
    List<Strategy> all =
        new ArrayList<>(
            forms.whole(
                builder,
                query.isBounded() ? query.horizon() : Double.POSITIVE_INFINITY,
                chain -> attempt(() -> onWhole(chain, builder))));
    if (query.isBounded()
        && Double.isFinite(query.range().size())
        && (space.hasChosenStart() || space.hasOneStart())) {
      all.addAll(
          forms.tiles(builder, (window, projection) -> attempt(() -> onTiles(window, projection))));
    }
    return all;
  }

  private static boolean attempt(BooleanSupplier job) {
    try {
      return job.getAsBoolean();
    } catch (NeedsTheChain | InputException leftToTheOthers) {
      return false;
    }
  }

  private Answer answer(
      UnbuiltChain chain,
      Set<String> methods,
      BiFunction<FlatQuery, Demand, Intervals> values,
      int rounds) {
    int[] places = chain.places(alone.get());
    BiFunction<Boolean, Demand, Intervals> atStart =
        (negated, demand) ->
            Quantity.inDoubles(moved -> values.apply(query.negatedIf(negated), moved))
                .from(chain.chain().states(), places)
                .of(demand.isQualitative() ? demand.within(demand.relative(), 0) : demand);
    Answer found =
        ChainChecker.atStart(alone.get(), atStart, best.properties, best.entry, options, rounds);
    if (found.kind() == Answer.Kind.ERROR) {
      throw new NeedsTheChain();
    }
    return found.by(
        Stream.concat(Stream.of(chain.name()), methods.stream()).collect(Collectors.joining("+")));
  }

  private List<String> notes(UnbuiltChain chain) {
    return Stream.concat(space.notes().stream(), chain.notes().stream()).distinct().toList();
  }

  /** The function, with 0 where it has a fault; those states join the given ones. */
  private static double[] amounts(UnbuiltChain chain, Term function, BitSet faults) {
    double[] amounts = chain.values(function);
    for (int state = 0; state < amounts.length; state++) {
      if (!Double.isFinite(amounts[state])) {
        faults.set(state);
        amounts[state] = 0;
      }
    }
    return amounts;
  }

  private boolean onWhole(UnbuiltChain chain, Builder builder) {
    Set<String> methods = new LinkedHashSet<>();
    UnbuiltValues solver = new UnbuiltValues(chain.chain(), options.settings(), methods::add);
    Answer found =
        answer(chain, methods, (asked, demand) -> values(chain, solver, asked, demand), 2);
    BlockForm counted = builder.blocks();
    best.offer(
        found.took(
            new Answer.Effort(
                counted == null ? BigInteger.ZERO : counted.states(),
                0,
                counted == null ? chain.chain().states() : 0,
                notes(chain))));
    return found.problem().isEmpty();
  }

  private Intervals values(
      UnbuiltChain chain, UnbuiltValues solver, FlatQuery asked, Demand demand) {
    BitSet faults = (BitSet) chain.faults().clone();
    boolean waits = asked.kind() == Accumulation.Kind.UNTIL;
    BitSet goals = waits ? Vectors.support(amounts(chain, asked.goal(), faults)) : new BitSet();
    double[] amounts =
        waits && asked.isProbability() ? new double[0] : amounts(chain, asked.function(), faults);
    if (!faults.isEmpty() && solver.graph().to(faults).intersects(demand.states())) {
      throw new NeedsTheChain();
    }
    Supplier<BitSet> closedClass =
        new Lazy<>(
            () ->
                solver
                    .graph()
                    .closedClass(
                        chain.isAllReachable()
                            ? GraphSearch.all(amounts.length)
                            : solver.graph().from(demand.states()),
                        demand.states())
                    .orElseThrow(NeedsTheChain::new));
    IntFunction<Intervals> ofSign =
        sign -> {
          double[] sizes = asked.isProbability() ? amounts : FlatQuery.part(amounts, sign);
          return switch (asked.kind()) {
            case INSTANT, CUMULATIVE ->
                solver.bounded(
                    new Query(
                        chain.chain(),
                        Intervals.exactly(sizes),
                        new BitSet(),
                        asked.horizon(),
                        asked.isSum(),
                        demand));
            case UNTIL ->
                asked.isProbability()
                    ? solver.chance(goals, asked.isDual(), demand)
                    : solver.until(goals, sizes, demand);
            case LONG_RUN -> solver.longRun(closedClass.get(), sizes, demand);
          };
        };
    return asked.isProbability()
        ? ofSign.apply(1).meet(Intervals.between(0, 1))
        : FlatQuery.net(Arrays.stream(amounts).anyMatch(amount -> amount < 0), ofSign);
  }

  private boolean onTiles(TileWindow window, Projection projection) {
    TileRounds rounds = new TileRounds(window);
    String cause = projection.run(rounds::next);
    if (!cause.isEmpty()) {
      best.blame(
          Numbers.significant(Math.min(1, rounds.lost), 2) + " of the mass was lost, and " + cause);
    }
    return Objects.requireNonNull(best.get()).problem().isEmpty();
  }

  /** Each round solves as exactly as its loss, and what is known of the value, make worth while. */
  private final class TileRounds {
    // The loss seldom falls by more in one round.
    private static final double FALL = 1e-4;
    private static final double LEAST_ROUGH = 1e-11;
    private static final double MOST_GAIN = 1e-40;

    private final TileWindow window;
    private final double largest =
        Math.max(Double.MIN_NORMAL, query.range().size() * (query.isSum() ? query.horizon() : 1));
    private double lost = 1;
    private double aim;
    private double width = Double.POSITIVE_INFINITY;

    TileRounds(TileWindow window) {
      this.window = window;
    }

    Projection.@Nullable Round next() {
      TileChain chain = window.chain();
      double before = width;
      Set<String> methods = new LinkedHashSet<>();
      // Below what an integrator can prove, direct steps give all digits for the same work.
      boolean isRough = aim == 0 || (!window.isClosed() && FALL * lost > LEAST_ROUGH);
      double tolerance = isRough ? Math.max(aim / 8, FALL * lost) : aim / 8;
      UnbuiltValues.Spread spread =
          new UnbuiltValues(chain.chain(), options.settings(), methods::add)
              .forwards(chain.start(alone.get()), query.horizon(), query.isSum(), tolerance);
      Answer found =
          answer(chain, methods, (asked, demand) -> mean(chain, spread, asked, demand), 1);
      boolean isFinal =
          best.offer(found.took(Answer.Effort.ofWindow(window.states(), notes(chain)))).isFinal();
      double[] shares =
          query.isSum() ? Vectors.times(1 / query.horizon(), spread.vector()) : spread.vector();
      Projection.Round round = window.round(chain, shares, aim);
      lost = Math.max(round.loss(), tolerance / 10);
      // Where the loss is not to blame, only a more exact solve can help, and the last one has not.
      boolean isStuck = round.loss() <= width / 100 && width > before / 2;
      return isFinal || isStuck || aim < Intervals.TINY ? null : round;
    }

    private Intervals mean(
        TileChain chain, UnbuiltValues.Spread spread, FlatQuery asked, Demand demand) {
      BitSet unknown = (BitSet) chain.faults().clone();
      double[] amounts = amounts(chain, asked.function(), unknown);
      if (unknown.stream().anyMatch(state -> spread.vector()[state] != 0)) {
        throw new NeedsTheChain();
      }
      unknown.or(chain.sinks());
      IntFunction<Intervals> ofSign =
          sign -> {
            double[] lower = FlatQuery.part(amounts, sign);
            double[] upper = lower.clone();
            unknown.stream()
                .forEach(
                    state ->
                        upper[state] =
                            Math.max(
                                0,
                                Math.max(sign * asked.range().low(), sign * asked.range().high())));
            return spread.mean(new Intervals(lower, upper));
          };
      Intervals value =
          asked.isProbability()
              ? ofSign.apply(1).meet(Intervals.between(0, 1))
              : FlatQuery.net(asked.range().low() < 0, ofSign);
      double least = Math.max(value.lower(0), -value.upper(0));
      double most = Math.max(value.upper(0), -value.lower(0));
      width = (value.upper(0) - value.lower(0)) / largest;
      // Of a value that has drowned in the error nothing is known, so it is taken to be the square.
      double size =
          least > 0
              ? Math.max(least, Math.min(most / 2, 10 * least))
              : most * Math.min(Query.FIRST_SIZE, most / largest);
      aim = Math.max(MOST_GAIN * width, Math.min(demand.allowed(size) / largest, width / 4));
      return value;
    }
  }

  /** Why none of them has answered a property. */
  static String refusal(@Nullable FlatQuery query, ProgramSpace space) {
    String cause =
        query == null
            ? "it takes one P, R, T or S whose conditions read only variables, with no X, and with"
                + " a bound on time of the form <=t or =t, for t above 0"
            : !space.mayBeInfinite()
                ? "the program has a fault"
                    + (query.kind() == Accumulation.Kind.LONG_RUN
                        ? " or several closed classes"
                        : "")
                    + ", or its vectors do not fit the heap"
                : query.isBounded()
                    ? "a program that may be infinite must be a CTMC without faults, with one start"
                        + " and rewards of a known range"
                    : "the program may be infinite, and then it needs a bound on time";
    return "--method matrix-free cannot answer this: " + cause + "; leave the method to auto";
  }
}
