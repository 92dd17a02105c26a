package org.chainfold.symbolic;

import static org.chainfold.diagram.Diagrams.ONE;
import static org.chainfold.diagram.Diagrams.ZERO;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.chainfold.chain.Census;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Origin;
import org.chainfold.chain.Range;
import org.chainfold.chain.RewardStructure;
import org.chainfold.diagram.Diagrams;
import org.chainfold.language.Program;
import org.jspecify.annotations.Nullable;

/** What {@code info} tells of a chain, from its diagrams. */
final class Survey {
  private final SymbolicChain chain;
  private final Diagrams diagrams;
  private final Encoding encoding;
  private final int absorbing;

  Survey(SymbolicChain chain) {
    this.chain = chain;
    diagrams = chain.diagrams;
    encoding = chain.encoding;
    int looping =
        diagrams.and(
            diagrams.where(chain.degrees(), degree -> degree == 1),
            chain.transitions.edges.diagonal());
    absorbing = diagrams.or(looping, diagrams.without(chain.states, chain.moving));
  }

  /** The closed classes: all absorbing states at once, and then the others one by one. */
  Census.Classes closedClasses() {
    Map<int[], BigInteger> sizes = new TreeMap<>(Arrays::compare);
    encoding.first(absorbing, Census.LISTED).forEach(state -> sizes.put(state, BigInteger.ONE));
    BigInteger count = encoding.count(absorbing);
    int rest = diagrams.without(chain.states, chain.before(absorbing, ONE));
    int candidates = rest;
    while (rest != ZERO) {
      int state = encoding.point(encoding.first(candidates), 1);
      int ahead = chain.after(state);
      int returning = chain.before(state, rest);
      candidates = diagrams.without(ahead, returning);
      rest = diagrams.without(rest, returning);
      if (candidates == ZERO) {
        sizes.put(encoding.first(ahead), encoding.count(ahead));
        count = count.add(BigInteger.ONE);
      }
      candidates = diagrams.and(candidates, rest) == ZERO ? rest : diagrams.and(candidates, rest);
    }
    return new Census.Classes(count, count, sizes.values().stream().limit(Census.LISTED).toList());
  }

  /** The census, given the costly parts, which are NaN or null where they were given up. */
  Census census(BigInteger transitions, double largestExitRate, Census.@Nullable Classes classes) {
    Map<String, BigInteger> labels = new LinkedHashMap<>();
    chain.labels().forEach((name, set) -> labels.put(name, encoding.count(set)));
    Map<String, Range> rewards = new LinkedHashMap<>();
    List<RewardStructure> named = chain.space.outline().rewardStructures();
    for (Program.Reward reward : chain.space.program().rewards()) {
      if (reward.isOnStates()) {
        rewards.put(
            named.get(reward.number() - 1).name(),
            range(new RewardDiagrams(chain, reward).ofStates()));
      }
    }
    BigInteger states = encoding.count(chain.states);
    return new Census(
        chain.space.type(),
        states,
        transitions,
        largestExitRate,
        MarkovChain.usualRate(largestExitRate),
        sample(chain.initial),
        states,
        sample(absorbing),
        classes,
        labels,
        rewards,
        new Origin(chain.notesWithStart(), null, Origin.Start.DECLARED));
  }

  private Range range(int function) {
    DoubleSummaryStatistics range =
        Arrays.stream(diagrams.list(function).values())
            .mapToDouble(chain.fractions::rounded)
            .summaryStatistics();
    if (diagrams.support(function) != chain.states) {
      range.accept(0);
    }
    return new Range(range.getMin(), range.getMax());
  }

  private Census.Sample sample(int set) {
    return new Census.Sample(
        encoding.count(set),
        encoding.first(set, Census.LISTED).stream().map(chain.space::nameOf).toList());
  }
}
