package org.chainfold.io.table;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import javax.xml.stream.XMLStreamException;
import org.chainfold.chain.InputException;
import org.chainfold.io.packed.Archives;
import org.chainfold.io.text.Choice;
import org.chainfold.io.text.InputFile;
import org.chainfold.io.text.Reading;

/** Finds the sheet of a workbook that holds the table. */
record Workbook(WorkbookParts book, InputFile file, Reading reading) {
  /** The chosen sheet, or else the only one that holds a table. */
  static Cells sheet(InputFile file, Reading reading, boolean isStart) throws IOException {
    Map<String, byte[]> archive = Archives.zip(file.zip());
    try {
      return new Workbook(new WorkbookParts(archive), file, reading).chosen(isStart);
    } catch (InputException | CancellationException e) {
      throw e;
    } catch (XMLStreamException | RuntimeException e) {
      throw new InputException(
          "the workbook is damaged; open it in a spreadsheet, and save it again");
    }
  }

  private Cells chosen(boolean isStart) throws XMLStreamException {
    List<WorkbookParts.Sheet> sheets = book.sheets();
    List<String> names = sheets.stream().map(WorkbookParts.Sheet::name).toList();
    String wanted = reading.flags().sheet();
    if (!wanted.isEmpty() || names.size() == 1) {
      int place = wanted.isEmpty() ? 0 : Choice.of(wanted, names, "sheet");
      return new SheetReader(book, sheets.get(place), file, reading).soundCells();
    }
    Map<String, SheetReader> filled = new LinkedHashMap<>();
    for (WorkbookParts.Sheet sheet : sheets) {
      filled.put(sheet.name(), new SheetReader(book, sheet, file, reading));
    }
    filled.values().removeIf(sheet -> sheet.cells().rows() == 0);
    List<String> used = List.copyOf(filled.keySet());
    if (used.size() > 1) {
      filled.values().removeIf(sheet -> !sheet.hasFault() && !mayHoldTable(sheet.cells(), isStart));
    }
    if (filled.size() != 1) {
      throw filled.isEmpty()
          ? Choice.isOpen(names, "no sheet seems to hold a table", isStart)
          : Choice.isOpen(List.copyOf(filled.keySet()), "several sheets hold a table", isStart);
    }
    Choice.note(filled.keySet().iterator().next(), used, "sheet", reading);
    return filled.values().iterator().next().soundCells();
  }

  // Only the shape counts, so that a faulty table is refused and not passed over for another sheet.
  private static boolean mayHoldTable(Cells cells, boolean isStart) {
    if (isStart) {
      return cells.all().mapToInt(row -> row.count(Kind.NUMBER)).sum() > 1;
    }
    List<Cells.Row> rows = cells.all().filter(Cells.Row::hasNumber).toList();
    return rows.size() > 1
        && rows.stream()
            .anyMatch(row -> row.size() - row.firstFilled() > 2 || row.count(Kind.NUMBER) > 1);
  }
}
