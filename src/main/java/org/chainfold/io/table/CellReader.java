package org.chainfold.io.table;

import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.chainfold.io.text.Reading;
import org.chainfold.io.text.TextFile;
import org.jspecify.annotations.Nullable;

/** Cuts a text into {@link Cells}: CSV and its kin, Markdown, and what a console prints. */
final class CellReader {
  private static final int LOOKAHEAD = 500;
  private static final Pattern DECLARED = Pattern.compile("(?i)\"?sep=(.)\"?");
  private static final Pattern RULE = Pattern.compile("(?=.*(--|==|:-|-:))[-=+|: ]+");

  private final TextFile file;
  private final Separator separator;
  private final Cells cells;
  private final List<String> sample;
  private final boolean framed;
  private final @Nullable Alignment alignment;

  private CellReader(TextFile file, Reading reading, Separator separator, List<String> sample) {
    this.file = file;
    this.separator = separator;
    this.sample = sample;
    cells = new Cells(file, separator, reading.limits());
    framed =
        separator.mark() == '|'
            && sample.stream()
                .map(String::strip)
                .filter(line -> line.contains("|"))
                .allMatch(line -> line.startsWith("|") && line.endsWith("|"));
    alignment =
        separator.isSpaces() && file.peek(LOOKAHEAD).size() < LOOKAHEAD
            ? Alignment.of(sample)
            : null;
  }

  /** Reads a file with the separator that it declares, or else that its lines show. */
  static Cells read(TextFile file, Reading reading, Function<List<String>, Separator> detection) {
    List<String> sample =
        file.peek(LOOKAHEAD).stream()
            .filter(
                line -> !line.isBlank() && !line.stripLeading().startsWith("#") && !isRule(line))
            .toList();
    if (!sample.isEmpty() && Brackets.begin(sample.get(0))) {
      return Brackets.read(file, reading);
    }
    Matcher declared = DECLARED.matcher(sample.isEmpty() ? "" : sample.get(0).strip());
    if (declared.matches() && !declared.group(1).equals("\"")) {
      file.nextData("#");
      Separator separator = new Separator(declared.group(1).charAt(0));
      return new CellReader(file, reading, separator, sample).read();
    }
    List<String> top = sample.subList(0, Math.min(sample.size(), Cells.SAMPLE));
    // If all lines look like comments, the states may be called #1, #2 and so on.
    Separator separator = detection.apply(top.isEmpty() ? file.peek(Cells.SAMPLE) : top);
    return new CellReader(file, reading, separator, sample).read();
  }

  private static boolean isRule(String line) {
    return !line.isEmpty()
        && "-=+|: ".indexOf(line.charAt(0)) >= 0
        && line.chars().noneMatch(Character::isLetterOrDigit)
        && RULE.matcher(line).matches();
  }

  private Cells read() {
    for (String line = file.next(); line != null; line = file.next()) {
      int number = file.line();
      if (isComment(line)) {
        String text = line.strip().substring(1).strip();
        List<String> titles = asHeader(text);
        if (titles.isEmpty() && separator.isSpaces()) {
          // The % or # may itself be the first title, over percentages or counts.
          titles = asHeader(line.strip());
        }
        if (!titles.isEmpty()) {
          cells.add(titles, number);
        } else if (!text.isEmpty()) {
          cells.addComment(text, number);
        }
      } else if (!isRule(line)) {
        cells.add(split(line), number);
      }
    }
    return cells;
  }

  private boolean isComment(String line) {
    return line.startsWith("#")
        ? line.startsWith("# ") || line.indexOf(separator.mark()) < 0
        : line.startsWith("%") && (separator.isSpaces() || line.indexOf(separator.mark()) < 0);
  }

  private List<String> asHeader(String comment) {
    if (cells.rows() > 0) {
      return List.of();
    }
    List<String> next = file.peek(1);
    return sample.isEmpty() || next.isEmpty() || !next.get(0).equals(sample.get(0))
        ? List.of()
        : Headers.inComment(comment, separator.plainCells(next.get(0)), separator);
  }

  private List<String> split(String line) {
    if (framed && line.contains("|")) {
      return separator.plainCells(line.strip().replace("**", "").replaceAll("^\\||\\|$", ""));
    } else if (alignment != null && alignment.covers(line)) {
      return alignment.cells(line);
    } else if (separator.isSpaces()
        && (line.stripTrailing().endsWith("=") || line.stripTrailing().endsWith(":"))) {
      // MATLAB's "P =" above two columns is no header.
      return List.of(line);
    }
    return separator.cells(line, file);
  }
}
