package org.chainfold.io.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.chainfold.io.packed.Packaging;

/** Finds the text in a file's bytes: tells the Unicode forms apart. */
final class Encodings {

  private Encodings() {}

  /** Skips a byte-order mark. Latin-1 stands for UTF-8 or Windows-1252, which is decided later. */
  static Charset detect(InputStream in) throws IOException {
    String head = Packaging.head(in);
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
        return Charset.forName(mark[1]);
      }
    }
    return withoutMark(head);
  }

  /** All of a text; bytes that are not UTF-8 are taken for Windows-1252. */
  static String whole(InputStream in, long most) throws IOException {
    Charset charset = detect(in);
    byte[] bytes = Packaging.rest(in, most);
    if (!charset.equals(StandardCharsets.ISO_8859_1)) {
      return new String(bytes, charset);
    }
    String unicode = new String(bytes, StandardCharsets.UTF_8);
    return unicode.indexOf('\ufffd') < 0
        ? unicode
        : new String(bytes, Charset.forName("windows-1252"));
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
}
