package org.chainfold.io.packed;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Numbers;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.XZInputStream;

/** Takes a file's content out of gzip, xz, bzip2 and tar, as it is read. */
@Internal
public final class Packaging {
  private static final int HEAD = 512;
  private static final int BUFFER = 1 << 16;
  private static final int MAX_LAYERS = 3;
  // Stops decompression bombs. Gzip cannot pack more than 1,032 to 1, and xz and bzip2 exceed this
  // ratio only on padding.
  private static final long MAX_RATIO = 1_100;
  private static final long ALWAYS_GRANTED = 1 << 26;

  private Packaging() {}

  /** The content, as a stream that can be marked. A tar of binary arrays stays a tar. */
  public static InputStream open(InputStream raw) throws IOException {
    Counted packed = new Counted(raw, () -> Long.MAX_VALUE);
    InputStream in = new BufferedInputStream(packed, BUFFER);
    for (int layer = 0; layer < MAX_LAYERS; layer++) {
      InputStream inner = unwrapped(in);
      if (inner == null) {
        break;
      }
      in =
          new BufferedInputStream(
              new Counted(inner, () -> Math.max(ALWAYS_GRANTED, MAX_RATIO * packed.count())),
              BUFFER);
    }
    return in;
  }

  private static @Nullable InputStream unwrapped(InputStream in) throws IOException {
    String head = head(in, HEAD);
    if (head.startsWith("\u001f\u008b")) {
      return new GZIPInputStream(in, BUFFER);
    } else if (head.startsWith("\u00fd7zXZ\0")) {
      OptionalJar.XZ.requireFor("reading xz files");
      return Xz.open(in);
    } else if (head.startsWith("BZh") && head.startsWith("1AY&SY", 4)) {
      return Bzip2.open(in);
    }
    return isTar(head) && !holdsArrays(in) ? TarMember.open(in) : null;
  }

  // Text may hold the magic word too, but not the zero bytes that pad a header.
  private static boolean isTar(String head) {
    return head.startsWith("ustar", 257) && head.indexOf('\0') >= 0;
  }

  /** Whether it is a tar whose first file is an index or a binary array, as in UMB. */
  public static boolean holdsArrays(InputStream in) throws IOException {
    String start = head(in, BUFFER);
    for (int at = 0; at + HEAD <= start.length(); at += HEAD) {
      String block = start.substring(at, at + HEAD);
      if (at == 0 && !isTar(block)) {
        return false;
      } else if (isTar(block)) {
        String name = block.substring(0, block.indexOf('\0'));
        if (name.endsWith("index.json") || name.endsWith(".bin")) {
          return true;
        }
      }
    }
    return false;
  }

  /** The coming bytes as Latin-1, without taking them. */
  public static String head(InputStream in) throws IOException {
    return head(in, HEAD);
  }

  private static String head(InputStream in, int length) throws IOException {
    in.mark(length);
    String head = new String(in.readNBytes(length), StandardCharsets.ISO_8859_1);
    in.reset();
    return head;
  }

  /** The most bytes of one file that are held in memory. */
  public static long mostHeld() {
    return Math.min(Integer.MAX_VALUE - 16, Runtime.getRuntime().maxMemory() / 4);
  }

  /** Refuses to hold more than a limit that follows the heap. */
  public static void requireRoom(double bytes, long most) {
    if (bytes > most) {
      throw new InputException(
          "its content is larger than the limit of "
              + Numbers.bytes((double) most)
              + ", which follows the heap; raise that with JAVA_OPTS=-Xmx<size>");
    }
  }

  /** The rest of a stream, if it is within such a limit. */
  public static byte[] rest(InputStream in, long most) throws IOException {
    byte[] bytes = in.readNBytes((int) most + 1);
    requireRoom(bytes.length, most);
    return bytes;
  }

  // Classes of their own, so that their libraries are loaded only for such a file.
  private static final class Xz {
    static InputStream open(InputStream in) throws IOException {
      return new XZInputStream(in, (int) (mostHeld() >> 10));
    }
  }

  private static final class Bzip2 {
    static InputStream open(InputStream in) throws IOException {
      return new BZip2CompressorInputStream(in, true);
    }
  }
}
