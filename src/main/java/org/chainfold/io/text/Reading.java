package org.chainfold.io.text;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import org.chainfold.chain.SizeLimits;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;

/** What all the files of one model share while they are read; each reader adds to the notes. */
@Internal
public record Reading(
    Map<String, String> constants,
    Flags flags,
    SizeLimits limits,
    Compute compute,
    List<String> notes) {
  /** One with no settings. */
  public static Reading plain() {
    return new Reading(Map.of(), Flags.NONE, new SizeLimits(0), Compute.plain(), new ArrayList<>());
  }

  /** The same for another sheet. */
  public Reading ofSheet(String sheet) {
    return new Reading(constants, flags.withSheet(sheet), limits, compute, notes);
  }

  /** Adds a note, unless it is there already. */
  public void note(String sentence) {
    if (!notes.contains(sentence)) {
      notes.add(sentence);
    }
  }

  /**
   * Adds a note that may be due for many phases, columns or files. Those with the same opening and
   * closing become one, whose middle is merged from theirs.
   */
  public void note(String opening, String middle, String closing, BinaryOperator<String> merge) {
    for (int i = 0; i < notes.size(); i++) {
      String old = notes.get(i);
      if (old.startsWith(opening) && old.substring(opening.length()).endsWith(closing)) {
        String before = old.substring(opening.length(), old.length() - closing.length());
        notes.set(i, opening + merge.apply(before, middle) + closing);
        return;
      }
    }
    notes.add(opening + middle + closing);
  }

  /** The same for a note that lists what it is about. */
  public void noteEach(String opening, String item, String closing) {
    note(
        opening,
        item,
        closing,
        (all, one) -> (", " + all + ", ").contains(", " + one + ", ") ? all : all + ", " + one);
  }

  /** The same for a note that gives the largest of some numbers. */
  public void noteLargest(String opening, String number, String closing) {
    Comparator<String> size =
        Comparator.comparing(text -> Fields.valueOrNaN(text.replace(",", "")));
    note(opening, number, closing, BinaryOperator.maxBy(size));
  }
}
