package org.chainfold.bench;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.chainfold.arnoldi.Orthogonalizer;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.Stepper;
import org.chainfold.compare.Candidate;
import org.chainfold.io.ModelReader;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.solve.Method;

/** Which benchmarks run, on what. Those that are compared run next to each other in time. */
@Internal
public final class Suite {
  private static final String MODELS = "rsvp cluster lotka-volterra decomposable dense";
  // A random start would leave symbolic lumping nothing to merge.
  private static final List<String> OWN_STARTS =
      List.of("rsvp#blocked", "cluster#outage", "sensors:N=10@t1000");
  private static final String IN_CACHE = "60x15540";
  private static final String IN_MEMORY = "250x44178";

  private Suite() {}

  private static String methods(String tolerance) {
    return candidates(
        Stream.concat(Stream.of("all-steps"), Method.rivals().stream().map(Candidate::kind)),
        tolerance);
  }

  private static String candidates(Stream<String> kinds, String tolerance) {
    return Stream.concat(kinds, Stream.of("auto"))
        .map(kind -> kind + "=" + tolerance)
        .collect(Collectors.joining(" "));
  }

  /** Some kinds of candidate, and auto, on a user's model. */
  public static Scores run(Forks forks, Case own, List<String> kinds, double tolerance) {
    return new Scores(
        forks.solve(
            Forks.Effort.SHORT,
            own.encode(),
            candidates(kinds.stream(), Numbers.plain(tolerance))));
  }

  /** The whole suite, or a part of each section. */
  public static Scores run(Forks forks, boolean quick) {
    Scores scores = new Scores(List.of());
    kernels(forks, quick, scores);
    scores.add(
        forks.run(
            LumpingBenchmark.class,
            "lump",
            Forks.Effort.SHORT,
            "model",
            quick ? "cluster" : "cluster gene",
            "route",
            "arrays jgrapht"));
    Forks.Effort usual = Forks.Effort.SHORT;
    String orthogonalizers =
        quick
            ? "CGSIR RGS"
            : Arrays.stream(Orthogonalizer.values())
                .map(Enum::name)
                .collect(Collectors.joining(" "));
    scores.add(
        forks.run(
            AggregationBenchmark.class,
            "build",
            usual,
            "subject",
            "cluster@1e4",
            "kind",
            "exlump symbolic " + orthogonalizers));
    scores.add(
        forks.run(
            AggregationBenchmark.class,
            "evaluate",
            usual,
            "subject",
            "cluster@1e4",
            "kind",
            "exlump CGSIR"));
    scores.add(
        forks.run(
            ModelBenchmark.class, "build", usual, "model", quick ? "gene" : "gene cluster:N=80"));
    for (String model : (quick ? "rsvp lotka-volterra" : MODELS).split(" ", -1)) {
      Forks.Effort effort =
          model.equals("cluster") || model.equals("dense") ? Forks.Effort.LONG : usual;
      String slow = "all-steps=1e-8";
      scores.add(forks.solve(effort, model + "@1e5", slow));
      scores.add(forks.solve(usual, model + "@1e5", methods("1e-8").substring(slow.length() + 1)));
    }
    fromOwnStarts(forks, quick ? OWN_STARTS.subList(0, 1) : OWN_STARTS, scores);
    scores.add(
        forks.run(
            HorizonsBenchmark.class,
            "solve",
            usual,
            "subject",
            quick ? "cluster@1e5" : "rsvp@1e5 cluster@1e5",
            "count",
            "1 100"));
    if (!quick) {
      slowCases(forks, scores);
    }
    return scores;
  }

  private static void fromOwnStarts(Forks forks, List<String> subjects, Scores scores) {
    for (String subject : subjects) {
      Case own = Case.decode(subject);
      Model model = own.model();
      scores.add(
          forks.solve(
              Forks.Effort.SHORT,
              subject,
              candidates(own.question(model).kinds(model).stream(), "1e-6")));
    }
  }

  private static void slowCases(Forks forks, Scores scores) {
    scores.add(
        forks.run(
            HorizonsBenchmark.class,
            "solve",
            Forks.Effort.LONG,
            "subject",
            "gene@1e5",
            "count",
            "1 100"));
    scores.add(
        forks.run(ModelBenchmark.class, "build", Forks.Effort.LONG, "model", "cluster:N=256"));
    scores.add(forks.solve(Forks.Effort.LONG, "gene@1e5", methods("1e-8")));
    scores.add(forks.solve(Forks.Effort.VERY_LONG, "gene@1e6", "all-steps=1e-6 direct=1e-6"));
    scores.add(
        forks.solve(
            Forks.Effort.LONG,
            "gene@1e6",
            "arnoldi=1e-6 chebyshev=1e-6 shift-invert=1e-6 auto=1e-6"));
  }

  private static void kernels(Forks forks, boolean quick, Scores scores) {
    Forks.Effort usual = Forks.Effort.SHORT;
    String all = Integer.toString(forks.threads());
    String threads = forks.threads() == 1 ? "1" : "1 " + all;
    scores.add(
        forks.run(
            PassBenchmark.class,
            "pass",
            usual,
            "shape",
            IN_CACHE,
            "kernels",
            "loop plain vector",
            "threads",
            "1"));
    scores.add(
        forks.run(
            StreamBenchmark.class,
            "stream",
            usual,
            "bytes",
            "" + PassBenchmark.bytes(IN_CACHE),
            "threads",
            "1"));
    if (!quick) {
      scores.add(
          forks.run(
              PassBenchmark.class,
              "pass",
              usual,
              "shape",
              IN_MEMORY,
              "kernels",
              "vector",
              "threads",
              all));
      scores.add(
          forks.run(
              StreamBenchmark.class,
              "stream",
              usual,
              "bytes",
              "" + PassBenchmark.bytes(IN_MEMORY),
              "threads",
              all));
    }
    for (String model : List.of("rsvp", "cluster", "gene")) {
      String kernels = quick || !model.equals("gene") ? "vector" : "plain vector";
      scores.add(
          forks.run(
              ProductBenchmark.class,
              "product",
              usual,
              "model",
              model,
              "kernels",
              kernels,
              "threads",
              threads));
      if (!model.equals("rsvp") && !quick) {
        Model read =
            new ModelReader().read(forks.home().resolve("models").resolve(model + ".prism"));
        long bytes = new Stepper(read.chain(), Compute.standard()).product().bytes();
        scores.productBytes().put(model, bytes);
        scores.add(
            forks.run(StreamBenchmark.class, "stream", usual, "bytes", "" + bytes, "threads", all));
      }
    }
  }
}
