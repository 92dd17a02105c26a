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

  default InputException error(String message, Object... parts) {
    return error(line(), message, parts);
  }

  /** A fault in a line. With parts, the message is a format for them; without, it is plain text. */
  default InputException error(int at, String message, Object... parts) {
    return new InputException(parts.length == 0 ? message : message.formatted(parts))
        .at(at == 0 ? name() : name() + ": " + unit() + " " + at);
  }

  default InputException fileError(String message, Object... parts) {
    return error(0, message, parts);
  }

  /** One that is not text. */
  record Rows(String name, String unit) implements Source {
    @Override
    public int line() {
      return 0;
    }
  }
}
