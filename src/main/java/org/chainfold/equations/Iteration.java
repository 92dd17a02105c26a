package org.chainfold.equations;

import java.util.function.ToDoubleFunction;
import org.chainfold.chain.Distributions;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Vectors;

/**
 * BiCGSTAB (van der Vorst, 1992) with {@link Sweeps} as its preconditioner. It works in rounds that
 * start from the true residual. Nothing rests on its convergence: its caller judges each result.
 */
final class Iteration {
  private static final int FIRST_ROUND = 100;
  private static final int RELAXATIONS = 8;
  private static final int MAX_IDLE_ROUNDS = 6;
  // A round aims this far below what is needed, as its own residual is only a guide.
  private static final double MARGIN = 0.3;
  private static final double MOST_GAIN = 1e-13;

  private final Block block;
  private final Side side;
  private final Sweeps sweeps;
  private final double[] rightSide;
  private final ToDoubleFunction<double[]> excess;
  private final Compute compute;

  private double[] best;
  private double bestExcess;
  private double[] current;
  private double currentExcess;
  private int idleRounds;
  private int rounds;
  private double work;

  /** The {@code excess} of a vector is its error bound over the wanted one. */
  Iteration(
      Block block,
      Side side,
      double[] rightSide,
      double[] guess,
      ToDoubleFunction<double[]> excess,
      Compute compute) {
    this.block = block;
    this.side = side;
    this.rightSide = rightSide;
    this.excess = excess;
    this.compute = compute;

    sweeps = new Sweeps(block, side);
    best = guess;
    bestExcess = excess.applyAsDouble(guess);
    current = guess;
    currentExcess = bestExcess;
  }

  /** The work of one step, in nominal nanoseconds. */
  static double step(Block block) {
    return 100 + 2.0 * block.entries() + 16.0 * block.size();
  }

  double[] best() {
    return best;
  }

  boolean isGood() {
    return bestExcess <= 1;
  }

  /** Whether ever longer rounds have failed to halve the error. */
  boolean isStuck() {
    return idleRounds >= MAX_IDLE_ROUNDS;
  }

  double work() {
    return work;
  }

  /** Takes a round, of at most about so much work. */
  void round(double mostWork) {
    int steps =
        (int)
            Math.min(
                FIRST_ROUND << idleRounds, Math.max(FIRST_ROUND / 4.0, mostWork / step(block)));
    double[] correction = new double[block.size()];
    double gain =
        Double.isFinite(currentExcess) ? Math.max(MOST_GAIN, MARGIN / currentExcess) : 1e-6;
    sweeps.upper(
        solve(sweeps.lower(block.residual(side, 0, rightSide, current).values()), gain, steps),
        correction);
    for (int k = 0; k < correction.length; k++) {
      correction[k] += current[k];
    }
    current = correction;
    currentExcess = excess.applyAsDouble(current);
    if (!Double.isFinite(Vectors.maxAbs(current)) || currentExcess > 1e3 * bestExcess) {
      current = best.clone();
      for (int i = 0; i < RELAXATIONS << idleRounds; i++) {
        sweeps.relax(rightSide, current);
      }
      work += (RELAXATIONS << idleRounds) * step(block);
      currentExcess = excess.applyAsDouble(current);
    }
    work += 3 * step(block);
    idleRounds = currentExcess < bestExcess / 2 ? Math.max(0, idleRounds - 1) : idleRounds + 1;
    if (currentExcess <= bestExcess) {
      best = current;
      bestExcess = currentExcess;
    }
  }

  private double[] solve(double[] residual, double gain, int steps) {
    int size = residual.length;
    double[] x = new double[size];
    double[] shadow = Distributions.random(size, rounds++);
    double[] direction = residual.clone();
    double[] image = new double[size];
    double[] smoothed = new double[size];
    double rho = dot(shadow, residual);
    double squares = dot(residual, residual);
    double enough = gain * gain * squares;
    for (int i = 0; i < steps && squares > enough; i++) {
      compute.report("solving equations", i, 0);
      compute.countProducts(2);
      work += step(block);
      sweeps.apply(direction, image);
      double alpha = rho / dot(shadow, image);
      squares = move(alpha, direction, image, x, residual);
      if (!(squares > enough)) {
        break;
      }
      sweeps.apply(residual, smoothed);
      double omega = smoothing(smoothed, residual, squares);
      squares = move(omega, residual, smoothed, x, residual);
      double nextRho = dot(shadow, residual);
      turn(direction, residual, nextRho / rho * alpha / omega, omega, image);
      rho = nextRho;
    }
    return x;
  }

  private static void turn(
      double[] direction, double[] residual, double beta, double omega, double[] image) {
    for (int k = 0; k < direction.length; k++) {
      direction[k] = residual[k] + beta * (direction[k] - omega * image[k]);
    }
  }

  // Under drift the best step is so short that it spoils the next (Sleijpen and van der Vorst).
  private static double smoothing(double[] smoothed, double[] residual, double squares) {
    double lengths = Math.sqrt(squares / dot(smoothed, smoothed));
    double cosine = dot(smoothed, residual) * lengths / squares;
    return Math.copySign(Math.max(Math.abs(cosine), 0.7), cosine) * lengths;
  }

  /** Returns the sum of the new residual's squares, or NaN after a breakdown. */
  private static double move(
      double length, double[] step, double[] image, double[] x, double[] residual) {
    if (length == 0 || !Double.isFinite(length)) {
      return Double.NaN;
    }
    double squares = 0;
    for (int k = 0; k < x.length; k++) {
      x[k] += length * step[k];
      residual[k] -= length * image[k];
      squares += residual[k] * residual[k];
    }
    return squares;
  }

  private static double dot(double[] a, double[] b) {
    return Vectors.quickDot(a, 0, b, 0, a.length);
  }
}
