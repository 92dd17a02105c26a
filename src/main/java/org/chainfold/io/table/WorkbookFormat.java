package org.chainfold.io.table;

import java.io.IOException;
import java.util.List;
import org.chainfold.chain.ModelParts;
import org.chainfold.io.format.Contents;
import org.chainfold.io.format.Format;
import org.chainfold.io.text.InputFile;
import org.chainfold.io.text.Reading;
import org.chainfold.linalg.Internal;

/** Excel's .xlsx and .xlsm. */
@Internal
public final class WorkbookFormat extends Format {
  public WorkbookFormat() {
    super("a workbook", List.of(), Takes.MEANING, Takes.COLUMNS, Takes.SHEET, Takes.INITIAL);
  }

  @Override
  public boolean recognises(InputFile file) throws IOException {
    return file.zipNames().contains("xl/workbook.xml");
  }

  @Override
  public Contents read(InputFile file, Reading reading) throws IOException {
    return new Contents.OfChain(TableFile.read(Workbook.sheet(file, reading, false), reading));
  }

  @Override
  public double[] readStart(InputFile file, ModelParts parts, Reading reading) throws IOException {
    return StartFile.read(Workbook.sheet(file, reading, true), parts, reading);
  }
}
