package org.chainfold.io.table;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamException;

/** What the sheets of an Office Open XML workbook share, in its transitional or its strict form. */
final class WorkbookParts {
  private static final Pattern LITERALS =
      Pattern.compile("\"[^\"]*\"|\\[[^\\]]*]|[\\\\_*].|(?i)general|e[-+]");
  private static final Pattern DATE_PART = Pattern.compile("(?i)[dmyhs]");
  private static final Pattern BUILT_IN_DATE =
      Pattern.compile("1[4-9]|2[0-27-9]|3[0-6]|4[5-7]|5[0-8]");
  private static final int SECONDS_A_DAY = 86_400;

  /** A sheet's name, and its XML. */
  record Sheet(String name, byte[] content) {}

  private final Map<String, byte[]> members = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final List<Sheet> sheets = new ArrayList<>();
  private final List<String> strings = new ArrayList<>();
  private final BitSet dateStyles = new BitSet();
  private LocalDate dayZero = LocalDate.of(1899, 12, 30);
  private boolean isUncalculated;

  WorkbookParts(Map<String, byte[]> archive) throws XMLStreamException {
    members.putAll(archive);
    Map<String, String> partOfId = new HashMap<>();
    Map<String, String> partOfKind = new HashMap<>();
    for (XmlPart links = new XmlPart(member("xl/_rels/workbook.xml.rels"));
        links.next("Relationship", ""); ) {
      String target = links.attribute("Target");
      String part =
          target.startsWith("/")
              ? target.substring(1)
              : ("xl/" + target).replace("/./", "/").replace("xl/../", "");
      partOfId.put(links.attribute("Id"), part);
      partOfKind.put(links.attribute("Type").replaceFirst(".*/", ""), part);
    }
    for (XmlPart book = new XmlPart(member("xl/workbook.xml")); book.nextWithin(""); ) {
      if (book.is("sheet")) {
        sheets.add(
            new Sheet(
                XmlPart.unescaped(book.attribute("name")),
                member(partOfId.getOrDefault(book.attribute("id"), ""))));
      } else if (book.is("workbookPr") && book.isSet("date1904")) {
        dayZero = LocalDate.of(1904, 1, 1);
      } else if (book.is("calcPr")) {
        isUncalculated =
            book.isSet("fullCalcOnLoad") || book.attribute("calcCompleted").matches("0|false");
      }
    }
    byte[] shared = members.get(partOfKind.getOrDefault("sharedStrings", "xl/sharedStrings.xml"));
    if (shared != null) {
      for (XmlPart table = new XmlPart(shared); table.next("si", ""); ) {
        strings.add(table.richText());
      }
    }
    byte[] styles = members.get(partOfKind.getOrDefault("styles", "xl/styles.xml"));
    if (styles != null) {
      readStyles(new XmlPart(styles));
    }
  }

  private byte[] member(String name) throws XMLStreamException {
    byte[] content = members.get(name);
    if (content == null) {
      throw new XMLStreamException("no part " + name);
    }
    return content;
  }

  // Formats of conditional styles come later, and may use the same numbers.
  private void readStyles(XmlPart styles) throws XMLStreamException {
    Map<String, String> formats = new HashMap<>();
    while (styles.nextWithin("") && !styles.is("cellXfs")) {
      if (styles.is("numFmt")) {
        formats.put(styles.attribute("numFmtId"), styles.attribute("formatCode"));
      }
    }
    for (int style = 0; styles.next("xf", "cellXfs"); style++) {
      String code = formats.get(styles.attribute("numFmtId"));
      dateStyles.set(
          style,
          code == null
              ? BUILT_IN_DATE.matcher(styles.attribute("numFmtId")).matches()
              : DATE_PART.matcher(LITERALS.matcher(code).replaceAll("")).find());
    }
  }

  List<Sheet> sheets() {
    return sheets;
  }

  String string(int index) {
    return strings.get(index);
  }

  /** Whether its writer left it to the next spreadsheet to calculate the formulas. */
  boolean isUncalculated() {
    return isUncalculated;
  }

  boolean showsDates(int style) {
    return dateStyles.get(style);
  }

  /** The date that a number of days stands for. */
  String date(double days) {
    return dayZero.atStartOfDay().plusSeconds(Math.round(days * SECONDS_A_DAY)).toString();
  }
}
