package org.chainfold.solve;

import java.util.Objects;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.InputException;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Numbers;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/** When a distribution is wanted: after some steps, at a time, or in the long run. */
public final class Horizon {
  /** The most steps that a horizon may lie ahead. */
  public static final long MAX_STEPS = 10_000_000_000_000_000L;

  /** How a horizon is measured. */
  public enum Kind {
    /** In steps of P. */
    STEPS,
    /** In the time of a CTMC. */
    TIME,
    /** The average over all time. */
    STATIONARY
  }

  private final Kind kind;
  private final long steps;
  private final double time;

  private Horizon(Kind kind, long steps, double time) {
    this.kind = kind;
    this.steps = steps;
    this.time = time;
  }

  /** After so many steps; for a CTMC, steps of the uniformised chain. */
  public static Horizon steps(long steps) {
    if (steps < 0 || steps > MAX_STEPS) {
      throw new InputException("the number of steps must be from 0 to 1e16, not " + steps);
    }
    return new Horizon(Kind.STEPS, steps, 0);
  }

  /** At a time of a CTMC. */
  public static Horizon time(double time) {
    if (!(time >= 0 && Double.isFinite(time))) {
      throw new InputException(
          "the time must be finite and not negative, but is " + Numbers.plain(time));
    }
    return new Horizon(Kind.TIME, 0, Math.abs(time));
  }

  /** The long-run share of time in each state, from the model's start. */
  public static Horizon stationary() {
    return new Horizon(Kind.STATIONARY, 0, 0);
  }

  /** So far ahead in a chain's own unit; the long run if that is infinite. */
  @Internal
  public static Horizon of(ChainType type, double length) {
    return Double.isInfinite(length)
        ? stationary()
        : type == ChainType.CTMC ? time(length) : steps((long) length);
  }

  /** How this horizon is measured. */
  public Kind kind() {
    return kind;
  }

  /** The steps of a horizon of kind {@link Kind#STEPS}, and 0 otherwise. */
  public long stepCount() {
    return steps;
  }

  /** The time of a horizon of kind {@link Kind#TIME}, and 0 otherwise. */
  public double timePoint() {
    return time;
  }

  /** Its steps or its time. */
  @Internal
  public double length() {
    return time + (double) steps;
  }

  /** About how many steps of a chain lead there. */
  @Internal
  public double meanSteps(MarkovChain chain) {
    return switch (kind) {
      case STEPS -> (double) steps;
      case TIME -> time * chain.rate();
      case STATIONARY -> (double) MAX_STEPS;
    };
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Horizon that
        && kind == that.kind
        && steps == that.steps
        && time == that.time;
  }

  @Override
  public int hashCode() {
    return Objects.hash(kind, steps, time);
  }

  @Override
  public String toString() {
    return switch (kind) {
      case STEPS -> "step " + Numbers.count(steps);
      case TIME -> "time " + Numbers.plain(time);
      case STATIONARY -> "the long run";
    };
  }
}
