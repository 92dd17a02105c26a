package org.chainfold.chain;

import org.chainfold.linalg.Internal;

/** Input that cannot be used. The message names the place and the value, and says what to do. */
public final class InputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  private final boolean isTooLarge;

  /** Takes a sentence for the user. */
  public InputException(String message) {
    this(message, false);
  }

  private InputException(String message, boolean isTooLarge) {
    super(message);
    this.isTooLarge = isTooLarge;
  }

  /** The fault of a model whose whole chain cannot be built. */
  @Internal
  public static InputException tooLarge(String message) {
    return new InputException(message, true);
  }

  /** Whether it was made by {@link #tooLarge}. */
  @Internal
  public boolean isTooLarge() {
    return isTooLarge;
  }

  /** The same fault with its place, such as a file and line, in front. */
  @Internal
  public InputException at(String place) {
    return new InputException(place + ": " + getMessage(), isTooLarge);
  }
}
