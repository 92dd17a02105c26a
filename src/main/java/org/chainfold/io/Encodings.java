package org.chainfold.io;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.zip.GZIPInputStream;
import org.chainfold.chain.InputException;

/** Finds the text in a file's bytes: undoes gzip, tells Unicode forms apart, refuses the rest. */
final class Encodings {
  private static final int SNIFFED = 512;
  private static final int BUFFER = 1 << 16;

  /** A stream past its byte-order mark. Latin-1 stands for "one byte a unit, decided by line". */
  record Text(InputStream bytes, Charset charset) {}

  private Encodings() {}

  static Text open(InputStream raw, String name) throws IOException {
    InputStream in = new BufferedInputStream(raw, BUFFER);
    if (head(in).startsWith("\u001f\u008b")) {
      in = new BufferedInputStream(new GZIPInputStream(in, BUFFER), BUFFER);
    }
    String head = head(in);
    refuseOtherFormats(head, name.toLowerCase(Locale.ROOT));
    String[][] marks = {
      {"\u00ef\u00bb\u00bf", "ISO-8859-1"},
      {"\u00ff\u00fe\0\0", "UTF-32LE"},
      {"\0\0\u00fe\u00ff", "UTF-32BE"},
      {"\u00ff\u00fe", "UTF-16LE"},
      {"\u00fe\u00ff", "UTF-16BE"}
    };
    for (String[] mark : marks) {
      if (head.startsWith(mark[0])) {
        in.skipNBytes(mark[0].length());
        return new Text(in, Charset.forName(mark[1]));
      }
    }
    return new Text(in, withoutMark(head));
  }

  private static String head(InputStream in) throws IOException {
    in.mark(SNIFFED);
    String head = new String(in.readNBytes(SNIFFED), StandardCharsets.ISO_8859_1);
    in.reset();
    return head;
  }

  // Digits and Latin letters in UTF-16 have a zero in every other byte.
  private static Charset withoutMark(String head) {
    int[] zeros = new int[2];
    for (int i = 0; i < head.length(); i++) {
      zeros[i % 2] += head.charAt(i) == 0 ? 1 : 0;
    }
    if (Math.max(zeros[0], zeros[1]) > head.length() / 4
        && Math.min(zeros[0], zeros[1]) <= head.length() / 32) {
      return zeros[1] > zeros[0] ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE;
    }
    return StandardCharsets.ISO_8859_1;
  }

  private static void refuseOtherFormats(String head, String name) {
    if (name.matches(".*\\.umb(\\.\\w+)?")
        || (head.startsWith("ustar", 257) && head.contains("index.json"))) {
      throw new InputException(
          "UMB files are not supported; export the chain as .tra (PRISM: -exportmodel"
              + " chain.tra,sta,lab) or as DRN");
    } else if (head.startsWith("\u0093NUMPY")
        || (head.startsWith("PK\3\4") && (head.contains(".npy") || name.endsWith(".npz")))) {
      throw new InputException(
          "NumPy's .npz and .npy files are not supported; save the matrix with"
              + " scipy.io.mmwrite('chain.mtx', matrix)");
    } else if (head.startsWith("PK\3\4") || head.startsWith("\u00d0\u00cf\u0011\u00e0")) {
      throw new InputException(
          "this is a workbook or a zip archive; save the sheet as CSV, or unpack the archive");
    } else if (head.startsWith("\u00fd7zXZ")
        || head.matches("(?s)BZh\\d1AY.*")
        || head.startsWith("(\u00b5/\u00fd")) {
      throw new InputException(
          "this file is compressed with xz, bzip2 or zstd; unpack it, or compress it with gzip");
    }
  }
}
