package org.chainfold.bench;

import java.util.Arrays;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The yardstick for bandwidth: a vector loop that only reads so many bytes, once. */
@Internal
@State(Scope.Benchmark)
public class StreamBenchmark {
  @Param("1000000")
  public long bytes;

  @Param("1")
  public int threads;

  private double[][] halves;
  private Compute compute;

  /** Gives each thread two arrays of its own. */
  @Setup(Level.Trial)
  public void setUp() {
    compute = Compute.standard().withThreads(threads);
    halves = new double[2 * threads][(int) (bytes / 16 / threads)];
    Arrays.stream(halves).forEach(half -> Arrays.fill(half, 1));
    Checks.close(
        Math.abs(Vectors.sum(stream()) - (double) threads * halves[0].length), 0, "the sum");
  }

  /** One read of everything. */
  @Benchmark
  public double[] stream() {
    double[] sums = new double[threads];
    compute.run(
        threads,
        true,
        i ->
            sums[i] = compute.kernels().dot(halves[2 * i], halves[2 * i + 1], 0, halves[0].length));
    return sums;
  }
}
