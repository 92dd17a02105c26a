package org.chainfold.io.table;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.chainfold.io.text.Fields;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a table that R or pandas printed. They are aligned on the right, header and all,
 * which is the only way to tell "Stage 1" from two cells.
 *
 * @param edges where the cells of a line end
 */
record Alignment(List<Integer> edges) {
  private static final int MAX_WIDTH = 2_000;

  /** The alignment of the lines of the most common length, or null if they have none. */
  static @Nullable Alignment of(List<String> sample) {
    List<String> lines =
        sample.stream()
            .map(String::stripTrailing)
            .filter(
                line -> line.length() < MAX_WIDTH && !line.contains("\t") && !line.contains("\""))
            .collect(Collectors.groupingBy(String::length, TreeMap::new, Collectors.toList()))
            .values()
            .stream()
            .max(Comparator.comparingInt(List::size))
            .orElse(List.of());
    if (lines.size() < 3
        || lines.stream().noneMatch(line -> line.startsWith(" ") || line.contains("  "))) {
      return null;
    }
    List<Integer> edges = new ArrayList<>();
    for (int at = 1; at <= lines.get(0).length(); at++) {
      int end = at;
      if (lines.stream().allMatch(line -> line.charAt(end - 1) != ' ' && isGap(line, end))) {
        edges.add(end);
      }
    }
    if (edges.size() < 2) {
      return null;
    }
    int labels = labelsEnd(lines, edges.get(0));
    if (labels > 0) {
      edges.add(0, labels);
    }
    Alignment alignment = new Alignment(edges);
    return lines.stream().skip(1).allMatch(alignment::cutsCleanly) ? alignment : null;
  }

  private static boolean isGap(String line, int at) {
    return at == line.length() || line.charAt(at) == ' ';
  }

  // Row names and indices are aligned on the left, so they share the first edge with a column.
  private static int labelsEnd(List<String> lines, int edge) {
    List<String> starts = lines.stream().skip(1).map(line -> line.substring(0, edge)).toList();
    boolean numbers =
        starts.stream()
            .allMatch(start -> Kind.of(start.substring(start.lastIndexOf(' ') + 1)) != Kind.TEXT);
    boolean indexed =
        lines.get(0).startsWith(" ")
            && starts.stream().allMatch(start -> start.matches(" *\\d+ .*"));
    String rest = indexed ? "(?<=\\d) .*" : " *\\S+$";
    int end =
        starts.stream().mapToInt(start -> start.replaceFirst(rest, "").length()).max().orElse(0);
    int corner =
        lines.get(0).startsWith(" ") ? 0 : (lines.get(0) + " ").indexOf(' ', Math.max(0, end - 1));
    int cut = Math.max(end, corner);
    boolean everyLabel = starts.stream().noneMatch(start -> start.substring(0, end).isBlank());
    boolean isCut = cut < edge && lines.stream().allMatch(line -> isGap(line, cut));
    return (numbers || indexed) && everyLabel && isCut ? cut : 0;
  }

  // A cell with a wide gap, or with two numbers, is several columns that are not aligned.
  private boolean cutsCleanly(String line) {
    return cells(line).stream().noneMatch(cell -> cell.contains("  ") || numbersIn(cell) > 1);
  }

  private static long numbersIn(String cell) {
    return Fields.words(cell).stream().filter(word -> Kind.of(word) == Kind.NUMBER).count();
  }

  boolean covers(String line) {
    String text = line.stripTrailing();
    return text.length() == edges.get(edges.size() - 1)
        && edges.stream().allMatch(edge -> isGap(text, edge));
  }

  List<String> cells(String line) {
    return IntStream.range(0, edges.size())
        .mapToObj(i -> line.substring(i == 0 ? 0 : edges.get(i - 1), edges.get(i)).strip())
        .toList();
  }
}
