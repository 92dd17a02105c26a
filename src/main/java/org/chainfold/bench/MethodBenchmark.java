package org.chainfold.bench;

import java.util.List;
import java.util.Objects;
import org.chainfold.chain.Model;
import org.chainfold.compare.Candidate;
import org.chainfold.compare.Stopwatch;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Solution;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** A whole solve, building included. The model is read, and laid out for products, beforehand. */
@Internal
@State(Scope.Benchmark)
public class MethodBenchmark {
  @Param("rsvp@1e5")
  public String subject;

  @Param("arnoldi=1e-8")
  public String candidate;

  private Model model;
  private List<Horizon> horizons;
  private Candidate.Run run;
  private Compute compute;
  private @Nullable Solution last;

  /** Reads the model. */
  @Setup(Level.Trial)
  public void setUp() {
    Case decoded = Case.decode(subject);
    model = decoded.model();
    horizons = List.of(decoded.horizon());
    run = Candidate.of(candidate).run();
    compute = Checks.compute();
    new Stopwatch(compute).product(model);
  }

  /** One solve. */
  @Benchmark
  public Solution solve() {
    last = run.on(model, horizons, compute);
    return last;
  }

  /** Checks the last answer. */
  @TearDown(Level.Trial)
  public void check() {
    Checks.withinBound(model, Objects.requireNonNull(last).result());
  }
}
