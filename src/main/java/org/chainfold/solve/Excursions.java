package org.chainfold.solve;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.chainfold.chain.GraphSearch;
import org.chainfold.chain.Lazy;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.SizeLimits;
import org.chainfold.drift.Lyapunov;
import org.chainfold.drift.LyapunovSearch;
import org.chainfold.language.ProgramSpace;
import org.chainfold.language.Term;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Planning;
import org.chainfold.linalg.Vectors;
import org.chainfold.window.Window;
import org.jspecify.annotations.Nullable;

/**
 * Bounds what happens outside a window, by a {@link Lyapunov} function. A path that leaves is back
 * among the function's exceptions at a mean cost of at most its value, and from there the window's
 * own equations tell the rest.
 */
@Internal
public final class Excursions {
  private static final int MOST_SAMPLED = 20_000;

  // Without a function, a window gives up after so many searches and at such a size.
  private static final int MOST_FAILURES = 3;
  private static final int PATIENCE = 1 << 15;

  private final ProgramSpace space;
  private final Window window;
  private final Compute compute;
  private final Supplier<Optional<LyapunovSearch>> search;
  private @Nullable Lyapunov function;
  private int triedAt;
  private int failures;

  /** For a window that began at the start, and only grows. */
  public Excursions(ProgramSpace space, Window window, Compute compute) {
    this.space = space;
    this.window = window;
    this.compute = compute;
    search =
        new Lazy<>(
            () -> {
              List<int[]> members = space.unpack(window.states());
              int starts = Vectors.support(window.start()).length();
              return LyapunovSearch.of(
                  space.program(),
                  members.subList(0, starts),
                  members.subList(0, Math.min(members.size(), MOST_SAMPLED)));
            });
  }

  private List<int[]> rim() {
    return space.unpack(window.rim());
  }

  /** A search is repeated only on a window of twice the size. */
  private @Nullable Lyapunov function(Function<LyapunovSearch, Optional<Lyapunov>> find) {
    if (function == null && window.size() >= 2 * triedAt) {
      triedAt = window.size();
      compute.report("looking for a Lyapunov function", 0, 0);
      function = search.get().flatMap(find).orElse(null);
      failures += function == null ? 1 : 0;
    }
    return function;
  }

  /**
   * Doubles the window, or returns why it grows no further. The flows would not tell how far: they
   * leave out the mass that returns, which in the long run is most.
   */
  @Planning
  public String grow(double[] losses) {
    return function == null
            && failures >= MOST_FAILURES
            && window.size() >= compute.threshold(PATIENCE)
        ? "no Lyapunov function was found"
        : window.growAgainst(losses, 2L * window.size(), 0);
  }

  /** Whether the program is proved to have no end of states. */
  @Planning
  public boolean isEndless() {
    return space.mayBeInfinite()
        && search.get().filter(found -> found.isEndless(rim())).isPresent();
  }

  /** Whether it is proved so from near the start. */
  @Planning
  public static boolean isEndless(ProgramSpace space, Compute compute) {
    return new Excursions(
            space, Window.atStart(space, new SizeLimits(0), compute).seeded(0), compute)
        .isEndless();
  }

  /**
   * At least the mean size of a term at any time up to a horizon, on paths that have left; infinite
   * if nothing is proved.
   */
  public double meanSize(Term term, double horizon) {
    Lyapunov found =
        failures > 1
            ? function
            : function(
                some ->
                    some.above(LyapunovSearch.size(term), horizon, space.unpack(window.states())));
    return found == null ? Double.POSITIVE_INFINITY : found.largestMean(rim().stream(), horizon);
  }

  /**
   * At least the mean cost from leaving the window to reaching one of some members; infinite if
   * nothing is proved. The cost must be the same in every call.
   *
   * @param cost in a step or unit of time, at least 1
   * @param chain the window's, with one sink
   * @param targets they hold its absorbing members
   */
  public double cost(Term cost, MarkovChain chain, BitSet targets, int centre) {
    List<int[]> members = space.unpack(window.states());
    Lyapunov found =
        function(
            some -> some.returning(cost, members.get(centre), rim(), state -> place(state) >= 0));
    if (found == null) {
      return Double.POSITIVE_INFINITY;
    }
    double outside = found.largest(rim().stream());
    BitSet exceptions =
        GraphSearch.without(
            GraphSearch.setOf(found.exceptions().stream().mapToInt(this::place)), targets);
    if (exceptions.isEmpty()) {
      return outside;
    }
    GraphSearch graph = new GraphSearch(chain);
    BitSet stops = GraphSearch.or(targets, GraphSearch.setOf(IntStream.of(window.size())));
    if (graph.from(exceptions, stops).intersects(graph.not(graph.to(stops)))) {
      return Double.POSITIVE_INFINITY;
    }
    double[] costs =
        Arrays.copyOf(members.stream().mapToDouble(cost.doubles()).toArray(), chain.states());
    UnboundedValues equations = new UnboundedValues(chain, graph, compute, method -> {});
    Demand rough = new Demand(exceptions, null, 0.1, 0);
    Intervals within = equations.until(stops, Intervals.between(0, 0), costs, rough);
    Intervals arriving =
        equations.until(stops, Intervals.of(targets, chain.states()), new double[0], rough);
    double least = exceptions.stream().mapToDouble(arriving::lower).min().orElseThrow();
    double most = exceptions.stream().mapToDouble(within::upper).max().orElseThrow();
    // Each try costs at most that and another way back, and arrives with at least that chance.
    return 1.001 * (outside + (most + outside) / least);
  }

  private int place(int[] state) {
    return window.placeOf(space.pack(List.of(state)));
  }
}
