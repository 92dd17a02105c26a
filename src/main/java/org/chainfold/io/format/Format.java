package org.chainfold.io.format;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.chainfold.chain.InputException;
import org.chainfold.chain.ModelParts;
import org.chainfold.io.text.InputFile;
import org.chainfold.io.text.Reading;
import org.chainfold.linalg.Internal;

/** A kind of file. Its class stays small, as it is loaded for every file; the reader is another. */
@Internal
public interface Format {
  /** The flags that only some formats take. */
  enum Takes {
    CONSTANTS,
    MEANING,
    COLUMNS,
    SHEET,
    UNITS
  }

  /** What such a file is, as in "a workbook". */
  String description();

  /** Whether a file's content shows it to be one. */
  boolean recognises(InputFile file) throws IOException;

  /** The extensions by which a file counts as one if no format recognises it. */
  default List<String> extensions() {
    return List.of();
  }

  /** The flags that mean something for it. */
  default Set<Takes> takes() {
    return Set.of(Takes.MEANING);
  }

  /** Reads a model. */
  Contents read(InputFile file, Reading reading) throws IOException;

  /** Whether it can also hold a start. */
  default boolean holdsStarts() {
    return false;
  }

  /** Reads a start for a model. */
  default double[] readStart(InputFile file, ModelParts parts, Reading reading) throws IOException {
    throw new InputException("this is " + description() + ", and holds no start");
  }
}
