package org.chainfold.bench;

import org.chainfold.chain.Stepper;
import org.chainfold.language.ProgramSpace;
import org.chainfold.language.Term;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.FactoredProduct;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;
import org.chainfold.matrixfree.FactoredChain;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One pass of a product without a matrix, each feeding the next. */
@Internal
@State(Scope.Benchmark)
public class FactorsBenchmark {
  /**
   * The shipped model's factors, its scaling and its diagonal; and the bytes of a pass's two
   * vectors.
   */
  static final int PASSES = 22;

  static final long BYTES = 16L << 20;

  @Param("vector")
  public String kernels;

  @Param("1")
  public int threads;

  private Stepper stepper;
  private double[] vector;

  /** Makes the factors, and checks a step against the chance that the first relay trips. */
  @Setup(Level.Trial)
  public void setUp() {
    Compute compute =
        (kernels.equals("plain") ? Compute.plain() : Compute.standard()).withThreads(threads);
    ProgramSpace space = (ProgramSpace) Case.shipped("relays").readLazily(compute, true).space();
    FactoredChain chain = new FactoredChain(space, compute);
    stepper = new Stepper(chain.chain(), compute);
    vector = stepper.advance(chain.start(space.startAlone()), 1);
    Checks.close(
        Math.abs(Vectors.dot(vector, chain.values(Term.variable(Term.Type.INT, 0))) - 0.01),
        1e-13,
        "the step");
    Checks.close(
        Math.abs(((FactoredProduct) stepper.product()).passes() - PASSES),
        0,
        "the count of passes");
  }

  /** One pass. */
  @Benchmark
  @OperationsPerInvocation(PASSES)
  public double[] factor() {
    vector = stepper.advance(vector, 1);
    return vector;
  }
}
