package org.chainfold.language;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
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

  /** The span of the guards' limits on a variable, and the mean count that a value rules out. */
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
    Map<Integer, Tested> splits = candidates.length > FEW ? tested(guards, candidates) : Map.of();
    for (Map.Entry<Integer, Tested> each : splits.entrySet()) {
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
    List<Guard.Bound> bounds = new ArrayList<>();
    for (int guard : candidates) {
      bounds.addAll(guards[guard].bounds());
    }
    Map<Integer, Tested> all = new TreeMap<>();
    for (Guard.Bound bound : bounds) {
      Tested tested = all.computeIfAbsent(bound.variable(), unseen -> new Tested());
      long low = bound.low() == Integer.MIN_VALUE ? bound.high() : bound.low();
      long high = bound.high() == Integer.MAX_VALUE ? bound.low() : bound.high();
      tested.low = Math.min(tested.low, low);
      tested.high = Math.max(tested.high, high);
    }
    for (Guard.Bound bound : bounds) {
      Tested tested = Objects.requireNonNull(all.get(bound.variable()));
      long allowed = Math.min(tested.high, bound.high()) - Math.max(tested.low, bound.low()) + 1;
      tested.ruledOut += 1 - (double) allowed / (double) (tested.high - tested.low + 1);
    }
    return all;
  }

  /** The numbers of the guards that may hold, in rising order. */
  int[] candidates(int[] values) {
    GuardIndex node = this;
    while (node.branches.length > 0) {
      // A guard that allows a value beyond the tested ones also allows the nearest of those.
      long branch = (long) values[node.variable] - node.least;
      node = node.branches[(int) Math.max(0, Math.min(node.branches.length - 1, branch))];
    }
    return node.candidates;
  }
}
