package org.chainfold.scheduler;

import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.chainfold.linalg.Internal;

/**
 * One way to answer a question. Its job is plain code, which the {@link Scheduler} pauses at
 * checkpoints. It keeps what it proves on the way where the caller finds it.
 *
 * @param outlook is asked between turns, and may use what rivals have found out
 * @param job returns whether the question is settled; otherwise the rivals go on
 */
@Internal
public record Strategy(String name, Function<Account, Outlook> outlook, BooleanSupplier job) {
  /**
   * What a strategy has done in a race.
   *
   * @param forecast the work ahead, by its job's last forecast; NaN without one
   */
  public record Account(double spent, double forecast) {
    /** The outlook of work that is about so much, or as much again, until there is a forecast. */
    public Outlook about(double work) {
      return new Outlook(0, Double.isNaN(forecast) ? Math.max(work, spent) : forecast);
    }

    /**
     * The outlook of work that takes a set-up, and then nobody knows how long. Without a forecast,
     * it yields to a rival once it has had the least share of what that expects.
     */
    public Outlook open(double setUp) {
      return new Outlook(
          Math.max(0, setUp - spent),
          Double.isNaN(forecast) ? Math.max(setUp, spent) / Scheduler.LEAST_SHARE : forecast);
    }
  }

  /** The same, but it waits while a condition is false. */
  public Strategy once(BooleanSupplier isDue) {
    return new Strategy(
        name, account -> isDue.getAsBoolean() ? outlook.apply(account) : Outlook.WAITING, job);
  }

  /** The same, but it leaves the race once a condition is true. */
  public Strategy until(BooleanSupplier hasLost) {
    return new Strategy(
        name, account -> hasLost.getAsBoolean() ? Outlook.LOST : outlook.apply(account), job);
  }

  /** One whose job only prepares for others, and so settles nothing. */
  public static Strategy preparing(String name, Function<Account, Outlook> outlook, Runnable job) {
    return new Strategy(
        name,
        outlook,
        () -> {
          job.run();
          return false;
        });
  }
}
