package org.chainfold.compare.study;

import java.util.List;
import org.chainfold.aggregation.Normalization;
import org.chainfold.io.ModelSource;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;

/** The experiments that a definition can name, with the axes of their plots. */
@Internal
public enum Kind {
  /** The largest row residual and the loss of orthogonality, for each orthogonaliser. */
  RESIDUALS("size", false),
  /** Arnoldi's error against the step, for each size. */
  ERROR_BY_STEP("step", false),
  /** Arnoldi's error and criterion against the size. */
  CONVERGENCE("size", false),
  /** The step-wise bound minus the error, against the step. */
  BOUND_GAP("step", true),
  /** The error against the step, for each rule of normalising. */
  NORMALIZATION("step", false),
  /** The error of both methods against the size. */
  ERROR_BY_SIZE("size", true),
  /** The time of both methods against the size, as a share of direct computation. */
  RUN_TIME("size", true),
  /** What stride, sketch and lumping each add to the speed. */
  CONTRIBUTIONS("steps", true),
  /** A search for vectors that normalising makes worse. */
  CONJECTURES("states", false),
  /** The time of the advised method and of auto, over that of the fastest. */
  ADVICE("steps", true),
  /** Every method on many models and questions. */
  CORPUS("time over the fastest method", true),
  /** Arnoldi, Exlump and symbolic lumping on models that grow. */
  SCALE("states", true),
  /** The least exact size, the floor, and the size that each method needs. */
  SIZES("floor", true);

  private final String axis;
  private final boolean logarithmic;

  Kind(String axis, boolean logarithmic) {
    this.axis = axis;
    this.logarithmic = logarithmic;
  }

  /** What x is. */
  public String axis() {
    return axis;
  }

  /** Whether x is best shown on a log scale. */
  public boolean isLogarithmic() {
    return logarithmic;
  }

  List<Point> measure(String name, ModelSource source, Definition definition, Compute compute) {
    return this == SCALE
        ? new Scale(name, source, definition, compute).measure()
        : measure(new Subject(name, source.read(compute), definition, compute));
  }

  private List<Point> measure(Subject subject) {
    return switch (this) {
      case RESIDUALS -> Accuracy.residuals(subject);
      case CONVERGENCE -> Accuracy.convergence(subject);
      case ERROR_BY_SIZE -> Accuracy.bothMethods(subject);
      case ERROR_BY_STEP -> Accuracy.byStep(subject, false, Normalization.NEVER);
      case BOUND_GAP -> Accuracy.byStep(subject, true, Normalization.NEVER);
      case NORMALIZATION -> Accuracy.byStep(subject, false, Normalization.values());
      case RUN_TIME -> new RunTimes(subject).bySize();
      case CONTRIBUTIONS -> new RunTimes(subject).contributions();
      case ADVICE -> new RunTimes(subject).advice();
      case CONJECTURES, CORPUS, SCALE, SIZES ->
          throw new IllegalStateException("it takes no built model");
    };
  }
}
