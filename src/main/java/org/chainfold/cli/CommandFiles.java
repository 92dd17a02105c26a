package org.chainfold.cli;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.chainfold.chain.InputException;
import org.chainfold.io.ModelSource;
import org.chainfold.io.OutputFiles;
import org.chainfold.io.text.FilePart;
import org.jspecify.annotations.Nullable;

/** The files that a command reads and writes. No output may be an input or another output. */
final class CommandFiles {
  private final Path model;
  private final List<File> named = new ArrayList<>();
  private final Set<Path> outputs = new HashSet<>();

  CommandFiles(Path model, @Nullable Path properties, ModelOptions reading) {
    this.model = model;
    Stream.concat(Stream.of(model), Stream.ofNullable(properties))
        .map(Path::toFile)
        .forEach(named::add);
    reading.furtherInputs().map(name -> new File(FilePart.of(name).file())).forEach(named::add);
  }

  Path model() {
    return model;
  }

  /** The inputs on the command line, even a value of --initial that names no file. */
  List<File> named() {
    return named;
  }

  /** Those that are read because they stand beside the model. */
  List<File> companions() {
    return ModelSource.companions(model).stream().map(Path::toFile).toList();
  }

  List<File> inputs() {
    return Stream.concat(named.stream(), companions().stream()).toList();
  }

  /**
   * Refuses an output that is an input or another output, or that cannot take about so many bytes.
   */
  void requireOutput(Path output, long bytes) {
    requireNoInput(output);
    boolean isDevice = Files.exists(output) && !Files.isRegularFile(output);
    if (!outputs.add(output.toAbsolutePath().normalize()) && !isDevice) {
      throw new InputException("two outputs of the command have this name; choose another for one")
          .at(output.toString());
    }
    OutputFiles.requireWritable(output, bytes);
  }

  /** Refuses to replace or remove a file that is an input. */
  void requireNoInput(Path output) {
    if (Files.isRegularFile(output)
        && inputs().stream().anyMatch(input -> isSameFile(output, input))) {
      throw new InputException(
              "this is an input of the command and would be lost; choose another name")
          .at(output.toString());
    }
  }

  private static boolean isSameFile(Path output, File input) {
    try {
      return input.isFile() && Files.isSameFile(output, input.toPath());
    } catch (IOException unknown) {
      return false;
    }
  }
}
