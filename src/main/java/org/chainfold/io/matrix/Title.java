package org.chainfold.io.matrix;

import java.util.List;
import org.chainfold.linalg.Internal;

/**
 * What a table's own words say that its weights are.
 *
 * @param isCaption whether the words stand around the table, and not over the weights' column
 * @param isPlain whether they name the quantity and nothing else, as "rate (1/h)" does and "rate
 *     after repair" does not
 */
@Internal
public record Title(String text, Quantity quantity, boolean isCaption, boolean isPlain) {
  /** No words at all. */
  public static final Title NONE = new Title("", Quantity.NEUTRAL, true, false);

  /** The kinds of thing that a title can name. */
  public enum Quantity {
    PROBABILITIES,
    PERCENT,
    COUNTS,
    /** Counts, shares or rates, depending on the field. */
    FREQUENCIES,
    RATES,
    /** A word such as "value", which leaves the matter to the numbers. */
    NEUTRAL,
    /** Words that may mean anything, so that rates must not be guessed. */
    UNKNOWN,
    /** Something that is no weight: a mean time, a cost, a standard error. */
    OTHER
  }

  /** Whether it names one of the quantities. */
  public boolean says(Quantity... quantities) {
    return List.of(quantities).contains(quantity);
  }

  /** Whether it names something that weights can be. */
  public boolean namesWeights() {
    return !says(Quantity.NEUTRAL, Quantity.UNKNOWN, Quantity.OTHER);
  }
}
