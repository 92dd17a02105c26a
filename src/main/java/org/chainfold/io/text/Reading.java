package org.chainfold.io.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.chainfold.chain.SizeLimits;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;

/** What all the files of one model share while they are read; the notes grow on the way. */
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
}
