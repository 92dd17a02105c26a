package org.chainfold.io.table;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Numbers;
import org.chainfold.io.packed.Archives;
import org.chainfold.io.text.Choice;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.InputFile;
import org.chainfold.io.text.Reading;
import org.chainfold.io.text.Source;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;

/** The {@link Cells} of a workbook's sheet: what is stored in them, not what is shown. */
final class Workbook {
  private static final Pattern LITERALS =
      Pattern.compile("\"[^\"]*\"|\\[[^\\]]*]|[\\\\_*].|(?i)general|e[-+]");
  private static final Pattern DATE_PART = Pattern.compile("(?i)[dmyhs]");

  private final InputFile file;
  private final Reading reading;
  private final Map<String, Boolean> isDateFormat = new HashMap<>();
  private final Map<Cells, InputException> faults = new HashMap<>();

  private Workbook(InputFile file, Reading reading) {
    this.file = file;
    this.reading = reading;
  }

  /** The chosen sheet, or else the only one that holds a table. */
  static Cells sheet(InputFile file, Reading reading, boolean isStart) throws IOException {
    // The library checks neither sizes nor checksums.
    boolean hasStyles = Archives.zip(file.zip()).containsKey("xl/styles.xml");
    try (ReadableWorkbook book =
        new ReadableWorkbook(
            new ByteArrayInputStream(file.zip()), new ReadingOptions(hasStyles, true))) {
      return new Workbook(file, reading).chosen(book.getSheets().toList(), isStart);
    } catch (InputException | CancellationException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw new InputException(
          "the workbook is damaged; open it in a spreadsheet, and save it again");
    }
  }

  private Cells chosen(List<Sheet> sheets, boolean isStart) throws IOException {
    List<String> names = sheets.stream().map(Sheet::getName).toList();
    String wanted = reading.flags().sheet();
    if (!wanted.isEmpty() || names.size() == 1) {
      return sound(cells(sheets.get(wanted.isEmpty() ? 0 : Choice.of(wanted, names, "sheet"))));
    }
    Map<String, Cells> filled = new LinkedHashMap<>();
    for (Sheet sheet : sheets) {
      filled.put(sheet.getName(), cells(sheet));
    }
    filled.values().removeIf(cells -> cells.rows() == 0);
    List<String> used = List.copyOf(filled.keySet());
    if (used.size() > 1) {
      filled
          .values()
          .removeIf(cells -> !faults.containsKey(cells) && !mayHoldTable(cells, isStart));
    }
    if (filled.size() != 1) {
      throw filled.isEmpty()
          ? Choice.isOpen(names, "no sheet seems to hold a table", isStart)
          : Choice.isOpen(List.copyOf(filled.keySet()), "several sheets hold a table", isStart);
    }
    Choice.note(filled.keySet().iterator().next(), used, "sheet", reading);
    return sound(filled.values().iterator().next());
  }

  // It goes by shape alone, so that a table with a fault does not give way to another.
  private static boolean mayHoldTable(Cells cells, boolean isStart) {
    if (isStart) {
      return cells.rows(0, cells.rows()).mapToInt(row -> row.count(Kind.NUMBER)).sum() > 1;
    }
    return cells
                .rows(0, cells.rows())
                .filter(
                    row ->
                        row.hasNumber()
                            && (row.size() - row.firstFilled() > 2 || row.count(Kind.NUMBER) > 1))
                .count()
            > 0
        && cells.rows(0, cells.rows()).filter(Cells.Row::hasNumber).count() > 1;
  }

  private Cells sound(Cells cells) {
    InputException fault = faults.get(cells);
    if (fault != null) {
      throw fault;
    }
    return cells;
  }

  private Cells cells(Sheet sheet) throws IOException {
    Source source =
        new Source.Rows(file.path() + ": sheet " + Fields.shown(sheet.getName()), "row");
    Cells cells = new Cells(source, Separator.SHEET, reading.limits());
    try (Stream<Row> rows = sheet.openStream()) {
      int last = 0;
      for (Iterator<Row> next = rows.iterator(); next.hasNext(); ) {
        Row row = next.next();
        if (row.getRowNum() > last + 1) {
          cells.add(List.of(), last + 1);
        }
        last = row.getRowNum();
        List<String> texts = new ArrayList<>();
        for (Cell cell : row) {
          texts.add(cell == null ? "" : text(cell, cells, last));
        }
        cells.add(texts, last);
        reading.compute().report("reading rows", last, 0);
      }
    }
    return cells;
  }

  private String text(Cell cell, Cells cells, int row) {
    Object value = cell.getValue();
    if (cell.getFormula() != null && value == null && cell.getType() != CellType.ERROR) {
      faults.putIfAbsent(
          cells,
          cells
              .file()
              .error(
                  row,
                  "the formula in "
                      + cell.getAddress()
                      + " has no stored value; open the workbook in a spreadsheet, and save it"
                      + " again"));
      return "=" + cell.getFormula();
    } else if (value instanceof BigDecimal number) {
      // A spreadsheet makes a date of a typed 1/4, and its day number must not pass for a weight.
      return isDate(cell)
          ? cell.asDate().toString().replace("T00:00", "")
          : shortest(number.doubleValue());
    }
    String text = Objects.toString(value == null ? cell.getRawValue() : value, "");
    return Normalizer.normalize(text.replaceAll("[\\p{Zs}\\p{Cc}]", " "), Normalizer.Form.NFC);
  }

  // Excel stores 0.3333 as 0.33329999999999999, which would hide how the table was rounded.
  private static String shortest(double value) {
    if (value == (long) value) {
      return Long.toString((long) value);
    }
    return Numbers.significant(value, 17);
  }

  private boolean isDate(Cell cell) {
    int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
    return (id >= 14 && id <= 22)
        || (id >= 27 && id <= 36)
        || (id >= 45 && id <= 47)
        || (id >= 50 && id <= 58)
        || isDateFormat.computeIfAbsent(
            Objects.requireNonNullElse(cell.getDataFormatString(), ""),
            format -> DATE_PART.matcher(LITERALS.matcher(format).replaceAll("")).find());
  }
}
