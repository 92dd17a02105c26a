package org.chainfold.io.text;

import java.io.EOFException;
import java.io.IOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.CancellationException;
import java.util.zip.ZipException;
import org.chainfold.chain.InputException;
import org.chainfold.linalg.Internal;

/** Says in plain words why a file could not be read or written. */
@Internal
public final class FileFaults {
  private FileFaults() {}

  public static InputException reading(Path path, IOException fault) {
    if (fault instanceof ClosedByInterruptException) {
      throw new CancellationException("interrupted while reading " + path);
    }
    String why =
        fault instanceof NoSuchFileException
            ? "there is no such file; check the path"
            : isDamage(fault)
                ? "the packed data is damaged or cut short; copy or export the file again"
                : "cannot be read: " + reason(fault);
    return new InputException(why).at(path.toString());
  }

  // The libraries for xz and bzip2 have no common type for it.
  private static boolean isDamage(IOException fault) {
    return fault instanceof ZipException
        || fault instanceof EOFException
        || String.valueOf(fault.getMessage())
            .matches("(?is).*(corrupt|crc|truncated|end of stream|garbage).*");
  }

  public static InputException writing(Path path, IOException fault) {
    String why =
        fault instanceof NoSuchFileException
            ? "its folder does not exist; make it"
            : reason(fault) + "; make room there";
    return new InputException("cannot be written: " + why + " or choose another place")
        .at(path.toString());
  }

  private static String reason(IOException fault) {
    if (fault instanceof AccessDeniedException) {
      return "permission denied";
    }
    String reason =
        fault instanceof FileSystemException system ? system.getReason() : fault.getMessage();
    return reason == null ? "something is in the way" : reason.toLowerCase(Locale.ROOT);
  }
}
