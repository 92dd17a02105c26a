package org.chainfold.io.text;

import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.chainfold.linalg.Internal;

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

  /** Undoes the apostrophe that keeps a cell from being run as a formula. */
  public static String unguarded(String cell) {
    return cell.startsWith("'") && FORMULA.matcher(cell).matches() ? cell.substring(1) : cell;
  }
}
