package org.chainfold.io.packed;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipException;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.chainfold.linalg.Internal;

/** The files in a tar or zip archive, by name. Sizes are checked before anything is unpacked. */
@Internal
public final class Archives {
  private static final int BYTES_PER_MEMBER = 4096;

  private Archives() {}

  /** Those of a tar. */
  public static Map<String, byte[]> tar(InputStream in) throws IOException {
    Map<String, byte[]> members = new LinkedHashMap<>();
    TarArchiveInputStream archive = new TarArchiveInputStream(in);
    double total = 0;
    for (TarArchiveEntry entry = archive.getNextEntry();
        entry != null;
        entry = archive.getNextEntry()) {
      total += (double) entry.getRealSize() + BYTES_PER_MEMBER;
      Packaging.requireRoom(total, Packaging.mostHeld());
      if (!entry.isDirectory()) {
        add(members, entry.getName().replaceFirst("^\\./", ""), archive.readAllBytes());
      }
    }
    // The checksum of the compression comes last.
    in.transferTo(OutputStream.nullOutputStream());
    return members;
  }

  private static void add(Map<String, byte[]> members, String name, byte[] content)
      throws IOException {
    if (members.put(name, content) != null) {
      throw new IOException("the archive holds " + name + " twice; export it again");
    }
  }

  private static ZipFile open(byte[] zip) throws IOException {
    try {
      return ZipFile.builder().setByteArray(zip).get();
    } catch (IOException damaged) {
      throw new ZipException(String.valueOf(damaged.getMessage()));
    }
  }

  /** The names in a zip. */
  public static List<String> zipNames(byte[] zip) throws IOException {
    try (ZipFile archive = open(zip)) {
      return Collections.list(archive.getEntries()).stream().map(ZipArchiveEntry::getName).toList();
    }
  }

  /** Those of a zip, each checked against its stated size and checksum. */
  public static Map<String, byte[]> zip(byte[] zip) throws IOException {
    Map<String, byte[]> members = new LinkedHashMap<>();
    try (ZipFile archive = open(zip)) {
      List<ZipArchiveEntry> entries = Collections.list(archive.getEntries());
      Packaging.requireRoom(
          entries.stream()
              .mapToDouble(entry -> Math.abs((double) entry.getSize()) + BYTES_PER_MEMBER)
              .sum(),
          Packaging.mostHeld());
      for (ZipArchiveEntry entry : entries) {
        try (CheckedInputStream in =
            new CheckedInputStream(archive.getInputStream(entry), new CRC32())) {
          byte[] content = in.readNBytes((int) entry.getSize());
          if (content.length < entry.getSize()
              || in.read() >= 0
              || in.getChecksum().getValue() != entry.getCrc()) {
            throw new ZipException(entry.getName());
          }
          add(members, entry.getName(), content);
        }
      }
    }
    return members;
  }
}
