package org.chainfold.io.matrix;

import java.util.function.IntToDoubleFunction;
import org.chainfold.chain.ChainType;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/**
 * What a file says about its weights, apart from their values.
 *
 * @param declared the type that its format states
 * @param isMatrix whether it is a matrix or table, which may have a generator's diagonal,
 *     percentages or counts; the explicit formats have none of these
 * @param isDirectionTitled whether its words say which states are left and which entered
 * @param printedSlack for each state, how far rounding to the printed digits can move its row's sum
 */
@Internal
public record Evidence(
    @Nullable ChainType declared,
    boolean isMatrix,
    Title title,
    boolean hasPercentSigns,
    boolean isDirectionTitled,
    IntToDoubleFunction printedSlack) {
  /** A matrix without any words. */
  public static final Evidence BARE_MATRIX =
      new Evidence(null, true, Title.NONE, false, false, state -> 0);

  /** A list of transitions in a model checker's format. */
  public static Evidence explicit(@Nullable ChainType declared) {
    return new Evidence(declared, false, Title.NONE, false, false, state -> 0);
  }
}
