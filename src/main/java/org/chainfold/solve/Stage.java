package org.chainfold.solve;

/**
 * The stretch that the next Arnoldi leg tries to cover.
 *
 * @param budget the error that it may add
 * @param directRounding the rounding allowance of direct steps over it
 * @param isLast whether it ends at the last horizon
 */
record Stage(long steps, double budget, double directRounding, boolean isLast) {
  /** A longer way is cut into stages, after each of which the chain may have settled. */
  static final long LONGEST_WHOLE_WAY = 2_000_000;

  private static final long FIRST_STEPS = 250_000;
  private static final int GROWTH = 8;

  /** The stage that lies ahead. */
  static Stage next(Journey journey) {
    long steps = Math.max(FIRST_STEPS, GROWTH * journey.position());
    boolean isLast = journey.remaining() <= Math.max(LONGEST_WHOLE_WAY, 2 * steps);
    return isLast ? rest(journey) : of(journey, steps, journey.unspent(steps) / GROWTH, false);
  }

  /** All that is left of the way. */
  static Stage rest(Journey journey) {
    return of(journey, journey.remaining(), journey.unspent(journey.remaining()), true);
  }

  // When the tolerance is out of reach, the aim is the rounding that direct steps would make.
  private static Stage of(Journey journey, long steps, double budget, boolean isLast) {
    double rounding = (double) (steps + 1) * journey.stepError();
    return new Stage(steps, Math.max(budget, rounding), rounding, isLast);
  }

  /** How many times the rounding of direct steps fits in the budget. */
  double headroom() {
    return budget / directRounding;
  }

  /** Its first so many steps, with a share of its budget. */
  Stage beginning(long length, double budgetShare) {
    return new Stage(
        length, budgetShare * budget, directRounding * (double) length / (double) steps, false);
  }
}
