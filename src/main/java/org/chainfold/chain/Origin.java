package org.chainfold.chain;

import java.util.List;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/**
 * How a model came from its file.
 *
 * @param notes what was assumed, mended or left out
 * @param table how the file was read, if it is a table
 */
@Internal
public record Origin(List<String> notes, @Nullable TableReading table, Start start) {
  static final Origin NONE = new Origin(List.of(), null, Start.CHOSEN);

  /** Where the start comes from. */
  public enum Start {
    /** The user's distribution. */
    CHOSEN,
    /** The file's initial states. */
    DECLARED,
    /** The first state, for want of either. */
    ASSUMED
  }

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
    return new Origin(notes, table, Start.CHOSEN);
  }
}
