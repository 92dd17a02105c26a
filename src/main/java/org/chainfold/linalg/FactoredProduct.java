package org.chainfold.linalg;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * The product with a sum of products of {@link TileMatrix} factors, by one pass for each factor.
 */
@Internal
public final class FactoredProduct extends SparseProduct {
  private final List<List<TileProduct>> terms = new ArrayList<>();
  private final int states;
  private final Schedule schedule;
  // Solves that run at once share this product.
  private final Queue<double[][]> spare = new ConcurrentLinkedQueue<>();

  /** No term may be empty. */
  public FactoredProduct(List<List<TileMatrix>> sum, boolean isBackward, Kernels kernels) {
    Map<TileMatrix, TileProduct> laidOut = new HashMap<>();
    for (List<TileMatrix> factors : sum) {
      List<TileProduct> passes = new ArrayList<>();
      for (TileMatrix factor : factors) {
        passes.add(
            isBackward ? 0 : passes.size(),
            laidOut.computeIfAbsent(
                factor, unseen -> new TileProduct(factor, new double[0][], isBackward, kernels)));
      }
      terms.add(passes);
    }
    states = sum.get(0).get(0).tiles * sum.get(0).get(0).length;
    schedule = Schedule.even(states, states);
  }

  @Override
  public void apply(double[] x, double[] y, Compute compute) {
    double[][] between = Objects.requireNonNullElseGet(spare.poll(), () -> new double[2][states]);
    for (int term = 0; term < terms.size(); term++) {
      List<TileProduct> passes = terms.get(term);
      double[] from = x;
      for (int pass = 0; pass + 1 < passes.size(); pass++) {
        passes.get(pass).apply(from, between[pass % 2], compute);
        from = between[pass % 2];
      }
      TileProduct last = passes.get(passes.size() - 1);
      if (term == 0) {
        last.apply(from, y, compute);
      } else {
        last.addTo(from, y, compute);
      }
    }
    spare.add(between);
  }

  // No weight is negative, so the roundings of the passes add up. The sums of the rows, by which
  // the weights were scaled, have rounded as much.
  @Override
  public double roundings(Norm norm) {
    return 2
        * (terms.size()
            + terms.stream()
                .mapToDouble(
                    passes -> passes.stream().mapToDouble(pass -> pass.roundings(norm)).sum())
                .max()
                .orElse(0));
  }

  @Override
  public double nominalNanos() {
    return terms.stream().flatMap(List::stream).mapToDouble(SparseProduct::nominalNanos).sum();
  }

  @Override
  public long bytes() {
    return terms.stream().flatMap(List::stream).mapToLong(SparseProduct::bytes).sum();
  }

  /** The number of passes over a vector. */
  public int passes() {
    return terms.stream().mapToInt(List::size).sum();
  }

  @Override
  Schedule schedule() {
    return schedule;
  }

  @Override
  void applySlices(double[] x, double[] y, int from, int to) {
    throw new UnsupportedOperationException("each pass needs all of the one before");
  }
}
