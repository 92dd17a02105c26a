package org.chainfold.logic;

import java.util.BitSet;
import java.util.List;
import java.util.function.BiConsumer;
import org.chainfold.chain.GraphSearch;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;

/**
 * Rewrites a formula so that almost every path on which it fails shows that after finitely many
 * steps. Only an UNTIL can stay undecided for ever, so it is made to fail where its goal has
 * probability 0. A path on which that never happens almost surely meets the goal, as the chain is
 * finite.
 */
@Internal
public record PrunedUntils(
    Steps steps, Formulas formulas, GraphSearch reach, BitSet from, Compute compute) {
  /**
   * The formula that almost surely agrees with one, and holds unless it turns out false.
   *
   * @param renamed is told each new part, and the old one that it stands for
   */
  public int withoutVainWaits(int formula, BiConsumer<Integer, Integer> renamed) {
    BitSet reachable = reach.from(from);
    int[] rewritten = new int[formula + 1];
    for (int part : formulas.parts(formula).stream().toArray()) {
      Formulas.Node node = formulas.get(part);
      if (node.kind() == Formulas.Kind.ATOM) {
        rewritten[part] = part;
        continue;
      }
      int left = rewritten[node.left()];
      int right = rewritten[node.right()];
      if (node.kind() == Formulas.Kind.UNTIL && !node.hasDeadline()) {
        int canReachGoal = formulas.atom(reach.to(mayHold(right, reachable)));
        left = formulas.of(Formulas.Kind.AND, canReachGoal, left, List.of());
      }
      rewritten[part] = formulas.of(node.kind(), left, right, node.limits());
      renamed.accept(rewritten[part], part);
    }
    return rewritten[formula];
  }

  /** Where a rewritten formula has a positive probability. */
  private BitSet mayHold(int formula, BitSet among) {
    if (formulas.get(formula).kind() == Formulas.Kind.ATOM) {
      return formulas.get(formula).states();
    }
    Product product = Product.of(steps, formulas, formula, among, compute);
    GraphSearch search = new GraphSearch(product.chain());
    return product.startingIn(search.to(search.not(search.to(product.decided(false)))));
  }
}
