package org.chainfold.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.chainfold.io.PropertySource;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that name properties. */
final class PropertyOptions {
  static final String FILE = "A file of properties (default: those in a JANI model).";

  @Option(
      names = "--property",
      paramLabel = "TEXT",
      description = "A property; it may use what the file defines.")
  List<String> texts = new ArrayList<>();

  @Option(
      names = "--name",
      paramLabel = "A,B",
      split = ",",
      description = "Only these properties of the file, by name or number.")
  List<String> names = new ArrayList<>();

  /** With the constants that are theirs, which it takes from the model's options. */
  PropertySource source(@Nullable Path file, ModelOptions reading) {
    PropertySource source = new PropertySource(file, names, texts, Map.of());
    return source.with(reading.takeConstants(source.declared()));
  }
}
