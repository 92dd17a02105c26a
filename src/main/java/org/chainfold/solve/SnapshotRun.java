package org.chainfold.solve;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.aggregation.Normalization;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Memory;
import org.chainfold.chain.Model;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Vectors;
import org.chainfold.smallest.Snapshots;

/** Takes {@link Snapshots} by the fastest solver, in batches that each go on from the last. */
final class SnapshotRun {
  // A window takes no more horizons at once.
  private static final int BATCH = 32;
  // Only the slowest methods could prove a bound that is nearer to their rounding.
  private static final double LEAST_PER_STEP = 64 * Vectors.ROUNDOFF;

  /** The vectors of all states that a batch holds at once. */
  static final int WORK_VECTORS = 3 * BATCH;

  private record Row(int horizon, int[] states, double[] values, double bound, double span) {}

  private final MarkovChain chain;
  private final Settings settings;
  private final double accuracy;
  private final List<Row> rows = new ArrayList<>();

  /** Aims for an accuracy, as far as rounding allows. */
  SnapshotRun(MarkovChain chain, double accuracy, Compute compute) {
    this.chain = chain;
    this.accuracy = accuracy;
    settings = new Settings();
    settings.compute = compute;
    settings.normalization = Normalization.NEVER;
  }

  /**
   * About so many horizons from 0 to the last, half at even distances and half in proportion. They
   * are short decimals, as users ask for them.
   */
  static List<Horizon> upTo(Horizon last, int count, MarkovChain chain) {
    double ratio = 4 * last.meanSteps(chain) + 2;
    int half = count / 2;
    BigDecimal whole = BigDecimal.valueOf(last.length());
    TreeSet<Double> places = new TreeSet<>();
    for (int i = 0; i < half; i++) {
      places.add(
          whole
              .multiply(BigDecimal.valueOf(i))
              .divide(BigDecimal.valueOf(half), MathContext.DECIMAL64)
              .doubleValue());
      places.add(
          BigDecimal.valueOf(last.length() * Math.pow(ratio, (double) i / half - 1))
              .round(new MathContext(half > 100 ? 4 : 2, RoundingMode.DOWN))
              .doubleValue());
    }
    ChainType unit = last.kind() == Horizon.Kind.TIME ? ChainType.CTMC : ChainType.DTMC;
    return Stream.concat(
            places.headSet(last.length()).stream().map(place -> Horizon.of(unit, place)),
            Stream.of(last))
        .distinct()
        .toList();
  }

  /** Adds the distributions from a start, at rising horizons of one kind. */
  SnapshotRun add(double[] start, List<Horizon> horizons) {

    double[] from = start;
    double before = 0;
    Horizon reached = Horizon.steps(0);
    for (int first = 0; first < horizons.size(); first += BATCH) {
      double held = rows.stream().mapToDouble(row -> row.states.length).sum() / chain.states();
      Memory.require(chain, WORK_VECTORS + (long) (2.5 * held), "the snapshots");
      Horizon origin = reached;
      List<Horizon> spans =
          horizons.subList(first, Math.min(horizons.size(), first + BATCH)).stream()
              .map(
                  each ->
                      each.kind() == Horizon.Kind.TIME
                          ? Horizon.time(each.length() - origin.length())
                          : Horizon.steps(each.stepCount() - origin.stepCount()))
              .toList();
      double steps = spans.get(spans.size() - 1).meanSteps(chain);

      settings.tolerance =
          Math.max(
              accuracy * BATCH / Math.max(BATCH, horizons.size()), LEAST_PER_STEP * (100 + steps));
      List<Result> results =
          ChainStrategies.solve(Problem.of(Model.of(chain, from), spans, settings)).results();
      // A span of time is rounded, and a distribution moves by at most twice the rate.
      double slip = origin.kind() == Horizon.Kind.TIME ? 2 * Vectors.ROUNDOFF * steps : 0;
      for (int i = 0; i < results.size(); i++) {
        from = results.get(i).vectorOr(chain.states());
        double span =
            horizons.get(Math.min(horizons.size() - 1, first + i + 1)).meanSteps(chain)
                - horizons.get(Math.max(0, first + i - 1)).meanSteps(chain);
        keep(first + i, from, before + slip + results.get(i).bound().total(), span / 2 + 1e-3);
      }
      double[] last = from;
      from = Distributions.inProportion(last);
      before = rows.get(rows.size() - 1).bound + 1.01 * Vectors.distance(from, last);
      reached = horizons.get(first + spans.size() - 1);
    }
    return this;
  }

  private void keep(int horizon, double[] vector, double bound, double span) {
    double negligible = 1e-3 * Math.min(accuracy, 1e-12) / vector.length;
    int[] states = new int[vector.length];
    int count = 0;
    for (int state = 0; state < vector.length; state++) {
      states[count] = state;
      count += Math.abs(vector[state]) > negligible ? 1 : 0;
    }
    states = Arrays.copyOf(states, count);
    rows.add(
        new Row(
            horizon,
            states,
            Vectors.pick(vector, states),
            bound + negligible * (vector.length - count),
            span));
  }

  /** All that were added, by their horizons and then by their starts. It lets go of them. */
  Snapshots snapshots() {
    rows.sort(Comparator.comparingInt(Row::horizon));
    BitSet held = new BitSet();
    rows.forEach(row -> Arrays.stream(row.states).forEach(held::set));
    int[] states = held.stream().toArray();
    int[] placeOf = new int[chain.states()];
    IntStream.range(0, states.length).forEach(place -> placeOf[states[place]] = place);
    Snapshots all =
        new Snapshots(
            states,
            new double[rows.size()][],
            rows.stream().mapToDouble(Row::bound).toArray(),
            rows.stream().mapToDouble(Row::span).toArray());
    while (!rows.isEmpty()) {
      Row row = rows.remove(rows.size() - 1);
      double[] dense = new double[states.length];
      for (int i = 0; i < row.states.length; i++) {
        dense[placeOf[row.states[i]]] = row.values[i];
      }
      all.rows()[rows.size()] = dense;
    }
    return all;
  }
}
