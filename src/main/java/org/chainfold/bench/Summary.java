package org.chainfold.bench;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.chainfold.chain.Numbers;
import org.chainfold.compare.Candidate;
import org.chainfold.compare.Timing;
import org.chainfold.compare.Variant;
import org.chainfold.linalg.Internal;
import org.chainfold.report.Table;

/** The ratios that a run's scores stand for. A difference within JMH's intervals is a tie. */
@Internal
public final class Summary {
  private final Scores scores;
  private final Map<String, Table> tables = new LinkedHashMap<>();

  /** Works out the tables; those with nothing measured are left out. */
  public Summary(Scores scores) {
    this.scores = scores;
    tables.put(
        "Methods on a built chain, with what each builds; steps are from a random start",
        methods());
    tables.put("Gram-Schmidt pass", passes());
    tables.put("Sparse product", products());
    tables.put("A pass of the product without a matrix, on relays", factors());
    tables.put(
        "Aggregations on cluster: Arnoldi at size 200, Exlump at epsilon 0, evaluated at step"
            + " 10,000; pod and weighted from its own start, for 1e-6 at time 200",
        aggregations());
    tables.put(
        "Exact lumping of a graph in arrays, and of a DefaultDirectedWeightedGraph", routes());
    tables.put("Labels and rewards at 100 times", horizons());
    tables.put(
        "Labels from a reopened pod, at each of 1,000 horizons up to step 10,000", reopened());
    tables.put("Building models in a 2 GB heap", models());
    tables.values().removeIf(table -> table.rows().isEmpty());
  }

  private static String shown(Optional<Timing> time) {
    return time.map(each -> Numbers.significant(1000 * each.seconds(), 3) + each.margin())
        .orElse("-");
  }

  private static String ratio(Optional<Timing> slow, Optional<Timing> fast) {
    if (slow.isEmpty() || fast.isEmpty()) {
      return "-";
    }
    String value = Numbers.significant(slow.get().seconds() / fast.get().seconds(), 3);
    return slow.get().ties(fast.get()) && !slow.equals(fast) ? value + " (tie)" : value;
  }

  private Table methods() {
    Table table =
        Table.of(
            2,
            "Model@horizon or #property",
            "Method",
            "ms",
            "Counted work, ms",
            "Speed-up over the fastest direct",
            "Over all steps",
            "Allocated");
    for (String subject : scores.values("MethodBenchmark.solve", "subject")) {
      List<String> ids = scores.values("solve", "candidate", "subject", subject);
      Function<String, Optional<Timing>> time =
          id -> scores.time("solve", "subject", subject, "candidate", id);
      Function<Predicate<Variant>, Optional<Timing>> fastest =
          wanted ->
              ids.stream()
                  .filter(id -> wanted.test(Candidate.parse(id).variant()))
                  .flatMap(id -> time.apply(id).stream())
                  .min(Comparator.comparingDouble(Timing::seconds));
      for (String id : ids) {
        table.add(
            Case.isEncoded(subject) ? "yours" : subject,
            Candidate.parse(id).shownTitle(),
            shown(time.apply(id)),
            Numbers.significant(scores.counted("subject", subject, "candidate", id), 2),
            ratio(fastest.apply(Variant::isDirect), time.apply(id)),
            ratio(fastest.apply(Variant.ALL_STEPS::equals), time.apply(id)),
            Numbers.bytes(scores.allocated("solve", "subject", subject, "candidate", id)));
      }
    }
    return table;
  }

  private String shareOfStreaming(long bytes, int reads, String threads, Optional<Timing> time) {
    return scores
        .time("stream", "bytes", Long.toString(bytes), "threads", threads)
        .flatMap(
            stream ->
                time.map(own -> Math.round(100 * reads * stream.seconds() / own.seconds()) + "%"))
        .orElse("-");
  }

  private Table passes() {
    Table table =
        Table.of(
            2,
            "Vectors x states",
            "Kernels",
            "Threads",
            "ms",
            "Speed-up over the loop",
            "Share of streaming bandwidth");
    for (String shape : scores.values("pass", "shape")) {
      String threads = scores.values("pass", "threads", "shape", shape).get(0);
      for (String kernels : scores.values("pass", "kernels", "shape", shape)) {
        Optional<Timing> time = scores.time("pass", "shape", shape, "kernels", kernels);
        Optional<Timing> loop = scores.time("pass", "shape", shape, "kernels", "loop");
        String share = shareOfStreaming(PassBenchmark.bytes(shape), 2, threads, time);
        table.add(shape, kernels, threads, shown(time), ratio(loop, time), share);
      }
    }
    return table;
  }

