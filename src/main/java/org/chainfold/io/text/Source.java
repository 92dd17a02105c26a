package org.chainfold.io.text;

import org.chainfold.chain.InputException;
import org.chainfold.linalg.Internal;

/**
 * Where weights come from, as errors name it: a text by its lines, a sheet or array by its rows.
 */
@Internal
public interface Source {
  /** The file, and the part of it. */
  String name();

  /** What it is counted in. */
  String unit();

  /** The line that was read last, or 0. */
  int line();

  default InputException error(String message) {
    return error(line(), message);
  }

  default InputException error(int at, String message) {
    return new InputException(message).at(at == 0 ? name() : name() + ": " + unit() + " " + at);
  }

  default InputException fileError(String message) {
    return error(0, message);
  }

  /** One that is not text. */
  record Rows(String name, String unit) implements Source {
    @Override
    public int line() {
      return 0;
    }
  }
}
