package org.chainfold.compare.study;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import org.chainfold.aggregation.Phase;
import org.chainfold.arnoldi.Arnoldi;
import org.chainfold.arnoldi.Criterion;
import org.chainfold.arnoldi.Orthogonalizer;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.compare.Advice;
import org.chainfold.compare.Advisor;
import org.chainfold.compare.Candidate;
import org.chainfold.compare.Question;
import org.chainfold.compare.Row;
import org.chainfold.compare.Stopwatch;
import org.chainfold.compare.Stopwatch.Measured;
import org.chainfold.compare.Variant;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Method;
import org.chainfold.solve.Result;
import org.chainfold.solve.Solution;
import org.chainfold.solve.Solver;

/** The experiments that read the clock. Every time is a ratio to another of the same run. */
final class RunTimes {
  // A method this much slower than the best so far cannot be the fastest, and is stopped.
  private static final double HOPELESS = 3;
  private static final double MOST_SECONDS = 60;

  private final Subject subject;
  private final Stopwatch stopwatch;
  private final Model model;
  private final Means means = new Means();

  RunTimes(Subject subject) {
    this.subject = subject;
    model = subject.firstSample();
    stopwatch = new Stopwatch(subject.compute()).warmUp();
  }

  List<Point> bySize() {
    List<Horizon> last = subject.horizons().subList(0, 1);
    Measured<Solution> direct =
        stopwatch.measure(Candidate.of(Variant.ALL_STEPS, 1e-14).run(), model, last);
    double unit = direct.seconds();
    double[] truth = direct.solution().result().distribution();
    String times = subject.name() + ": time over direct";
    String errors = subject.name() + ": error";
    for (int size : subject.sizes()) {
      Measured<Solution> run =
          stopwatch.measure(Candidate.solving(solver -> solver.size(size)), model, last);
      Map<Phase, Double> phases = run.phases();
      means.add(times, "Arnoldi, no criterion", size, run.seconds() / unit);
      means.add(times, "its building", size, phases.getOrDefault(Phase.BUILDING, 0.0) / unit);
      means.add(times, "its evaluation", size, phases.getOrDefault(Phase.EVALUATING, 0.0) / unit);
      means.add(errors, "Arnoldi", size, Row.distance(run.solution().result(), truth));
    }
    criterionTimes(times, unit, Criterion.Route.DECOMPOSITION, "criterion, Schur");
    criterionTimes(times, unit, Criterion.Route.INVERSE_ITERATION, "criterion, inverse it.");
    BiConsumer<String, Candidate> atItsOwnSize =
        (series, candidate) -> {
          Measured<Solution> run = stopwatch.measure(candidate.run(), model, last);
          Result result = run.solution().result();
          means.add(times, series, result.size(), run.seconds() / unit);
          means.add(errors, series, result.size(), Row.distance(result, truth));
        };
    for (double epsilon : subject.numbers("epsilons")) {
      atItsOwnSize.accept("Exlump", Candidate.of(Variant.START_BLIND, epsilon));
    }
    atItsOwnSize.accept("automatic Arnoldi", Candidate.of(Method.ARNOLDI, 1e-8));
    return means.points();
  }

  /** The time of all checks up to each size, at the definition's interval. */
  private void criterionTimes(String panel, double unit, Criterion.Route route, String series) {
    int[] sizes =
        Arrays.stream(subject.sizes())
            .filter(size -> size <= subject.numbers("criterion-up-to")[0])
            .toArray();
    int interval = Math.max(1, (int) subject.numbers("criterion-interval")[0]);
    Arnoldi iteration = subject.thesis(model, Arrays.stream(sizes).max().orElse(1));
    long start = System.nanoTime();
    int checked = 0;
    for (int size : sizes) {
      while (checked + interval <= Math.min(size, iteration.size())) {
        checked += interval;
        subject.compute().report("timing the criterion", checked, iteration.size());
        Criterion.at(iteration, checked, route);
      }
      means.add(panel, series, size, (System.nanoTime() - start) / 1e9 / unit);
    }
  }

  List<Point> contributions() {
    double tolerance = subject.numbers("tolerances")[0];
    Map<String, UnaryOperator<Solver>> variants = new LinkedHashMap<>();
    variants.put("none", solver -> solver.stride(1).orthogonalizer(Orthogonalizer.CGSIR));
    variants.put("sketch", solver -> solver.stride(1).orthogonalizer(Orthogonalizer.RGS));
    variants.put("stride", solver -> solver.orthogonalizer(Orthogonalizer.CGSIR));
    variants.put("stride and sketch", solver -> solver.orthogonalizer(Orthogonalizer.RGS));
    variants.put("Chebyshev in its place", solver -> solver.method(Method.CHEBYSHEV));
    variants.put(
        "lumped first", solver -> solver.method(Method.HYBRID).orthogonalizer(Orthogonalizer.RGS));
    for (Horizon horizon : subject.horizons()) {
      List<Horizon> at = List.of(horizon);
      double direct =
          stopwatch.measure(Candidate.of(Variant.ALL_STEPS, tolerance).run(), model, at).seconds();
      variants.forEach(
          (name, settings) -> {
            Candidate.Run run =
                Candidate.solving(
                    solver -> settings.apply(solver.method(Method.ARNOLDI).tolerance(tolerance)));
            double speedUp = direct / stopwatch.measure(run, model, at).seconds();
            means.add(subject.name() + ": speed-up over direct", name, horizon.length(), speedUp);
          });
    }
    return means.points();
  }

  List<Point> advice() {
    for (double tolerance : subject.numbers("tolerances")) {
      for (Horizon horizon : subject.horizons()) {
        long start = System.nanoTime();
        Advice advice =
            new Advisor(
                    new Question.Distribution(horizon),
                    tolerance,
                    Advice.Goal.ANSWER,
                    1,
                    subject.compute())
                .advise(model);
        double adviceSeconds = (System.nanoTime() - start) / 1e9;
        double advised = seconds(advice.method(), tolerance, horizon, MOST_SECONDS);
        if (Double.isInfinite(advised)) {
          continue;
        }
        double auto = seconds(Method.AUTO, tolerance, horizon, 10 * MOST_SECONDS);
        double best = advised;
        for (Method method : Method.rivals()) {
          if (method != advice.method()) {
            best = Math.min(best, seconds(method, tolerance, horizon, 0.1 + HOPELESS * best));
          }
        }
        String series = subject.name() + ", " + Numbers.plain(tolerance);
        double steps = (double) horizon.stepCount();
        means.add("advised over fastest", series, steps, advised / best);
        if (best >= subject.numbers("least-seconds")[0]) {
          double predicted = advice.chosen().orElseThrow().seconds();
          means.add("predicted over measured", series, steps, predicted / advised);
          means.add("auto over fastest", series, steps, auto / best);
        }
        if (advice.directSeconds() > 10) {
          means.add("advice over direct", series, steps, adviceSeconds / advice.directSeconds());
        }
      }
    }
    return means.points();
  }

  /** Infinite if it is refused, too slow, or misses the tolerance. */
  private double seconds(Method method, double tolerance, Horizon horizon, double limit) {
    Candidate.Run run = Candidate.of(method, tolerance).run();
    return stopwatch
        .attempt(watched -> run.on(model, List.of(horizon), watched), limit, why -> {})
        .filter(measured -> measured.solution().isCertified())
        .map(Measured::seconds)
        .orElse(Double.POSITIVE_INFINITY);
  }
}
