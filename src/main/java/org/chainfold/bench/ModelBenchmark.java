package org.chainfold.bench;

import java.util.List;
import java.util.Map;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Building a chain from the PRISM language. */
@Internal
@State(Scope.Benchmark)
public class ModelBenchmark {
  /** The states and transitions that each model must have. */
  static final Map<String, List<Integer>> COUNTS =
      Map.of(
          "gene",
          List.of(44_178, 261_992),
          "cluster:N=80",
          List.of(234_900, 1_141_792),
          "cluster:N=256",
          List.of(2_373_652, 11_583_520));

  @Param("gene")
  public String model;

  /** Checks the counts. */
  @Setup(Level.Trial)
  public void setUp() {
    MarkovChain chain = build().chain();
    if (!List.of(chain.states(), chain.weights().entries()).equals(COUNTS.get(model))) {
      throw new IllegalStateException(
          "%s has %s states and %s transitions"
              .formatted(model, chain.states(), chain.weights().entries()));
    }
  }

  /** Reads and builds. */
  @Benchmark
  public Model build() {
    return Case.shipped(model).read(Compute.plain());
  }
}
