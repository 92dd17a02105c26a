package org.chainfold.chain;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Kernels;
import org.chainfold.linalg.Prices;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.SparseProduct;
import org.chainfold.linalg.Vectors;
import org.jgrapht.Graph;
import org.jspecify.annotations.Nullable;

/**
 * An immutable finite Markov chain, with states numbered from 0.
 *
 * <p>One step multiplies a row vector by the matrix P. For a continuous-time chain with generator Q
 * this is the uniformised matrix P = I + Q / G, where G is the {@link #rate}.
 */
public final class MarkovChain {
  /** How far the probabilities out of a state may miss 1; they are then rescaled. */
  public static final double ROW_SUM_TOLERANCE = 1e-5;

  // Above the largest exit rate every state keeps a self-loop, so P is not periodic.
  private static final double RATE_MARGIN = 1.02;

  // The unscaled weights serve only exact arithmetic, which is not tried on more entries.
  private static final int MOST_GIVEN = 1 << 19;

  private final ChainType type;
  private final @Nullable SparseMatrix given;
  private final SparseMatrix weights;
  private @Nullable MatrixFree operator;
  private @Nullable SparseMatrix counts;
  private final StepMatrices.Exits exits;
  private final double rate;
  // Made on first use, because the sliding window never needs it.
  private volatile @Nullable SparseMatrix stepMatrix;
  private final Map<Integer, SparseProduct> productByLanes = new ConcurrentHashMap<>();

  private MarkovChain(
      ChainType type,
      SparseMatrix weights,
      @Nullable SparseMatrix given,
      StepMatrices.Exits exits,
      double rate) {
    this.type = type;
    this.given = given;
    this.weights = weights;
    this.exits = exits;
    this.rate = rate;
  }

  /**
   * A discrete-time chain. Each row is scaled to sum to 1, and an empty row becomes absorbing.
   *
   * @throws InputException if a weight is negative or not finite, or a row misses 1 by more than
   *     {@link #ROW_SUM_TOLERANCE}
   */
  public static MarkovChain dtmc(SparseMatrix probabilities) {
    requireWeights(probabilities, "probability");
    for (int state = 0; state < probabilities.rows(); state++) {
      double sum = probabilities.rowSum(state);
      if (sum != 0 && !Distributions.isNearOne(sum)) {
        throw new InputException(
            "the probabilities out of state %s sum to %s, not 1"
                .formatted(state, Numbers.plain(sum)));
      }
    }
    return scaled(probabilities);
  }

  /** The discrete-time chain whose probabilities are in proportion to the weights in each row. */
  @Internal
  public static MarkovChain proportional(SparseMatrix weights) {
    requireWeights(weights, "weight");
    return scaled(weights);
  }

  /** The discrete-time chain that is estimated from counts of moves. */
  @Internal
  public static MarkovChain ofCounts(SparseMatrix moves) {
    MarkovChain chain = proportional(moves);
    chain.counts = moves;
    return chain;
  }

  /** The counts that it was estimated from; otherwise null. */
  @Internal
  public @Nullable SparseMatrix counts() {
    return counts;
  }

  /** A chain that never moves, to carry the names and labels of some states. */
  @Internal
  public static MarkovChain still(ChainType type, int states) {
    SparseMatrix none = new SparseMatrix(states, new int[states + 1], new int[0], new double[0]);
    return type == ChainType.DTMC ? dtmc(none) : ctmc(none);
  }

  /** A chain that only gives products. It is never handed to a user. */
  @Internal
  public static MarkovChain of(ChainType type, double rate, MatrixFree operator) {
    MarkovChain chain =
        new MarkovChain(type, still(type, 1).weights, null, new StepMatrices.Exits(rate, 0), rate);
    chain.operator = operator;
    return chain;
  }

  /** Its products, if it has no matrix; otherwise null. */
  @Internal
  public @Nullable MatrixFree operator() {
    return operator;
  }

  /** Whether its transitions can be listed. */
  @Internal
  public boolean hasMatrix() {
    return operator == null;
  }

  /** At least the probability with which a step stays in a state; with a matrix, exactly that. */
  @Internal
  public double staying(int state) {
    return operator != null ? operator.staying(state) : stepMatrix().get(state, state);
  }

  private static MarkovChain scaled(SparseMatrix weights) {
    SparseMatrix stochastic = StepMatrices.stochastic(weights);
    SparseMatrix given = weights.entries() <= MOST_GIVEN ? weights : null;
    return new MarkovChain(ChainType.DTMC, stochastic, given, StepMatrices.exits(stochastic), 1);
  }

  /**
   * A continuous-time chain, uniformised at 1.02 times the largest exit rate. Diagonal entries are
   * self-loops and have no effect.
   *
   * @throws InputException if a rate is negative or not finite
   */
  public static MarkovChain ctmc(SparseMatrix rates) {
    requireWeights(rates, "rate");
    StepMatrices.Exits exits = StepMatrices.exits(rates);
    return uniformized(rates, exits, usualRate(exits.largest()));
  }

  /** The rate at which a CTMC with that largest exit rate is uniformised. */
  @Internal
  public static double usualRate(double largestExitRate) {
    return largestExitRate == 0 ? 1 : RATE_MARGIN * largestExitRate;
  }

  /** The CTMC that takes the steps of a stochastic matrix at a rate. */
  @Internal
  public static MarkovChain ofSteps(SparseMatrix steps, double rate) {
    SparseMatrix.Builder rates = SparseMatrix.builder(steps.rows(), steps.rows());
    steps.forEach(
        (from, to, probability) -> rates.add(from, to, from == to ? 0 : probability * rate));
    return ctmc(rates.build());
  }

