package org.chainfold.derivative;

import org.chainfold.chain.RewardStructure;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/**
 * What a model's values are differentiated by: the constants of a program, or the weights of a
 * table.
 */
@Internal
public sealed interface Parameters permits ProgramParameters, TableParameters {
  int count();

  String name(int parameter);

  /** Whether a constant that is defined by others follows them. */
  default boolean keepsDefinitions() {
    return false;
  }

  /** Why no value has a derivative by it; empty if one may have. */
  String obstacle(int parameter);

  /**
   * The derivatives of a value that has some slopes; its own value is left 0.
   *
   * @param reward what the states earn, or null if that depends on nothing
   */
  Dual of(Slopes slopes, @Nullable RewardStructure reward, boolean withTransitions);
}
