package org.chainfold.cli;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.StringJoiner;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.io.text.FileFaults;
import org.chainfold.io.text.TextFile;

/**
 * The file beside an unfinished sweep, by which the same command on the same inputs knows it again.
 * The ranges of constants are left out, so that one can be mended or widened.
 */
final class ResumeMark {
  private static final String HEAD = "An unfinished chainfold sweep of:\n";

  private final Path path;
  private final List<String> arguments;
  private final CommandFiles files;
  private final String text;

  ResumeMark(Path csv, List<String> arguments, CommandFiles files) {
    path = beside(csv);
    this.arguments = arguments;
    this.files = files;
    List<String> words =
        IntStream.range(0, arguments.size()).mapToObj(this::withoutRanges).toList();
    String command = printable(String.join(" ", words));
    text = HEAD + command + "\nSHA-256 with its inputs: " + digest(words) + "\n";
  }

  static Path beside(Path csv) {
    return csv.resolveSibling(csv.getFileName() + ".resume");
  }

  Path path() {
    return path;
  }

  String text() {
    return text;
  }

  private static String printable(String text) {
    return text.replaceAll("[^ -~\\n]", "?");
  }

  private boolean isValueOf(String option, int place) {
    return arguments.get(place).startsWith(option + "=")
        || (place > 0 && arguments.get(place - 1).equals(option));
  }

  private String withoutRanges(int place) {
    String word = arguments.get(place);
    if (!isValueOf("--const", place)) {
      return word;
    }
    StringJoiner kept = new StringJoiner(",");
    for (String setting : word.split(ModelOptions.NEXT_CONSTANT, -1)) {
      int value = setting.lastIndexOf('=') + 1;
      kept.add(
          ConstantGrid.isRange(setting.substring(value)) ? setting.substring(0, value) : setting);
    }
    return kept.toString();
  }

  private String digest(List<String> words) {
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      digest.update(String.join("\0", words).getBytes(StandardCharsets.UTF_8));
      for (File input : files.inputs()) {
        // What came through a pipe may differ each time.
        String stamp =
            input.exists() && !input.isFile()
                ? UUID.randomUUID().toString()
                : input.getName() + input.length();
        digest.update(stamp.getBytes(StandardCharsets.UTF_8));
        if (input.isFile()) {
          add(input.toPath(), digest);
        }
      }
      return HexFormat.of().formatHex(digest.digest());
    } catch (NoSuchAlgorithmException impossible) {
      throw new AssertionError(impossible);
    }
  }

  private static void add(Path input, MessageDigest digest) {
    try (InputStream bytes = new DigestInputStream(Files.newInputStream(input), digest)) {
      bytes.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      throw FileFaults.reading(input, e);
    }
  }

  /**
   * Whether the mark that is stored is that of this command. The caller checks the rows' horizons.
   */
  boolean matches() {
    String stored = TextFile.read(path);
    return stored.equals(text) || isOfVersion3(stored);
  }

  /**
   * Up to 0.3.0, a mark had sizes and times of the named inputs alone, and left out whatever looked
   * like a range. Such a mark is accepted only if nothing that it left out can have changed the
   * rows.
   */
  private boolean isOfVersion3(String stored) {
    StringBuilder old = new StringBuilder(HEAD);
    for (int place = 0; place < arguments.size(); place++) {
      String word = arguments.get(place).replaceAll("(\\w=)[-+.\\deE_]+:[-+.\\deE_:]+", "$1");
      if (!word.equals(arguments.get(place))
          && !isValueOf("--const", place)
          && !isValueOf("--time", place)
          && !isValueOf("--steps", place)) {
        return false;
      }
      old.append(word).append(' ');
    }
    String words = printable(old.toString());
    // It cut a name at its last #, whether or not that named a sheet.
    return Stream.of("$", "#[^#]*$")
            .map(
                cut ->
                    files.named().stream()
                        .map(file -> new File(file.getPath().replaceFirst(cut, "")))
                        .map(file -> file.length() + "@" + file.lastModified() + " ")
                        .collect(Collectors.joining("", words, "\n")))
            .anyMatch(stored::equals)
        && files.companions().stream()
            .allMatch(file -> file.lastModified() <= path.toFile().lastModified());
  }
}
