package org.chainfold.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.chainfold.chain.Model;
import org.chainfold.io.reduction.ReductionFolder;
import org.chainfold.io.reduction.ReductionWriter;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Method;
import org.chainfold.solve.ReducedModel;
import org.chainfold.solve.Solution;
import org.chainfold.solve.Solver;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Labels at one horizon after another, from a pod reduction that was written and opened again. */
@Internal
@State(Scope.Benchmark)
public class ReopenedBenchmark {
  private static final int HORIZONS = 1000;
  private static final int STEPS = 10_000;

  @Param("gene")
  public String model;

  /** steps or time. */
  @Param("steps")
  public String unit;

  private Solver solver;
  private List<Horizon> horizons;

  /** Reduces, and checks the last horizon against the original. */
  @Setup(Level.Trial)
  public void setUp() throws IOException {
    Model whole = Case.shipped(model).read(Compute.plain());
    horizons =
        IntStream.rangeClosed(1, HORIZONS)
            .map(i -> STEPS / HORIZONS * i)
            .mapToObj(
                steps ->
                    unit.equals("time")
                        ? Horizon.time(steps / whole.chain().rate())
                        : Horizon.steps(steps))
            .toList();
    Horizon last = horizons.get(HORIZONS - 1);
    Path folder = Files.createTempDirectory("chainfold");
    ReductionFolder.write(Solver.of(whole).method(Method.POD).reduce(last), folder);
    ReducedModel small = ReductionFolder.open(folder);
    Checks.withinBound(whole, Solver.of(small).solve(last).result());
    for (Path file : ReductionWriter.filesIn(folder)) {
      Files.delete(file);
    }
    Files.delete(folder);
    solver = Solver.of(small).measuresOnly();
  }

  /** A call for each horizon. */
  @Benchmark
  @OperationsPerInvocation(HORIZONS)
  public List<Solution> labels() {
    return horizons.stream().map(solver::solve).toList();
  }
}
