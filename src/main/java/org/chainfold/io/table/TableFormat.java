package org.chainfold.io.table;

import java.io.IOException;
import java.util.List;
import org.chainfold.chain.ModelParts;
import org.chainfold.io.format.Contents;
import org.chainfold.io.format.Format;
import org.chainfold.io.text.InputFile;
import org.chainfold.io.text.Reading;
import org.chainfold.linalg.Internal;

/** A table as text. It has no mark of its own, and is what remains. */
@Internal
public final class TableFormat extends Format {
  public TableFormat() {
    super("a table", List.of(), Takes.MEANING, Takes.COLUMNS, Takes.INITIAL);
  }

  @Override
  public boolean recognises(InputFile file) throws IOException {
    return false;
  }

  @Override
  public Contents read(InputFile file, Reading reading) throws IOException {
    return new Contents.OfChain(
        TableFile.read(CellReader.read(file.text(), reading, Separator::of), reading));
  }

  @Override
  public double[] readStart(InputFile file, ModelParts parts, Reading reading) throws IOException {
    return StartFile.read(
        CellReader.read(file.text(), reading, StartFile::separator), parts, reading);
  }
}
