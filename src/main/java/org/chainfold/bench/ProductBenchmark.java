package org.chainfold.bench;

import org.chainfold.chain.Distributions;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Stepper;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The sparse product, each feeding the next as in real stepping. */
@Internal
@State(Scope.Benchmark)
public class ProductBenchmark {
  private static final int STEPS = 100;

  @Param("gene")
  public String model;

  @Param("vector")
  public String kernels;

  @Param("1")
  public int threads;

  private Stepper stepper;
  private double[] start;

  /** Builds the model and checks one product against the plain sum over entries. */
  @Setup(Level.Trial)
  public void setUp() {
    MarkovChain chain = Case.shipped(model).read(Compute.plain()).chain();
    stepper =
        new Stepper(
            chain,
            (kernels.equals("plain") ? Compute.plain() : Compute.standard()).withThreads(threads));
    double[] x = Distributions.random(chain.states(), 1);
    double[] expected = new double[x.length];
    chain.stepMatrix().forEach((row, column, value) -> expected[column] += x[row] * value);
    Checks.close(Vectors.distance(stepper.advance(x.clone(), 1), expected), 1e-13, "the product");
    start = x;
  }

  /** One product. */
  @Benchmark
  @OperationsPerInvocation(STEPS)
  public double[] product() {
    return stepper.advance(start.clone(), STEPS);
  }
}
