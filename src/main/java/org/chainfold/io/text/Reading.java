package org.chainfold.io.text;

import java.util.List;
import org.chainfold.chain.SizeLimits;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;

/** What all the files of one model share while they are read; the notes grow on the way. */
@Internal
public record Reading(Flags flags, SizeLimits limits, Compute compute, List<String> notes) {
  /** Adds a note, unless it is there already. */
  public void note(String sentence) {
    if (!notes.contains(sentence)) {
      notes.add(sentence);
    }
  }
}
