package org.chainfold.io.text;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.chainfold.linalg.Internal;

/** The parts of a file's name, not counting that of its compression. */
@Internal
public final class FileNames {
  /** What compression adds to a name. */
  public static final List<String> COMPRESSED = List.of(".gz", ".xz", ".bz2");

  private FileNames() {}

  private static String unpacked(Path path) {
    String name = String.valueOf(path.getFileName());
    for (String ending : COMPRESSED) {
      if (name.toLowerCase(Locale.ROOT).endsWith(ending)) {
        return name.substring(0, name.length() - ending.length());
      }
    }
    return name;
  }

  /** The extension, in lower case. */
  public static String extension(Path path) {
    String name = unpacked(path);
    return name.contains(".")
        ? name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT)
        : "";
  }

  /** The name before the extension. */
  public static String stem(Path path) {
    String name = unpacked(path);
    return name.contains(".") ? name.substring(0, name.lastIndexOf('.')) : name;
  }
}
