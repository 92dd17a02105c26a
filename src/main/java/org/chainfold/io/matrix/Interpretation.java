package org.chainfold.io.matrix;

import static org.chainfold.io.matrix.Title.Quantity.COUNTS;
import static org.chainfold.io.matrix.Title.Quantity.FREQUENCIES;
import static org.chainfold.io.matrix.Title.Quantity.NEUTRAL;
import static org.chainfold.io.matrix.Title.Quantity.OTHER;
import static org.chainfold.io.matrix.Title.Quantity.PERCENT;
import static org.chainfold.io.matrix.Title.Quantity.PROBABILITIES;
import static org.chainfold.io.matrix.Title.Quantity.RATES;

import org.chainfold.chain.ChainType;
import org.chainfold.chain.Weights;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.Flags;
import org.chainfold.io.text.Reading;
import org.jspecify.annotations.Nullable;

/**
 * Finds the {@link Meaning} of a matrix from the evidence: a flag, then a title, then the numbers.
 * If they conflict, or two readings remain, it refuses.
 */
record Interpretation(
    Sums sums, Evidence evidence, Title title, Flags flags, Reading reading, Refusals refusals) {

  Meaning meaning() {
    if (flags.countsRows()) {
      return new Meaning(Weights.COUNTS, "each row is one observed move");
    }
    Weights given = flags.weights();
    ChainType type =
        given != null ? given.type() : flags.type() != null ? flags.type() : evidence.declared();
    String flag = given != null ? "--weights" : "--type";
    if (evidence.declared() != null && type != evidence.declared()) {
      reading.note(
          "The file says " + evidence.declared() + ", but " + flag + " makes it a " + type + ".");
    } else if (type != null
        && title.namesWeights()
        && !title.isCaption()
        && (type == ChainType.CTMC) != title.says(RATES)) {
      String titled = "The weights are titled " + Fields.shown(title.text());
      reading.note(titled + ", but " + flag + " makes the chain a " + type + ".");
    }
    if (given == null && title.says(OTHER) && !title.isCaption() && !sums.allFitExactly(1)) {
      throw refusals.noWeights();
    }
    String stated = given != null || flags.type() != null ? flag + " says so" : "the file says so";
    if (sums.rows().anyMatch(row -> sums.diagonal(row) < 0)) {
      return generator(type, stated);
    } else if (given != null) {
      return given(given, stated);
    } else if (type == ChainType.CTMC) {
      if (title.says(COUNTS) && !title.isCaption() && sums.areWhole()) {
        throw refusals.countsAsRates();
      }
      return new Meaning(Weights.RATES, stated);
    }
    Meaning titled = byTitle(type);
    return titled != null ? titled : byNumbers(type, stated);
  }

  private Meaning given(Weights given, String stated) {
    // A percent sign has divided its cell by 100 already.
    boolean bare = given == Weights.PERCENT && !evidence.hasPercentSigns();
    if (given != Weights.COUNTS
        && given != Weights.RATES
        && !flags.rescale()
        && !fits(bare ? 100 : 1)) {
      throw refusals.wrongSum(bare ? 100 : 1, false);
    }
    return new Meaning(given, stated);
  }

  private Meaning generator(@Nullable ChainType type, String stated) {
    boolean titledOtherwise =
        title.says(PERCENT)
            ? !evidence.hasPercentSigns()
            : title.says(PROBABILITIES, COUNTS) && !title.isCaption();
    if (type == ChainType.DTMC || (type == null && titledOtherwise)) {
      throw refusals.negativeDiagonal();
    }
    boolean balanced =
        sums.allBalanceExactly()
            || (sums.allBalance()
                && (evidence.isDirectionTitled() || !sums.transposed().allBalanceExactly()));
    if (!balanced && !flags.rescale()) {
      throw refusals.unbalanced();
    }
    Meaning meaning =
        new Meaning(Weights.RATES, true, type == null ? "the diagonal is negative" : stated);
    return type == null ? noted(meaning, "") : meaning;
  }

  /** Null if the title leaves it to the numbers. */
  private @Nullable Meaning byTitle(@Nullable ChainType type) {
    String reason = "the title is " + Fields.shown(title.text());
    if (title.says(RATES) && type == null) {
      return titledRates(reason);
    } else if (!title.says(COUNTS, FREQUENCIES) || evidence.hasPercentSigns() || sums.allFit(1)) {
      return null;
    }
    // A passing word in a caption, as in "Cell count model", counts only if the numbers agree.
    boolean firm = !title.isCaption() || title.isPlain() || sums.hasDiagonal();
    boolean weighted = title.says(COUNTS) && !title.isCaption() && !columnsAreShares();
    return firm && (sums.areWhole() || weighted)
        ? noted(new Meaning(Weights.COUNTS, reason), "")
        : null;
  }

  // Many fields say "rate" for a probability. A positive diagonal suggests that: rates have none.
  private @Nullable Meaning titledRates(String reason) {
    if (title.isCaption()
        && (sums.hasDiagonal() || (evidence.hasPercentSigns() && sums.mostFit(1)))) {
      return null;
    }
    boolean shares = sums.mostFit(1) || sums.mostFit(100);
    if (sums.hasDiagonal()
        ? shares || columnsAreShares()
        : title.isCaption() && (shares || columnsAreShares())) {
      throw refusals.ratesOrProbabilities();
    } else if (sums.hasDiagonal()) {
      reading.note(
          "A rate from a state to itself has no effect; give --weights counts if the weights are"
              + " counts.");
    }
    Meaning meaning = new Meaning(Weights.RATES, reason);
    return sums.allFit(1) || sums.arePercentages()
        ? noted(meaning, "; give --type dtmc if they are probabilities, as their sums suggest")
        : title.isCaption() ? noted(meaning, "") : meaning;
  }

  private Meaning byNumbers(@Nullable ChainType type, String stated) {
    boolean isOpen = type == null && !title.says(PROBABILITIES, PERCENT);
    if (fits(1)) {
      if (isOpen) {
        reading.note(
            "Read as a DTMC, since each row sums to 1; give --type ctmc if the weights are rates.");
      }
      String reason = isOpen ? "each row sums to 1" : "the title is " + Fields.shown(title.text());
      return new Meaning(Weights.PROBABILITIES, type != null ? stated : reason);
    } else if (evidence.isMatrix()
        && !evidence.hasPercentSigns()
        && fits(100)
        && (!isOpen || sums.arePercentages())) {
      return noted(
          new Meaning(Weights.PERCENT, "each row sums to 100"),
          isOpen ? "; give --type ctmc if the weights are rates" : "");
    }
    boolean rates = isOpen && lookLikeRates();
    if (flags.rescale() && !rates) {
      Weights weights = sums.mostFit(100) ? Weights.PERCENT : Weights.PROBABILITIES;
      return noted(new Meaning(weights, "--rescale is given"), "");
    } else if (rates && title.says(NEUTRAL) && !flags.rescale()) {
      String reason =
          "weights exceed 1" + (evidence.isMatrix() ? " and no state leads to itself" : "");
      String tallies = sums.areWhole() ? "counts" : "amounts that moved";
      return noted(
          new Meaning(Weights.RATES, reason), "; give --weights counts if they are " + tallies);
    }
    boolean titledPercent = title.says(PERCENT) && !evidence.hasPercentSigns() && !sums.mostFit(1);
    throw refusals.wrongSum(sums.mostFit(100) || titledPercent ? 100 : 1, isOpen);
  }

  // If the rows fit only within rounding and the columns fit exactly, the matrix may be transposed.
  private boolean fits(double total) {
    return sums.allFitExactly(total)
        || (sums.allFit(total)
            && (evidence.isDirectionTitled() || !sums.transposed().allFitExactly(total)));
  }

  private boolean columnsAreShares() {
    Sums columns = sums.transposed();
    return columns.allFit(1) || (columns.allNear(100) && columns.mostFit(100));
  }

  // Tables of counts have a diagonal, and in those of probabilities most rows have the right sum.
  private boolean lookLikeRates() {
    return sums.anyWeight(weight -> weight > 1)
        && !(evidence.isMatrix() && sums.hasDiagonal())
        && !sums.mostFit(1)
        && !sums.mostFit(100)
        && !sums.allFit(100)
        && !columnsAreShares();
  }

  private Meaning noted(Meaning meaning, String otherwise) {
    // The phases of one table may differ in the advice that suits them.
    reading.note("Read as " + meaning.describe(), otherwise, ".", (first, later) -> first);
    return meaning;
  }
}
