package org.chainfold.bench;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.chainfold.compare.Timing;
import org.chainfold.linalg.Internal;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.results.format.ResultFormatFactory;
import org.openjdk.jmh.results.format.ResultFormatType;

/** The results of one run, looked up by benchmark method and parameters. */
@Internal
public final class Scores {
  private final List<RunResult> results;
  private final Map<String, Long> productBytes = new LinkedHashMap<>();

  Scores(List<RunResult> results) {
    this.results = new ArrayList<>(results);
  }

  void add(List<RunResult> more) {
    results.addAll(more);
  }

  /** The bytes that a product with each model moves. */
  Map<String, Long> productBytes() {
    return productBytes;
  }

  private Stream<RunResult> find(String method, String... parameters) {
    Stream<RunResult> found =
        results.stream().filter(result -> result.getParams().getBenchmark().endsWith("." + method));
    for (int i = 0; i < parameters.length; i += 2) {
      String name = parameters[i];
      String value = parameters[i + 1];
      found = found.filter(result -> value.equals(result.getParams().getParam(name)));
    }
    return found;
  }

  /** The values that a parameter took, in the order of the run. */
  List<String> values(String method, String parameter, String... parameters) {
    return find(method, parameters)
        .map(result -> result.getParams().getParam(parameter))
        .filter(Objects::nonNull)
        .distinct()
        .toList();
  }

  Optional<Timing> time(String method, String... parameters) {
    return find(method, parameters)
        .findFirst()
        .map(RunResult::getPrimaryResult)
        .map(
            score ->
                new Timing(
                    score.getScore() / 1000,
                    score.getScoreError() / 1000,
                    (int) score.getSampleCount()));
  }

  /** The bytes that one operation allocates. */
  double allocated(String method, String... parameters) {
    return secondary("gc.alloc.rate.norm", method, parameters);
  }

  /** The nominal milliseconds that one answer was counted as. */
  double counted(String... parameters) {
    return secondary("work", "solve", parameters) / secondary("answers", "solve", parameters) / 1e6;
  }

  private double secondary(String name, String method, String... parameters) {
    return find(method, parameters)
        .findFirst()
        .map(result -> result.getSecondaryResults().get(name))
        .map(score -> score.getScore())
        .orElse(Double.NaN);
  }

  /** JMH's own JSON, without the path of this machine's JVM. */
  public String json() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    ResultFormatFactory.getInstance(
            ResultFormatType.JSON, new PrintStream(bytes, true, StandardCharsets.UTF_8))
        .writeOut(results);
    return bytes
            .toString(StandardCharsets.UTF_8)
            .replaceAll("\"jvm\" : \".*\"", "\"jvm\" : \"java\"")
            .strip()
        + "\n";
  }
}
