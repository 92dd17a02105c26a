package org.chainfold.symbolic;

import java.util.Optional;
import org.chainfold.chain.Census;
import org.chainfold.chain.ChainType;

/** A {@link Survey} that gives up where building would be quicker, if the chain can be built. */
record TimedSurvey(Builder builder, Counted size, ChainType type, boolean canBuild) {
  // For the parts of a census that can be left out, beyond twice the work of counting.
  private static final double OPTIONAL_WORK = 1e9;

  Optional<Census> census() {
    double share = canBuild ? size.filling() : 2 * builder.work() + OPTIONAL_WORK;
    double most = canBuild ? share : Builder.LAST_RESORT;
    return builder
        .within(most, () -> new Survey(size.chain()))
        .flatMap(
            survey -> {
              double exitRate =
                  type == ChainType.DTMC
                      ? 1
                      : builder.within(share, size.chain()::largestExitRate).orElse(Double.NaN);
              Census.Classes classes = builder.within(share, survey::closedClasses).orElse(null);
              return canBuild && (classes == null || Double.isNaN(exitRate))
                  ? Optional.empty()
                  : builder.within(most, () -> survey.census(size.entries(), exitRate, classes));
            });
  }
}
