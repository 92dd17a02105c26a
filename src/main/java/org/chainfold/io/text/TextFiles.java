package org.chainfold.io.text;

import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.chainfold.linalg.Internal;

/** Small text files that are not models, read with the same care for encodings. */
@Internal
public final class TextFiles {
  private TextFiles() {}

  /** The whole text, with plain line feeds. */
  public static String read(Path path) {
    return TextFile.read(
        path,
        Reading.plain(),
        file ->
            Stream.generate(file::next)
                .takeWhile(Objects::nonNull)
                .collect(Collectors.joining("\n", "", "\n")));
  }
}
