package org.chainfold.bench;

import java.util.List;
import org.chainfold.aggregation.Aggregation;
import org.chainfold.aggregation.Approximation;
import org.chainfold.arnoldi.Arnoldi;
import org.chainfold.arnoldi.Orthogonalizer;
import org.chainfold.chain.Model;
import org.chainfold.compare.Candidate;
import org.chainfold.compare.Inquiry;
import org.chainfold.exlump.Lumping;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Method;
import org.chainfold.solve.Result;
import org.chainfold.solve.Solver;
import org.chainfold.symbolic.SymbolicLumping;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/**
 * Building and evaluating apart, for both exact lumpings, for Arnoldi at a fixed size, and for pod
 * and weighted lumping.
 */
@Internal
@State(Scope.Benchmark)
public class AggregationBenchmark {
  private static final int SIZE = 200;
  // By step 50, CGS has lost so much orthogonality that rounding alone exceeds the check.
  private static final int EARLY_STEP = 10;

  @Param("cluster@1e4")
  public String subject;

  /** exlump, symbolic, pod, weighted, or an orthogonaliser. */
  @Param("exlump")
  public String kind;

  private Model model;
  private Horizon horizon;
  private Compute compute;
  private Aggregation built;

  /** Builds once, and checks that aggregation. */
  @Setup(Level.Trial)
  public void setUp() {
    Inquiry inquiry = Case.decode(subject).inquiry();
    model = inquiry.source().read(Compute.plain());
    horizon = inquiry.horizon();
    compute = Checks.compute();
    built = build();
    // Each kind is checked where its bound is small, so that a wrong one cannot hide behind that.
    boolean isForHorizon = kind.equals("pod") || kind.equals("weighted");
    Result result =
        Solver.of(model)
            .evaluate(built, List.of(isForHorizon ? horizon : Horizon.steps(EARLY_STEP)))
            .result();
    Checks.close(result.bound().total(), isForHorizon ? 2e-6 : 1e-8, "the bound");
    Checks.withinBound(model, result);
  }

  /** Makes the aggregation. */
  @Benchmark
  public Aggregation build() {
    return switch (kind) {
      case "exlump" -> Candidate.startBlind(model, 0, compute).aggregation();
      case "pod", "weighted" ->
          Solver.of(model)
              .compute(compute)
              .method(kind.equals("pod") ? Method.POD : Method.WEIGHTED)
              .reduce(horizon)
              .aggregation();
      case "symbolic" ->
          Lumping.of(model.chain(), SymbolicLumping.exact(model, compute), model.initial(), compute)
              .aggregation();
      default ->
          Arnoldi.start(model.chain(), model.initial(), Orthogonalizer.valueOf(kind), 1, compute)
              .growTo(SIZE)
              .aggregation();
    };
  }

  /** Gets the distribution and its bound from it. */
  @Benchmark
  public Approximation evaluate() {
    return built.at(horizon.stepCount());
  }
}
