package org.chainfold.io.table;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.Reading;
import org.chainfold.io.text.TextFile;

/** A matrix or vector in square brackets, as NumPy prints one and as MATLAB and JSON write one. */
final class Brackets {
  private static final Pattern OPENING =
      Pattern.compile(
          "\\s*(?:\\w+\\s*=\\s*)?(?:[\\w.]*(?:array|matrix)\\()?(?=\\[\\s*\\[|\\[[^\\]\\[]*(?:\\]\\)?[;,]?)?\\s*$|\\[[^\\]]*\\],"
              + " dtype)");
  private static final Pattern CLOSING = Pattern.compile("[\\s,;)]*(dtype=[\\w.]+\\))?\\s*");

  private final TextFile file;
  private final Cells cells;
  private final List<String> row = new ArrayList<>();
  private int depth;
  private int firstLine;

  private Brackets(TextFile file, Reading reading) {
    this.file = file;
    cells = new Cells(file, Separator.SPACES, reading.limits());
  }

  /** Whether a file's first line opens such brackets; R's [,1] and names like [0,5) do not. */
  static boolean begin(String line) {
    return OPENING.matcher(line).lookingAt()
        && !line.contains("[,")
        && !line.matches(".*\\d\\).*\\d.*");
  }

  static Cells read(TextFile file, Reading reading) {
    Brackets brackets = new Brackets(file, reading);
    for (String line = file.next(); line != null; line = file.next()) {
      brackets.readLine(line);
    }
    if (brackets.depth > 0) {
      throw file.error("a bracket is not closed; the file looks cut short, so save it again");
    }
    return brackets.cells;
  }

  private void readLine(String line) {
    Matcher opening = OPENING.matcher(line);
    if (line.stripLeading().startsWith("#") || line.stripLeading().startsWith("%")) {
      cells.addComment(line.strip().substring(1).strip(), file.line());
      return;
    } else if (depth == 0 && !opening.lookingAt()) {
      cells.add(CLOSING.matcher(line).matches() ? List.of() : Fields.words(line), file.line());
      return;
    }
    int from = depth == 0 ? opening.end() : 0;
    for (int at = from; at <= line.length(); at++) {
      char mark = at < line.length() ? line.charAt(at) : '\n';
      if ("[],; \t\n".indexOf(mark) < 0) {
        continue;
      } else if (at > from) {
        firstLine = row.isEmpty() ? file.line() : firstLine;
        row.add(line.substring(from, at));
      }
      from = at + 1;
      depth += mark == '[' ? 1 : mark == ']' ? -1 : 0;
      // Within inner brackets, a long row goes on in the next line.
      if (!row.isEmpty() && (mark == ']' || mark == ';' || (mark == '\n' && depth < 2))) {
        cells.add(row, firstLine);
        row.clear();
      }
      if (depth == 0 && mark == ']') {
        if (!CLOSING.matcher(line.substring(from)).matches()) {
          throw file.error(
              Fields.shown(line.substring(from).strip())
                  + " follows the last bracket; apply it to the numbers, or remove it");
        }
        return;
      }
    }
  }
}
