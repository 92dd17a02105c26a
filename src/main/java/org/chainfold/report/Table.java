package org.chainfold.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.chainfold.linalg.Internal;

/** Rows of text under a header, with the leading columns aligned left and the numbers right. */
@Internal
public record Table(List<String> header, List<List<String>> rows, int textColumns) {
  /** An empty table, to which rows can be added. */
  public static Table of(int textColumns, String... header) {
    return new Table(List.of(header), new ArrayList<>(), textColumns);
  }

  /** Adds a row. */
  public Table add(String... cells) {
    rows.add(List.of(cells));
    return this;
  }

  /** For a terminal; an empty header is left out. */
  public String text() {
    List<List<String>> lines = new ArrayList<>(header.isEmpty() ? List.of() : List.of(header));
    lines.addAll(rows);
    int[] widths = new int[lines.stream().mapToInt(List::size).max().orElse(0)];
    for (List<String> line : lines) {
      for (int i = 0; i < line.size(); i++) {
        widths[i] = Math.max(widths[i], line.get(i).length());
      }
    }
    StringBuilder text = new StringBuilder();
    for (List<String> line : lines) {
      StringBuilder row = new StringBuilder();
      for (int i = 0; i < line.size(); i++) {
        String padding = " ".repeat(widths[i] - line.get(i).length());
        row.append(i < textColumns ? line.get(i) + padding : padding + line.get(i)).append("  ");
      }
      text.append(row.toString().stripTrailing()).append('\n');
    }
    return text.toString();
  }

  /** Each row by its column titles, for JSON. */
  public List<Map<String, String>> records() {
    List<Map<String, String>> records = new ArrayList<>();
    for (List<String> row : rows) {
      Map<String, String> cells = new LinkedHashMap<>();
      header.forEach(title -> cells.put(title.toLowerCase(Locale.ROOT), row.get(cells.size())));
      records.add(cells);
    }
    return records;
  }

  /** For a Git host. */
  public String markdown() {
    StringBuilder text = new StringBuilder(markdownRow(header)).append('|');
    for (int i = 0; i < header.size(); i++) {
      text.append(i < textColumns ? "---|" : "--:|");
    }
    text.append('\n');
    rows.forEach(row -> text.append(markdownRow(row)));
    return text.toString();
  }

  private static String markdownRow(List<String> cells) {
    return cells.stream()
        .map(Table::escapeMarkdown)
        .collect(Collectors.joining(" | ", "| ", " |\n"));
  }

  /** Text that a Markdown reader shows as it is. */
  public static String escapeMarkdown(String text) {
    return text.replaceAll("[\\\\`*\\[\\]|#$~]|(?<![\\p{Alnum}])_|_(?![\\p{Alnum}])", "\\\\$0")
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replaceAll("\\R", " ");
  }
}
