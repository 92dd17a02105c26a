package org.chainfold.window;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.MarkovChain;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Planning;
import org.chainfold.linalg.Vectors;
import org.chainfold.scheduler.TimeLimit;
import org.jspecify.annotations.Nullable;

/**
 * A sliding window (Henzinger, Mateescu and Wolf, 2009) follows the mass to the horizons. In each
 * round the window's chain is solved, and the window grows if it lost too much. If the mass
 * travels, the span that lost little is kept, and the states left behind are dropped.
 */
@Internal
public final class SlidingWindow {
  /** A distribution on a window's chain, or a sum of them, and its bound. */
  public record Found(double[] vector, ErrorBound bound) {}

  /** The same, of which so many entries are members of the window, and the others its sinks. */
  private record Reached(double[] vector, ErrorBound bound, int members) {}

  /** Solves on a window's chain. */
  public interface Integration {
    /** The distributions after some spans, or their sums until then. */
    List<Found> solve(
        MarkovChain chain, double[] start, List<Double> spans, double tolerance, boolean sums);
  }

  /** Takes the results. */
  public interface Collector {
    /** The bound that is wanted, which may follow what was seen so far. */
    double tolerance();

    /** Sees each round's vector at the last horizon. So much of its error is mass that was lost. */
    default void glimpse(long[] states, double[] vector, ErrorBound error, double lost) {}

    /** A horizon's vector on some states, or a part of its average. */
    default void add(int horizon, long[] states, double[] share, ErrorBound error) {}

    /** So many horizons are complete. */
    default void reach(int horizons) {}
  }

  /**
   * How it ended.
   *
   * @param shortfall why more was lost than allowed; empty if it was not
   */
  public record Outcome(int largest, long explored, int moves, double lost, String shortfall) {
    /** The outcome of this pass and another together. */
    public Outcome and(Outcome other) {
      return new Outcome(
          Math.max(largest, other.largest),
          explored + other.explored,
          moves + other.moves,
          Math.max(lost, other.lost),
          shortfall.isEmpty() ? other.shortfall : shortfall);
    }
  }

  /** A solve to some points, of which so many lose little enough to be accepted. */
  private record Solved(
      List<Double> points, List<Reached> found, double error, double[] losses, int good) {}

  private static final int TRAVELLING_SIZE = 2048;
  private static final int TRUSTED_SIZE = 8192;
  private static final int HORIZONS_AT_ONCE = 32;
  // A round that loses this much, or no less than the last, is far too small, or its mass travels.
  private static final double FLOOD = 0.5;
  private static final double STALLED = 0.99;
  private static final double SOLVER_SHARE = 0.1;
  private static final double ROUNDING_PER_STEP = 3e-14;
  private static final double DROPPED_SHARE = 0.35;

  private final double[] horizons;
  private final boolean inSteps;
  private final boolean averaged;

  private final Integration integration;
  private final Collector collector;

  private Window window;
  private @Nullable Solved solved;
  private double[] vector;
  private ErrorBound bound = ErrorBound.of(0, Distributions.STORAGE_ERROR + 4 * Vectors.ROUNDOFF);
  private double position;
  private double span = Double.POSITIVE_INFINITY;
  private boolean isFlooded;
  private double lastLoss = 1;
  private double travelling = 1;
  private int reached;
  private int segments;
  private int moves;
  private int largest;
  private double lost;

  private String shortfall = "";

  /** For rising horizons, which are steps or times, and for the averages up to them or not. */
  public SlidingWindow(
      Window window,
      double[] horizons,
      boolean inSteps,
      boolean averaged,
      Integration integration,
      Collector collector) {
    this.window = window;
    this.horizons = horizons;
    this.inSteps = inSteps;
    this.averaged = averaged;

    this.integration = integration;
    this.collector = collector;
    vector = window.start();
  }

  /** Goes to the last horizon. When the time is up, the last round stands, whatever it has lost. */
  public Outcome run(Projection projection) {
    try {
      while (reached < horizons.length) {
        String cause = projection.run(() -> round(projection));
        Solved last = Objects.requireNonNull(solved);
        shortfall = cause.isEmpty() ? shortfall : window.report(last.losses, cause);
        List<Double> taken = cause.isEmpty() ? last.points.subList(0, last.good) : last.points;
        List<Reached> sums =
            averaged ? solve(window.chain(false), taken, last.error, true) : last.found;
        accept(taken, last.found, sums);
      }
    } catch (TimeLimit.Reached stopped) {
      conclude();
    }
    return new Outcome(largest, window.explored(), moves, lost, shortfall);
  }

