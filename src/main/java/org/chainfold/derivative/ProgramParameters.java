package org.chainfold.derivative;

import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.chain.Lazy;
import org.chainfold.chain.RewardStructure;
import org.chainfold.language.ParametricChain;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The constants of a program. The slopes of equal weights are added up first, so one pass over the
 * entries serves any number of constants.
 */
@Internal
public final class ProgramParameters implements Parameters {
  /** The obstacle of a constant that changes a sum of probabilities. */
  public static final String UNBALANCED =
      "by itself it would keep some probabilities from summing to 1";

  private final ParametricChain chain;

  private final double[] values;
  private final Dual[] nodes;
  private final String[] obstacles;
  private final Supplier<double[]> worstRows;

  public ProgramParameters(ParametricChain.Instance instance) {
    chain = instance.chain();
    values = instance.values();
    nodes = Dual.of(chain.graph(), values);
    worstRows = new Lazy<>(() -> worstRows(instance.model().chain().weights()));
    obstacles = new String[count()];
    Arrays.fill(obstacles, "");
    chain.switchedOff().stream()
        .forEach(
            node ->
                nodes[node]
                    .gradient()
                    .keySet()
                    .forEach(
                        (int parameter) ->
                            obstacles[parameter] = "at this value it switches a transition off"));
    chain.switchedOn().stream()
        .forEach(
            node ->
                nodes[node]
                    .gradient()
                    .int2ObjectEntrySet()
                    .forEach(
                        each -> {
                          if (Double.isNaN(each.getValue().middle())) {
                            obstacles[each.getIntKey()] =
                                "at this value a weight has a kink or a jump";
                          }
                        }));
    chain.sums().stream()
        .flatMap(node -> unbalanced(nodes[node]))
        .forEach(parameter -> obstacles[parameter] = UNBALANCED);
  }

  /** For each parameter, the largest sum over a row of the sizes of its derivatives. */
  private double[] worstRows(SparseMatrix matrix) {
    int[][] parameters =
        Stream.of(nodes).map(node -> node.gradient().keySet().toIntArray()).toArray(int[][]::new);
    double[][] sizes = new double[nodes.length][];
    Arrays.setAll(
        sizes,
        node ->
            Arrays.stream(parameters[node])
                .mapToDouble(parameter -> nodes[node].gradient().get(parameter).size())
                .toArray());
    double[] worst = new double[count()];
    double[] sums = new double[count()];
    int[] lastRows = new int[count()];
    for (int row = 0; row < matrix.rows(); row++) {
      for (int entry = matrix.start(row); entry < matrix.start(row + 1); entry++) {
        int node = chain.weights()[entry];
        for (int i = 0; i < sizes[node].length; i++) {
          int parameter = parameters[node][i];
          sums[parameter] = sizes[node][i] + (lastRows[parameter] == row ? sums[parameter] : 0);
          lastRows[parameter] = row;
          worst[parameter] = Math.max(worst[parameter], sums[parameter]);
        }
      }
    }
    return worst;
  }

  /** The parameters that change a sum of probabilities. */
  public static IntStream unbalanced(Dual sum) {
    return sum.gradient()
        .keySet()
        .intStream()
        .filter(parameter -> !sum.gradient().get(parameter).mayBeZero());
  }

  @Override
  public int count() {
    return chain.graph().parameters().size();
  }

  @Override
  public String name(int parameter) {
    return chain.graph().parameters().get(parameter);
  }

  @Override
  public boolean keepsDefinitions() {
    return chain.graph().keepsDefinitions();
  }

  @Override
  public String obstacle(int parameter) {
    return obstacles[parameter];
  }

  /**
   * From a parameter's largest derivative of a node, its largest share of one, and its sum of value
   * errors.
   */
  private interface FurtherError {
    double of(int parameter, double largest, double share, double ofValues);
  }

  /** What the entries or the states that have one node add up to. */
  private final class Sums {
    private final double[] slope = new double[nodes.length];
    private final double[] error = new double[nodes.length];
    private final double[] valueError = new double[nodes.length];
    private final boolean[] isUsed = new boolean[nodes.length];

    void add(int node, double ownSlope, double ownError, double ownValueError) {
      slope[node] += ownSlope;
      error[node] += ownError;
      valueError[node] += ownValueError;
      isUsed[node] = true;
    }

    Dual gradient(FurtherError further) {
      Int2ObjectMap<Ball> gradient = new Int2ObjectOpenHashMap<>();
      double[] largest = new double[count()];
      double[] share = new double[count()];
      double[] ofValues = new double[count()];
      for (int node = 0; node < nodes.length; node++) {
        for (Int2ObjectMap.Entry<Ball> each :
            isUsed[node]
                ? nodes[node].gradient().int2ObjectEntrySet()
                : Set.<Int2ObjectMap.Entry<Ball>>of()) {
          int parameter = each.getIntKey();
          double size = each.getValue().size();
          // A reward that is earned for ever has an infinite slope.
          Ball own =
              Double.isInfinite(slope[node]) ? Ball.NONE : new Ball(slope[node], error[node]);
          gradient.merge(parameter, each.getValue().times(own), Ball::plus);
          largest[parameter] = Math.max(largest[parameter], size);
          share[parameter] = Math.max(share[parameter], size / values[node]);
          ofValues[parameter] += size * valueError[node];
        }
      }
      for (Int2ObjectMap.Entry<Ball> each : gradient.int2ObjectEntrySet()) {
        int parameter = each.getIntKey();
        double more =
            further.of(parameter, largest[parameter], share[parameter], ofValues[parameter]);
        each.setValue(
            new Ball(each.getValue().middle(), 1.001 * (each.getValue().radius() + more)));
      }
      return new Dual(Ball.ZERO, gradient);
    }
  }

  @Override
  public Dual of(Slopes slopes, @Nullable RewardStructure reward, boolean withTransitions) {
    int[] start = slopes.weights.startArray();
    int[] weights = chain.weights();
    // Plain sums of so many terms lose a rounding with each.
    double relative = slopes.relative + Vectors.ROUNDOFF * slopes.weights.entries();
    Sums sums = new Sums();
    for (int row = 0; row + 1 < start.length; row++) {
      for (int entry = start[row]; entry < start[row + 1]; entry++) {
        double slope = slopes.ofEntries[entry];
        sums.add(
            weights[entry],
            slope,
            slopes.rowErrors[row] + relative * Math.abs(slope),
            slopes.valueErrors[row]);
      }
    }
    double[] worst = worstRows.get();
    Dual byWeights =
        sums.gradient(
            (parameter, largest, share, ofValues) ->
                slopes.error(worst[parameter], share, ofValues, true));
    if (reward == null || slopes.ofStates.length == 0) {
      return byWeights;
    }
    ParametricChain.Earned earned = chain.earned(reward);
    Sums ofRewards = new Sums();
    for (int[] amounts :
        withTransitions
            ? List.of(earned.ofStates(), earned.ofTransitions())
            : List.of(earned.ofStates())) {
      for (int state = 0; state < amounts.length; state++) {
        ofRewards.add(
            amounts[state],
            slopes.ofStates[state],
            2 * relative * Math.abs(slopes.ofStates[state]),
            0);
      }
    }
    return byWeights.plus(
        ofRewards.gradient(
            (parameter, largest, share, ofValues) -> 2 * slopes.ofStatesError * largest));
  }
}
