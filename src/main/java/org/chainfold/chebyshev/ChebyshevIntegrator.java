package org.chainfold.chebyshev;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.chainfold.aggregation.Estimate;
import org.chainfold.aggregation.Integrator;
import org.chainfold.aggregation.Phase;
import org.chainfold.aggregation.Segment;
import org.chainfold.aggregation.Task;
import org.chainfold.aggregation.Weighting;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Propagator;
import org.chainfold.chain.Stepper;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.SparseProduct;
import org.jspecify.annotations.Nullable;

/**
 * Carries a vector in hops, each one {@link Series}: s steps take some 4 sqrt(s) products.
 *
 * <p>How long a hop can be shows only as its terms grow. So several spans are summed from the same
 * terms, and the longest that keeps its bound is taken. A span fails at about the term at which one
 * of a quarter of its length is complete, so little is wasted.
 */
@Internal
public final class ChebyshevIntegrator implements Integrator {
  // Below this, a hop takes as many products as the steps would.
  private static final double SHORTEST_HOP = 24;
  // A hop's weights must be paid for before its terms show whether it keeps its bound.
  private static final double LONGEST_FIRST_HOP = 4e6;
  private static final double LONGEST_HOP = 1e11;
  // Each vector costs a pass over the terms, so many are better shared among several hops.
  private static final int MAX_VECTORS = 12;
  // A surcharge on the first try: in the corpus study, many fail on chains with drift.
  private static final double UNTRIED = 1.3;
  private static final double USABLE = 0.95;
  private static final int PATIENCE = 8;
  private static final double SHORT_SPAN = 256;
  // A series rounds this many times as much as direct steps if its terms do not grow.
  private static final double ROUNDING_FACTOR = 1.3;

  private final Propagator propagator;
  private final MarkovChain chain;
  private final Compute compute;
  private final SparseProduct product;
  private final double stepError;
  private final double guessedWidth;
  private double width = Double.NaN;
  // The length of the last hop that fell short.
  private double limit = Double.POSITIVE_INFINITY;
  private double stretch = 1;
  // Once hops have saved no work, the position at which they are tried again.
  private long stalledUntil;

  /** For one solve on a chain. */
  public ChebyshevIntegrator(Propagator propagator, Compute compute) {
    this.propagator = propagator;
    chain = propagator.chain();
    this.compute = compute;
    Stepper stepper = new Stepper(propagator, compute);
    product = stepper.product();
    stepError = stepper.stepError();
    guessedWidth = SpectralWidth.guess(chain);
  }

  @Override
  public boolean followsTime() {
    return true;
  }

  private double gain(Task task) {
    double gain = 4 / (Double.isNaN(width) ? guessedWidth : width);
    return task.isContinuous() || gain >= 2.5 ? gain : 2;
  }

  /** The span to aim for. Stopping early costs another series, so it must save three quarters. */
  private static double span(Task task) {
    return task.remaining() / 4 <= task.expected() ? task.span() : (double) task.expected();
  }

  private double budget(Task task, double span) {
    return Math.max(
        USABLE * task.budgetFor((long) span),
        4 * ROUNDING_FACTOR * (span + SHORTEST_HOP) * stepError);
  }

  private double termWork(Task task, double vectors) {
    return product.nominalNanos()
        + 100
        + (compute.isVectorized() ? 1 : 2)
            * (0.25 + 0.1 * (vectors + task.functionCount()))
            * chain.states();
  }

