package org.chainfold.solve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import org.chainfold.aggregation.Integrator;
import org.chainfold.aggregation.Stepping;
import org.chainfold.arnoldi.ArnoldiIntegrator;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.chain.Propagator;
import org.chainfold.chebyshev.ChebyshevIntegrator;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.shiftinvert.ShiftInvertIntegrator;
import org.chainfold.squaring.Squaring;
import org.chainfold.symbolic.SymbolicLumping;
import org.jspecify.annotations.Nullable;

/** A way to get a distribution. */
public enum Method {
  /** Chooses among the others from their estimates, and switches on the way if need be. */
  AUTO("Auto", null),
  /** One sparse product a step. */
  DIRECT("Direct", (propagator, settings, compute) -> Stepping.direct(propagator, compute)),
  /** Aggregation onto a Krylov subspace. */
  ARNOLDI(
      "Arnoldi",
      (propagator, settings, compute) ->
          new ArnoldiIntegrator(propagator, settings.arnoldi(), compute)),
  /** Steps on a chain with similar states merged. */
  EXLUMP("Exlump", null),
  /** Exact lumping, then Arnoldi on what is left. */
  HYBRID("Hybrid", null),
  /** Series of Chebyshev polynomials in P, for chains without much drift. */
  CHEBYSHEV(
      "Chebyshev", (propagator, settings, compute) -> new ChebyshevIntegrator(propagator, compute)),
  /** Arnoldi on solves with a sparse factorisation, for stiff chains. */
  SHIFT_INVERT(
      "Shift-and-invert",
      (propagator, settings, compute) ->
          new ShiftInvertIntegrator(propagator, settings.maxSize, compute)),
  /** The long run from its linear equations. For other horizons it is {@link #AUTO}. */
  EQUATIONS("Equations", null),
  /** Any of the others, on the few states that hold the mass. */
  WINDOW("Window", null),
  /** Squares of the whole matrix, for a chain of up to some hundred states at any horizon. */
  SQUARING("Squaring", (propagator, settings, compute) -> new Squaring(propagator, compute)),
  /** Lumping on the decision diagrams of a program, and then any of the others on the quotient. */
  SYMBOLIC("Symbolic lumping", null),
  /** Proper orthogonal decomposition: a small aggregation to keep, from snapshots of a solve. */
  POD("Pod", null),
  /** A small Markov chain to keep, whose blocks spread their mass by the time in each state. */
  WEIGHTED("Weighted lumping", null),
  /** Any method that needs only products, on a program whose matrix is never stored. */
  MATRIX_FREE("Matrix-free", null);

  /** Makes a method's integrator for one solve. */
  interface Factory {
    Integrator on(Propagator propagator, Settings settings, Compute compute);
  }

  private final String title;

  @SuppressWarnings("ImmutableEnumChecker")
  private final @Nullable Factory factory;

  Method(String title, @Nullable Factory factory) {
    this.title = title;
    this.factory = factory;
  }

  /** The methods that carry a vector by themselves, among which {@link #AUTO} chooses. */
  static List<Method> integrators() {
    return Arrays.stream(values()).filter(method -> method.factory != null).toList();
  }

  /** Those of them that can run on a chain. Factors and squares need its entries. */
  static List<Method> integrators(MarkovChain chain) {
    return integrators().stream()
        .filter(method -> chain.hasMatrix() || method.needsOnlyProducts())
        .toList();
  }

  /** Whether it can run on a chain that has no matrix. */
  @Internal
  public boolean needsOnlyProducts() {
    return Set.of(AUTO, DIRECT, ARNOLDI, CHEBYSHEV, EQUATIONS, MATRIX_FREE).contains(this);
  }

  /** The methods that can be set side by side on a number of steps or a time, on any chain. */
  @Internal
  public static List<Method> rivals() {
    return Arrays.stream(values())
        .filter(
            method ->
                !Set.of(AUTO, EQUATIONS, SQUARING, SYMBOLIC, POD, WEIGHTED, MATRIX_FREE)
                    .contains(method))
        .toList();
  }

  /** The methods that start from a solve, and aim for a small model and not for speed. */
  @Internal
  public static List<Method> reducers() {
    return List.of(POD, WEIGHTED);
  }

  /** The rivals on a model, which may have a program. */
  @Internal
  public static List<Method> rivals(Model model) {
    List<Method> all = new ArrayList<>(rivals());
    if (SymbolicLumping.suits(model)) {
      all.add(SYMBOLIC);
      UnbuiltForms.ofFactors(SymbolicLumping.spaceOf(model, Compute.plain()).program(), 1)
          .ifPresent(fits -> all.add(MATRIX_FREE));
    }
    return all;
  }

  Integrator integrator(Propagator propagator, Settings settings, Compute compute) {
    return Objects.requireNonNull(factory).on(propagator, settings, compute);
  }

  /** What it runs on its lumped chain or its window. */
  Method integrator() {
    return this == EXLUMP
        ? DIRECT
        : this == HYBRID ? ARNOLDI : this == WINDOW || this == MATRIX_FREE ? AUTO : this;
  }

  /** The name of this integrator when it runs on a lumped chain. */
  Method lumped() {
    return this == DIRECT ? EXLUMP : this == ARNOLDI ? HYBRID : this;
  }

  /** The name in sentences and tables. */
  @Internal
  public String title() {
    return title;
  }

  /** The name on the command line and in JSON. */
  public String id() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
