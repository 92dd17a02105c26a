package org.chainfold.solve;

import java.util.List;
import java.util.Optional;
import org.chainfold.linalg.Compute;
import org.jspecify.annotations.Nullable;

/** The results of one call to a solver, and how they came about. */
public final class Solution {
  private final Method method;
  private final List<Result> results;
  private final List<String> reasons;
  private final long products;
  private final long solves;
  private final int stride;
  private final int restarts;
  private final @Nullable String shortfall;

  Solution(
      Method method,
      List<Result> results,
      List<String> reasons,
      Compute counted,
      int stride,
      int restarts,
      @Nullable String shortfall) {
    this.method = method;
    this.results = List.copyOf(results);
    this.reasons = List.copyOf(reasons);
    products = counted.products();
    solves = counted.solves();
    this.stride = stride;
    this.restarts = restarts;
    this.shortfall = shortfall;
  }

  /** The method that covered most of the way; never {@link Method#AUTO}. */
  public Method method() {
    return method;
  }

  /** One result for each horizon, in the order given. */
  public List<Result> results() {
    return results;
  }

  /** The result at the first horizon, or the only one. */
  public Result result() {
    return results.get(0);
  }

  /** The choices made and why, as sentences in the order they were made. */
  public List<String> reasons() {
    return reasons;
  }

  /** The number of sparse products with P or its lumped form. */
  public long products() {
    return products;
  }

  /** The number of solves with a sparse factorisation. */
  public long solves() {
    return solves;
  }

  /** The stride of the longest Arnoldi segment; 1 for other methods. */
  public int stride() {
    return stride;
  }

  /** How often the method began a new basis or series. */
  public int restarts() {
    return restarts;
  }

  /** Whether every bound meets the tolerance, if there is one. The bounds hold either way. */
  public boolean isCertified() {
    return shortfall == null;
  }

  /** Why the tolerance was missed and what to do about it. */
  public Optional<String> shortfall() {
    return Optional.ofNullable(shortfall);
  }
}
