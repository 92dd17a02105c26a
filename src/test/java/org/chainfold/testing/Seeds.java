package org.chainfold.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * With -Dseeds=FOLDER, the files that tests write are kept for the fuzzer, in a folder for each
 * test class. An archive is kept as its members in a row, so that no checksum stops a change.
 */
final class Seeds {
  private static final String MARK = "@@@";
  private static final int LARGEST = 8000;

  private Seeds() {}

  static void keep(byte[] bytes) {
    String folder = System.getProperty("seeds");
    if (folder == null || bytes.length > LARGEST) {
      return;
    }
    List<String> callers =
        StackWalker.getInstance()
            .walk(
                frames ->
                    frames
                        .map(frame -> frame.getClassName().replaceAll(".*\\.|\\$.*", ""))
                        .toList());
    try {
      if (!callers.contains("Damage")) {
        Path own =
            Files.createDirectories(
                Path.of(
                    folder,
                    callers.stream().filter(name -> name.endsWith("Test")).findFirst().orElse("")));
        Files.write(own.resolve(Integer.toHexString(Arrays.hashCode(bytes))), bytes);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static void keep(String packing, Map<String, byte[]> members) {
    keep(
        members.entrySet().stream()
            .map(
                member ->
                    MARK
                        + member.getKey()
                        + "\n"
                        + new String(member.getValue(), StandardCharsets.ISO_8859_1))
            .collect(Collectors.joining("", packing, ""))
            .getBytes(StandardCharsets.ISO_8859_1));
  }

  /** The archive that a row of members stands for; anything else as it is. */
  static byte[] packed(byte[] bytes) {
    String[] parts = new String(bytes, StandardCharsets.ISO_8859_1).split(MARK, -1);
    Map<String, byte[]> members = new LinkedHashMap<>();
    for (int i = 1; i < parts.length; i++) {
      String[] member = parts[i].split("\n", 2);
      if (member.length == 2 && member[0].matches("[!-~]{0,90}\\w")) {
        members.put(member[0], member[1].getBytes(StandardCharsets.ISO_8859_1));
      }
    }
    return switch (parts[0]) {
      case "zip" -> Containers.zip(members);
      case "tar" -> Containers.tar(members);
      default -> bytes;
    };
  }
}
