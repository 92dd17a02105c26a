package org.chainfold.language;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** A decision tree over the variables that some guards test. It finds the few that may hold. */
final class GuardIndex {
  private static final int FEW = 3;
  private static final int MAX_BRANCHES = 256;
  // A split must rule out this share of the guards on average.
  private static final double LEAST_GAIN = 0.3;
  // A guard is listed under each value that it allows, and this many times in all on average.
  private static final double COPIES = 48;

  private final int[] candidates;
  private final GuardIndex[] branches;
  private int variable;
  private int least;

  /**
   * The values between which the guards' ranges for one variable end, and how many guards a value
   * rules out on average.
   */
  private static final class Tested {
    private long low = Long.MAX_VALUE;
    private long high = Long.MIN_VALUE;
    private double ruledOut;
  }

  GuardIndex(Guard[] guards) {
    this(guards, IntStream.range(0, guards.length).toArray(), COPIES);
  }

  private GuardIndex(Guard[] guards, int[] candidates, double copies) {
    double most = LEAST_GAIN * candidates.length;
    int width = 0;
    for (Map.Entry<Integer, Tested> each :
        (candidates.length > FEW ? tested(guards, candidates) : Map.<Integer, Tested>of())
            .entrySet()) {
      Tested tested = each.getValue();
      long values = tested.high - tested.low + 1;
      if (values <= MAX_BRANCHES
          && tested.ruledOut > most
          && values * Math.max(1.0 / values, 1 - tested.ruledOut / candidates.length) <= copies) {
        most = tested.ruledOut;
        variable = each.getKey();
        least = (int) tested.low;
        width = (int) values;
      }
    }
    branches = new GuardIndex[width];
    for (int branch = 0; branch < width; branch++) {
      IntArrayList allowed = new IntArrayList();
      for (int guard : candidates) {
        if (guards[guard].allows(variable, least + branch)) {
          allowed.add(guard);
        }
      }
      branches[branch] =
          new GuardIndex(
              guards,
              allowed.toIntArray(),
              copies / Math.max(1, width * (1 - most / candidates.length)));
    }
    this.candidates = width == 0 ? candidates : new int[0];
  }

  private static Map<Integer, Tested> tested(Guard[] guards, int[] candidates) {
    Map<Integer, Tested> all = new TreeMap<>();
    for (int guard : candidates) {
      int[] ranges = guards[guard].ranges();
      for (int i = 0; i < ranges.length; i += 3) {
        Tested tested = all.computeIfAbsent(ranges[i], unseen -> new Tested());
        long low = ranges[i + 1] == Integer.MIN_VALUE ? ranges[i + 2] : ranges[i + 1];
        long high = ranges[i + 2] == Integer.MAX_VALUE ? ranges[i + 1] : ranges[i + 2];
        tested.low = Math.min(tested.low, low);
        tested.high = Math.max(tested.high, high);
      }
    }
    for (int guard : candidates) {
      int[] ranges = guards[guard].ranges();
      for (int i = 0; i < ranges.length; i += 3) {
        Tested tested = Objects.requireNonNull(all.get(ranges[i]));
        double allowed =
            (double)
                (Math.min(tested.high, ranges[i + 2]) - Math.max(tested.low, ranges[i + 1]) + 1);
        tested.ruledOut += 1 - allowed / (double) (tested.high - tested.low + 1);
      }
    }
    return all;
  }

  /** The numbers of the guards that may hold, in rising order. */
  int[] candidates(int[] values) {
    GuardIndex node = this;
    while (node.branches.length > 0) {
      // A guard that allows a value beyond the tested ones also allows the nearest of those.
      node =
          node.branches[
              (int)
                  Math.max(
                      0,
                      Math.min(
                          node.branches.length - 1, (long) values[node.variable] - node.least))];
    }
    return node.candidates;
  }
}
