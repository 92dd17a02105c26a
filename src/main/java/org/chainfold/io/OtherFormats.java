package org.chainfold.io;

import java.io.IOException;
import java.util.List;
import org.chainfold.chain.InputException;
import org.chainfold.io.text.FileNames;
import org.chainfold.io.text.InputFile;

/** Files that are not read, and what to do with each. */
final class OtherFormats {
  private OtherFormats() {}

  static void refuseBinary(InputFile file) throws IOException {
    String head = file.head();
    List<String> members = file.zipNames();
    if (head.startsWith("\u00d0\u00cf\u0011\u00e0")
        || members.contains("content.xml")
        || members.contains("xl/workbook.bin")) {
      throw new InputException(
          "this is an .xls, .xlsb or .ods workbook, or one with a password; save it as .xlsx or"
              + " CSV");
    } else if (!members.isEmpty()) {
      throw new InputException(
          "this zip archive is no workbook and no NumPy file; unpack it, and name the model");
    } else if (head.startsWith("(\u00b5/\u00fd")) {
      throw new InputException(
          "this file is compressed with zstd; unpack it, or use gzip, xz or bzip2");
    }
  }

  static void refuseText(InputFile file) throws IOException {
    List<String> data = file.firstData();
    String extension = FileNames.extension(file.path());
    if (file.firstLines().isEmpty()) {
      throw new InputException("the file is empty");
    } else if (List.of("jani", "umb", "npz", "npy", "xlsx").contains(extension)
        && data.size() < 2) {
      throw new InputException(
          "this does not begin as a ." + extension + " file does; copy or export it again");
    } else if (!data.isEmpty()
        && data.get(0).contains("sparse")
        && data.get(0).matches("\\w+ *= *sparse *\\(.*")) {
      throw new InputException(
          "this is MATLAB code, which is not read; if PRISM wrote it, export again with: prism"
              + " MODEL -exportmodel chain.all");
    } else if (extension.equals("pexp")) {
      throw new InputException(
          "PRISM's combined .pexp files are not supported; convert this one with: prism"
              + " -importmodel MODEL.pexp -exportmodel chain.all, and read chain.tra");
    } else if (List.of("lab", "sta", "srew", "trew").contains(extension)) {
      throw new InputException(
          "a ."
              + extension
              + " file holds no transitions; name the .tra file beside it, and this one is found");
    }
  }
}
