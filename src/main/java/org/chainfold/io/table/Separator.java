package org.chainfold.io.table;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.TextFile;

/** What stands between the cells of a line. */
record Separator(char mark) {
  static final Separator SPACES = new Separator(' ');

  /** Each line is one cell. */
  static final Separator NONE = new Separator('\n');

  /** For a sheet, whose cells need no splitting and whose numbers have decimal points. */
  static final Separator SHEET = new Separator('\0');

  // Commas come late, as they also mark decimals.
  private static final String CANDIDATES = "\t;|, ";
  private static final int MAX_LINES_IN_A_CELL = 20;
  private static final int MAX_LOOKED_AT = 2_000;
  private static final Pattern QUOTED = Pattern.compile("\"([^\"]*)\"");
  private static final Pattern NUMBERS_JOINED =
      Pattern.compile("[-+]?[\\d.,]*\\d%?\\s*[\\t;|, ]\\s*[-+]?[\\d.].*");

  /** The separator that cuts the most numbers out of the lines; a title may hold any of them. */
  static Separator of(List<String> lines) {
    Separator best = SPACES;
    double most = 0;
    for (int i = 0; i < CANDIDATES.length(); i++) {
      Separator candidate = new Separator(CANDIDATES.charAt(i));
      // Spaces also cut numbers out of prose and out of names, so they never beat a rare mark.
      double score =
          lines.stream().mapToDouble(candidate::numbersIn).sum() * (candidate.isSpaces() ? 0.4 : 1);
      if (score > most && !(candidate.isSpaces() && best.mark != ',' && most > 1)) {
        most = score;
        best = candidate;
      }
    }
    return best;
  }

  private double numbersIn(String line) {
    String start = line.substring(0, Math.min(line.length(), MAX_LOOKED_AT));
    List<String> cells =
        plainCells(
            QUOTED
                .matcher(start)
                .replaceAll(quoted -> Kind.of(quoted.group(1).strip()) == Kind.NUMBER ? "1" : "x"));
    double numbers = 0;
    boolean joined = false;
    for (String cell : cells) {
      Kind kind = Kind.of(cell.strip());
      numbers += kind == Kind.NUMBER || kind == Kind.MISSING ? 1 : 0;
      joined |= kind == Kind.TEXT && NUMBERS_JOINED.matcher(cell.strip()).matches();
    }
    // The 0.01 for any split finds the separator even where the numbers are mistyped.
    return cells.size() < 2 ? 0 : joined ? 0.01 : numbers + 0.01;
  }

  boolean isSpaces() {
    return mark == ' ';
  }

  /** What to put between cells that are shown together. */
  String glue() {
    return mark < ' ' ? " " : String.valueOf(mark);
  }

  String describe() {
    return switch (mark) {
      case ',' -> "commas";
      case ';' -> "semicolons";
      case '\t' -> "tabs";
      case '|' -> "bars";
      case ' ' -> "spaces";
      default -> Fields.shown(String.valueOf(mark));
    };
  }

  /** The cells of a line, with no regard for quotation marks. */
  List<String> plainCells(String line) {
    if (isSpaces()) {
      return Fields.words(line);
    }
    List<String> cells = new ArrayList<>();
    int from = 0;
    for (int to = line.indexOf(mark); to >= 0; to = line.indexOf(mark, from)) {
      cells.add(line.substring(from, to));
      from = to + 1;
    }
    cells.add(line.substring(from));
    return cells;
  }

  /** The cells of a line; a quoted one may go on in the file's next lines. */
  List<String> cells(String line, TextFile file) {
    if (line.indexOf('"') < 0) {
      return plainCells(line);
    } else if (equals(NONE)) {
      return List.of(line.replace("\"", ""));
    }
    CSVFormat format =
        CSVFormat.DEFAULT.builder().setDelimiter(mark).setIgnoreSurroundingSpaces(true).get();
    int first = file.line();
    String text = isSpaces() ? String.join(" ", Fields.words(line)) : line;
    for (int lines = 1; lines <= MAX_LINES_IN_A_CELL; lines++) {
      try (CSVParser parser = CSVParser.parse(text, format)) {
        return parser.getRecords().get(0).toList();
      } catch (IOException | UncheckedIOException openQuote) {
        text += " " + Objects.requireNonNullElse(file.next(), "");
      }
    }
    throw file.error(
        first,
        "a quotation mark is not closed, or text follows it, in "
            + Fields.shown(line)
            + "; double those inside a cell");
  }
}
