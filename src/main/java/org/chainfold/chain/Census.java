package org.chainfold.chain;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The size and the graph of a model, in numbers that may pass 2^63.
 *
 * @param largestExitRate NaN if it is not known
 * @param closedClasses null if they are not known
 * @param rewards the range of each state reward
 */
@Internal
public record Census(
    ChainType type,
    BigInteger states,
    BigInteger transitions,
    double largestExitRate,
    double rate,
    Sample initial,
    BigInteger reachable,
    Sample absorbing,
    @Nullable Classes closedClasses,
    Map<String, BigInteger> labels,
    Map<String, Range> rewards,
    Origin origin) {
  /** How many of a kind are named. */
  public static final int LISTED = 5;

  /** A set of states by its size and its first names. */
  public record Sample(BigInteger count, List<String> names) {}

  /** How many closed classes there are, and the sizes of the first. */
  public record Classes(BigInteger count, BigInteger reachable, List<BigInteger> sizes) {}

  /** The census of a built model. */
  public static Census of(Model model) {
    MarkovChain chain = model.chain();
    GraphSearch graph = new GraphSearch(chain);
    BitSet initial = Vectors.support(model.initial());
    BitSet reachable = graph.from(initial);
    List<int[]> classes = graph.closedClasses();
    Map<String, BigInteger> labels = new LinkedHashMap<>();
    model.labelNames().forEach(name -> labels.put(name, big(model.label(name).cardinality())));
    Map<String, Range> rewards = new LinkedHashMap<>();
    for (String name : model.rewardNames()) {
      DoubleSummaryStatistics range = Arrays.stream(model.reward(name)).summaryStatistics();
      rewards.put(name, new Range(range.getMin(), range.getMax()));
    }
    return new Census(
        chain.type(),
        big(chain.states()),
        big(chain.weights().entries()),
        chain.largestExitRate(),
        chain.rate(),
        sample(model, initial),
        big(reachable.cardinality()),
        sample(model, graph.absorbing()),
        new Classes(
            big(classes.size()),
            big(graph.closedClasses(reachable).size()),
            classes.stream().limit(LISTED).map(members -> big(members.length)).toList()),
        labels,
        rewards,
        model.origin());
  }

  private static BigInteger big(long count) {
    return BigInteger.valueOf(count);
  }

  private static Sample sample(Model model, BitSet states) {
    return new Sample(
        big(states.cardinality()),
        states.stream().limit(LISTED).mapToObj(model::stateName).toList());
  }
}