  @Override
  public Estimate estimate(Task task) {
    double span = span(task);
    if (task.position() < stalledUntil || span == 0) {
      return Estimate.NEVER;
    }
    int horizons = task.within((long) span).size();
    double vectors = task.functions() == null ? horizons : 0;
    // Hops lengthen as the rough part of the vector dies out. While each covers half of the way so
    // far, all together cost about as much as four equal ones, and the next is a cheap test of
    // that.
    boolean isGrowing =
        limit > SHORTEST_HOP && limit < span / 4 && 2 * limit >= (double) task.position();
    double hop =
        Math.min(
            LONGEST_HOP, isGrowing ? span / 4 : limit * Math.pow(Math.max(1, span / limit), 0.25));
    double hops = Math.max(Math.max(1, Double.isNaN(hop) ? 1 : span / hop), vectors / MAX_VECTORS);
    double digits = Math.log(10 * hops / Math.min(1, budget(task, span)));
    double terms =
        Math.min(
            span / hops + (task.isContinuous() ? digits : 2),
            4 + (isGrowing ? 1 : stretch) * Math.sqrt(4 * digits * span / hops / gain(task)));
    double work =
        hops * (terms * termWork(task, 2 + vectors / hops / 1.5) + 8.0 * chain.states())
            + (2 * hops + horizons) * ChebyshevWeights.work(span / hops, gain(task))
            + (Double.isNaN(width) ? SpectralWidth.PRODUCTS * product.nominalNanos() : 0);
    return new Estimate(
        Double.isNaN(width) ? UNTRIED * work : work,
        Double.BYTES * (8 + Math.min(vectors, MAX_VECTORS)) * chain.states(),
        ROUNDING_FACTOR * (span + SHORTEST_HOP) * stepError,
        (int) terms,
        1);
  }

  @Override
  public Segment advance(Task task, double work) {
    Phase.BUILDING.begin(compute);
    double spent = 8.0 * chain.states();
    if (Double.isNaN(width)) {
      width = SpectralWidth.of(propagator, compute);
      spent += SpectralWidth.PRODUCTS * product.nominalNanos();
    }
    double[][] functions = task.functions();
    double span = span(task);
    double top = top(task, span, work);
    List<Weighting> horizons = task.within((long) top);
    ChebyshevTerms terms =
        new ChebyshevTerms(
            product,
            propagator.norm(),
            task.vector(),
            gain(task),
            functions == null || horizons.isEmpty() ? new double[0][] : functions,
            compute);
    double rate = budget(task, span) / (span + SHORTEST_HOP);
    List<Series> hops = new ArrayList<>();
    for (double hop : ladder(top)) {
      int length = hop == task.span() && functions != null ? 0 : chain.states();
      double allowed = rate * (hop == span ? span + SHORTEST_HOP : hop);
      hops.add(new Series(terms, hop, task.isContinuous(), allowed, length));
    }
    Map<Double, Series> vectors = new TreeMap<>();
    if (functions == null) {
      Set<Double> offsets = new TreeSet<>();
      horizons.forEach(each -> offsets.add(Math.min(top, each.offsetFrom(task.position()))));
      if (task.isAveraged()) {
        // An average that reaches beyond a hop needs the average over that hop, whichever is taken.
        hops.forEach(each -> offsets.add(each.span()));
      }
      double allowed = rate * (top + SHORTEST_HOP);
      for (double offset : offsets) {
        boolean isTop = offset == top && !task.isAveraged();
        vectors.put(
            offset, isTop ? hops.get(0) : series(task, terms, offset, allowed, chain.states()));
      }
    }
    spent += sum(task, terms, hops, vectors.values());
    // A hop is of use only if the vectors of all horizons within it are complete too.
    double failed = shortest(vectors.values().stream().filter(each -> !each.isComplete()));
    Series hop =
        hops.stream()
            .filter(each -> each.isComplete() && each.span() < failed)
            .findFirst()
            .orElse(null);
    // Hops lengthen as the rough part of the start dies out. That is waited for if no other method
    // competes, as on a span too short for an Arnoldi basis.
    boolean waits =
        (Double.isInfinite(work) || span < SHORT_SPAN)
            && task.position() < task.remaining() / PATIENCE;
    learn(task, top, hop, terms.last(), rate, waits);
    return hop == null ? Segment.empty(spent) : segment(task, terms, hop, vectors, spent);
  }

  private static Series series(
      Task task, ChebyshevTerms terms, double span, double allowed, int length) {
    Series series = new Series(terms, span, task.isContinuous(), allowed, length);
    return task.isAveraged() && span > 0 ? series.averaged() : series;
  }

