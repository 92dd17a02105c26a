package org.chainfold.symbolic;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.objects.Object2IntMap;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.chainfold.diagram.Algebra;
import org.chainfold.diagram.Budget;
import org.chainfold.diagram.Fractions;
import org.chainfold.linalg.Prices;

/**
 * Leaves that list an exact weight for each of some blocks. One product in them gives every state's
 * row of the quotient at once.
 */
final class Signatures implements Algebra {

  private final Fractions fractions;
  private final Budget budget;
  // Pairs of a block and the number of its weight, by rising blocks. The leaf 1 means the weight 1
  // in products, so the list of that number stays unused.
  private final List<int[]> lists = new ArrayList<>(List.of(new int[0], new int[0]));
  private final Object2IntMap<IntArrayList> numbers = new Object2IntOpenHashMap<>();
  private final long[] sums;

  Signatures(Budget budget, Fractions fractions, int blocks) {
    this.fractions = fractions;
    this.budget = budget;
    sums = new long[blocks];
  }

  int[] get(long number) {
    return lists.get((int) number);
  }

  /** The weight 1 for one block. */
  long unit(int block) {
    return number(IntArrayList.of(block, 1));
  }

  private long number(IntArrayList list) {
    budget.spend((long) (Prices.COPIED_ENTRY * (4L + list.size())));
    int known = list.isEmpty() ? 0 : numbers.putIfAbsent(list, lists.size());
    if (known != 0 || list.isEmpty()) {
      return known;
    }
    list.trim();
    lists.add(list.elements());
    budget.hold(80 + 4.0 * list.size());
    return lists.size() - 1L;
  }

  @Override
  public long weight(long fraction) {
    return fraction;
  }

  @Override
  public long sum(long a, long b) {
    return fractions.sum(a, b);
  }

  @Override
  public long product(long a, long b) {
    return fractions.product(a, b);
  }

  @Override
  public long combination(long[] weights, long[] leaves, int count) {
    IntArrayList blocks = new IntArrayList();
    for (int i = 0; i < count; i++) {
      int[] list = get(leaves[i]);
      for (int at = 0; at < list.length; at += 2) {
        blocks.add(list[at]);
        sums[list[at]] = sum(sums[list[at]], product(weights[i], list[at + 1]));
      }
    }
    Arrays.sort(blocks.elements(), 0, blocks.size());
    IntArrayList combined = new IntArrayList(2 * blocks.size());
    for (int i = 0; i < blocks.size(); i++) {
      int block = blocks.getInt(i);
      if (sums[block] != 0) {
        combined.add(block);
        combined.add((int) sums[block]);
        sums[block] = 0;
      }
    }
    return number(combined);
  }
}
