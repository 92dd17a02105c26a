package org.chainfold.io.table;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.regex.Pattern;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Numbers;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.Reading;
import org.chainfold.io.text.Source;
import org.jspecify.annotations.Nullable;

/** The ledger of what a table holds besides its names and weights. */
final class LeftOut {
  private static final int MAX_NAMED = 12;
  private static final Pattern REMARK =
      Pattern.compile(
          "(?i)(sources?|notes?|quelle|legend|key|data|base|n\\.?b\\.?|dtype|name|length)\\s*:.*|[*\u2020\u2021].*");
  private static final Pattern SCALE =
      Pattern.compile(
          "(?i)(\\b(per|pro|pour|x) |(?<!\\d)/ ?|\\(x|\u00d7 ?)(1(["
              + " ,.']?0){2,}(?!\\d)|10\\^|1e-?\\d|hundred|thousand|mille|million)|\u2030");

  private final Source file;
  private final List<String> items = new ArrayList<>();
  private final List<String> captions = new ArrayList<>();
  private final IntArrayList furtherLines = new IntArrayList();
  private @Nullable InputException scaled;

  /** Starts with the comments of a file. */
  LeftOut(Cells cells) {
    file = cells.file();
    cells.comments().forEach(comment -> text("the comment", comment.text(), comment.line()));
  }

  /** Whether a row begins as a footnote does, whatever numbers follow. */
  static boolean isRemark(Cells.Row row) {
    return row.kind(row.firstFilled()) == Kind.TEXT && REMARK.matcher(row.text()).matches();
  }

  /** Whether a row holds no weights. Spaces cut a number out of many a sentence. */
  static boolean isProse(Cells.Row row) {
    int numbers = row.count(Kind.NUMBER) + row.count(Kind.MISSING);
    int words = row.count(Kind.TEXT);
    return numbers == 0
        || (words > 0 && isRemark(row) && !(words == 1 && numbers > 1))
        || (row.isSpaced() && words > 2 * numbers && !row.hasUsualSize());
  }

  /** A row that is no part of the table, and may say what its weights are. */
  void caption(Cells.Row row) {
    text("the text", row.text(), row.line());
  }

  /** Words in a row that is otherwise used. */
  void text(String kind, String text, int line) {
    if (captions.size() < Cells.SAMPLE) {
      captions.add(text);
    }
    heed(text, line);
    line(kind, text, line);
  }

  /** Words that may give the weights a scale, such as "per 1000". */
  void heed(String text, int line) {
    if (scaled == null && SCALE.matcher(text).find()) {
      String advice = "convert them, as 80 per 1000 to 0.08, and remove those words";
      scaled = file.error(line, Fields.shown(text) + " gives the weights a scale; " + advice);
    }
  }

  /** For weights whose sums would not show a scale. */
  void requireNoScale() {
    if (scaled != null) {
      throw scaled;
    }
  }

  void line(String kind, String text, int line) {
    if (items.size() < MAX_NAMED) {
      items.add(kind + " " + Fields.shown(text) + " in " + file.unit() + " " + line);
    } else {
      furtherLines.add(line);
    }
  }

  /** A column by its title, or by its number if it has none. */
  static String column(String title, int index) {
    return title.isEmpty() ? "column " + (index + 1) : "the column " + Fields.shown(title);
  }

  void add(String item) {
    items.add(item);
  }

  List<String> captions() {
    return captions;
  }

  List<String> items() {
    List<String> all = new ArrayList<>(items);
    IntSummaryStatistics further = furtherLines.intStream().summaryStatistics();
    if (further.getCount() > 0) {
      String range = file.unit() + "s " + further.getMin() + " to " + further.getMax();
      all.add(Numbers.count(further.getCount()) + " more like them, in " + range);
    }
    return all;
  }

  void note(Reading reading, String where) {
    if (!items().isEmpty()) {
      reading.note(
          "Left out" + where + ": ",
          String.join("; ", items()),
          ".",
          (all, more) -> all.contains(more) ? all : all + "; " + more);
    }
  }
}
