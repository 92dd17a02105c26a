package org.chainfold.solve;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.chainfold.chain.Blocks;
import org.chainfold.chain.Model;
import org.chainfold.chain.StateSpace;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/** The results of one call to a solver, and how they came about. */
public final class Solution {

  private Method method;
  private Method inner;
  private List<Result> results;
  private List<String> reasons;
  private final long products;
  private final long solves;
  private final int stride;
  private final int restarts;
  private @Nullable String shortfall;

  private OptionalLong explored = OptionalLong.empty();

  private @Nullable Model described;
  private StateSpace.@Nullable Unbuilt unbuilt;
  private Map<String, Double> rewardSizes = Map.of();
  private int blocks;

  /** With the cause of a missed tolerance, or "" if that is not known. */
  Solution(
      Method method,
      List<Result> results,
      List<String> reasons,
      Settings settings,
      int stride,
      int restarts,
      String cause) {
    this.method = method;
    inner = method;
    this.results = settings.cumulative ? results.stream().map(Result::summed).toList() : results;
    this.reasons = List.copyOf(reasons);
    products = settings.compute.products();
    solves = settings.compute.solves();
    this.stride = stride;
    this.restarts = restarts;
    shortfall = Shortfalls.of(results, settings, cause);
  }

  /** The one whose worst bound is least. */
  static Optional<Solution> best(List<Solution> some) {
    return some.stream()
        .min(Comparator.comparingDouble(each -> Shortfalls.worst(each.results).bound().total()));
  }

  /** Completes a new solution that a window gave. */
  Solution onWindow(long states, @Nullable Model ofResults, StateSpace.@Nullable Unbuilt all) {
    unbuilt = all;
    explored = OptionalLong.of(states);
    described = ofResults;
    return this;
  }

  /** Completes a new solution that was found on an exact lumping. */
  Solution onBlocks(int count) {
    blocks = count;
    return this;
  }

  /** The blocks of the exact lumping that it was found on; 0 if there was none. */
  int blocks() {
    return blocks;
  }

  /** Completes a new solution whose method had another take the steps. */
  Solution by(Method stepping) {
    inner = stepping;
    return this;
  }

  /** The method whose basis or series the size of a result counts. */
  Method inner() {
    return inner;
  }

  /** Completes a new solution that is certified only if another is too. */
  void sharingTheShortfallOf(Solution other) {
    shortfall = shortfall != null ? shortfall : other.shortfall;
  }

  /** Completes a new solution whose states are not those that were asked about. */
  Solution on(Model ofResults) {
    described = ofResults;
    return this;
  }

  /** Completes a new solution whose model does not show how large its rewards get. */
  Solution withRewardSizes(Map<String, Double> largest) {
    rewardSizes = new LinkedHashMap<>(largest);
    return this;
  }

  /**
   * For a chain that changes or a reduced model, the largest size of each reward; otherwise empty.
   */
  @Internal
  public Map<String, Double> rewardSizes() {
    return rewardSizes;
  }

  /** The same, credited to the symbolic lumping that gave its chain. */
  Solution onQuotient(Model quotient, Blocks blocks) {
    String reason =
        RunStatistics.lumpingNote(Method.SYMBOLIC, quotient.chain().states(), blocks.states())
            + " The method on its quotient was "
            + method.id()
            + ".";
    reasons = Stream.concat(Stream.of(reason), reasons.stream()).toList();
    method = Method.SYMBOLIC;
    this.blocks = quotient.chain().states();
    described = quotient;
    return this;
  }

  /** Cuts a new solution down to some of its horizons. */
  @Internal
  public Solution only(List<Horizon> horizons) {
    Map<Horizon, Result> byHorizon = new HashMap<>();
    results.forEach(result -> byHorizon.put(result.horizon(), result));
    results =
        horizons.stream().map(horizon -> Objects.requireNonNull(byHorizon.get(horizon))).toList();
    return this;
  }

  /** All states, if its results are on those of a window of a program; otherwise null. */
  @Internal
  public StateSpace.@Nullable Unbuilt unbuilt() {
    return unbuilt;
  }

  /** For a window, the number of states whose transitions were generated. */
  public OptionalLong explored() {
    return explored;
  }

  /**
   * For a model that was never built, the states over which the distributions range: their names,
   * labels and rewards. Its chain has no transitions. After symbolic lumping it is the quotient, in
   * which one state names each block.
   */
  public Optional<Model> states() {
    return Optional.ofNullable(described);
  }

  /** The method that covered most of the horizon; never {@link Method#AUTO}. */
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
