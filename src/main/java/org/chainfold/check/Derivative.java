package org.chainfold.check;

/**
 * How a value changes with one constant, or with one weight of a table. The true derivative lies
 * within the bound of the one given.
 *
 * @param name that of the constant, or {@code FROM->TO}
 * @param at the value of the constant or the weight
 * @param value NaN if there is no derivative
 * @param bound infinite if none could be proved
 * @param elasticity by how many per cent the value changes for one per cent of the constant; NaN if
 *     the value is 0
 * @param reason why there is no derivative; empty if there is one
 */
public record Derivative(
    String name, double at, double value, double bound, double elasticity, String reason) {
  static Derivative none(String name, double at, String reason) {
    return new Derivative(name, at, Double.NaN, Double.NaN, Double.NaN, reason);
  }

  /** Whether there is a derivative. */
  public boolean exists() {
    return reason.isEmpty();
  }
}
