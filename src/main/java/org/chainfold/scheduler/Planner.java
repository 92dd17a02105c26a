package org.chainfold.scheduler;

import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.chainfold.aggregation.Estimate;
import org.chainfold.linalg.Internal;

/**
 * Schedules methods that carry on from each other, as the integrators do along a horizon. Since no
 * work is lost by a switch, they need not race. The cheapest that can prove the tolerance is
 * allowed about the work of the runner-up, and then all are asked again, so a wrong estimate costs
 * a constant factor.
 */
@Internal
public final class Planner {
  /** Work that nobody is expected to wait for in vain: about three hours. */
  public static final double HOURS = 1e13;

  public static final double MINUTE = 6e10;
  private static final double LEAST_OVERRUN = 1.5;
  private static final double MOST_OVERRUN = 8;
  // If the tolerance is out of reach, speed may cost this factor in the bound.
  private static final double LENIENCE = 30;

  /** A method, what it expects, and the error that it would be allowed. */
  public record Offer<M>(M method, Estimate estimate, double budget) {
    public boolean canCertify() {
      return estimate.leastBound() <= budget;
    }

    public double work() {
      return estimate.work();
    }
  }

  /** An offer, and the work after which to choose again. */
  public record Choice<M>(Offer<M> offer, double work) {}

  private Planner() {}

  /** The cheapest that can prove the tolerance in good time, or else comes nearest to that. */
  public static <M> Choice<M> choose(List<Offer<M>> offers) {
    List<Offer<M>> byWork =
        offers.stream().sorted(Comparator.comparingDouble(Offer::work)).toList();
    List<Offer<M>> timely = byWork.stream().filter(offer -> offer.work() <= HOURS).toList();
    double least =
        timely.stream().mapToDouble(offer -> offer.estimate().leastBound()).min().orElse(0);
    List<Offer<M>> fit =
        Stream.of(
                timely.stream().filter(Offer::canCertify),
                timely.stream().filter(offer -> offer.estimate().leastBound() <= LENIENCE * least),
                byWork.stream().filter(Offer::canCertify),
                byWork.stream())
            .map(Stream::toList)
            .filter(list -> !list.isEmpty())
            .findFirst()
            .orElseThrow();
    double own = fit.get(0).work();
    double runnerUp = fit.size() > 1 ? fit.get(1).work() : HOURS;
    return new Choice<>(
        fit.get(0), Math.max(LEAST_OVERRUN * own, Math.min(MOST_OVERRUN * own, runnerUp)));
  }

  /**
   * The user's wish, unless it fails or would take hours. Then direct steps take over if they end
   * soon, and otherwise the best of all.
   */
  public static <M> Choice<M> insist(
      Offer<M> wanted, Offer<M> direct, Supplier<List<Offer<M>>> all) {
    if (direct.work() < MINUTE
        && (Double.isInfinite(wanted.work()) || (!wanted.canCertify() && direct.canCertify()))) {
      return new Choice<>(direct, MINUTE);
    }
    return wanted.work() > HOURS
        ? choose(all.get())
        : new Choice<>(wanted, Double.POSITIVE_INFINITY);
  }
}
