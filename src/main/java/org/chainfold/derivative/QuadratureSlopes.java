package org.chainfold.derivative;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.chain.Memory;
import org.chainfold.linalg.Vectors;
import org.chainfold.solve.Courses;
import org.chainfold.solve.Result;

/**
 * Integrates the slopes of a CTMC by Gauss rules, which take about the root of the steps as nodes.
 * Any integrator gives the vectors there, so it suits stiff chains.
 */
record QuadratureSlopes(Span span, Slopes slopes) {
  // The nodes of a rule cost the square of their number, so a longer time takes several rules.
  private static final double MOST_STEPS_OF_A_RULE = 2e7;

  void add(double tolerance) {
    double[] occupancy = new double[span.start().length];
    int panels = (int) Math.ceil(span.horizon() * span.chain().rate() / MOST_STEPS_OF_A_RULE);
    double steps = span.horizon() * span.chain().rate() / panels;
    GaussRule rule = GaussRule.of(GaussRule.sizeFor(steps, tolerance / 4));
    int size = rule.nodes().length;
    int count = panels * size;
    IntToDoubleFunction time =
        node -> span.horizon() * (Math.floorDiv(node, size) + rule.nodes()[node % size]) / panels;
    Courses courses = new Courses(span.chain(), span.settings(), tolerance);
    double[] scaled = Vectors.times(1 / span.largest(), span.function());
    double[] first = Vectors.times(1 / Vectors.sum(span.start()), span.start());
    double mass = Vectors.sum(span.start());
    int atOnce = (int) Math.max(1, Math.min(size, Memory.spareVectors(span.chain()) / 5));
    double missed = span.horizon() * GaussRule.error(size, steps);
    double massError = missed;
    for (int from = 0; from < count; from += atOnce) {
      int[] nodes = IntStream.range(from, Math.min(count, from + atOnce)).toArray();
      boolean needsEnd = !span.isSum() && from + atOnce >= count;
      List<Result> masses =
          courses.forwards(
              first,
              Stream.concat(
                      Arrays.stream(nodes).mapToObj(time::applyAsDouble),
                      Stream.of(span.horizon()).filter(end -> needsEnd))
                  .toList());
      if (needsEnd) {
        slopes.ofStates = masses.get(nodes.length).vectorOr(span.function().length);
        slopes.ofStatesError = masses.get(nodes.length).bound().total();
      }
      List<Result> values =
          courses.backwards(
              scaled,
              Arrays.stream(nodes).mapToObj(node -> time.applyAsDouble(count - 1 - node)).toList(),
              span.isSum());
      for (int i = 0; i < nodes.length; i++) {
        double weight = span.horizon() * rule.weights()[nodes[i] % size] / panels;
        double[] distribution = masses.get(i).vectorOr(span.function().length);
        double[] rest = values.get(i).vectorOr(span.function().length);
        double forwardError = masses.get(i).bound().total() + moved(time.applyAsDouble(nodes[i]));
        double backwardError =
            values.get(i).bound().total()
                + span.length() * moved(time.applyAsDouble(count - 1 - nodes[i]));
        double astray = weight * forwardError + span.horizon() / panels * GaussRule.ROUNDING;
        massError += astray;
        DoubleSummaryStatistics range = Arrays.stream(rest).summaryStatistics();
        slopes.worstRowError +=
            span.largest() * astray * (range.getMax() - range.getMin() + 2 * backwardError);
        for (int state = 0; state < distribution.length; state++) {
          double stay = mass * weight * Math.max(0, distribution[state]);
          occupancy[state] += stay;
          slopes.rowErrors[state] +=
              2
                  * span.largest()
                  * stay
                  * (backwardError + (count + 8.0) * Vectors.ROUNDOFF * Math.abs(rest[state]));
          distribution[state] = span.largest() * stay;
        }
        slopes.add(distribution, rest, span.compute());
      }
      span.compute().report("integrating", from, count);
    }
    slopes.worstRowError =
        mass * (slopes.worstRowError + 2 * missed * span.largest() * span.length());
    slopes.relative = (count + 8.0) * Vectors.ROUNDOFF;
    slopes.ofStates = span.isSum() ? occupancy : slopes.ofStates;
    slopes.ofStatesError = span.isSum() ? massError : slopes.ofStatesError;
  }

  /** What the rounding of a node and of the start does to a vector of size 1 at a time. */
  private double moved(double time) {
    double shift = 2 * GaussRule.ROUNDING * span.horizon();
    return 8 * Vectors.ROUNDOFF
        + shift
            * (1 / span.horizon()
                + Math.min(
                    2 * span.chain().rate(),
                    Math.sqrt(span.chain().rate() / Math.max(0, time - shift))));
  }
}
