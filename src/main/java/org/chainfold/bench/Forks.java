package org.chainfold.bench;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.chainfold.chain.InputException;
import org.chainfold.compare.Candidate;
import org.chainfold.compare.Timing;
import org.chainfold.linalg.Internal;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs benchmarks in forked JVMs that are set up like this one. */
@Internal
public final class Forks {
  /** How much measuring an operation can afford. */
  enum Effort {
    /** Far below a second. */
    SHORT(3, 4, 4),
    /** About a second or more: each warm-up and measurement is one run. */
    LONG(3, 2, 3),
    /** Most of a minute, in kernels that the set-up has warmed. */
    VERY_LONG(2, 0, 1);

    private final int forks;
    private final int warmUps;
    private final int measurements;

    Effort(int forks, int warmUps, int measurements) {
      this.forks = forks;
      this.warmUps = warmUps;
      this.measurements = measurements;
    }
  }

  private static final TimeValue WARM_UP = TimeValue.milliseconds(400);
  private static final TimeValue MEASUREMENT = TimeValue.milliseconds(150);

  private final Path home;
  private final int threads;
  private final boolean quick;
  private final Consumer<String> log;

  /** Forks find the shipped models under {@code home}; a quick run has one fork. */
  public Forks(Path home, int threads, boolean quick, Consumer<String> log) {
    this.home = home;
    this.threads = threads;
    this.quick = quick;
    this.log = log;
  }

  Path home() {
    return home;
  }

  int threads() {
    return threads;
  }

  /** JMH's times for candidates on one case, by their ids. */
  public Map<String, Timing> timings(Case subject, List<Candidate> candidates) {
    Map<String, Timing> timings = new HashMap<>();
    for (Candidate candidate : candidates) {
      String id = candidate.id();
      Scores scores = new Scores(solve(Effort.SHORT, subject.encode(), List.of(candidate)));
      scores.time("solve", "candidate", id).ifPresent(timing -> timings.put(id, timing));
    }
    return timings;
  }

  /** Times candidates. One that refuses is left out, unless all do. */
  List<RunResult> solve(Effort effort, String subject, List<Candidate> candidates) {
    List<RunResult> results = new ArrayList<>();
    InputException last = null;
    for (Candidate candidate : candidates) {
      String id = candidate.id();
      try {
        results.addAll(
            run(MethodBenchmark.class, "solve", effort, "subject", subject, "candidate", id));
      } catch (InputException refusal) {
        log.accept(id + " is left out: " + refusal.getMessage());
        last = refusal;
      }
    }
    if (last != null && results.isEmpty()) {
      throw last;
    }
    return results;
  }

  /** Runs one method; names alternate with values, and several values are separated by spaces. */
  List<RunResult> run(Class<?> type, String method, Effort effort, String... parameters) {
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include(Pattern.quote(type.getName() + "." + method) + "$")
            .mode(Mode.AverageTime)
            .timeUnit(TimeUnit.MILLISECONDS)
            .forks(quick ? 1 : effort.forks)
            .warmupIterations(effort.warmUps)
            .warmupTime(WARM_UP)
            .measurementIterations(effort.measurements)
            .measurementTime(MEASUREMENT)
            .timeout(TimeValue.days(7))
            .addProfiler(GCProfiler.class)
            .shouldFailOnError(true)
            .jvmArgs(jvmArguments(type));
    StringBuilder line = new StringBuilder(type.getSimpleName() + "." + method);
    for (int i = 0; i < parameters.length; i += 2) {
      options.param(parameters[i], parameters[i + 1].split(" ", -1));
      line.append(Case.isEncoded(parameters[i + 1]) ? "" : ", " + parameters[i + 1]);
    }
    log.accept(line.toString());
    ByteArrayOutputStream transcript = new ByteArrayOutputStream();
    try {
      PrintStream sink = new PrintStream(transcript, true, StandardCharsets.UTF_8);
      return List.copyOf(
          new Runner(
                  options.build(),
                  OutputFormatFactory.createFormatInstance(sink, VerboseMode.NORMAL))
              .run());
    } catch (RunnerException e) {
      String text = transcript.toString(StandardCharsets.UTF_8);
      if (String.valueOf(e.getMessage()).contains("lock")) {
        throw new InputException(
            "another JMH run is under way on this machine; wait for it to end");
      } else if (text.contains("OutOfMemoryError")) {
        throw new InputException(
            "a benchmark ran out of memory; raise the heap with JAVA_OPTS=-Xmx<size>");
      }
      Matcher refused = Pattern.compile("InputException: (.*)").matcher(text);
      if (refused.find()) {
        throw new InputException(refused.group(1));
      }
      throw new IllegalStateException(
          text.lines().filter(each -> each.contains("Exception")).findFirst().orElse("JMH failed"),
          e);
    }
  }

  private String[] jvmArguments(Class<?> type) {
    List<String> arguments =
        new ArrayList<>(ManagementFactory.getRuntimeMXBean().getInputArguments());
    arguments.removeIf(
        argument -> argument.startsWith("-Dchainfold.") || argument.contains("SharedArchiveFile"));
    // A fork does not start from the jar, whose manifest lets the vector kernels load.
    arguments.add("--add-exports=java.base/jdk.internal.module=ALL-UNNAMED");
    // The forks' folder goes by a relative path, so that results do not name this machine's.
    Path here = Path.of("").toAbsolutePath();
    Path absolute = home.toAbsolutePath();
    arguments.add(
        "-Dchainfold.home="
            + (absolute.startsWith(here) ? "./" + here.relativize(absolute) : absolute));
    arguments.add("-Dchainfold.threads=" + threads);
    if (type == ModelBenchmark.class) {
      Collections.addAll(arguments, "-Xms2g", "-Xmx2g");
    }
    return arguments.toArray(String[]::new);
  }
}
