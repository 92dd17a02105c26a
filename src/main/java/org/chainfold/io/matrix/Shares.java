package org.chainfold.io.matrix;

import java.util.Arrays;
import java.util.BitSet;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.Numbers;
import org.chainfold.io.text.Reading;
import org.chainfold.io.text.Source;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;

/** The values of a start, state by state, and the last stage of reading it: what they mean. */
@Internal
public final class Shares {
  // Arnoldi's own results have negative entries up to their bound, and may be fed back in.
  private static final double NEGLIGIBLE = 1e-6;

  private final Source file;
  private final Reading reading;
  private final double[] values;
  private final BitSet given = new BitSet();
  private final Rounding rounding = new Rounding(1);
  private double negative;
  private boolean hasPercentSigns;

  /** For a chain of so many states. */
  public Shares(int states, Source file, Reading reading) {
    this.file = file;
    this.reading = reading;
    values = new double[states];
  }

  /** Refuses a vector of another length. */
  public void requireLength(long length) {
    if (length != values.length) {
      throw file.error(
          "the file has %s probabilities, but the chain has %s states; give one for each, or"
              + " lines like 3=0.25",
          length, values.length);
    }
  }

  /** Takes a state's value, with its text. */
  public void set(long state, String cell, double value, int line) {
    negative += Math.min(0, value);
    if (negative < -NEGLIGIBLE) {
      throw file.error(
          line, "the probability " + Numbers.plain(value) + " is negative; it must be from 0 to 1");
    } else if (state < 0 || state >= values.length || given.get((int) state)) {
      throw file.error(
          line,
          "state %s is out of range or given twice; the states run from 0 to %s",
          state,
          values.length - 1);
    } else if (value < 0) {
      reading.note("Tiny negative initial probabilities were set to 0.");
    }
    values[(int) state] = Math.max(0, value);
    given.set((int) state);
    hasPercentSigns |= cell.endsWith("%");
    rounding.add(0, cell, value);
  }

  /** The sum of the values so far. */
  public double sum() {
    return Vectors.sum(values);
  }

  /** The distribution, by what the title and the sum say that the values are. */
  public double[] distribution(Title title) {
    double sum = sum();
    boolean areWhole = Arrays.stream(values).allMatch(value -> value == Math.rint(value));
    boolean areShares =
        hasPercentSigns || title.says(Title.Quantity.PROBABILITIES, Title.Quantity.PERCENT);
    if (Distributions.isNearOne(sum) || Sums.isRounded(sum, 1, rounding.slack(0))) {
      if (Math.abs(sum - 1) > 1e-12) {
        reading.note(
            "The initial probabilities sum to "
                + Numbers.significant(sum, 14)
                + " and were rescaled; bounds refer to the rescaled start.");
      }
      // The model scales such a start itself, and leaves one that chainfold wrote bit for bit.
      if (Distributions.isNearOne(sum)) {
        return values;
      }
    } else if (sum > 0
        && Double.isFinite(sum)
        && !areShares
        && (areWhole || title.says(Title.Quantity.COUNTS))) {
      reading.note(
          "The start was read as a cohort of " + Numbers.plain(sum) + ", and scaled to sum to 1.");
    } else if (!hasPercentSigns
        && (Distributions.isNearOne(sum / 100) || Sums.isRounded(sum, 100, rounding.slack(0)))) {
      reading.note("The start was read as percentages, which sum to " + Numbers.plain(sum) + ".");
    } else if (sum > 0 && Double.isFinite(sum) && reading.flags().rescale()) {
      reading.note(
          "The start sums to "
              + Numbers.plain(sum)
              + " and was rescaled, since --rescale is given.");
    } else {
      throw file.fileError(
          "the probabilities sum to %s, not 1. Mend them%s",
          Numbers.plain(sum),
          sum > 0 ? "; or give --rescale if only their proportions matter" : "");
    }
    Vectors.divide(values, sum);
    return values;
  }
}
