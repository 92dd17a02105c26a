package org.chainfold.io.binary;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.zip.GZIPInputStream;
import org.chainfold.linalg.Internal;

/** Takes a file's content out of gzip and tar, in memory. */
@Internal
public final class Packaging {
  private static final int HEAD = 512;
  private static final int BUFFER = 1 << 16;

  private Packaging() {}

  /** The content, as a stream that can be marked; other binary formats are refused by name. */
  public static InputStream open(InputStream raw, String name) throws IOException {
    InputStream in = new BufferedInputStream(raw, BUFFER);
    if (head(in).startsWith("\u001f\u008b")) {
      in = new BufferedInputStream(new GZIPInputStream(in, BUFFER), BUFFER);
    }
    OtherFormats.refuse(head(in), name);
    if (isTar(head(in))) {
      in = new BufferedInputStream(TarMember.open(in), BUFFER);
      OtherFormats.refuse(head(in), name);
    }
    return in;
  }

  // Text may hold the magic word too, but not the zero bytes that pad a header.
  static boolean isTar(String head) {
    return head.startsWith("ustar", 257) && head.indexOf('\0') >= 0;
  }

  /** The coming bytes as Latin-1, without taking them. */
  public static String head(InputStream in) throws IOException {
    in.mark(HEAD);
    String head = new String(in.readNBytes(HEAD), StandardCharsets.ISO_8859_1);
    in.reset();
    return head;
  }
}