  private void conclude() {
    Solved last = solved;
    shortfall = "";
    for (; reached < horizons.length; reached++) {
      int index = last == null || averaged ? -1 : last.points.indexOf(horizons[reached]);
      // The window may have grown since, but its members keep their places.
      Reached known = index < 0 || last == null ? null : last.found.get(index);
      collector.add(
          reached,
          window.states(),
          known == null ? new double[0] : inside(known),
          known == null ? ErrorBound.of(1, 0) : error(known, 1));
    }
    collector.reach(reached);
  }

  private double last() {
    return horizons[horizons.length - 1];
  }

  // The error allowed until a point. Short segments get more than in proportion, a quarter in all.
  @Planning
  private double allowance(double point) {
    double share =
        point == last()
            ? 1
            : Math.max((point - position) / (last() - position), 4 / Math.pow(16.0 + segments, 2));
    double tolerance = collector.tolerance();
    return Math.max(tolerance - bound.total(), 0.01 * tolerance) * share;
  }

  /** The horizons ahead, the end of the span, and points at which a travelling mass could rest. */
  @Planning
  private List<Double> points(double rate) {
    int until = Math.min(horizons.length, reached + HORIZONS_AT_ONCE);
    double end = Math.min(horizons[until - 1], position + span);
    TreeSet<Double> points = new TreeSet<>(List.of(end));
    Arrays.stream(horizons, reached, until).filter(each -> each < end).forEach(points::add);
    if ((isFlooded && window.size() >= TRAVELLING_SIZE) || window.isFull() || moves > 0) {
      for (double part = Math.scalb(1.0, Math.getExponent(end - position));
          part * rate >= 8 && points.size() < until - reached + 20;
          part /= 2) {
        points.add(position + part);
      }
    }
    return List.copyOf(points.headSet(end, true));
  }

  private Projection.@Nullable Round round(Projection projection) {
    MarkovChain chain = window.chain(false);
    List<Double> points = points(chain.rate());
    double end = points.get(points.size() - 1);
    double allowed = allowance(points.size() > 1 && moves > 0 ? (position + end) / 2 : end);
    // A share below the rounding of direct steps would leave only the dearest integrators.
    double rounding = ROUNDING_PER_STEP * (100 + (end - position) * chain.rate());
    double wanted =
        window.isClosed()
            ? 0.9 * allowed
            : Math.max(SOLVER_SHARE * allowed, Math.min(allowed / 2, rounding));
    List<Reached> found = solve(chain, points, wanted, false);
    Reached atEnd = found.get(points.size() - 1);
    largest = Math.max(largest, window.size());
    if (end == last()) {
      collector.glimpse(window.states(), inside(atEnd), error(atEnd, 1), lost + loss(atEnd));
    }
    int good = points.size();
    while (good > 0 && !holds(points.get(good - 1), found.get(good - 1))) {
      good--;
    }
    double[] losses = window.losses(atEnd.vector());
    double loss = Vectors.sum(losses);
    solved = new Solved(points, found, wanted, losses, good);
    watchForFlood(loss, allowed);
    projection.hasCovered(heldShare(points, found));

    if (good == points.size()
        || (good > 0
            && points.get(good - 1) > position
            && hasMovedOn(points.get(good - 1), found.get(good - 1)))) {
      return null;
    }
    // The flows predict where a small loss goes, but not how far the bulk of the mass gets.
    long most = Math.max(2L * window.size(), isFlooded ? 0 : TRUSTED_SIZE);
    Supplier<String> enlarge = () -> window.growAgainst(losses, most, allowance(end));
    return new Projection.Round(window.size(), loss, allowed, chain.rate(), enlarge);
  }

  @Planning
  private void watchForFlood(double loss, double allowed) {
    isFlooded = loss > FLOOD || (loss > STALLED * lastLoss && loss > 100 * allowed);
    travelling = isFlooded ? Math.min(travelling, loss) : travelling;
    lastLoss = loss;
  }

  /** The share of the way for which the window holds the bulk of the mass. */
  @Planning
  private double heldShare(List<Double> points, List<Reached> found) {
    return IntStream.range(0, points.size())
            .filter(i -> loss(found.get(i)) <= FLOOD)
            .mapToDouble(points::get)
            .max()
            .orElse(position)
        / last();
  }

