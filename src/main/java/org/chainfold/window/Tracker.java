package org.chainfold.window;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.MarkovChain;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;

/**
 * Follows the mass to the horizons. In each round the window's chain is solved, and the window
 * grows if it lost too much. If the mass travels, the part of the way that was good is kept, and
 * the states left behind are dropped.
 */
@Internal
public final class Tracker {
  /** A distribution on a window's chain, or a sum of them, and its bound. */
  public record Found(double[] vector, ErrorBound bound) {}

  /** Solves on a window's chain. */
  public interface Integration {
    /** The distributions after some spans, or their sums until then; none if it gives up. */
    List<Found> solve(
        MarkovChain chain, double[] start, List<Double> spans, double tolerance, boolean sums);
  }

  /** Takes the results. */
  public interface Collector {
    /** A horizon's vector on some states, or a part of its average. */
    void add(int horizon, long[] states, double[] share, ErrorBound error);

    /** So many horizons are complete. */
    void reach(int horizons);
  }

  /**
   * How it ended.
   *
   * @param shortfall why more was lost than allowed; empty if it was not
   * @param work that of making the windows, in nominal nanoseconds
   */
  public record Outcome(
      boolean isFinished,
      int largest,
      long explored,
      int moves,
      double lost,
      String shortfall,
      double work) {}

  private static final int FIRST_SIZE = 256;
  private static final int TRAVELLING_SIZE = 2048;
  private static final int TRUSTED_SIZE = 8192;
  private static final int HORIZONS_AT_ONCE = 32;
  // A round that loses this much, or no less than the last, is far too small, or its mass travels.
  private static final double FLOOD = 0.5;
  private static final double STALLED = 0.99;
  private static final double SOLVER_SHARE = 0.1;
  private static final double ROUNDING_PER_STEP = 3e-14;
  private static final double DROPPED_SHARE = 0.35;
  private static final double NANOS_PER_TRANSITION = 60;

  private final double[] horizons;
  private final boolean inSteps;
  private final boolean averaged;
  private final double tolerance;
  private final Integration integration;
  private final Collector collector;

  private Window window;
  private Growth growth = new Growth();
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
  private double work;
  private String shortfall = "";

  /** For rising horizons, which are steps or times, and for the averages up to them or not. */
  public Tracker(
      Window window,
      double[] horizons,
      boolean inSteps,
      boolean averaged,
      double tolerance,
      Integration integration,
      Collector collector) {
    this.window = window;
    this.horizons = horizons;
    this.inSteps = inSteps;
    this.averaged = averaged;
    this.tolerance = tolerance;
    this.integration = integration;
    this.collector = collector;
    vector = window.start();
  }

  /**
   * How large a window may get before it is given up.
   *
   * @param open while nothing shows how large it must be
   * @param promising once the flows out of it say that this will do
   */
  public record Patience(long open, long promising, Pace pace) {
    /** It is never given up. */
    public static final Patience ENDLESS = atPace((size, loss, allowed) -> true);

    /** It is given up only when something else has overtaken it. */
    public static Patience atPace(Pace pace) {
      return new Patience(Long.MAX_VALUE, Long.MAX_VALUE, pace);
    }
  }

  /** Hears of each round that is not the last. */
  public interface Pace {
    /** Takes its size, what it lost and what it may lose; returns whether it is to go on. */
    boolean allows(int size, double loss, double allowed);
  }

  /**
   * Goes to the last horizon, or gives up where a window would need more states than are worth it.
   */
  public Outcome run(Patience patience) {
    window.grow(
        vector,
        0,
        Math.min(
            patience.open(),
            Math.max((long) window.compute().threshold(FIRST_SIZE), 2L * window.size())),
        1e-3 * tolerance);
    boolean goesOn = true;
    while (goesOn && reached < horizons.length) {
      goesOn =
          round(patience)
              && (reached == horizons.length
                  || patience
                      .pace()
                      .allows(
                          window.size(), lastLoss < 1 ? lastLoss : isFlooded ? 1 : 0, tolerance));
    }
    return new Outcome(goesOn, largest, window.explored(), moves, lost, shortfall, work);
  }

  private double last() {
    return horizons[horizons.length - 1];
  }

  // Short segments get more than their share, but never a quarter of the whole between them.
  private double allowance(double point) {
    double share =
        point == last()
            ? 1
            : Math.max((point - position) / (last() - position), 4 / Math.pow(16.0 + segments, 2));
    return Math.max(tolerance - bound.total(), 0.01 * tolerance) * share;
  }

  /** The horizons ahead, the end of the span, and points at which a travelling mass could rest. */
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

