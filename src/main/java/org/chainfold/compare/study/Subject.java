package org.chainfold.compare.study;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.chainfold.aggregation.Aggregation;
import org.chainfold.aggregation.Normalization;
import org.chainfold.arnoldi.Arnoldi;
import org.chainfold.arnoldi.Orthogonalizer;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.compare.Starts;
import org.chainfold.linalg.Compute;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Method;
import org.chainfold.solve.Result;
import org.chainfold.solve.Solver;

/** One model of a study, with the study's settings for it. */
record Subject(String name, Model model, Definition definition, Compute compute) {
  double[] numbers(String key) {
    return definition.numbers(name, key);
  }

  int[] sizes() {
    return Arrays.stream(numbers("sizes")).mapToInt(size -> (int) size).sorted().toArray();
  }

  List<Horizon> horizons() {
    return Arrays.stream(numbers("steps")).mapToObj(steps -> Horizon.steps((long) steps)).toList();
  }

  List<Starts> starts() {
    String key = definition.text(name + ".starts", "").isEmpty() ? "starts" : name + ".starts";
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

  List<Result> evaluate(
      Model start, Aggregation aggregation, Normalization rule, List<Horizon> horizons) {
    return Solver.of(start)
        .compute(compute)
        .normalization(rule)
        .evaluate(aggregation, horizons)
        .results();
  }

  static String label(Horizon horizon) {
    return "k="
        + Numbers.significant((double) horizon.stepCount(), 3)
            .replaceFirst(
                "^1(0{4,})$", "1e" + Math.round(Math.log10((double) horizon.stepCount())));
  }

  static String label(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT);
  }
}
