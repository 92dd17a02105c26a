package org.chainfold.io.packed;

import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.jspecify.annotations.Nullable;

/** The one file in a tar archive, which is how Storm compresses DRN. A second file is refused. */
final class TarMember extends InputStream {
  private final TarArchiveInputStream archive;
  private boolean ended;

  private TarMember(InputStream in) {
    archive = new TarArchiveInputStream(in);
  }

  static InputStream open(InputStream in) throws IOException {
    TarMember member = new TarMember(in);
    if (member.nextFile() == null) {
      throw new IOException("the tar archive holds no file");
    }
    return member;
  }

  // macOS packs a file's attributes beside it, under a name that begins with "._".
  private @Nullable TarArchiveEntry nextFile() throws IOException {
    TarArchiveEntry entry = archive.getNextEntry();
    while (entry != null && (entry.isDirectory() || entry.getName().matches("(.*/)?\\._[^/]*"))) {
      entry = archive.getNextEntry();
    }
    return entry;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    int count = ended ? -1 : archive.read(buffer, offset, length);
    if (count < 0 && !ended) {
      ended = true;
      if (nextFile() != null) {
        throw new IOException("the tar archive holds several files; unpack it, and name the model");
      }
    }
    return count;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }
}
