package org.chainfold.derivative;

import java.util.ArrayList;
import java.util.List;
import org.chainfold.aggregation.Weighting;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Memory;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.Propagator;
import org.chainfold.chain.Stepper;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Vectors;

/**
 * Sums the slopes over single steps. No negative number is added to a vector, so each entry keeps
 * its digits. The values come backwards and the distributions forwards, so those are kept at
 * checkpoints, and each stretch between two is taken again.
 */
record StepwiseSlopes(Span span, Slopes slopes) {
  // What stays in a state of a CTMC is 1 less a sum, and can be as little as 1/51.
  private static final double CANCELLATION = 52;

  void add(double tolerance) {
    MarkovChain chain = span.chain();
    Compute compute = span.compute();
    Weighting weights = span.weights(tolerance);
    long last = weights.last();
    int stretch = (int) Math.ceil(Math.sqrt((double) last + 1));
    Memory.require(
        chain,
        2L * stretch + 4 * Slopes.BATCH,
        "a derivative over " + Numbers.count(last) + " steps");
    Stepper forwards = new Stepper(chain, compute);
    Stepper backwards = new Stepper(new Propagator(chain, true), compute);
    compute.forecast(6.0 * (double) last * forwards.product().nominalNanos());
    int states = chain.states();
    double[][] kept = new double[stretch][states];
    List<double[]> checkpoints = new ArrayList<>(List.of(span.start()));
    slopes.ofStates = new double[states];
    for (long first = 0; first + stretch <= last; first += stretch) {
      retake(forwards, checkpoints.get(checkpoints.size() - 1), kept, stretch);
      checkpoints.add(stepped(forwards, kept[stretch - 1], new double[states]));
      compute.report("stepping", first, 3 * last);
    }
    // More than a batch of the slopes, which still reads the earlier ones.
    double[][] values = new double[Slopes.BATCH + 2][states];
    for (int part = checkpoints.size() - 1; part >= 0; part--) {
      int count = (int) Math.min(stretch, last + 1 - (long) part * stretch);
      retake(forwards, checkpoints.get(part), kept, count);
      for (int i = count - 1; i >= 0; i--) {
        long step = (long) part * stretch + i;
        double[] later = values[(int) ((step + 1) % values.length)];
        addStep(
            span.weight(weights, step),
            kept[i],
            later,
            stepped(backwards, later, values[(int) (step % values.length)]));
      }
      slopes.flush(compute);
      compute.report("stepping", 3 * last - 2L * part * stretch, 3 * last);
    }
    compute.forecast(0);
    double perStep =
        (chain.type() == ChainType.CTMC ? CANCELLATION : 1)
                * Math.max(forwards.stepError(), backwards.stepError())
            + 24 * Vectors.ROUNDOFF;
    slopes.relative = 1.01 * Math.expm1(((double) last + 2) * perStep);
    span.addTail(weights, slopes);
    Vectors.divide(slopes.ofEntries, chain.rate());
    Vectors.divide(slopes.rowErrors, chain.rate() / (2 * slopes.relative));
  }

  private void addStep(double weight, double[] mass, double[] later, double[] now) {
    if (weight > 0) {
      span.compute().kernels().add(weight, span.function(), now, 0, now.length);
      span.compute().kernels().add(weight, mass, slopes.ofStates, 0, now.length);
    }
    for (int state = 0; state < now.length; state++) {
      slopes.rowErrors[state] += mass[state] * later[state];
    }
    slopes.add(mass, later, span.compute());
  }

  private double[] stepped(Stepper stepper, double[] from, double[] to) {
    stepper.product().apply(from, to, span.compute());
    for (int state = 0; state < to.length; state++) {
      to[state] = to[state] < Span.NEGLIGIBLE ? 0 : to[state];
    }
    span.compute().countProducts(1);
    return to;
  }

  private void retake(Stepper forwards, double[] from, double[][] kept, int count) {
    System.arraycopy(from, 0, kept[0], 0, from.length);
    for (int i = 1; i < count; i++) {
      stepped(forwards, kept[i - 1], kept[i]);
    }
  }
}
