package org.chainfold.io.text;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/** Writes CSV in which a user's text stays text when a spreadsheet opens it. */
@Internal
public final class Csv {
  private static final CSVFormat FORMAT =
      CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get();
  private static final Pattern FORMULA = Pattern.compile("'*[=+\\-@\\t\\r].*", Pattern.DOTALL);

  private Csv() {}

  /** Writes one row. Numbers keep all their digits, and one that is not finite is left empty. */
  public static void row(Appendable out, List<?> cells) throws IOException {
    boolean first = true;
    for (Object cell : cells) {
      Object shown =
          cell instanceof Double value && !Double.isFinite(value)
              ? ""
              : cell instanceof String text ? guarded(text) : cell;
      FORMAT.print(shown, out, first);
      first = false;
    }
    FORMAT.println(out);
  }

  private static String guarded(String text) {
    return FORMULA.matcher(text).matches() ? "'" + text : text;
  }

  /** A text as a cell, which is quicker than a {@link #row} for millions of them. */
  public static String quoted(String text) {
    return '"' + guarded(text).replace("\"", "\"\"") + '"';
  }

  /** The next row of a file that was written so; null at its end. */
  public static @Nullable List<String> next(TextFile file) {
    String line = file.next();
    while (line != null && line.isBlank()) {
      line = file.next();
    }
    if (line == null) {
      return null;
    }
    List<String> cells = new ArrayList<>();
    StringBuilder cell = new StringBuilder();
    boolean isQuoted = false;
    for (int i = 0; i < line.length() || isQuoted; i++) {
      if (i == line.length()) {
        String more = file.next();
        if (more == null) {
          throw file.error("a quotation mark is never closed; is the file cut short?");
        }
        line += "\n" + more;
      }
      char c = line.charAt(i);
      if (c == '"') {
        isQuoted = !isQuoted;
        cell.append(isQuoted && i > 0 && line.charAt(i - 1) == '"' ? "\"" : "");
      } else if (c == ',' && !isQuoted) {
        cells.add(unguarded(cell.toString()));
        cell.setLength(0);
      } else {
        cell.append(c);
      }
    }
    cells.add(unguarded(cell.toString()));
    return cells;
  }

  /** Undoes the apostrophe that keeps a cell from being run as a formula. */
  public static String unguarded(String cell) {
    return cell.startsWith("'") && FORMULA.matcher(cell).matches() ? cell.substring(1) : cell;
  }

  /** A number as a cell, in which infinity is not left empty. */
  public static Object withInfinity(double value) {
    return Double.isInfinite(value) ? Double.toString(value) : value;
  }
}
