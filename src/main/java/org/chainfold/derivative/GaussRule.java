package org.chainfold.derivative;

import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Vectors;

/**
 * The Gauss-Legendre rule on [0, 1], with its nodes in rising order. Each node and each weight is
 * within {@link #ROUNDING} of the true one.
 */
record GaussRule(double[] nodes, double[] weights) {
  static final double ROUNDING = 32 * Vectors.ROUNDOFF;

  static GaussRule of(int size) {
    GaussRule rule = new GaussRule(new double[size], new double[size]);
    for (int i = 0; i < (size + 1) / 2; i++) {
      // Newton's method, from Tricomi's guess.
      double x =
          Math.cos(Math.PI * (i + 0.75) / (size + 0.5))
              * (1 - (1 - 1.0 / size) / (8.0 * size * size));
      double slope = 1;
      double step = 1;
      for (int round = 0; round < 20 && Math.abs(step) > 2 * Vectors.ROUNDOFF; round++) {
        double value = x;
        double before = 1;
        for (int degree = 2; degree <= size; degree++) {
          double next = x * value + (1 - 1.0 / degree) * (x * value - before);
          before = value;
          value = next;
        }
        slope = size * (before - x * value) / ((1 - x) * (1 + x));
        step = value / slope;
        x -= step;
      }
      rule.nodes[i] = (1 - x) / 2;
      rule.nodes[size - 1 - i] = (1 + x) / 2;
      rule.weights[i] = 1 / ((1 - x) * (1 + x) * slope * slope);
      rule.weights[size - 1 - i] = rule.weights[i];
      Meter.checkpoint();
    }
    return rule;
  }

  /**
   * The most that a rule is off for a mean over a span of so many uniformised steps, as a share of
   * the function's size. On the ellipse with the span's ends as foci and the radius exp(h), it
   * grows by exp(steps (cosh h - 1)) at most, and a sum by cosh h more (Trefethen, 2008, theorem
   * 4.5).
   */
  static double error(int size, double steps) {
    double sinh = Math.min(1e6, 2 * size / steps);
    double cosh = Math.sqrt(1 + sinh * sinh);
    double h = Math.log1p(sinh + sinh * sinh / (1 + cosh));
    return 1.01
        * 32
        / 15
        * cosh
        * Math.exp(steps * sinh * sinh / (1 + cosh) - 2 * (size - 1) * h)
        / Math.expm1(2 * h);
  }

  /** The least size for an error, or a little more. */
  static int sizeFor(double steps, double allowed) {
    int size = 2;
    while (error(size, steps) > allowed) {
      size += 1 + size / 64;
    }
    return size;
  }
}
