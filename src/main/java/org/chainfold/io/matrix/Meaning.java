package org.chainfold.io.matrix;

import org.chainfold.chain.Weights;
import org.chainfold.linalg.Internal;

/**
 * The last stage of reading: what the weights are, and the evidence for it.
 *
 * @param isGenerator whether rates come with a negative diagonal
 * @param reason a clause that follows "since"
 */
@Internal
public record Meaning(Weights weights, boolean isGenerator, String reason) {
  Meaning(Weights weights, String reason) {
    this(weights, false, reason);
  }

  /** What the weights are and why, in words. */
  public String describe() {
    String what =
        switch (weights) {
          case PROBABILITIES -> "the probabilities of a DTMC";
          case PERCENT -> "the percentages of a DTMC";
          case COUNTS -> "counts, scaled to the probabilities of a DTMC";
          case RATES -> isGenerator ? "the generator of a CTMC" : "the rates of a CTMC";
        };
    return what + ", since " + reason;
  }
}
