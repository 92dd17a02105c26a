package org.chainfold.chain;

import java.util.List;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/**
 * How a model came from its file.
 *
 * @param notes what was assumed, mended or left out
 * @param table how the file was read, if it is a table
 * @param isStartAssumed whether neither the file nor the user chose the start
 */
@Internal
public record Origin(List<String> notes, @Nullable TableReading table, boolean isStartAssumed) {
  static final Origin NONE = new Origin(List.of(), null, false);

  /** What each stage of reading a table found, in words. */
  public record TableReading(
      String cells,
      String layout,
      String names,
      String weights,
      String meaning,
      String direction,
      List<String> leftOut) {}

  /** Copies the notes. */
  public Origin {
    notes = List.copyOf(notes);
  }

  Origin withChosenStart() {
    return new Origin(notes, table, false);
  }
}
