package org.chainfold.solve;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.chainfold.aggregation.Aggregation;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.aggregation.Integrator;
import org.chainfold.aggregation.Stepping;
import org.chainfold.aggregation.WorkingChain;
import org.chainfold.chain.Memory;
import org.chainfold.chain.Propagator;
import org.chainfold.chain.Stepper;
import org.chainfold.equations.SteadyState;
import org.chainfold.exlump.CoarsestLumping;
import org.chainfold.exlump.Lumping;
import org.chainfold.exlump.LumpingEstimate;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Heap;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Planning;
import org.chainfold.linalg.Vectors;
import org.chainfold.symbolic.SymbolicLumping;
import org.jspecify.annotations.Nullable;

/** The chain that segments run on, whole or reduced, with its integrators and its functions. */
final class Workspace {
  private final Problem problem;
  private final WorkingChain reduced;
  private final List<Method> methods;
  private final Map<Method, Integrator> integrators = new EnumMap<>(Method.class);
  private final double @Nullable [][] functions;
  private @Nullable Stepper stepper;

  private Workspace(Problem problem, WorkingChain reduced, List<Method> methods) {
    this.problem = problem;
    this.reduced = reduced;
    this.methods = methods;
    functions = problem.formsVectors() ? null : reduced.project(problem.measures().functions());
  }

  static Workspace whole(Problem problem, List<Method> methods) {
    return new Workspace(problem, new WorkingChain.Whole(problem.chain()), methods);
  }

  /** The exact lumping; the whole chain if that merges nothing, or if both would not fit. */
  static Workspace lumped(Problem problem, List<Method> methods, RunStatistics statistics) {
    if (Memory.baseBytes(problem.chain()) > Heap.spare()) {
      statistics.note("The heap has no room for a lumped chain beside the whole one.");
      return whole(problem, methods);
    }
    Method method = problem.settings().method;
    problem.compute().hasUsed(Method.EXLUMP);
    Meter meter = new Meter();
    Lumping lumping = meter.run(() -> exactLumping(problem));
    statistics.lump(
        method,
        problem.chain(),
        lumping,
        method == Method.SYMBOLIC ? meter.spent() : LumpingEstimate.work(problem.chain()));
    return lumping.blocks() < problem.chain().states()
        ? new Workspace(problem, lumping.reduced(), methods)
        : whole(problem, methods);
  }

  /** On the program's diagrams if that is the method, and otherwise on the matrix. */
  static Lumping exactLumping(Problem problem) {
    Compute compute = problem.compute();
    return problem.settings().method == Method.SYMBOLIC
        ? Lumping.of(
            problem.chain(),
            SymbolicLumping.exact(problem.model(), compute),
            problem.start(),
            compute)
        : CoarsestLumping.lump(problem.chain(), problem.start(), 0, compute);
  }

  /** The same chain, on which an aggregation of it takes the place of direct steps. */
  Workspace along(Aggregation aggregation) {
    Workspace space = new Workspace(problem, reduced, List.of(Method.DIRECT));
    space.integrators.put(
        Method.DIRECT,
        Stepping.along(
            aggregation, problem.settings().normalizes() || !problem.settings().isFixed()));
    return space;
  }

  List<Method> methods() {
    return methods;
  }

  WorkingChain reduced() {
    return reduced;
  }

  boolean isLumped() {
    return reduced.chain() != problem.chain();
  }

  private Propagator propagator() {
    return problem.propagator().on(reduced.chain());
  }

  Integrator integrator(Method method) {
    return integrators.computeIfAbsent(
        method, unseen -> method.integrator(propagator(), problem.settings(), problem.compute()));
  }

  /** The labels and rewards on this chain; null if vectors are formed. */
  double @Nullable [][] functions() {
    return functions;
  }

  /** What a horizon takes from a vector. */
  double[] read(double[] vector) {
    return functions == null
        ? reduced.expand(vector)
        : Arrays.stream(functions).mapToDouble(function -> Vectors.dot(vector, function)).toArray();
  }

  /** What so many steps on this chain, in place of the whole one, add to the error. */
  ErrorBound reductionError(long steps) {
    ErrorBound atStart = reduced.errorAfter(0);
    ErrorBound after = reduced.errorAfter(steps);
    return ErrorBound.of(
        after.truncation() - atStart.truncation(), after.rounding() - atStart.rounding());
  }

  private Stepper stepper() {
    stepper = stepper != null ? stepper : new Stepper(propagator(), problem.compute());
    return stepper;
  }

  @Planning
  double productWork() {
    return stepper().product().nominalNanos();
  }

  /** The rounding allowance of one direct step. */
  double stepError() {
    return stepper().stepError();
  }

  /** Measures how far one step of the whole chain would move a timeline's vector. */
  void observe(Timeline timeline, SteadyState steady) {
    double change = stepper().change(timeline.vector);
    double perStep = stepError() + reductionError(1024).total() / 1024;
    steady.observe(
        timeline.position,
        change,
        (1 + timeline.bound.total()) * perStep
            + change * timeline.vector.length * Vectors.ROUNDOFF);
    if (problem.propagator().isBackward()) {
      steady.observeValues(timeline.vector);
    }
  }
}
