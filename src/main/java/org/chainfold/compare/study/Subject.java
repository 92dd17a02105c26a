package org.chainfold.compare.study;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.chainfold.aggregation.Normalization;
import org.chainfold.arnoldi.Arnoldi;
import org.chainfold.arnoldi.Orthogonalizer;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.compare.Starts;
import org.chainfold.io.text.Flags;
import org.chainfold.linalg.Compute;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Method;
import org.chainfold.solve.Result;
import org.chainfold.solve.Solver;

/** One model of a study, with the study's settings for it. */
record Subject(String name, Model model, Definition definition, Compute compute) {
  /** One start, with its true distributions at the horizons, and Arnoldi at the largest size. */
  record Sample(Model start, List<double[]> truth, Arnoldi iteration, Means means, String panel) {
    void add(String series, double x, double y) {
      means.add(panel, series, x, y);
    }
  }

  double[] numbers(String key) {
    return definition.numbers(name, key);
  }

  int[] sizes() {
    return Arrays.stream(numbers("sizes")).mapToInt(size -> (int) size).sorted().toArray();
  }

  /** Those that an iteration has reached before it broke down. */
  int[] sizesWithin(Arnoldi iteration) {
    return Arrays.stream(sizes()).filter(size -> size <= iteration.size()).toArray();
  }

  List<Horizon> horizons() {
    return Arrays.stream(numbers("steps")).mapToObj(steps -> Horizon.steps((long) steps)).toList();
  }

  List<Starts> starts() {
    String key = definition.keyFor(name, "starts");
    return definition.words(key).stream()
        .map(word -> definition.choice(Starts.class, word, key))
        .toList();
  }

  /** The model from each start of a kind. */
  List<Model> samples(Starts starts) {
    IntFunction<Model> sample = starts.of(model, (long) numbers("seed")[0], compute);
    return IntStream.range(0, starts == Starts.OWN ? 1 : Math.max(1, (int) numbers("samples")[0]))
        .mapToObj(sample)
        .toList();
  }

  Model firstSample() {
    return starts().get(0).of(model, (long) numbers("seed")[0], compute).apply(0);
  }

  /** Direct computation, which stops early only once a step changes nothing but rounding. */
  List<double[]> truth(Model start, List<Horizon> horizons) {
    return Solver.of(start)
        .compute(compute)
        .method(Method.DIRECT)
        .tolerance(Double.MIN_NORMAL)
        .normalization(Normalization.NEVER)
        .solve(horizons)
        .results()
        .stream()
        .map(Result::distribution)
        .toList();
  }

  Arnoldi thesis(Model start, int size) {
    return Arnoldi.start(start.chain(), start.initial(), Orthogonalizer.CGSIR, 1, compute)
        .growTo(size);
  }

  /** Runs an experiment from every start, and averages over the starts of each kind. */
  List<Point> averaged(String quantity, Consumer<Sample> experiment) {
    Means means = new Means();
    List<Horizon> horizons = horizons();
    int[] sizes = sizes();
    for (Starts starts : starts()) {
      String panel = name + ", " + Flags.word(starts) + " starts: " + quantity;
      for (Model start : samples(starts)) {
        List<double[]> truth = truth(start, horizons);
        Arnoldi iteration = thesis(start, sizes[sizes.length - 1]);
        experiment.accept(new Sample(start, truth, iteration, means, panel));
      }
    }
    return means.points();
  }

  /** Arnoldi's results at the horizons. */
  List<Result> evaluate(Sample sample, int size, Normalization rule) {
    Solver solver = Solver.of(sample.start).compute(compute).normalization(rule);
    return solver.evaluate(sample.iteration.aggregation(size), horizons()).results();
  }

  static String label(Horizon horizon) {
    return "k="
        + Numbers.significant((double) horizon.stepCount(), 3)
            .replaceFirst(
                "^1(0{4,})$", "1e" + Math.round(Math.log10((double) horizon.stepCount())));
  }
}
