package org.chainfold.io.text;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.chainfold.chain.SizeLimits;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;

/** Small text files that are not models, read with the same care for encodings. */
@Internal
public final class TextFiles {
  private TextFiles() {}

  /** The whole text, with plain line feeds. */
  public static String read(Path path) {
    return TextFile.read(
        path,
        new Reading(Map.of(), Flags.NONE, new SizeLimits(0), Compute.plain(), new ArrayList<>()),
        file ->
            Stream.generate(file::next)
                .takeWhile(Objects::nonNull)
                .collect(Collectors.joining("\n", "", "\n")));
  }
}
