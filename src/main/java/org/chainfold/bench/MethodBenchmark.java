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
import org.jspecify.annotations.Nullable;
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

  /** One answer. */
  @Benchmark
  public Outcome solve() {
    last = question.answer(model, parsed, compute);
    return last;
  }

  /** Checks the last answer. */
  @TearDown(Level.Trial)
  public void check() {
    Checks.withinBound(model, question, Objects.requireNonNull(last));
  }
}
