package org.chainfold.bench;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.chainfold.chain.Model;
import org.chainfold.linalg.Internal;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Method;
import org.chainfold.solve.Solution;
import org.chainfold.solve.Solver;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Labels and rewards at evenly spaced times, up to the time of a case's steps. */
@Internal
@State(Scope.Benchmark)
public class HorizonsBenchmark {
  private static final double TOLERANCE = 1e-6;

  @Param("cluster@1e5")
  public String subject;

  @Param("100")
  public int count;

  private Solver solver;
  private List<Horizon> horizons;

  /** Checks the labels at the first time against a solve of its own. */
  @Setup(Level.Trial)
  public void setUp() {
    Case decoded = Case.decode(subject);
    Model model = decoded.model();
    double end = (double) decoded.inquiry().horizon().stepCount() / model.chain().rate();
    horizons =
        IntStream.rangeClosed(1, count).mapToObj(i -> Horizon.time(end * i / count)).toList();
    Solver whole =
        Solver.of(model).compute(Checks.compute()).method(Method.ARNOLDI).tolerance(TOLERANCE);
    solver = whole.measuresOnly();
    Map<String, Double> alone = whole.stride(101).solve(horizons.get(0)).result().labels();
    solve()
        .result()
        .labels()
        .forEach(
            (name, value) ->
                Checks.close(
                    Math.abs(value - alone.getOrDefault(name, -1.0)), 2 * TOLERANCE, name));
  }

  /** One call for all the horizons. */
  @Benchmark
  public Solution solve() {
    return solver.solve(horizons);
  }
}
