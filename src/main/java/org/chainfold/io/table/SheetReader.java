package org.chainfold.io.table;

import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javax.xml.stream.XMLStreamException;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Numbers;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.InputFile;
import org.chainfold.io.text.Reading;
import org.chainfold.io.text.Source;
import org.jspecify.annotations.Nullable;

/** Makes the {@link Cells} of a sheet: what is stored in them, not what is shown. */
final class SheetReader {
  private static final Pattern UNPRINTED = Pattern.compile("[\\p{Zs}\\p{Cc}]");
  private static final int MAX_COLUMNS = 16_384;
  private static final String RECALCULATE =
      "recalculate the workbook in a spreadsheet, and save it again";

  /** Cells merged downwards. Only the top one holds the value. */
  private record Merged(int column, int top, int bottom) {}

  /** The cell at the top of such a range. */
  private record Head(String text, int bottom) {}

  private final WorkbookParts book;
  private final Reading reading;
  private final Cells cells;
  private final Map<Integer, List<Merged>> mergedFrom = new HashMap<>();
  private final Map<Integer, Head> heads = new TreeMap<>();
  private @Nullable InputException fault;
  private boolean mayBeStale;
  private int row;

  SheetReader(WorkbookParts book, WorkbookParts.Sheet sheet, InputFile file, Reading reading)
      throws XMLStreamException {
    this.book = book;
    this.reading = reading;
    Source source = new Source.Rows(file.path() + ": sheet " + Fields.shown(sheet.name()), "row");
    cells = new Cells(source, Separator.SHEET, reading.limits());
    findMerged(sheet.content());
    for (XmlPart xml = new XmlPart(sheet.content()); xml.next("row", "sheetData"); ) {
      readRow(xml);
    }
  }

  /** The cells even if a formula has no value, to judge their shape. */
  Cells cells() {
    return cells;
  }

  boolean hasFault() {
    return fault != null;
  }

  /** The cells, to read their values; throws if a formula has none. */
  Cells soundCells() {
    if (fault != null) {
      throw fault;
    } else if (mayBeStale) {
      reading.note(
          "The workbook asks to be recalculated; its formulas count with their stored values.");
    }
    return cells;
  }

  // A sheet lists its merged ranges after its cells, so they need a pass of their own.
  private void findMerged(byte[] content) throws XMLStreamException {
    if (content.length > 1
        && content[0] != -1
        && content[0] != -2
        && !new String(content, StandardCharsets.ISO_8859_1).contains("mergeCell")) {
      return;
    }
    for (XmlPart xml = new XmlPart(content); xml.next("mergeCell", ""); ) {
      String[] corners = xml.attribute("ref").split(":", -1);
      Merged range =
          new Merged(column(corners[0]), row(corners[0]), row(corners[corners.length - 1]));
      mergedFrom.computeIfAbsent(range.top(), top -> new ArrayList<>()).add(range);
    }
  }

  private static int column(String address) throws XMLStreamException {
    int column = 0;
    for (int i = 0; i < address.length() && column <= MAX_COLUMNS; i++) {
      int letter = Character.toUpperCase(address.charAt(i)) - 'A';
      column = letter >= 0 ? 26 * column + letter + 1 : column;
    }
    if (column < 1 || column > MAX_COLUMNS) {
      throw new XMLStreamException("no cell " + address);
    }
    return column - 1;
  }

  private static int row(String address) {
    return Integer.parseInt(address.replaceAll("\\D", ""));
  }

  private void readRow(XmlPart xml) throws XMLStreamException {
    int before = row;
    row = xml.attribute("r").isEmpty() ? row + 1 : Integer.parseInt(xml.attribute("r"));
    if (row > before + 1) {
      cells.add(List.of(), before + 1);
    }
    List<String> texts = new ArrayList<>();
    while (xml.next("c", "row")) {
      int column = xml.attribute("r").isEmpty() ? texts.size() : column(xml.attribute("r"));
      put(texts, column, text(xml));
    }
    repeatMerged(texts);
    cells.add(texts, row);
    reading.compute().report("reading rows", row, 0);
  }

  private static void put(List<String> texts, int column, String text) {
    while (texts.size() <= column) {
      texts.add("");
    }
    texts.set(column, text);
  }

  // A merged name is repeated in each row that it spans; a weight is not, as it may be their sum.
  private void repeatMerged(List<String> texts) {
    heads.values().removeIf(head -> head.bottom() < row);
    int firstOwn =
        IntStream.range(0, heads.isEmpty() ? 0 : texts.size())
            .filter(i -> !texts.get(i).isBlank())
            .findFirst()
            .orElse(-1);
    heads.forEach(
        (column, head) -> {
          if (firstOwn >= 0
              && (column < firstOwn || Kind.of(head.text()) == Kind.TEXT)
              && (column >= texts.size() || texts.get(column).isBlank())) {
            put(texts, column, head.text());
          }
        });
    for (Merged range : mergedFrom.getOrDefault(row, List.of())) {
      if (range.column() < texts.size()) {
        heads.put(range.column(), new Head(texts.get(range.column()), range.bottom()));
      }
    }
  }

  private String text(XmlPart xml) throws XMLStreamException {
    String type = xml.attribute("t");
    String style = xml.attribute("s");
    String address = xml.attribute("r");
    String stored = null;
    boolean isFormula = false;
    while (xml.nextWithin("c")) {
      isFormula |= xml.is("f");
      stored = xml.is("v") ? xml.text() : xml.is("is") ? xml.richText() : stored;
    }
    if (isFormula && !isResult(stored, type)) {
      String formula = address.isEmpty() ? "a formula" : "the formula in " + address;
      String lack =
          stored == null || stored.isEmpty()
              ? " has no stored value; "
              : " was never calculated, and its 0 only holds the place; ";
      fault = fault != null ? fault : cells.file().error(row, formula + lack + RECALCULATE);
      return "=";
    } else if (stored == null || stored.isEmpty()) {
      return "";
    }
    mayBeStale |= isFormula && book.isUncalculated();
    return switch (type) {
      case "", "n" -> number(stored, style.isEmpty() ? 0 : Integer.parseInt(style));
      case "s" -> plain(book.string(Integer.parseInt(stored.strip())));
      case "b" -> Boolean.toString(stored.matches("1|true"));
      case "d" -> withoutMidnight(stored);
      default -> plain(stored);
    };
  }

  // Libraries that cannot calculate store 0 or empty text, and ask the spreadsheet to.
  private boolean isResult(@Nullable String stored, String type) {
    return stored != null
        && (stored.isEmpty()
            ? type.matches("str|inlineStr") && !book.isUncalculated()
            : !(book.isUncalculated() && !type.equals("s") && Fields.valueOrNaN(stored) == 0));
  }

  private String number(String stored, int style) {
    double value = Fields.valueOrNaN(stored.strip());
    if (!Double.isFinite(value)) {
      return plain(stored);
    } else if (book.showsDates(style)) {
      // A spreadsheet makes a date of a typed 1/4, and its day number must not pass for a weight.
      return withoutMidnight(book.date(value));
    }
    // Excel stores 0.3333 as 0.33329999999999999, which would hide how the table was rounded.
    return value == (long) value ? Long.toString((long) value) : Numbers.significant(value, 17);
  }

  private static String withoutMidnight(String date) {
    return date.replaceFirst("T00:00(:00(\\.0+)?)?Z?$", "");
  }

  private static String plain(String text) {
    return Normalizer.normalize(UNPRINTED.matcher(text).replaceAll(" "), Normalizer.Form.NFC);
  }
}
