package org.chainfold.testing;

/** A number held as the sum of two doubles, good to about 31 digits. */
public record Wide(double high, double low) {
  public static final Wide ZERO = of(0);
  public static final Wide ONE = of(1);

  public static Wide of(double value) {
    return new Wide(value, 0);
  }

  private static Wide normalized(double big, double small) {
    double sum = big + small;
    return new Wide(sum, small - (sum - big));
  }

  public Wide plus(Wide other) {
    double sum = high + other.high;
    double part = sum - high;
    return normalized(sum, (high - (sum - part)) + (other.high - part) + low + other.low);
  }

  public Wide minus(Wide other) {
    return plus(new Wide(-other.high, -other.low));
  }

  public Wide times(Wide other) {
    double product = high * other.high;
    return normalized(
        product, Math.fma(high, other.high, -product) + high * other.low + low * other.high);
  }

  public Wide over(Wide other) {
    double first = high / other.high;
    return normalized(first, minus(other.times(of(first))).high / other.high);
  }
}