  /** A CTMC of these rates, or a DTMC in proportion to them. */
  @Internal
  public static MarkovChain of(ChainType type, SparseMatrix weights) {
    return type == ChainType.DTMC ? proportional(weights) : ctmc(weights);
  }

  /**
   * The chain of any weighted JGraphT graph. States are numbered in the order of its vertex set,
   * parallel edges add up, and an undirected edge counts in both directions.
   */
  public static <V, E> MarkovChain fromGraph(Graph<V, E> graph, ChainType type) {
    Map<V, Integer> numbers = new HashMap<>();
    graph.vertexSet().forEach(vertex -> numbers.put(vertex, numbers.size()));
    SparseMatrix.Builder matrix = SparseMatrix.builder(numbers.size(), numbers.size());
    for (E edge : graph.edgeSet()) {
      int source = Objects.requireNonNull(numbers.get(graph.getEdgeSource(edge)));
      int target = Objects.requireNonNull(numbers.get(graph.getEdgeTarget(edge)));
      double weight = graph.getEdgeWeight(edge);
      requireWeight(source, target, weight, "weight");
      matrix.add(source, target, weight);
      if (graph.getType().isUndirected() && source != target) {
        matrix.add(target, source, weight);
      }
    }
    return type == ChainType.DTMC ? dtmc(matrix.build()) : ctmc(matrix.build());
  }

  private static MarkovChain uniformized(
      SparseMatrix rates, StepMatrices.Exits exits, double rate) {
    if (!Double.isFinite(rate)) {
      throw new InputException("the rates out of a state sum to infinity; use a smaller time unit");
    }
    return new MarkovChain(ChainType.CTMC, rates, rates, exits, rate);
  }

  private static void requireWeights(SparseMatrix matrix, String kind) {
    if (matrix.rows() == 0 || matrix.rows() != matrix.columns()) {
      throw new InputException(
          "a chain needs a square matrix with at least one state, not %s by %s"
              .formatted(matrix.rows(), matrix.columns()));
    }
    double[] values = matrix.valueArray();
    for (int entry = 0, end = matrix.entries(); entry < end; entry++) {
      if (!(values[entry] >= 0 && values[entry] < Double.POSITIVE_INFINITY)) {
        matrix.forEach((row, column, value) -> requireWeight(row, column, value, kind));
      }
    }
  }

  private static void requireWeight(int source, int target, double value, String kind) {
    if (!(value >= 0 && value < Double.POSITIVE_INFINITY)) {
      throw new InputException(
          "the %s from state %s to state %s is %s; it must be finite and not negative"
              .formatted(kind, source, target, Numbers.plain(value)));
    }
  }

  /** The same continuous-time chain, uniformised at a rate of at least the largest exit rate. */
  public MarkovChain withRate(double newRate) {
    if (type != ChainType.CTMC) {
      throw new InputException("only a CTMC has a uniformisation rate, and this chain is a DTMC");
    }
    double fastest = largestExitRate();
    if (!(newRate > 0 && newRate >= fastest * (1 - 2 * Vectors.ROUNDOFF))) {
      throw new InputException(
          "the uniformisation rate "
              + Numbers.plain(newRate)
              + " is too low; it must be positive and at least the largest exit rate, "
              + fastest);
    }
    return uniformized(weights, exits, Math.max(newRate, fastest));
  }

  /** Discrete or continuous time. */
  public ChainType type() {
    return type;
  }

  /** The number of states. */
  public int states() {
    return operator != null ? operator.states() : weights.rows();
  }

  /** The probabilities of a DTMC or the rates of a CTMC. */
  public SparseMatrix weights() {
    if (operator != null) {
      throw new IllegalStateException("the chain has no matrix");
    }
    return weights;
  }

  /** The weights before a DTMC's rows were scaled; null for a large one. */
  @Internal
  public @Nullable SparseMatrix givenWeights() {
    return given;
  }

  /** The stochastic matrix P of one step. */
  public SparseMatrix stepMatrix() {
    SparseMatrix known = type == ChainType.DTMC ? weights() : stepMatrix;
    if (known == null) {
      known = StepMatrices.uniformized(weights(), rate, stepEntries());
      stepMatrix = known;
    }
    return known;
  }

  /**
   * The entries of P, or a few more, without forming it. Without a matrix, those that a product is
   * worth.
   */
  @Internal
  public int stepEntries() {
    if (operator != null) {
      return (int) (operator.work() / Prices.PRODUCT_ENTRY);
    }
    return type == ChainType.DTMC
        ? weights.entries()
        : Math.addExact(exits.transitions(), states());
  }

  /** The uniformisation rate G, in steps per unit of time; 1 for a DTMC. */
  public double rate() {
    return rate;
  }

  /** The largest total weight with which a state is left for another. */
  public double largestExitRate() {
    return exits.largest();
  }

  /** The {@link #weights} as a read-only JGraphT graph that shares their arrays. */
  public Graph<Integer, Integer> graph() {
    return new ChainGraph(weights);
  }

  /** The chain (I + P) / 2, which has the same long-run behaviour and no period. */
  @Internal
  public MarkovChain lazy() {
    return uniformized(stepMatrix(), StepMatrices.exits(stepMatrix()), 2);
  }

  SparseProduct product(Kernels kernels, boolean isBackward) {
    return productByLanes.computeIfAbsent(
        isBackward ? -kernels.lanes() : kernels.lanes(),
        lanes ->
            operator != null
                ? operator.product(kernels, isBackward)
                : isBackward
                    ? SparseProduct.ofTransposed(stepMatrix(), kernels)
                    : SparseProduct.of(stepMatrix(), kernels));
  }
}
