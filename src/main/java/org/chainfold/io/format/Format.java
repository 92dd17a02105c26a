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
public abstract class Format {
  /** The flags that only some formats take. */
  public enum Takes {
    CONSTANTS,
    MEANING,
    COLUMNS,
    SHEET,
    UNITS,
    /** Such a file can also hold the start that {@code --initial} names. */
    INITIAL
  }

  private final String description;
  private final List<String> extensions;
  private final Set<Takes> takes;

  /**
   * A file with one of the extensions counts as such a file if no format recognises its content.
   */
  protected Format(String description, List<String> extensions, Takes... takes) {
    this.description = description;
    this.extensions = extensions;
    this.takes = Set.of(takes);
  }

  /** What such a file is, as in "a workbook". */
  public String description() {
    return description;
  }

  public List<String> extensions() {
    return extensions;
  }

  public Set<Takes> takes() {
    return takes;
  }

  /** Whether a file's content shows it to be one. */
  public abstract boolean recognises(InputFile file) throws IOException;

  /** Reads a model. */
  public abstract Contents read(InputFile file, Reading reading) throws IOException;

  /** Reads a start for a model, if the format takes {@link Takes#INITIAL}. */
  public double[] readStart(InputFile file, ModelParts parts, Reading reading) throws IOException {
    throw new InputException("this is " + description + ", and holds no start");
  }
}