  /** The longest hop to try. */
  private double top(Task task, double span, double work) {
    double affordable = Math.pow(work / termWork(task, 2), 2) * gain(task) / 50;
    double longest =
        Math.min(4 * limit, Math.max(LONGEST_FIRST_HOP, 30.0 * (double) task.position()));
    double top = Math.min(Math.min(LONGEST_HOP, longest), Math.max(SHORTEST_HOP, affordable));
    if (task.functions() == null && task.weightings().size() > MAX_VECTORS) {
      top = Math.min(top, (double) (task.weightings().get(MAX_VECTORS).last() - task.position()));
    }
    return top * 1.25 >= span ? span : Math.max(1, Math.floor(top));
  }

  // The falling hop lengths to try. They are denser near the known limit, where most hops end.
  private DoubleArrayList ladder(double top) {
    DoubleArrayList hops = DoubleArrayList.of(top);
    double hop = top;
    while (hop >= 2 * SHORTEST_HOP) {
      hop =
          Math.floor(Math.max(SHORTEST_HOP, hop / (hop > 0.9 * limit ? 2 : hop > top / 5 ? 4 : 8)));
      hops.add(hop);
    }
    return hops;
  }

  /** Makes terms for as long as a series wants them, and returns the work. */
  private double sum(
      Task task, ChebyshevTerms terms, List<Series> hops, Collection<Series> vectors) {
    List<Series> open = new ArrayList<>(hops);
    vectors.stream().filter(each -> !hops.contains(each)).forEach(open::add);
    double work =
        open.stream().mapToDouble(each -> ChebyshevWeights.work(each.span(), terms.gain())).sum();
    while (!open.isEmpty()) {
      terms.advance(open.stream().map(Series::addition).filter(Objects::nonNull).toList());
      terms.advance(List.of());
      work += 2 * termWork(task, open.size());
      open.forEach(Series::account);
      // Where one span fails, a longer one will.
      double failed = shortest(open.stream().filter(Series::hasFailed));
      open.removeIf(each -> each.isComplete() || each.span() >= failed);
      compute.report("summing a Chebyshev series", terms.last(), 0);
    }
    return work;
  }

  private static double shortest(Stream<Series> series) {
    return series.mapToDouble(Series::span).min().orElse(Double.POSITIVE_INFINITY);
  }

  private void learn(
      Task task, double top, @Nullable Series hop, int terms, double rate, boolean waits) {
    if (hop == null || (!waits && hop.span() < top && terms >= hop.span())) {
      limit = SHORTEST_HOP;
      stalledUntil = 2 * task.position() + 4 * (long) SHORTEST_HOP;
      return;
    }
    limit = hop.span() < top ? hop.span() : Math.max(limit, hop.span());
    if (hop.span() >= SHORTEST_HOP) {
      double digits = Math.log(10 / Math.min(1, rate * hop.span()));
      stretch = Math.max(1, (terms - 4) / Math.sqrt(4 * digits * hop.span() / gain(task)));
    }
  }

  private Segment segment(
      Task task, ChebyshevTerms terms, Series hop, Map<Double, Series> vectors, double work) {
    Phase.EVALUATING.begin(compute);
    long steps = hop.span() == task.span() ? task.remaining() + 1 : (long) hop.span();
    List<Segment.Share> shares = new ArrayList<>();
    double reading = 0;
    for (Weighting horizon : task.within(steps - 1)) {
      double offset = Math.min(hop.span(), horizon.offsetFrom(task.position()));
      Series summed = vectors.get(offset);
      shares.add(
          summed != null
              ? summed.share(horizon)
              : series(task, terms, offset, 0, 0).read(horizon, chain.states()));
      reading += summed != null ? 0 : ChebyshevWeights.work(offset, terms.gain());
      Meter.checkpoint();
    }
    return new Segment(steps, hop.vector(), hop.error(), shares, work + reading, terms.last(), 1);
  }
}
