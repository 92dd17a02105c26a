package org.chainfold.io;

import java.io.IOException;
import java.util.List;
import org.chainfold.io.binary.NumPyFormat;
import org.chainfold.io.binary.UmbFormat;
import org.chainfold.io.explicit.DrnFormat;
import org.chainfold.io.explicit.MatrixMarketFormat;
import org.chainfold.io.explicit.TransitionFormat;
import org.chainfold.io.format.Format;
import org.chainfold.io.program.JaniFormat;
import org.chainfold.io.program.PrismFormat;
import org.chainfold.io.program.SbmlFormat;
import org.chainfold.io.table.TableFormat;
import org.chainfold.io.table.WorkbookFormat;
import org.chainfold.io.text.FileNames;
import org.chainfold.io.text.InputFile;

/** The formats that are read, and the choice among them. */
final class Formats {
  private static final Format TABLE = new TableFormat();
  // These look at bytes, and so come before any line is read.
  private static final List<Format> BINARY =
      List.of(
          new UmbFormat(),
          new NumPyFormat(),
          new WorkbookFormat(),
          new JaniFormat(),
          new SbmlFormat());
  private static final List<Format> TEXT =
      List.of(new MatrixMarketFormat(), new DrnFormat(), new TransitionFormat(), new PrismFormat());

  private Formats() {}

  static Format ofModel(InputFile file) throws IOException {
    for (Format format : BINARY) {
      if (format.recognises(file)) {
        return format;
      }
    }
    OtherFormats.refuseBinary(file);
    OtherFormats.refuseText(file);
    for (Format format : TEXT) {
      if (format.recognises(file)) {
        return format;
      }
    }
    String extension = FileNames.extension(file.path());
    return TEXT.stream()
        .filter(format -> format.extensions().contains(extension))
        .findFirst()
        .orElse(TABLE);
  }

  static Format ofStart(InputFile file) throws IOException {
    for (List<Format> formats : List.of(BINARY, TEXT)) {
      for (Format format : formats) {
        if (format.takes().contains(Format.Takes.INITIAL) && format.recognises(file)) {
          return format;
        }
      }
      OtherFormats.refuseBinary(file);
    }
    return TABLE;
  }
}
