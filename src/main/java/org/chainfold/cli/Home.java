package org.chainfold.cli;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;
import org.chainfold.chain.InputException;

/** Where chainfold's own models and studies are. */
final class Home {
  private Home() {}

  /** The launcher names the folder; under {@code java -jar} it is beside or above the jar. */
  static Path folder() {
    String named = System.getProperty("chainfold.home");
    if (named != null) {
      return Path.of(named);
    }
    Path jar =
        Path.of(System.getProperty("java.class.path", "").split(File.pathSeparator, -1)[0])
            .toAbsolutePath();
    return Stream.iterate(jar, Objects::nonNull, Path::getParent)
        .limit(3)
        .filter(folder -> Files.isDirectory(folder.resolve("models")))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "chainfold's models are not beside its jar; start it with its launcher"));
  }

  /** A folder for results: in a checkout its own, and otherwise one in the working folder. */
  static Path results(String name) {
    return Files.exists(folder().resolve("pom.xml")) ? folder().resolve(name) : Path.of(name);
  }
}
