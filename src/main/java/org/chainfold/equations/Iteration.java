package org.chainfold.equations;

import java.util.function.UnaryOperator;
import org.chainfold.chain.Distributions;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Preconditioner;
import org.chainfold.linalg.Vectors;

/**
 * BiCGSTAB (van der Vorst, 1992) with a {@link Preconditioner}. It works in rounds that start from
 * the true residual. Nothing rests on its convergence: its caller judges each result.
 */
final class Iteration {
  private static final int FIRST_ROUND = 100;
  private static final int RELAXATIONS = 8;
  private static final int MAX_IDLE_ROUNDS = 6;
  // A round aims this far below what is needed, as its own residual is only a guide.
  private static final double MARGIN = 0.3;
  private static final double MOST_GAIN = 1e-13;
  private static final double BLIND_GAIN = 1e-6;

  private final UnaryOperator<double[]> residualOf;
  private final LinearSystem system;
  private final Halves halves;
  private final Preconditioner sweeps;
  private final Compute compute;

  private double[] best;
  private double bestExcess;
  private double[] current;
  private double currentExcess;
  private int idleRounds;
  private int rounds;
  private double work;
  // The log of the factor by which the error has lately fallen for each unit of work.
  private double pace;

  /** With what a vector leaves over of the right side, the feedback aside. */
  Iteration(
      Preconditioner sweeps,
      Halves halves,
      UnaryOperator<double[]> residualOf,
      LinearSystem system,
      double[] guess,
      Compute compute) {
    this.sweeps = sweeps;
    this.halves = halves;
    this.residualOf = residualOf;
    this.system = system;
    this.compute = compute;
    best = guess;
    bestExcess = system.excess().applyAsDouble(guess);
    current = guess;
    currentExcess = bestExcess;
  }

  /** The work of one step, in nominal nanoseconds. */
  static double step(Block block) {
    return step(block.size(), block.entries());
  }

  static double step(int states, int entries) {
    return 100 + 2.0 * entries + 16.0 * states;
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

  /** The work to the end, at the pace of the last round. */
  double workAhead() {
    return pace > 0 ? Math.log(bestExcess) / pace : Double.POSITIVE_INFINITY;
  }

  /** Takes a round, of at most about so much work. */
  void round(double mostWork) {
    double before = work;
    double affordable = Math.max(FIRST_ROUND / 4.0, mostWork / sweeps.step());
    int steps = (int) Math.min(FIRST_ROUND << idleRounds, affordable);
    double gain =
        Double.isFinite(currentExcess) ? Math.max(MOST_GAIN, MARGIN / currentExcess) : BLIND_GAIN;
    double[] residual = residualOf.apply(current);
    double[] next =
        solve(sweeps.lower(residual, system.feedback().applyAsDouble(current)), gain, steps);
    sweeps.upper(next, next);
    for (int k = 0; k < next.length; k++) {
      next[k] += current[k];
    }
    current = next;
    currentExcess = system.excess().applyAsDouble(current);
    if (!Double.isFinite(Vectors.maxAbs(current)) || currentExcess > 1e3 * bestExcess) {
      current = best.clone();
      for (int i = 0; i < RELAXATIONS << idleRounds; i++) {
        sweeps.relax(system.rightSide(), system.feedback().applyAsDouble(current), current);
      }
      work += (RELAXATIONS << idleRounds) * sweeps.step();
      currentExcess = system.excess().applyAsDouble(current);
    }
    work += 3 * sweeps.step();

    pace = Math.log(Math.min(bestExcess, currentExcess / gain) / currentExcess) / (work - before);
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
    double rho = halves.dot(shadow, residual);
    double squares = halves.dot(residual, residual);
    double enough = gain * gain * squares;
    for (int i = 0; i < steps && squares > enough; i++) {
      compute.report("solving equations", i, 0);
      compute.countProducts(2);
      work += sweeps.step();
      Meter.spend(sweeps.step());
      sweeps.apply(direction, system.feedback(), image);
      double alpha = rho / halves.dot(shadow, image);
      squares = move(alpha, direction, image, x, residual);
      if (!(squares > enough)) {
        break;
      }
      sweeps.apply(residual, system.feedback(), smoothed);
      double omega = smoothing(smoothed, residual, squares);
      squares = move(omega, residual, smoothed, x, residual);
      double nextRho = halves.dot(shadow, residual);
      double beta = nextRho / rho * alpha / omega;
      turn(direction, residual, beta, omega, image);
      rho = nextRho;
    }
    return x;
  }

  private void turn(
      double[] direction, double[] residual, double beta, double omega, double[] image) {
    halves.each(
        (from, to) -> {
          for (int k = from; k < to; k++) {
            direction[k] = residual[k] + beta * (direction[k] - omega * image[k]);
          }
        });
  }

  // Under drift the best step is so short that it spoils the next (Sleijpen and van der Vorst).
  private double smoothing(double[] smoothed, double[] residual, double squares) {
    double lengths = Math.sqrt(squares / halves.dot(smoothed, smoothed));
    double cosine = halves.dot(smoothed, residual) * lengths / squares;
    return Math.copySign(Math.max(Math.abs(cosine), 0.7), cosine) * lengths;
  }

  /** Returns the sum of the new residual's squares, or NaN after a breakdown. */
  private double move(double length, double[] step, double[] image, double[] x, double[] residual) {
    if (length == 0 || !Double.isFinite(length)) {
      return Double.NaN;
    }
    return halves.sum(
        (from, to) -> {
          double squares = 0;
          for (int k = from; k < to; k++) {
            x[k] += length * step[k];
            residual[k] -= length * image[k];
            squares += residual[k] * residual[k];
          }
          return squares;
        });
  }
}
