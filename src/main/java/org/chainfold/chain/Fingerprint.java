package org.chainfold.chain;

import java.util.HexFormat;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Matrix;

/**
 * A hash of numbers and words, which shows a change by accident. Stored files depend on its bits.
 */
@Internal
public final class Fingerprint {
  private long hash;

  private Fingerprint mix(long bits) {
    hash = (hash ^ bits) * 0x9e3779b97f4a7c15L;
    hash ^= hash >>> 29;
    return this;
  }

  /** Adds numbers; the two zeros count as one. */
  public Fingerprint add(double... values) {
    for (double value : values) {
      mix(Double.doubleToLongBits(value + 0.0));
    }
    return mix(values.length);
  }

  public Fingerprint add(Matrix matrix) {
    matrix.forEach(
        (row, column, value) -> mix((long) row << 32 | column).mix(Double.doubleToLongBits(value)));
    return mix(matrix.rows()).mix(matrix.columns());
  }

  /** Adds the visible ASCII characters of a text, which reading it back cannot change. */
  public Fingerprint addPlain(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) > ' ' && text.charAt(i) <= '~') {
        mix(text.charAt(i));
      }
    }
    return mix(1);
  }

  @Override
  public String toString() {
    return HexFormat.of().toHexDigits(hash);
  }
}
