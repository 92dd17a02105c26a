package org.chainfold.io.table;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Numbers;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.FilePart;
import org.chainfold.io.text.InputFile;
import org.chainfold.io.text.Reading;
import org.jspecify.annotations.Nullable;

/**
 * Opens the further tables of a model, as text or as a sheet that is named as in book.xlsx#Costs.
 */
final class Sheets {
  private static final int MOST_COLUMNS = 5_000;
  private static final Set<String> YES =
      Set.of("y", "yes", "true", "t", "x", "ja", "wahr", "oui", "vrai", "si", "s\u00ed", "\u2713");
  private static final Set<String> NO =
      Set.of("n", "no", "false", "f", "nein", "falsch", "non", "faux");

  private Sheets() {}

  static Cells read(String name, Reading reading) {
    try {
      FilePart part = FilePart.of(name);
      Reading own = reading.ofSheet(part.sheet());
      return InputFile.read(
          Path.of(part.file()),
          own,
          file -> {
            boolean isWorkbook = new WorkbookFormat().recognises(file);
            if (!part.suffix().isEmpty() && !isWorkbook) {
              throw new InputException(
                  "this is no workbook and has no sheets; leave out " + part.suffix());
            }
            return isWorkbook
                ? Workbook.sheet(file, own, true)
                : CellReader.read(file.text(), own, Sheets::separator);
          });
    } catch (InvalidPathException e) {
      throw new InputException(Fields.shown(name) + " is no name of a file");
    }
  }

  // The separator is found by the numbers that it cuts out, and a currency sign would hide them.
  private static Separator separator(List<String> lines) {
    return Separator.of(
        lines.stream().map(line -> Amounts.CURRENCY.matcher(line).replaceAll("")).toList());
  }

  /** Where such a table stands; it must have titles, as in the example. */
  static Frame frame(Cells cells, String example) {
    for (int index = 0; index < cells.rows(); index++) {
      Cells.Row row = cells.row(index);
      if (row.size() > MOST_COLUMNS) {
        throw row.error(
            "this row has %s columns, and the limit is %s; keep those that are needed",
            Numbers.count(row.size()), Numbers.count(MOST_COLUMNS));
      }
    }
    return new Headers(cells)
        .ofWords()
        .orElseThrow(
            () -> cells.error("the table has no row of titles; begin it with one like " + example));
  }

  /** Yes or no, in the words that spreadsheets use; null for any other text. */
  static @Nullable Boolean truth(String cell) {
    String word = cell.toLowerCase(Locale.ROOT);
    return YES.contains(word) ? Boolean.TRUE : NO.contains(word) ? Boolean.FALSE : null;
  }
}
