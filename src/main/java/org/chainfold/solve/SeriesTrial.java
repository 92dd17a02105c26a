package org.chainfold.solve;

import java.util.function.Predicate;
import org.chainfold.arnoldi.ChebyshevOutlook;
import org.chainfold.linalg.Compute;
import org.jspecify.annotations.Nullable;

/** Finds out, at most once on a journey, whether strides should be summed as Chebyshev series. */
final class SeriesTrial {
  // A series rounds more than steps do, so it needs this much room above their rounding.
  private static final double LEAST_HEADROOM = 30;
  // Its terms may use that room to grow, but for a factor kept for basis vectors that cancel.
  private static final double CANCELLATION = 10;
  private static final double MAX_MAGNIFICATION = 256;
  // Its forecast is rough, so it must promise this share of the plain cost.
  private static final double MARGIN = 0.8;
  // Plain steps are tried for this share of its hoped cost, and for so many products at most.
  private static final double PLAIN_SHARE = 0.4;
  private static final int MAX_PLAIN_PRODUCTS = 1500;
  private static final int MAX_FAILURES = 2;
  // These direct steps damp the roughest part of a start, which a series would magnify.
  private static final int LEAD_IN = 256;

  private final Journey journey;
  private final LegDesigner designer;
  private final CostModel costs;
  private final Compute compute;
  private final @Nullable Integer stride;
  private boolean mayProbe;
  private @Nullable ChebyshevOutlook outlook;

  SeriesTrial(Problem problem, Journey journey, LegDesigner designer, CostModel costs) {
    this.journey = journey;
    this.designer = designer;
    this.costs = costs;
    compute = problem.compute();
    stride = problem.settings().stride;
    mayProbe = problem.settings().series;
  }

  /** The design for a stage, with a series if one was found to pay. */
  LegDesigner.Design design(Stage stage) {
    return outlook != null && stage.headroom() >= LEAST_HEADROOM
        ? designer.hard(stage, outlook)
        : designer.plain(stage, stride);
  }

  /** Probes at once if a stride is given, since that needs the same basis either way. */
  void probeIfStrideIsGiven() {
    if (stride != null && hope(Stage.next(journey)) != null) {
      journey.step(LEAD_IN);
      if (!journey.isFinished()) {
        probe(journey.vector(), Stage.next(journey), stride);
      }
    }
  }

  /**
   * A series pays only where the basis is large, so a basis with plain steps is grown a little
   * first. Returns true if that is far from done, and a series from where it reaches is cheaper.
   */
  boolean beats(Growth growth, LegDesigner.Design plain, int maxSize, Predicate<Growth> enough) {
    LegDesigner.Design hoped = hope(plain.stage());
    if (hoped == null) {
      return false;
    }
    double products = Math.min(MAX_PLAIN_PRODUCTS, PLAIN_SHARE * hoped.nanos() / costs.product());
    growth.run((int) Math.min(maxSize, 2 + products / plain.stride()), enough);
    if (growth.isComplete() || !growth.isFarOff()) {
      return false;
    }
    double[] reached = growth.aggregation().at(growth.reach() * plain.stride()).vector();
    return probe(reached, plain.stage(), hoped.stride());
  }

  private LegDesigner.@Nullable Design hope(Stage stage) {
    return mayProbe && stage.headroom() >= LEAST_HEADROOM
        ? ifItPays(stage, ChebyshevOutlook.HOPEFUL)
        : null;
  }

  private LegDesigner.@Nullable Design ifItPays(Stage stage, ChebyshevOutlook series) {
    LegDesigner.Design design = designer.hard(stage, series);
    return design.nanos() < MARGIN * designer.hard(stage, ChebyshevOutlook.NONE).nanos()
        ? design
        : null;
  }

  private boolean probe(double[] from, Stage stage, int wanted) {
    mayProbe = false;
    double magnification = Math.min(MAX_MAGNIFICATION, stage.headroom() / CANCELLATION);
    ChebyshevOutlook found =
        ChebyshevOutlook.probe(journey.chain(), from, wanted, magnification, compute);
    outlook = ifItPays(stage, found) != null ? found : null;
    return outlook != null;
  }

  /** Whether a series has had to fall back on plain steps too often to go on. */
  static boolean keepsFailing(Growth growth) {
    return growth.strider().failures() > MAX_FAILURES;
  }

  /** Whether a leg with a series should be dropped, for its cost or for its rounding. */
  static boolean hasLetDown(Growth growth) {
    return growth.roundsTooMuch() || (!growth.isComplete() && keepsFailing(growth));
  }

  /** Rules out any further series. */
  void giveUp() {
    outlook = null;
  }
}