  private List<Reached> solve(MarkovChain chain, List<Double> points, double wanted, boolean sums) {
    double mass = Vectors.sum(vector);
    double[] start = Arrays.copyOf(vector, chain.states());
    if (mass == 0) {
      return Collections.nCopies(points.size(), new Reached(start, ErrorBound.ZERO, window.size()));
    }
    Vectors.divide(start, mass);
    List<Found> found =
        integration.solve(
            chain, start, points.stream().map(point -> point - position).toList(), wanted, sums);
    List<Reached> all = new ArrayList<>();
    for (int i = 0; i < found.size(); i++) {
      double length = points.get(i) - position;
      // The span may be rounded, and a distribution moves by at most twice the rate.
      double slip =
          2 * chain.rate() * Math.abs(Vectors.lostInSum(points.get(i), -position, length));
      ErrorBound rounding = ErrorBound.of(0, (slip + 12 * Vectors.ROUNDOFF) * (sums ? length : 1));
      ErrorBound error = rounding.plus(found.get(i).bound().times(mass));
      all.add(new Reached(Vectors.times(mass, found.get(i).vector()), error, window.size()));
    }
    return all;
  }

  private double loss(Reached found) {
    return Math.max(0, Vectors.sum(found.vector(), found.members, found.vector().length));
  }

  // A loss below the solver's own error could not be told from none.
  @Planning
  private boolean holds(double point, Reached found) {
    double error = found.bound().total();
    return loss(found)
        <= Math.max(
            Math.min(error, 0.01),
            allowance(point) * (point == last() ? 0.99 : 1 - DROPPED_SHARE) - error);
  }

  /** The vector within the window, less its smallest entries. */
  @Planning
  private double[] thinned(double point, Reached found) {
    double[] kept = inside(found);
    double[] sorted = kept.clone();
    Arrays.sort(sorted);
    int count = 0;
    for (double sum = 0;
        count < sorted.length - 1 && sum + sorted[count] <= DROPPED_SHARE * allowance(point);
        count++) {
      sum += sorted[count];
    }
    double least = sorted[count];
    Arrays.setAll(kept, place -> kept[place] < least ? 0 : kept[place]);
    return kept;
  }

  // States join the window in the order of the flow, so empty ones early in it lie behind the mass.
  @Planning
  private boolean hasMovedOn(double point, Reached found) {
    if (window.size() < TRAVELLING_SIZE && !window.isFull()) {
      return false;
    }
    double[] kept = thinned(point, found);
    int behind = 0;
    double ahead = Vectors.sum(kept) - travelling / 2;
    for (int place = 0; place < kept.length && ahead > 0; place++) {
      behind += kept[place] == 0 ? 1 : 0;
      ahead -= kept[place];
    }
    return behind > window.size() / (window.isFull() ? 32 : 8);
  }

  // No true probability is negative, so setting such entries to 0 only lowers the error.
  private double[] inside(Reached found) {
    return Arrays.stream(found.vector(), 0, found.members)
        .map(entry -> Math.max(0, entry))
        .toArray();
  }

  private ErrorBound error(Reached found, double length) {
    return bound.times(length).plus(found.bound()).plus(ErrorBound.of(loss(found), 0));
  }

  private void accept(List<Double> points, List<Reached> found, List<Reached> sums) {
    double end = points.get(points.size() - 1);
    long[] states = window.states();

    for (int horizon = reached;
        horizon < horizons.length && (averaged || horizons[horizon] <= end);
        horizon++) {
      int index = points.indexOf(Math.min(end, horizons[horizon]));
      boolean isSum = averaged && horizons[horizon] > 0;
      Reached part = (isSum ? sums : found).get(index);
      double whole = isSum ? horizons[horizon] : 1;
      double[] share = inside(part);
      Vectors.divide(share, whole);
      double length = isSum ? points.get(index) - position : 1;
      collector.add(horizon, states, share, error(part, length).times(1 / whole));
      reached += horizons[horizon] <= end ? 1 : 0;
    }
    collector.reach(reached);
    Reached atEnd = found.get(points.size() - 1);
    boolean movesOn = reached < horizons.length && shortfall.isEmpty() && hasMovedOn(end, atEnd);
    vector = movesOn ? thinned(end, atEnd) : inside(atEnd);
    // Its rounding is of second order, so no test can show it.
    double dropped =
        Vectors.distance(vector, inside(atEnd)) * (1 + vector.length * Vectors.ROUNDOFF);
    lost += loss(atEnd) + dropped;
    bound = error(atEnd, 1).plus(ErrorBound.of(dropped, 0));
    span =
        movesOn || moves > 0
            ? Math.max(inSteps ? 1 : 0, 2 * Math.scalb(1.0, Math.getExponent(end - position)))
            : span;
    span = shortfall.isEmpty() && span > 0x1p-40 * end ? span : Double.POSITIVE_INFINITY;
    position = end;
    solved = null;
    lastLoss = 1;
    segments++;
    if (movesOn) {
      window = window.around(vector);

      moves++;
      double negligible = 1e-3 * allowance(Math.min(last(), end + span));
      window.grow(window.start(), 0, Math.max(TRAVELLING_SIZE, 3L * window.size()), negligible);
      vector = window.start();
    }
  }
}