  private boolean round(Patience patience) {
    MarkovChain chain = window.chain(false);
    work += NANOS_PER_TRANSITION * window.transitions();
    largest = Math.max(largest, window.size());
    List<Double> points = points(chain.rate());
    double end = points.get(points.size() - 1);
    double allowed = allowance(points.size() > 1 && moves > 0 ? (position + end) / 2 : end);
    // A share that rounding would break sends the planner to methods that are dear.
    double rounding = ROUNDING_PER_STEP * (100 + (end - position) * chain.rate());
    double wanted =
        window.isClosed()
            ? 0.9 * allowed
            : Math.max(SOLVER_SHARE * allowed, Math.min(allowed / 2, rounding));
    List<Found> found = solve(chain, points, wanted, false);
    if (found.isEmpty()) {
      return false;
    }
    int good = points.size() - 1;
    while (good >= 0 && !holds(points.get(good), found.get(good))) {
      good--;
    }
    double[] losses = window.losses(found.get(points.size() - 1).vector());
    double loss = Vectors.sum(losses);
    isFlooded = loss > FLOOD || (loss > STALLED * lastLoss && loss > 100 * allowed);
    travelling = isFlooded ? Math.min(travelling, loss) : travelling;
    lastLoss = loss;
    boolean isDone = good == points.size() - 1;
    if (!isDone
        && (good < 0
            || points.get(good) == position
            || !hasMovedOn(points.get(good), found.get(good)))) {
      // That the first, small window is flooded says little.
      long floodedLimit = window.size() < 2 * FIRST_SIZE ? patience.promising() : patience.open();
      if (isFlooded ? 4L * window.size() >= floodedLimit : window.size() >= patience.promising()) {
        return false;
      } else if (!growth.ends(window, loss, chain.rate())) {
        return grow(losses, allowance(end), patience);
      }
      shortfall = growth.report(window, losses);
      good = points.size() - 1;
    }
    List<Double> taken = points.subList(0, good + 1);
    List<Found> sums = averaged ? solve(chain, taken, wanted, true) : found;
    if (!sums.isEmpty()) {
      accept(taken, found, sums);
    }
    return !sums.isEmpty();
  }

  /** Returns whether a further round is worth it. */
  private boolean grow(double[] losses, double allowed, Patience patience) {
    // Flows that are passed on tell well where a trickle goes, but not how far a flood gets. A
    // trial needs few rounds.
    long factor = isFlooded && patience.open() < Long.MAX_VALUE ? 3 : 2;
    long most = Math.max(factor * window.size(), isFlooded ? 0 : TRUSTED_SIZE);
    if (isFlooded || most < patience.open() / 2) {
      window.growAgainst(losses, most, allowed);
      return true;
    }
    return window.growIfEnough(losses, patience.promising(), allowed);
  }

  private List<Found> solve(MarkovChain chain, List<Double> points, double wanted, boolean sums) {
    double mass = Vectors.sum(vector);
    double[] start = Arrays.copyOf(vector, chain.states());
    if (mass == 0) {
      return Collections.nCopies(points.size(), new Found(start, ErrorBound.ZERO));
    }
    Vectors.divide(start, mass);
    List<Found> found =
        integration.solve(
            chain, start, points.stream().map(point -> point - position).toList(), wanted, sums);
    return IntStream.range(0, found.size())
        .mapToObj(
            i -> {
              double length = points.get(i) - position;
              // The span may be rounded, and a distribution moves by at most twice the rate.
              double slip =
                  2 * chain.rate() * Math.abs(Vectors.lostInSum(points.get(i), -position, length));
              return new Found(
                  Vectors.times(mass, found.get(i).vector()),
                  ErrorBound.of(0, (slip + 12 * Vectors.ROUNDOFF) * (sums ? length : 1))
                      .plus(found.get(i).bound().times(mass)));
            })
        .toList();
  }

  private double loss(Found found) {
    return Math.max(0, Vectors.sum(found.vector(), window.size(), found.vector().length));
  }

  // A loss below the solver's own error could not be told from none.
  private boolean holds(double point, Found found) {
    double error = found.bound().total();
    return loss(found)
        <= Math.max(
            Math.min(error, 0.01),
            allowance(point) * (point == last() ? 0.99 : 1 - DROPPED_SHARE) - error);
  }

  /** The vector within the window, less its smallest entries. */
  private double[] thinned(double point, Found found) {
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

  // States join in the order of the flow, so those before the bulk of what travels lie behind it.
  private boolean hasMovedOn(double point, Found found) {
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
  private double[] inside(Found found) {
    return Arrays.stream(found.vector(), 0, window.size())
        .map(entry -> Math.max(0, entry))
        .toArray();
  }

  private ErrorBound error(Found found, double length) {
    return bound.times(length).plus(found.bound()).plus(ErrorBound.of(loss(found), 0));
  }

  private void accept(List<Double> points, List<Found> found, List<Found> sums) {
    double end = points.get(points.size() - 1);
    long[] states = window.states();

    for (int horizon = reached;
        horizon < horizons.length && (averaged || horizons[horizon] <= end);
        horizon++) {
      int index = points.indexOf(Math.min(end, horizons[horizon]));
      boolean isSum = averaged && horizons[horizon] > 0;
      Found part = (isSum ? sums : found).get(index);
      double whole = isSum ? horizons[horizon] : 1;
      double[] share = inside(part);
      Vectors.divide(share, whole);
      collector.add(
          horizon,
          states,
          share,
          error(part, isSum ? points.get(index) - position : 1).times(1 / whole));
      reached += horizons[horizon] <= end ? 1 : 0;
    }
    collector.reach(reached);
    Found atEnd = found.get(points.size() - 1);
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
    lastLoss = 1;
    segments++;
    if (movesOn) {
      window = window.around(vector);
      growth = new Growth();
      moves++;
      window.grow(
          window.start(),
          0,
          Math.max(TRAVELLING_SIZE, 3L * window.size()),
          1e-3 * allowance(Math.min(last(), end + span)));
      vector = window.start();
    }
  }
}
