package org.chainfold.scheduler;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import org.chainfold.chain.DeepStack;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Meter;
import org.jspecify.annotations.Nullable;

/**
 * Lets strategies take turns until one settles a question. Each turn goes to the strategy that
 * expects to finish first, unless another has fallen below a fifth of the most that any has had. So
 * however wrong the estimates are, no rival gets over five times the work of the winner.
 *
 * <p>One strategy runs at a time, and work is counted and not timed, so a race repeats exactly.
 */
@Internal
public final class Scheduler {
  /** The share of the busiest strategy's work that each other one is owed. */
  public static final double LEAST_SHARE = 0.2;

  // Turns grow with the work, so that switching costs little and overshooting does too.
  private static final double SHORTEST_TURN = 2e6;
  private static final double TURN_SHARE = 1.0 / 16;

  private final List<Runner> live = new ArrayList<>();
  private final Compute compute;
  private final Meter own = new Meter();
  private volatile boolean isOver;
  private boolean isSettled;
  private @Nullable Throwable failure;
  private @Nullable OutOfMemoryError shortage;

  private Scheduler(Compute compute) {
    this.compute = compute;
  }

  /**
   * Returns whether a strategy has settled the question. What one throws ends the race, except that
   * one without memory only leaves it.
   */
  public static boolean race(List<Strategy> strategies, Compute compute) {
    Scheduler scheduler = new Scheduler(compute);
    return strategies.size() == 1
        ? strategies.get(0).job().getAsBoolean()
        : scheduler.own.run(() -> scheduler.run(strategies));
  }

  private boolean run(List<Strategy> strategies) {
    strategies.forEach(strategy -> live.add(new Runner(strategy)));
    try {
      // The first to run uses this thread, so a race that ends in one turn starts no other.
      for (Runner next = giveTurns(null); next != null; next = giveTurns(null)) {
        next.runJob();
      }
    } finally {
      isOver = true;
      List.copyOf(live).stream().filter(runner -> runner.hasThread).forEach(Runner::resume);
    }
    compute.forecast(0);
    Throwable thrown = failure != null || isSettled ? failure : shortage;
    if (thrown instanceof Error error) {
      throw error;
    } else if (thrown instanceof RuntimeException fault) {
      throw fault;
    }
    return isSettled;
  }

  /**
   * Until the race is over, or the turn of one that runs on the caller's thread: the given one, or
   * if that is null any that has not begun.
   */
  private @Nullable Runner giveTurns(@Nullable Runner host) {
    for (Runner next = next(); next != null; next = next()) {
      if (host == null ? !next.hasThread : next.equals(host)) {
        return next;
      }
      next.resume();
    }
    return null;
  }

  private @Nullable Runner next() {
    double most = 0;
    Runner leader = null;
    Runner last = null;
    for (Runner runner : isOver ? List.<Runner>of() : List.copyOf(live)) {
      runner.outlook = runner.strategy.outlook().apply(runner.account());
      if (runner.outlook.isLost() && runner.hasBegun) {
        // It has a last turn, in which it only lets go of its memory.
        return runner;
      } else if (Double.isFinite(runner.outlook.least())) {
        most = Math.max(most, compute.onFirstUse(runner.meter.spent()));
        leader =
            leader == null || runner.outlook.likely() < leader.outlook.likely() ? runner : leader;
        last = last == null || runner.needs() < last.needs() ? runner : last;
      }
    }
    if (leader == null || last == null) {
      return null;
    }
    compute.forecast(leader.outlook.likely());
    Runner next = last.needs() < LEAST_SHARE * most ? last : leader;
    double spent = next.meter.spent();
    next.turnEnd = spent + Math.max(compute.threshold(SHORTEST_TURN), TURN_SHARE * spent);
    return next;
  }

  /** A strategy in this race. */
  private final class Runner {
    private final Strategy strategy;
    private final Meter meter = new Meter(this::yieldIfDue, this::expect);
    private final Semaphore toJob = new Semaphore(0);
    private final Semaphore toScheduler = new Semaphore(0);
    private Outlook outlook = Outlook.WAITING;
    private double expected = Double.NaN;
    private double turnEnd;
    private boolean hasBegun;
    private boolean hasThread;

    Runner(Strategy strategy) {
      this.strategy = strategy;
    }

    // Work that is too little for an answer is of no use, so it is saved up until it is enough.
    double needs() {
      return compute.onFirstUse(meter.spent() + outlook.least());
    }

    // Bad news ends its turn, so that a rival may spare it the memory that it is about to take.
    private void expect(double work) {
      turnEnd = work > outlook.likely() / LEAST_SHARE ? 0 : turnEnd;
      expected = work > 0 ? meter.spent() + work : Double.NaN;
    }

    // A forecast that is overrun is taken to be wrong by as much again.
    Strategy.Account account() {
      return new Strategy.Account(meter.spent(), Math.abs(expected - meter.spent()));
    }

    private boolean isEnded() {
      return isOver || outlook.isLost();
    }

    void runJob() {
      hasBegun = true;
      try {
        if (meter.run(strategy.job()::getAsBoolean)) {
          isSettled = true;
          isOver = true;
        }
      } catch (OutOfMemoryError full) {
        shortage = full;
      } catch (RuntimeException | Error thrown) {
        if (!isEnded()) {
          failure = thrown;
          isOver = true;
        }
      }
      live.remove(this);
    }

    /** Runs its turn on its own thread, and waits for that. */
    void resume() {
      if (hasThread) {
        toJob.release();
      } else {
        hasThread = true;
        DeepStack.thread(
                () -> {
                  runJob();
                  toScheduler.release();
                })
            .start();
      }
      try {
        toScheduler.acquire();
      } catch (InterruptedException e) {
        failure = isOver ? failure : new CancellationException("interrupted");
        isOver = true;
        toScheduler.acquireUninterruptibly();
        Thread.currentThread().interrupt();
      }
    }

    private void yieldIfDue() {
      if (!isEnded() && meter.spent() >= turnEnd && hasThread) {
        toScheduler.release();
        toJob.acquireUninterruptibly();
      } else if (!isEnded() && meter.spent() >= turnEnd) {
        own.run(() -> Optional.ofNullable(giveTurns(this)));
      }
      if (isEnded()) {
        throw failure instanceof CancellationException stop ? stop : new CancellationException();
      }
    }
  }
}
