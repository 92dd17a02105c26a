package org.chainfold.bench;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.chainfold.chain.Distributions;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Dense;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** A Gram-Schmidt pass: the dot products with a basis, then the subtraction. It reads it twice. */
@Internal
@State(Scope.Benchmark)
public class PassBenchmark {
  /** Vectors by states. */
  @Param("60x15540")
  public String shape;

  /** loop, plain or vector. */
  @Param("vector")
  public String kernels;

  @Param("1")
  public int threads;

  private double[][] basis;
  private double[] vector;
  private double[] scratch;
  private Dense dense;

  /** The bytes of a basis of some shape. */
  static long bytes(String shape) {
    return 8
        * Arrays.stream(shape.split("x", -1)).mapToLong(Long::parseLong).reduce(1, (a, b) -> a * b);
  }

  /** Draws the basis and checks the kernels against the loop. */
  @Setup(Level.Trial)
  public void setUp() {
    int count = Integer.parseInt(shape.split("x", -1)[0]);
    int length = (int) (bytes(shape) / 8 / count);
    basis =
        IntStream.range(0, count)
            .mapToObj(seed -> Distributions.random(length, seed))
            .toArray(double[][]::new);
    vector = Distributions.random(length, count);
    scratch = new double[length];
    dense =
        new Dense(
            (kernels.equals("vector") ? Compute.standard() : Compute.plain()).withThreads(threads));
    Checks.close(Vectors.distance(byKernels(), byLoop()), 1e-12, "the pass");
  }

  /** One pass. */
  @Benchmark
  public double[] pass() {
    return kernels.equals("loop") ? byLoop() : byKernels();
  }

  private double[] byKernels() {
    double[] rest = vector.clone();
    dense.subtract(dense.dots(basis, basis.length, rest), basis, basis.length, rest, scratch);
    return rest;
  }

  private double[] byLoop() {
    double[] coefficients = new double[basis.length];
    for (int row = 0; row < basis.length; row++) {
      double[] q = basis[row];
      double sum = 0;
      for (int i = 0; i < q.length; i++) {
        sum += q[i] * vector[i];
      }
      coefficients[row] = sum;
    }
    double[] rest = vector.clone();
    for (int row = 0; row < basis.length; row++) {
      double[] q = basis[row];
      double coefficient = coefficients[row];
      for (int i = 0; i < q.length; i++) {
        rest[i] -= coefficient * q[i];
      }
    }
    return rest;
  }
}
