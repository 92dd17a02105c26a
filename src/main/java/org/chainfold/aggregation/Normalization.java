package org.chainfold.aggregation;

import java.util.Arrays;
import org.chainfold.linalg.Vectors;

/** When to scale an approximation to 1-norm 1. Scaling at most doubles the error. */
public enum Normalization {
  /** Leave it as it is. */
  NEVER,
  /** Where that provably does no harm: norm at least 2, or at least 1 with no positive entry. */
  SAFE,
  /**
   * Also where Sonnentag's thesis conjectures so: an entry at most -1, an entry at least 9/8, or
   * all entries but one summing to at most -1. The bound does not rely on the conjectures.
   */
  CONJECTURED,
  /** Every time. */
  ALWAYS;

  /** Whether this rule would scale the vector. */
  public boolean appliesTo(double[] vector) {
    if (this == NEVER || this == ALWAYS) {
      return this == ALWAYS;
    }
    double norm = Vectors.norm1(vector);
    double least = Arrays.stream(vector).min().orElse(0);
    double most = Arrays.stream(vector).max().orElse(0);
    if (norm >= 2 || (norm >= 1 && most <= 0)) {
      return true;
    }
    return this == CONJECTURED
        && (least <= -1 || most >= 9.0 / 8 || Vectors.sum(vector) - most <= -1);
  }
}