  private Table products() {
    Table table =
        Table.of(
            2,
            "Model",
            "Kernels",
            "Threads",
            "ms",
            "Speed-up over one thread",
            "Share of streaming bandwidth");
    for (String model : scores.values("product", "model")) {
      for (String kernels : scores.values("product", "kernels", "model", model)) {
        for (String threads : scores.values("product", "threads")) {
          Optional<Timing> time =
              scores.time("product", "model", model, "kernels", kernels, "threads", threads);
          Optional<Timing> alone =
              scores.time("product", "model", model, "kernels", kernels, "threads", "1");
          long bytes = scores.productBytes().getOrDefault(model, 0L);
          String share = kernels.equals("vector") ? shareOfStreaming(bytes, 1, threads, time) : "-";
          table.add(model, kernels, threads, shown(time), ratio(alone, time), share);
        }
      }
    }
    return table;
  }

  private Table factors() {
    Table table =
        Table.of(1, "Kernels", "Threads", "ms", "Times as long as reading its two vectors");
    for (String kernels : scores.values("factor", "kernels")) {
      String threads = scores.values("factor", "threads").get(0);
      Optional<Timing> time = scores.time("factor", "kernels", kernels);
      table.add(
          kernels,
          threads,
          shown(time),
          ratio(
              time,
              scores.time(
                  "stream", "bytes", Long.toString(FactorsBenchmark.BYTES), "threads", threads)));
    }
    return table;
  }

  private String inSteps(String model, Optional<Timing> time) {
    List<String> threads = scores.values("product", "threads");
    String most = threads.get(threads.size() - 1);
    return ratio(
        time, scores.time("product", "model", model, "kernels", "vector", "threads", most));
  }

  private Table aggregations() {
    Table table = Table.of(1, "Kind", "Build ms", "In direct steps", "Evaluation ms");
    for (String kind : scores.values("build", "kind")) {
      Optional<Timing> build = scores.time("build", "kind", kind);
      Optional<Timing> evaluation = scores.time("evaluate", "kind", kind);
      table.add(kind, shown(build), inSteps("cluster", build), shown(evaluation));
    }
    return table;
  }

  private Table routes() {
    Table table = Table.of(1, "Model", "Arrays, ms", "JGraphT's graph, ms", "Ratio");
    for (String model : scores.values("lump", "model")) {
      Optional<Timing> arrays = scores.time("lump", "model", model, "route", "arrays");
      Optional<Timing> objects = scores.time("lump", "model", model, "route", "jgrapht");
      table.add(model, shown(arrays), shown(objects), ratio(objects, arrays));
    }
    return table;
  }

  private Table horizons() {
    Table table = Table.of(1, "Model@steps", "Last alone, ms", "All 100, ms", "Ratio");
    for (String subject : scores.values("HorizonsBenchmark.solve", "subject")) {
      Optional<Timing> one = scores.time("solve", "subject", subject, "count", "1");
      Optional<Timing> many = scores.time("solve", "subject", subject, "count", "100");
      table.add(subject, shown(one), shown(many), ratio(many, one));
    }
    return table;
  }

  private Table reopened() {
    Table table = Table.of(1, "Model", "At a step, ms", "At a time, ms");
    for (String model : scores.values("labels", "model")) {
      table.add(
          model,
          shown(scores.time("labels", "model", model, "unit", "steps")),
          shown(scores.time("labels", "model", model, "unit", "time")));
    }
    return table;
  }

  private Table models() {
    Table table =
        Table.of(
            1,
            "Model",
            "States",
            "ms",
            "ns a transition",
            "Bytes allocated a transition",
            "In direct steps");
    for (String model : scores.values("build", "model")) {
      List<Integer> counts = Objects.requireNonNull(ModelBenchmark.COUNTS.get(model));
      Optional<Timing> time = scores.time("build", "model", model);
      table.add(
          model,
          Numbers.count(counts.get(0)),
          shown(time),
          Numbers.significant(1e9 * time.orElseThrow().seconds() / counts.get(1), 3),
          Numbers.significant(scores.allocated("build", "model", model) / counts.get(1), 3),
          inSteps(model, time));
    }
    return table;
  }

  /** For a terminal. */
  public String text() {
    return tables.entrySet().stream()
        .map(each -> each.getKey() + "\n" + each.getValue().text() + "\n")
        .collect(Collectors.joining());
  }

  String markdown() {
    return tables.entrySet().stream()
        .map(each -> "\n## " + each.getKey() + "\n\n" + each.getValue().markdown())
        .collect(Collectors.joining());
  }
}
