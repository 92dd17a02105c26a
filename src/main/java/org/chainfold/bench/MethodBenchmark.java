package org.chainfold.bench;

import java.util.Objects;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.Model;
import org.chainfold.compare.Candidate;
import org.chainfold.compare.Outcome;
import org.chainfold.compare.Question;
import org.chainfold.compare.Stopwatch;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Meter;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * A whole solve or check, building included. The model is read, and laid out for products,
 * beforehand.
 */
@Internal
@State(Scope.Benchmark)
public class MethodBenchmark {
  @Param("rsvp@1e5")
  public String subject;

  @Param("arnoldi=1e-8")
  public String candidate;

  private Model model;
  private Question question;
  private Candidate parsed;
  private Compute compute;
  private @Nullable Outcome last;

  /** Reads the model. */
  @Setup(Level.Trial)
  public void setUp() {
    Case decoded = Case.decode(subject);
    model = decoded.model();
    question = decoded.inquiry().question(LazyModel.of(model));
    parsed = Candidate.parse(candidate);
    compute = Checks.compute();
    new Stopwatch(compute).product(model);
  }

  /** The work that the scheduler counts, for JMH to record beside the time. */
  @State(Scope.Thread)
  @AuxCounters(AuxCounters.Type.EVENTS)
  public static class Counted {
    public double work;
    public double answers;
  }

  /** One answer. */
  @Benchmark
  public Outcome solve(Counted counted) {
    Meter meter = new Meter();
    Outcome outcome = meter.run(() -> question.answer(model, parsed, compute));
    counted.work += meter.spent();
    counted.answers++;
    last = outcome;
    return outcome;
  }

  /** Checks the last answer. */
  @TearDown(Level.Trial)
  public void check() {
    Checks.withinBound(model, question, Objects.requireNonNull(last));
  }
}
