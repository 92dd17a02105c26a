package org.chainfold.compare.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Vectors;

/**
 * Searches for a vector v that meets a condition, and a distribution p, such that v / |v| is
 * further from p than v is. The harm is piecewise linear in p and worst at few-state corners, so
 * sparse random pairs are improved by hill climbing.
 */
final class Conjectures {
  private static final int CLIMB = 60;

  private Conjectures() {}

  static List<Point> search(Definition definition, Compute compute) {
    Map<String, Predicate<double[]>> conditions = new LinkedHashMap<>();
    conditions.put("an entry <= -1", v -> Arrays.stream(v).anyMatch(entry -> entry <= -1));
    conditions.put("an entry >= 9/8", v -> Arrays.stream(v).anyMatch(entry -> entry >= 9.0 / 8));
    conditions.put(
        "n-1 entries sum <= -1", v -> Vectors.sum(v) - Arrays.stream(v).max().orElseThrow() <= -1);
    // Known to be unsafe: it shows that the search can find what it looks for.
    conditions.put("control: norm >= 1", v -> Vectors.norm1(v) >= 1);
    SplittableRandom random = new SplittableRandom((long) definition.numbers("", "seed")[0]);
    int trials = (int) definition.numbers("", "samples")[0];
    List<Point> points = new ArrayList<>();
    for (double states : definition.numbers("", "states")) {
      conditions.forEach(
          (name, condition) -> {
            double worst = 0;
            for (int trial = 0; trial < trials; trial++) {
              compute.report("searching", trial, trials);
              worst = Math.max(worst, climb(Math.max(2, (int) states), condition, random));
            }
            points.add(new Point("largest harm found", name, states, worst));
          });
    }
    return points;
  }

  private static double climb(int states, Predicate<double[]> condition, SplittableRandom random) {
    double[] v = new double[states];
    while (!condition.test(v)) {
      Arrays.setAll(
          v,
          i ->
              random.nextInt(states) < 2
                  ? random.nextDouble(-1.5, 1.5)
                  : random.nextDouble(-1, 1) / states);
    }
    double[] weights = random.doubles(states).map(weight -> Math.pow(weight, 4)).toArray();
    double harm = harm(v, weights);
    for (int step = 0; step < CLIMB * states; step++) {
      double[] changed = random.nextBoolean() ? v : weights;
      int index = random.nextInt(states);
      double old = changed[index];
      changed[index] += random.nextDouble(-1, 1) * Math.pow(0.5, random.nextInt(8));
      double next = condition.test(v) ? harm(v, weights) : Double.NaN;
      if (next >= harm) {
        harm = next;
      } else {
        changed[index] = old;
      }
    }
    return harm;
  }

  /** How much normalising v adds to its distance from the distribution with the given weights. */
  static double harm(double[] v, double[] weights) {
    double norm = Vectors.norm1(v);
    double total = Vectors.norm1(weights);
    double harm = 0;
    for (int i = 0; i < v.length; i++) {
      double p = Math.abs(weights[i]) / total;
      harm += Math.abs(v[i] / norm - p) - Math.abs(v[i] - p);
    }
    return harm;
  }
}
