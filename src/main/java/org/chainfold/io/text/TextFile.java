package org.chainfold.io.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.chainfold.chain.Numbers;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/** The lines of a user's file, whatever its encoding and line ends, with errors that say where. */
@Internal
public final class TextFile implements Source {
  /** Above a dense row of half a million states, and far below what fills a heap. */
  public static final int MAX_LINE_LENGTH = 1 << 24;

  private static final int REPORT_INTERVAL = 1 << 14;
  // The limits on the chain bound only lines with data, and a small compressed file can unpack to
  // any number of blank lines and comments.
  private static final int MAX_IDLE_LINES = 1 << 24;

  private final Path path;
  private final Reader reader;
  private final boolean byteWise;
  private final Reading reading;
  private final char[] buffer = new char[1 << 16];
  private final Deque<String> ahead = new ArrayDeque<>();
  private int position;
  private int filled;
  private boolean afterCarriageReturn;
  private int line;
  private int idleLines;

  TextFile(Path path, InputStream bytes, Charset charset, Reading reading) {
    this.path = path;
    this.reading = reading;
    reader = new InputStreamReader(bytes, charset);
    byteWise = charset.equals(StandardCharsets.ISO_8859_1);
  }

  /** All of a small file that is no model, with plain line feeds. */
  public static String read(Path path) {
    return InputFile.read(
        path,
        Reading.plain(),
        file ->
            Stream.generate(file.text()::next)
                .takeWhile(Objects::nonNull)
                .collect(Collectors.joining("\n", "", "\n")));
  }

  @Override
  public String name() {
    return path.toString();
  }

  @Override
  public String unit() {
    return "line";
  }

  public Path path() {
    return path;
  }

  /** The number of the line that {@link #next} returned last. */
  @Override
  public int line() {
    return line;
  }

  /** The next line as it is, or null at the end. */
  public @Nullable String next() {
    String text = ahead.isEmpty() ? readLine() : ahead.remove();
    if (text != null && ++line % REPORT_INTERVAL == 0) {
      reading.compute().report("reading lines", line, 0);
    }
    if (text != null && isIdle(text.stripLeading()) && ++idleLines > MAX_IDLE_LINES) {
      throw error(
          "more lines are blank or comments than the limit of %s; is this the right file?",
          Numbers.count(MAX_IDLE_LINES));
    }
    return text;
  }

  private static boolean isIdle(String text) {
    return text.isEmpty() || "#%/".indexOf(text.charAt(0)) >= 0;
  }

  /** The next line that is neither blank nor a comment, stripped, or null at the end. */
  public @Nullable String nextData(String commentMark) {
    for (String text = next(); text != null; text = next()) {
      String stripped = text.strip();
      if (!stripped.isEmpty() && !stripped.startsWith(commentMark)) {
        return stripped;
      }
    }
    return null;
  }

  /** The coming lines, without taking them; fewer if the file ends or they are very long. */
  public List<String> peek(int count) {
    long length = ahead.stream().mapToLong(String::length).sum();
    while (ahead.size() < count && length < MAX_LINE_LENGTH) {
      String text = readLine();
      if (text == null) {
        break;
      }
      ahead.add(text);
      length += text.length();
    }
    return List.copyOf(ahead);
  }

  private @Nullable String readLine() {
    String start = "";
    while (position < filled || fill()) {
      if (afterCarriageReturn && buffer[position] == '\n') {
        position++;
      }
      afterCarriageReturn = false;
      int from = position;
      while (position < filled && buffer[position] != '\n' && buffer[position] != '\r') {
        position++;
      }
      String piece = new String(buffer, from, position - from);
      start = start.isEmpty() ? piece : start.concat(piece);
      if (start.length() > MAX_LINE_LENGTH) {
        throw error(
            line + ahead.size() + 1,
            "the line is longer than the limit of %s characters; is this the right file?",
            Numbers.count(MAX_LINE_LENGTH));
      } else if (position < filled) {
        afterCarriageReturn = buffer[position++] == '\r';
        return decoded(start);
      }
    }
    return start.isEmpty() ? null : decoded(start);
  }

  private boolean fill() {
    try {
      position = 0;
      filled = Math.max(0, reader.read(buffer));
      return filled > 0;
    } catch (IOException e) {
      throw FileFaults.reading(path, e);
    }
  }

  private String decoded(String raw) {
    for (int i = 0; i < raw.length(); i++) {
      char c = raw.charAt(i);
      if (c > '~' || (c < ' ' && c != '\t')) {
        return cleaned(byteWise ? fromBytes(raw.getBytes(StandardCharsets.ISO_8859_1)) : raw);
      }
    }
    return raw;
  }

  private String fromBytes(byte[] bytes) {
    try {
      return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException notUtf8) {
      reading.noteEach(
          "Read as Windows-1252, since it is not UTF-8: ",
          String.valueOf(path.getFileName()),
          "; if names look wrong, save it as UTF-8.");
      return new String(bytes, Charset.forName("windows-1252"));
    }
  }

  // Byte-order marks, DOS's end-of-file and unusual spaces are invisible in an editor, so they
  // must not change what a line means.
  private String cleaned(String text) {
    if (text.indexOf('\0') >= 0) {
      throw error(
          line + ahead.size() + 1, "this is binary data, not text; is this the right file?");
    }
    String spaced =
        text.replaceAll("[\\x1a\\ufeff\\u200b]", "").replaceAll("[\\p{Zs}\\p{Cc}&&[^\\t]]", " ");
    return Normalizer.normalize(spaced, Normalizer.Form.NFC);
  }
}
