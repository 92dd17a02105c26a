package org.chainfold.chain;

import org.chainfold.linalg.Internal;

/** Input that cannot be used. The message names the place and the value, and says what to do. */
public final class InputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  /** Takes a sentence for the user. */
  public InputException(String message) {
    super(message);
  }

  /** The same fault with its place, such as a file and line, in front. */
  @Internal
  public InputException at(String place) {
    return new InputException(place + ": " + getMessage());
  }
}
