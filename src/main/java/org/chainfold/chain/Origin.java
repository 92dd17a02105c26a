package org.chainfold.chain;

import java.math.BigInteger;
import java.util.List;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/**
 * How a model came from its file.
 *
 * @param notes what was assumed, mended or left out
 * @param table how the file was read, if it is a table
 * @param blocks what its states stand for, if it is the quotient of a program
 * @param isAmended whether labels or rewards were set afterwards
 * @param phases how its chain changes over time, if it does
 */
@Internal
public record Origin(
    List<String> notes,
    @Nullable TableReading table,
    Start start,
    @Nullable Blocks blocks,
    boolean isAmended,
    @Nullable Phases phases) {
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

  /** The origin of a whole model as it was read. */
  public Origin(List<String> notes, @Nullable TableReading table, Start start) {
    this(notes, table, start, null, false, null);
  }

  /** The note on a start over so many initial states. */
  public static String uniformNote(BigInteger count) {
    return "The start is uniform over the "
        + Numbers.count(count)
        + " initial states; choose with --initial.";
  }

  Origin withChosenStart() {
    return new Origin(
        notes, table, Start.CHOSEN, blocks, isAmended, phases == null ? null : phases.fixed());
  }

  Origin withNotes(List<String> others) {
    return new Origin(others, table, start, blocks, isAmended, phases);
  }

  Origin amended() {
    return new Origin(notes, table, start, blocks, true, phases == null ? null : phases.fixed());
  }

  Origin with(@Nullable Phases others) {
    return new Origin(notes, table, start, blocks, isAmended, others);
  }
}
