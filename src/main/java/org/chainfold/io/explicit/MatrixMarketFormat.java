package org.chainfold.io.explicit;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.chainfold.chain.ModelParts;
import org.chainfold.io.format.Contents;
import org.chainfold.io.format.Format;
import org.chainfold.io.text.InputFile;
import org.chainfold.io.text.Reading;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.SparseMatrix;

/** Matrix Market. */
@Internal
public final class MatrixMarketFormat extends Format {
  public MatrixMarketFormat() {
    super("a matrix", List.of("mtx"), Takes.MEANING, Takes.INITIAL);
  }

  @Override
  public boolean recognises(InputFile file) throws IOException {
    for (String line : file.firstLines()) {
      if (line.startsWith("%") && line.matches("%+\\s*matrixmarket.*")) {
        return true;
      }
    }
    return false;
  }

  @Override
  public Contents read(InputFile file, Reading reading) throws IOException {
    return new Contents.OfChain(new MatrixMarketFile(file.text(), reading).read());
  }

  @Override
  public double[] readStart(InputFile file, ModelParts parts, Reading reading) throws IOException {
    return new MatrixMarketFile(file.text(), reading).readStart(parts.states());
  }

  /** Reads a matrix that is no chain; the advice ends the message for another shape. */
  public static SparseMatrix matrix(Path path, int rows, int columns, String advice) {
    Reading reading = Reading.plain();
    return InputFile.read(
        path,
        reading,
        file -> new MatrixMarketFile(file.text(), reading).read(rows, columns, advice));
  }
}
