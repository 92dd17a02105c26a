package org.chainfold.io.text;

import java.util.List;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.SizeLimits;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/** What all the files of one model share while they are read; the notes grow on the way. */
@Internal
public record Reading(
    @Nullable ChainType type,
    boolean transpose,
    SizeLimits limits,
    Compute compute,
    List<String> notes) {
  public void note(String sentence) {
    if (!notes.contains(sentence)) {
      notes.add(sentence);
    }
  }
}
