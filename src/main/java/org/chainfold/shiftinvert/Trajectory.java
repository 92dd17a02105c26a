package org.chainfold.shiftinvert;

import java.util.Arrays;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.linalg.Vectors;

/**
 * Follows a {@link SmallSystem} in pieces, each as long as a polynomial fits, and sums their
 * bounds.
 */
final class Trajectory {
  // The fit of each piece may take this share of the error.
  private static final double FIT_SHARE = 0.003;
  private static final double FIRST_SHARE = 1e-3;

  private final SmallSystem system;
  private final double fitAllowed;
  // The sum or integral of y so far, and of the sizes that it was made from.
  private final double[] sum;
  private final double[] sizes;
  private double[] y;
  private ErrorBound error;
  private double position;
  private double length;
  private int pieces;

  /** Starts a path that is meant for about the given span and error. */
  Trajectory(SmallSystem system, double span, double allowed) {
    this.system = system;
    fitAllowed = FIT_SHARE * allowed;
    SmallSystem.Step start = system.start();
    y = start.y();
    sum = new double[y.length];
    sizes = new double[y.length];
    error = start.error();
    length = FIRST_SHARE * span;
  }

  /**
   * Tries one piece, which ends at the limit at the latest. From 1 on, pieces end at whole steps.
   */
  void advance(double limit) {
    double wanted = system.isContinuous() ? length : Math.max(length, Piece.DEGREE);
    double end =
        Math.min(
            limit,
            position + wanted < 1 || wanted < 1
                ? Math.min(position + wanted, Math.floor(position) + 1)
                : Math.floor(position + wanted));
    SmallSystem.Step step = system.step(y, end - position);
    pieces++;
    double excess = step.fit() / Math.max(fitAllowed, step.error().rounding());
    boolean isExact = !system.isContinuous() && end - position <= Piece.DEGREE;
    if (excess <= 1 || isExact) {
      double growth = Math.min(8, Math.max(1.2, Math.pow(excess, -1.0 / Piece.DEGREE)));
      length = Math.max(end == limit ? length : 0, (end - position) * growth);
      for (int i = 0; i < y.length; i++) {
        sum[i] += (end - position) * step.mean()[i];
        sizes[i] +=
            (end - position) * (Math.abs(step.mean()[i]) + Math.abs(y[i]) + Math.abs(step.y()[i]));
      }
      y = step.y();
      error = error.plus(step.error());
      position = end;
    } else {
      // A fast part that no piece resolves counts in proportion to the length.
      length = (end - position) / (excess > 1e4 ? 16 : 3);
    }
  }

  double position() {
    return position;
  }

  /** The pieces tried. */
  int pieces() {
    return pieces;
  }

  /** The bound for the vector that is made from {@link #coordinates}. */
  ErrorBound error() {
    return error.plus(ErrorBound.of(0, system.expansionError(y)));
  }

  /** The coordinates of the average so far. */
  double[] meanCoordinates() {
    return system.coordinates(averaged(sum));
  }

  private double[] averaged(double[] total) {
    return Arrays.stream(total).map(entry -> position == 0 ? 0 : entry / position).toArray();
  }

  /** Its bound: the error only grows, and each piece has rounded the sum. */
  ErrorBound meanError() {
    double[] size = averaged(sizes);
    double magnitude = system.magnitude(Arrays.copyOf(size, size.length + 1));
    double summing = (pieces + 8) * Vectors.ROUNDOFF * magnitude;
    return error.plus(ErrorBound.of(0, system.expansionError(size) + summing));
  }

  double[] coordinates() {
    return system.coordinates(y);
  }
}
