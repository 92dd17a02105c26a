package org.chainfold.io.text;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.chainfold.chain.InputException;
import org.chainfold.io.packed.Archives;
import org.chainfold.io.packed.Packaging;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/** A user's file, unpacked as it is read. It is taken either as bytes or as lines, and once. */
@Internal
public final class InputFile {
  /** What makes something of a file. */
  public interface Parser<T> {
    T parse(InputFile file) throws IOException;
  }

  private static final int LOOKAHEAD = 500;
  private static final int MAX_LOOKED_AT = 400;

  private final Path path;
  private final Reading reading;
  private final InputStream bytes;
  private final String head;
  private @Nullable TextFile text;
  private @Nullable List<String> firstLines;
  private byte @Nullable [] zip;

  private InputFile(Path path, Reading reading, InputStream bytes) throws IOException {
    this.path = path;
    this.reading = reading;
    this.bytes = bytes;
    head = Packaging.head(bytes);
  }

  /** Opens a file, hands it to a parser, and closes it. A fault always names the file. */
  public static <T> T read(Path path, Reading reading, Parser<T> parser) {
    if (Files.isDirectory(path)) {
      throw new InputException("this is a folder; name a file in it").at(path.toString());
    }
    // Unlike a channel's stream, this one also reads pipes such as /dev/stdin.
    try (InputStream raw =
        Files.isRegularFile(path) || !Files.exists(path)
            ? Files.newInputStream(path)
            : new FileInputStream(path.toFile())) {
      return parser.parse(new InputFile(path, reading, Packaging.open(raw)));
    } catch (IOException e) {
      throw FileFaults.reading(path, e);
    } catch (InputException e) {
      // A fault in a companion file names that one.
      String stem = path.resolveSibling(FileNames.stem(path)).toString();
      String message = String.valueOf(e.getMessage());
      throw message.startsWith(path + ": ")
              || message.matches("(?s)" + Pattern.quote(stem) + "\\d*\\.[\\w.]+: .*")
          ? e
          : e.at(path.toString());
    }
  }

  public Path path() {
    return path;
  }

  /** Its first bytes, as Latin-1. */
  public String head() {
    return head;
  }

  public InputStream bytes() {
    return bytes;
  }

  /** Its lines. */
  public TextFile text() throws IOException {
    if (text == null) {
      text = new TextFile(path, bytes, Encodings.detect(bytes), reading);
    }
    return text;
  }

  /** All its text, of at most so many bytes. */
  public String wholeText(long most) throws IOException {
    return Encodings.whole(bytes, most);
  }

  /** How its first lines begin, stripped and in lower case, without the blank ones. */
  public List<String> firstLines() throws IOException {
    if (firstLines == null) {
      firstLines = new ArrayList<>();
      for (String line : text().peek(LOOKAHEAD)) {
        String start = line.substring(0, Math.min(line.length(), MAX_LOOKED_AT)).strip();
        if (!start.isEmpty()) {
          firstLines.add(start.toLowerCase(Locale.ROOT));
        }
      }
    }
    return firstLines;
  }

  /** The same without comments. */
  public List<String> firstData() throws IOException {
    List<String> data = new ArrayList<>();
    for (String line : firstLines()) {
      if (!line.startsWith("#") && !line.startsWith("//")) {
        data.add(line);
      }
    }
    return data;
  }

  /** All its bytes, for a zip has its directory at the end. */
  public byte[] zip() throws IOException {
    if (zip == null) {
      zip = Packaging.rest(bytes, Packaging.mostHeld());
    }
    return zip;
  }

  /** The names of its members if it is a zip, and else none. */
  public List<String> zipNames() throws IOException {
    return head.startsWith("PK\3\4") ? Archives.zipNames(zip()) : List.of();
  }
}
