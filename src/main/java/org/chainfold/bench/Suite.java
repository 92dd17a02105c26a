package org.chainfold.bench;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.chainfold.arnoldi.Orthogonalizer;
import org.chainfold.bench.Forks.Effort;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.Model;
import org.chainfold.chain.Stepper;
import org.chainfold.compare.Candidate;
import org.chainfold.compare.Inquiry;
import org.chainfold.compare.Question;
import org.chainfold.compare.Starts;
import org.chainfold.compare.Variant;
import org.chainfold.io.ModelReader;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.solve.Method;

/** Which benchmarks run, on what. Those that are compared run next to each other in time. */
@Internal
public final class Suite {
  private static final List<String> MODELS =
      List.of("rsvp", "cluster", "lotka-volterra", "decomposable", "dense");
  // A random start would leave symbolic lumping nothing to merge.
  private static final List<String> OWN_STARTS =
      List.of("rsvp#blocked", "cluster#outage", "sensors:N=10@t1000");
  private static final String IN_CACHE = "60x15540";
  private static final String IN_MEMORY = "250x44178";
  private static final List<Variant> RIVALS = Method.rivals().stream().map(Variant::of).toList();

  private final Forks forks;
  private final boolean quick;
  private final Scores scores = new Scores(List.of());

  private Suite(Forks forks, boolean quick) {
    this.forks = forks;
    this.quick = quick;
  }

  /** Some variants, and auto, on a user's model. */
  public static Scores run(Forks forks, Inquiry own, List<Variant> variants, double tolerance) {
    String subject = new Case(own, Starts.OWN, 0).encode();
    return new Scores(forks.solve(Effort.SHORT, subject, withAuto(variants, tolerance)));
  }

  /** The whole suite, or a part of each section. */
  public static Scores run(Forks forks, boolean quick) {
    Suite suite = new Suite(forks, quick);
    suite.kernels();
    suite.building();
    suite.methods();
    if (!quick) {
      suite.slowCases();
    }
    return suite.scores;
  }

  private static List<Candidate> withAuto(List<Variant> variants, double tolerance) {
    return Stream.concat(variants.stream(), Stream.of(Variant.AUTO))
        .map(variant -> Candidate.of(variant, tolerance))
        .toList();
  }

  private void kernels() {
    String all = Integer.toString(forks.threads());
    String threads = forks.threads() == 1 ? "1" : "1 " + all;
    pass(IN_CACHE, "loop plain vector", "1");
    if (!quick) {
      pass(IN_MEMORY, "vector", all);
    }
    time(
        FactorsBenchmark.class,
        "factor",
        "kernels",
        quick ? "vector" : "plain vector",
        "threads",
        all);
    stream(FactorsBenchmark.BYTES, all);
    for (String model : List.of("rsvp", "cluster", "gene")) {
      String kernels = quick || !model.equals("gene") ? "vector" : "plain vector";
      time(
          ProductBenchmark.class,
          "product",
          "model",
          model,
          "kernels",
          kernels,
          "threads",
          threads);
      if (!model.equals("rsvp") && !quick) {
        Model read =
            new ModelReader().read(forks.home().resolve("models").resolve(model + ".prism"));
        long bytes = new Stepper(read.chain(), Compute.standard()).product().bytes();
        scores.productBytes().put(model, bytes);
        stream(bytes, all);
      }
    }
  }

  private void pass(String shape, String kernels, String threads) {
    time(PassBenchmark.class, "pass", "shape", shape, "kernels", kernels, "threads", threads);
    stream(PassBenchmark.bytes(shape), threads);
  }

  private void stream(long bytes, String threads) {
    time(StreamBenchmark.class, "stream", "bytes", Long.toString(bytes), "threads", threads);
  }

  private void building() {
    String graphs = quick ? "cluster" : "cluster gene";
    time(LumpingBenchmark.class, "lump", "model", graphs, "route", "arrays jgrapht");
    String all =
        Arrays.stream(Orthogonalizer.values()).map(Enum::name).collect(Collectors.joining(" "));
    String kinds = "exlump symbolic " + (quick ? "CGSIR RGS" : all);
    time(AggregationBenchmark.class, "build", "subject", "cluster@1e4", "kind", kinds);
    time(AggregationBenchmark.class, "evaluate", "subject", "cluster@1e4", "kind", "exlump CGSIR");
    time(AggregationBenchmark.class, "build", "subject", "cluster@t200", "kind", "pod weighted");
    time(
        ReopenedBenchmark.class,
        "labels",
        "model",
        quick ? "rsvp" : "rsvp cluster gene",
        "unit",
        "steps time");
    time(ModelBenchmark.class, "build", "model", quick ? "gene" : "gene cluster:N=80");
  }

  private void methods() {
    for (String model : quick ? List.of("rsvp", "lotka-volterra") : MODELS) {
      Effort effort = model.equals("cluster") || model.equals("dense") ? Effort.LONG : Effort.SHORT;
      solve(effort, model + "@1e5", List.of(Candidate.of(Variant.ALL_STEPS, 1e-8)));
      solve(Effort.SHORT, model + "@1e5", withAuto(RIVALS, 1e-8));
    }
    for (String subject : quick ? OWN_STARTS.subList(0, 1) : OWN_STARTS) {
      Case own = Case.decode(subject);
      Model model = own.model();
      Question question = own.inquiry().question(LazyModel.of(model));
      solve(Effort.SHORT, subject, withAuto(question.variants(model), 1e-6));
    }
    horizons(Effort.SHORT, quick ? "cluster@1e5" : "rsvp@1e5 cluster@1e5");
  }

  private void slowCases() {
    horizons(Effort.LONG, "gene@1e5");
    scores.add(forks.run(ModelBenchmark.class, "build", Effort.LONG, "model", "cluster:N=256"));
    List<Variant> all = Stream.concat(Stream.of(Variant.ALL_STEPS), RIVALS.stream()).toList();
    solve(Effort.LONG, "gene@1e5", withAuto(all, 1e-8));
    List<Candidate> direct =
        List.of(Candidate.of(Variant.ALL_STEPS, 1e-6), Candidate.of(Method.DIRECT, 1e-6));
    solve(Effort.VERY_LONG, "gene@1e6", direct);
    List<Method> fast = List.of(Method.ARNOLDI, Method.CHEBYSHEV, Method.SHIFT_INVERT);
    solve(Effort.LONG, "gene@1e6", withAuto(fast.stream().map(Variant::of).toList(), 1e-6));
  }

  private void horizons(Effort effort, String subjects) {
    scores.add(
        forks.run(HorizonsBenchmark.class, "solve", effort, "subject", subjects, "count", "1 100"));
  }

  private void solve(Effort effort, String subject, List<Candidate> candidates) {
    scores.add(forks.solve(effort, subject, candidates));
  }

  private void time(Class<?> type, String method, String... parameters) {
    scores.add(forks.run(type, method, Effort.SHORT, parameters));
  }
}
