package org.chainfold.window;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.SizeLimits;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.scheduler.Outlook;
import org.chainfold.scheduler.Scheduler;
import org.chainfold.scheduler.Strategy;
import org.jspecify.annotations.Nullable;

/**
 * Finite state projection (Munsky and Khammash, 2006): solve on a window of states, and grow it
 * until it loses little enough. Every window grows by this loop, which knows when to give up.
 */
@Internal
public final class Projection {
  /** A window with more than one in so many of a built chain's states is no quicker than that. */
  public static final int LARGEST_PART = 4;

  // While a window grows eightfold, it has stalled if its loss falls by less than a tenth, and what
  // it keeps rises by less.
  private static final int SPAN = 8;
  private static final double STALLED = 0.9;
  private static final double LEAST_KEPT = 1e-4;
  private static final double STEADY = 2;
  // Rates that outgrow the window so much are taken for an explosion.
  private static final double EXPLOSIVE = 2.5 * SPAN;
  private static final int PATIENCE_IF_EXPLOSIVE = 1 << 13;
  private static final int PATIENCE = 1 << 18;
  // The work ahead of a loss that does not fall, as a multiple of the work so far.
  private static final double NO_END_IN_SIGHT = 25;
  private static final double STEEPEST = 2;
  // A window that holds the bulk of the mass must grow by about this factor to hold its tail too.
  private static final double TAIL = 3;

  /**
   * A solve that has lost too much.
   *
   * @param rate that of the window's chain
   * @param grow makes the window larger, or returns why it cannot
   */
  public record Round(int size, double loss, double allowed, double rate, Supplier<String> grow) {}

  private final SizeLimits limits;
  private boolean hasHorizon;
  private boolean isShort;
  private boolean isHopeless;
  private int size;
  private double ahead = 1 / Scheduler.LEAST_SHARE;

  /** If the user has chosen the limits, only they end it. */
  public Projection(SizeLimits limits) {
    this.limits = limits;
  }

  /**
   * Says that its solves end at a horizon. A window that loses nearly all by then cannot show its
   * progress, so it goes on for as long as its rates stay about the same.
   */
  public Projection toAHorizon() {
    hasHorizon = true;
    return this;
  }

  /**
   * Takes rounds until one is null, which means that it was good enough. Otherwise it returns why
   * the window grows no further.
   */
  public String run(Supplier<@Nullable Round> solve) {
    List<Round> rounds = new ArrayList<>();
    for (Round round = solve.get(); round != null; round = solve.get()) {
      String cause = stalled(rounds, round);
      ahead =
          rounds.isEmpty() || isShort ? ahead : extrapolated(rounds.get(rounds.size() - 1), round);
      ahead = ahead * round.size > (double) limits.maxStates() ? NO_END_IN_SIGHT : ahead;
      rounds.add(round);
      size = round.size;
      cause = cause.isEmpty() ? round.grow().get() : cause;
      if (!cause.isEmpty()) {
        isHopeless |= limits.isChosen() && size >= limits.maxStates();
        return cause;
      }
    }
    return "";
  }

  private String stalled(List<Round> rounds, Round round) {
    Round earlier =
        rounds.stream()
            .filter(each -> SPAN * (long) each.size <= round.size)
            .reduce((older, newer) -> newer)
            .orElse(null);
    if (limits.isChosen()
        || earlier == null
        || (hasHorizon && round.loss > STALLED && round.rate < STEADY * earlier.rate)
        || round.loss <= STALLED * earlier.loss
        || STALLED * (1 - round.loss) > 1 - earlier.loss + LEAST_KEPT) {
      return "";
    }
    boolean explodes = round.rate > EXPLOSIVE * earlier.rate && round.size >= PATIENCE_IF_EXPLOSIVE;
    isHopeless = explodes;
    return !explodes && round.size < PATIENCE
        ? ""
        : "the loss had not fallen when the window reached "
            + Numbers.count(round.size)
            + " states"
            + (explodes ? ", and the chain seems to explode" : "")
            + "; to go further, give --max-states";
  }

  // Tails fall about exponentially, so the log of the loss is taken to be a power of the size.
  private static double extrapolated(Round last, Round round) {
    double power =
        Math.log(Math.log(round.loss) / Math.log(last.loss))
            / Math.log((double) round.size / last.size);
    double growth =
        Math.pow(Math.log(round.allowed) / Math.log(round.loss), 1 / Math.min(STEEPEST, power));
    return round.loss <= round.allowed
        ? 1
        : round.loss < last.loss && last.loss < 1
            ? Math.min(NO_END_IN_SIGHT, growth)
            : round.loss < 0.5 ? 1 / Scheduler.LEAST_SHARE : NO_END_IN_SIGHT;
  }

  /** Whether it has given up where any window would: at an explosion, or at the user's limit. */
  public boolean isHopeless() {
    return isHopeless;
  }

  /** Whether the loss falls so fast that the work ahead can be told. */
  public boolean hasEndInSight() {
    return ahead < NO_END_IN_SIGHT;
  }

  /** The window's size in the last round. */
  public int size() {
    return size;
  }

  /** Says for what share of the horizon the window holds most of the mass. */
  void hasCovered(double share) {
    isShort = share < 1;
    ahead = isShort ? Math.min(NO_END_IN_SIGHT, TAIL / share - 1) : 1;
  }

  /** The outlook of the strategy that runs it. A forecast covers only the round at hand. */
  public Outlook outlook(Strategy.Account account, double setUp, Compute compute) {
    double likely =
        Math.max(
            compute.onFirstUse(ahead * account.spent()),
            compute.onFirstUse(Math.max(0, setUp - account.spent())) / Scheduler.LEAST_SHARE);
    return new Outlook(
        account.open(setUp).least(), account.forecast() > likely ? account.forecast() : likely);
  }
}
