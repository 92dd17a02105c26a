package org.chainfold.io.text;

import java.nio.file.Path;
import java.util.Locale;
import org.chainfold.linalg.Internal;

/** The parts of a file's name, not counting a final .gz. */
@Internal
public final class FileNames {
  private FileNames() {}

  private static String withoutGz(Path path) {
    String name = String.valueOf(path.getFileName());
    return name.toLowerCase(Locale.ROOT).endsWith(".gz")
        ? name.substring(0, name.length() - 3)
        : name;
  }

  /** The extension, in lower case. */
  public static String extension(Path path) {
    String name = withoutGz(path);
    return name.contains(".")
        ? name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT)
        : "";
  }

  /** The name before the extension. */
  public static String stem(Path path) {
    String name = withoutGz(path);
    return name.contains(".") ? name.substring(0, name.lastIndexOf('.')) : name;
  }
}
