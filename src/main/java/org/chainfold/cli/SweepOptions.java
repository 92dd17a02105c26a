package org.chainfold.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that write values as a table or a plot. */
final class SweepOptions {
  @Option(
      names = "--csv",
      paramLabel = "FILE",
      description =
          "Write the values with their bounds. An interrupted sweep resumes from this file.")
  @Nullable Path csv;

  @Option(
      names = "--plot",
      paramLabel = "FILE.svg|.html",
      description = "Draw the values against the time or a constant.")
  @Nullable Path plot;

  /** The files that are asked for. */
  List<Path> files() {
    return Stream.of(csv, plot).filter(Objects::nonNull).toList();
  }
}
