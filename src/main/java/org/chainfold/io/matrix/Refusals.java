package org.chainfold.io.matrix;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Numbers;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.Flags;
import org.chainfold.io.text.Source;

/**
 * Why a matrix has no certain meaning, and the flags that would settle it. A flag is offered with
 * the fact under which it is right, and only if the numbers allow that fact.
 */
record Refusals(
    Sums sums,
    Evidence evidence,
    Flags flags,
    Source file,
    int[] firstLine,
    IntFunction<String> names) {
  private static final String IF_COUNTS = "give --weights counts if the weights are counts";
  private static final String IF_ROUNDED = "give --rescale if the weights are only rounded";

  private InputException at(int row, String fault, Object... parts) {
    return file.error(firstLine[row], "state %s %s", names.apply(row), fault.formatted(parts));
  }

  private String titled() {
    return "the weights are titled " + Fields.shown(evidence.title().text());
  }

  private int first(IntPredicate test) {
    return sums.rows().filter(test).findFirst().orElse(0);
  }

  private static String advice(List<String> options) {
    String text = String.join("; or ", options);
    return Character.toUpperCase(text.charAt(0)) + text.substring(1);
  }

  InputException noWeights() {
    return file.fileError(
        titled()
            + ", which is no probability, count or rate. Put one of those in its place and title it"
            + " so; a rate is 1 divided by a mean time");
  }

  InputException countsAsRates() {
    return file.fileError(
        titled()
            + ", but --type asks for a CTMC, and counts become rates only when divided by the time"
            + " spent in each state. Leave out --type for the DTMC of the counts; or give --weights"
            + " rates if the weights are rates");
  }

  InputException ratesOrProbabilities() {
    return file.fileError(
        titled()
            + ", but half or more of their sums are near 1 or 100. Give --type dtmc if the weights"
            + " are probabilities or percentages; or give --type ctmc if the weights are rates");
  }

  InputException negativeDiagonal() {
    int row = first(state -> sums.diagonal(state) < 0);

    return at(
        row,
        "has the negative probability %s of staying. Mend it%s",
        Numbers.plain(sums.diagonal(row)),
        sums.allBalance() ? "; or give --type ctmc if the weights are rates" : "");
  }

  InputException unbalanced() {
    List<String> options = new ArrayList<>();
    options.add(
        sums.transposed().allBalance()
            ? transposeHint(0)
            : "mend the row, or leave the whole diagonal empty");
    if (sums.rows()
        .allMatch(row -> Sums.isNear(sums.of(row) - sums.diagonal(row), -sums.diagonal(row)))) {
      options.add(IF_ROUNDED);
    }
    IntPredicate isRight = sums.allBalance() ? sums::balancesExactly : sums::balances;
    int row = first(isRight.negate());
    return at(
        row,
        "has a row that sums to %s, but a negative diagonal makes this a generator, whose rows"
            + " sum to 0. %s",
        Numbers.plain(sums.of(row)),
        advice(options));
  }

  /** With {@code isOpen}, nothing has said that the weights are probabilities. */
  InputException wrongSum(double total, boolean isOpen) {
    double other = total == 1 ? 100 : 1;
    Sums columns = sums.transposed();
    List<String> options = new ArrayList<>();
    // Tallies may be areas, amounts of money or weighted counts.
    boolean mayBeAmounts = false;
    DoubleStream.of(total, other)
        .filter(sum -> columns.allFit(sum) || (columns.allNear(sum) && !sums.allNear(sum)))
        .limit(1)
        .forEach(sum -> options.add(transposeHint(sum)));
    if (sums.allNear(total)) {
      options.add("mend the row");
      options.add(IF_ROUNDED);
    } else if (flags.weights() != null && sums.allNear(other) && !evidence.hasPercentSigns()) {
      options.add(
          other == 1
              ? "give --weights probabilities if the weights are probabilities"
              : "give --weights percent if the weights are percentages");
    } else if (sums.allFit(100) && isOpen) {
      options.add("give --weights percent if the weights are percentages");
    } else if (options.isEmpty()) {
      options.add("mend the weights");
      if (Sums.isRounded(sums.grandTotal(), 1, 1)
          || (!sums.areWhole() && Sums.isRounded(sums.grandTotal(), 100, 1))) {
        options.add("give --weights counts if the weights are shares of all transitions together");
      } else {
        mayBeAmounts =
            flags.weights() == null
                && !evidence.title().says(Title.Quantity.PROBABILITIES, Title.Quantity.PERCENT);
      }
    }
    if (sums.areWhole() && !evidence.hasPercentSigns()) {
      options.add(IF_COUNTS);
    } else if ((mayBeAmounts || (isOpen && sums.anyWeight(weight -> weight > 1)))
        && !evidence.hasPercentSigns()) {
      options.add("give --weights counts if the weights are amounts that moved");
    }
    if (isOpen) {
      options.add("give --type ctmc if the weights are rates");
    }
    int row =
        first(
            sums.allFit(total)
                ? state -> !sums.fitsExactly(state, total)
                : state -> !sums.fits(state, total));
    Title title = evidence.title();
    String unsettled =
        isOpen && !title.says(Title.Quantity.NEUTRAL)
            ? ", and the title " + Fields.shown(title.text()) + " does not settle what they are"
            : "";
    return at(
        row,
        "has weights that sum to %s, not %s%s. %s",
        Numbers.plain(sums.of(row)),
        Numbers.plain(total),
        unsettled,
        advice(options));
  }

  // If titles give the direction, columns that fit more likely hold the shares of a state's
  // arrivals by origin, so --transpose is not offered.
  private String transposeHint(double total) {
    String fact = "the sums the other way are " + Numbers.plain(total);
    return flags.transpose()
        ? fact + ": leave out --transpose"
        : evidence.isDirectionTitled()
            ? fact + ", against the titles: mend whichever is wrong"
            : fact + ": give --transpose if transitions leave the columns";
  }
}
