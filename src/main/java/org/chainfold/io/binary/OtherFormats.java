package org.chainfold.io.binary;

import java.util.Locale;
import org.chainfold.chain.InputException;

/** Binary formats that are not read, and what to do with each. */
final class OtherFormats {
  private OtherFormats() {}

  static void refuse(String head, String path) {
    String name = path.toLowerCase(Locale.ROOT);
    if (name.matches(".*\\.umb(\\.\\w+)?")
        || (Packaging.isTar(head) && head.contains("index.json"))) {
      throw new InputException(
          "UMB files are not supported; convert this one with: prism -importmodel MODEL.umb"
              + " -exportmodel chain.all, and read chain.tra");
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
