package org.chainfold.compare;

import java.util.List;
import java.util.stream.IntStream;
import org.chainfold.arnoldi.Orthogonalizer;
import org.chainfold.chain.Model;
import org.chainfold.chain.Stepper;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Vectors;
import org.chainfold.solve.CostModel;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Memory;
import org.chainfold.solve.Method;
import org.chainfold.solve.Result;
import org.chainfold.solve.Solution;
import org.chainfold.solve.Solver;

/**
 * Arnoldi on as much of the way as a small share of the direct cost buys, extrapolated from there.
 * Work is in the cost model's nominal nanoseconds, so the outcome is the same on every run.
 *
 * @param steps how far it went
 * @param nanos the predicted work for the whole way
 * @param size the predicted size
 * @param settlesAt the step at which direct computation is predicted to stop
 */
record Pilot(long steps, double nanos, int size, int stride, long settlesAt) {
  private static final int GROWTH = 4;
  private static final long FIRST_STEPS = 1_000;
  private static final int MARKS = 16;

  private record Trial(long steps, Solution solution, double nanos) {
    int size() {
      return solution.results().stream().mapToInt(Result::size).max().orElseThrow();
    }
  }

  static Pilot fly(Model model, long whole, double tolerance, double budget, Compute compute) {
    CostModel costs = new CostModel(model.chain(), compute);
    long steps = whole;
    while (steps > FIRST_STEPS) {
      steps /= GROWTH;
    }
    Trial trial = trial(model, steps, whole, tolerance, costs, compute);
    double spent = trial.nanos();
    // For a reversible chain the work grows with this power of the horizon.
    double exponent = 2.0 / 3;
    while (trial.steps() < whole) {
      long next = trial.steps() * GROWTH > whole / 2 ? whole : trial.steps() * GROWTH;
      if (spent
              + trial.nanos()
                  * Math.pow((double) next / (double) trial.steps(), Math.max(exponent, 0.75))
          > budget) {
        break;
      }
      Trial longer = trial(model, next, whole, tolerance, costs, compute);
      exponent =
          Math.max(
              0.2,
              Math.min(
                  1,
                  Math.log(longer.nanos() / trial.nanos())
                      / Math.log((double) next / (double) trial.steps())));
      spent += longer.nanos();
      trial = longer;
    }
    double factor =
        trial.steps() == whole ? 1 : Math.pow((double) whole / (double) trial.steps(), exponent);
    int size =
        (int)
            Math.min(
                Math.min(model.chain().states(), costs.largestSize()),
                trial.size() * Math.sqrt(factor));
    int stride = (int) Math.round(trial.solution().stride() * Math.sqrt(factor));
    return new Pilot(
        trial.steps(),
        trial.nanos() * factor,
        size,
        stride,
        settlesAt(trial, model, whole, tolerance, compute));
  }

  private static Trial trial(
      Model model, long steps, long whole, double tolerance, CostModel costs, Compute compute) {
    int marks = (int) Math.max(1, Math.min(MARKS, Memory.spareVectors(model.chain()) / 4));
    List<Horizon> horizons =
        IntStream.range(0, marks)
            .mapToObj(i -> Horizon.steps((long) ((double) steps / Math.pow(1.5, marks - 1 - i))))
            .distinct()
            .toList();
    // A part of the way gets its part of the tolerance, as far as rounding allows.
    double share =
        Math.max(
            tolerance * (double) steps / (double) Math.max(1, whole),
            Math.min(tolerance, 1e-10 + 1e-12 * (double) steps));
    Solution solution =
        Solver.of(model).compute(compute).method(Method.ARNOLDI).tolerance(share).solve(horizons);
    int size = new Trial(steps, solution, 0).size();
    int stride = solution.stride();
    double atTheMarks = horizons.stream().mapToLong(mark -> mark.stepCount() % stride).sum();
    double products = Math.max(size, (double) solution.products() - atTheMarks);
    // Restarts take more products than one basis does, and repeat its other work too.
    double bases = Math.max(1, products / size / stride);
    double strideNanos = products / size / bases * costs.product();
    double building =
        Math.min(
            costs.building(size, strideNanos, Orthogonalizer.RGS),
            costs.building(size, strideNanos, Orthogonalizer.CGSIR));
    return new Trial(
        steps,
        solution,
        bases * building + 2 * costs.walking(size, Math.min((double) steps, 2e6) / stride));
  }

  private static long settlesAt(
      Trial trial, Model model, long whole, double tolerance, Compute compute) {
    List<Result> marks = trial.solution().results();
    for (int i = 1; i < marks.size(); i++) {
      long from = marks.get(i - 1).horizon().stepCount();
      long to = marks.get(i).horizon().stepCount();
      double[] later = marks.get(i).distribution();
      double moved = Vectors.distance(marks.get(i - 1).distribution(), later);
      boolean still =
          moved * (double) (whole - to) <= tolerance * (double) (to - from)
              || moved <= marks.get(i).bound().total();
      // A periodic chain can look still at the marks, so one true step is taken too.
      if (still && new Stepper(model.chain(), compute).change(later) <= tolerance) {
        return to;
      }
    }
    return whole;
  }
}
