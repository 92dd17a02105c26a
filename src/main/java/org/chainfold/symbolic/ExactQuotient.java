package org.chainfold.symbolic;

import static org.chainfold.diagram.Diagrams.ZERO;

import java.math.BigInteger;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.math3.fraction.BigFraction;
import org.chainfold.chain.Abstraction;
import org.chainfold.chain.Blocks;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.chain.ModelParts;
import org.chainfold.diagram.Fractions;
import org.chainfold.language.Program;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;

/**
 * Exact lumping from the start: the states of a block then have the same probability at all times,
 * so the quotient gives the whole distribution.
 */
final class ExactQuotient {
  private final SymbolicChain chain;
  final Partition partition;

  ExactQuotient(SymbolicChain chain, Partition.Limits limits) {
    this.chain = chain;
    Generator generator = new Generator(chain, chain.states, chain.moving, false, true);
    partition = Partition.coarsest(chain, chain.states, List.of(chain.start), generator, limits);
  }

  /**
   * The quotient, with the share of each label and the mean of each reward in each block.
   *
   * @param keepsRate whether a CTMC's steps must be those of the whole chain
   */
  Model model(boolean keepsRate) {
    List<BigInteger> sizes = partition.sizes();
    MarkovChain quotient = MarkovChain.of(chain.space.type(), weights(sizes));
    if (keepsRate && quotient.type() == ChainType.CTMC) {
      quotient = quotient.withRate(MarkovChain.usualRate(chain.largestExitRate()));
    }
    ModelParts parts = new ModelParts(quotient);
    List<int[]> members = partition.representatives();
    parts.nameStates(block -> chain.space.nameOf(members.get(block)));
    Map<String, double[]> shares = new LinkedHashMap<>();
    Set<String> split = new HashSet<>();
    for (Map.Entry<String, Integer> label : chain.labels().entrySet()) {
      double[] share = means(label.getValue(), sizes);
      shares.put(label.getKey(), share);
      parts.addLabel(label.getKey(), Vectors.support(share));
      if (!partition.keeps(label.getValue())) {
        split.add(label.getKey());
      }
    }
    List<Program.Reward> rewards = chain.space.program().rewards();
    for (Program.Reward reward : rewards) {
      RewardDiagrams earned = new RewardDiagrams(chain, reward);
      if (reward.isOnStates()) {
        parts.addReward(reward.name(), reward.number(), means(earned.ofStates(), sizes));
      }
    }
    for (Program.Reward reward : rewards) {
      RewardDiagrams earned = new RewardDiagrams(chain, reward);
      if (reward.isOnTransitions()) {
        double[] means = means(earned.ofTransitions(), sizes);
        means[0] = earned.transitionFaults() == ZERO ? means[0] : Double.NaN;
        parts.addTransitionReward(reward.name(), reward.number(), means);
      }
    }
    Model model = parts.model(partition.start(), true, List.of());
    BigInteger states = chain.encoding.count(chain.states);
    Blocks blocks =
        new Blocks(Abstraction.Kind.SYMBOLIC_LUMPING, states, sizes, shares, split, null, null);
    return model.ofBlocks(blocks, chain.notesWithStart(), chain.startKind());
  }

  private double[] means(int function, List<BigInteger> sizes) {
    BigFraction[] sums = partition.sums(function);
    return IntStream.range(0, sums.length)
        .mapToDouble(block -> Fractions.rounded(sums[block].divide(sizes.get(block))))
        .toArray();
  }

  // A row has the weight of each block into one state of its own.
  private SparseMatrix weights(List<BigInteger> sizes) {
    SparseMatrix.Builder weights = SparseMatrix.builder(sizes.size(), sizes.size());
    for (int block = 0; block < sizes.size(); block++) {
      int[] row = partition.row(block);
      for (int at = 0; at < row.length; at += 2) {
        BigFraction weight =
            chain.fractions.get(row[at + 1]).multiply(sizes.get(block)).divide(sizes.get(row[at]));
        // The diagonal of Q is no rate.
        weights.add(row[at], block, Math.max(0, Fractions.rounded(weight)));
      }
    }
    return weights.build();
  }
}
