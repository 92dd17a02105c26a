package org.chainfold.compare.study;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.GraphSearch;
import org.chainfold.chain.MarkovChain;
import org.chainfold.equations.Block;
import org.chainfold.equations.Fill;
import org.chainfold.equations.Fronts;
import org.chainfold.exlump.Exlump;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Heap;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Pass;
import org.chainfold.solve.Solver;

/** What makes a chain easy for one method and hard for another, measured up to a horizon. */
final class Traits {
  // Past this work, elimination is out of the question.
  private static final double MOST_FACTORISING = 2e10;

  private Traits() {}

  /** By their names in {@link Corpus#TRAITS}. */
  static Map<String, Double> of(Pass pass, Compute compute) {
    MarkovChain chain = pass.model().chain();
    SparseMatrix steps = chain.stepMatrix();
    Solver solver = Solver.of(pass.model()).compute(compute).tolerance(1e-7);
    boolean inOwnTime =
        (chain.type() == ChainType.CTMC) == (pass.horizon().kind() == Horizon.Kind.TIME);
    double[] stay =
        (inOwnTime ? solver.cumulative() : solver).solve(pass.horizon()).result().distribution();
    Arrays.setAll(stay, state -> Math.max(0, stay[state]));
    Vectors.divide(stay, Math.max(Double.MIN_NORMAL, Vectors.sum(stay)));
    // The flow between different states, and the part of it that no opposite flow cancels.
    double[] flows = new double[2];
    steps.forEach(
        (from, to, probability) -> {
          if (from != to) {
            flows[0] += stay[from] * probability;
            flows[1] += Math.max(0, stay[from] * probability - stay[to] * steps.get(to, from));
          }
        });
    Arrays.sort(stay);
    int negligible = 0;
    for (double sum = 0;
        negligible < stay.length - 1 && sum + stay[negligible] <= 1e-6;
        negligible++) {
      sum += stay[negligible];
    }
    Block whole = new Block(chain, GraphSearch.all(chain.states()));
    Fronts fronts = Fronts.plan(whole, Fill.within(MOST_FACTORISING, Heap.spare()), compute);
    Map<String, Double> traits = new LinkedHashMap<>();
    traits.put("states", (double) chain.states());
    traits.put("steps", pass.horizon().meanSteps(chain));
    traits.put("stiffness", 1 / flows[0]);
    traits.put("drift", flows[0] == 0 ? 0 : flows[1] / flows[0]);
    traits.put(
        "symmetry",
        (double) chain.states()
            / Exlump.lump(chain, pass.model().initial(), 0, true, compute).blocks());
    traits.put("support", 1 - (double) negligible / chain.states());
    traits.put(
        "fill",
        fronts == null ? Double.POSITIVE_INFINITY : fronts.fill().entries() / steps.entries());
    return traits;
  }
}
