package org.chainfold.io.table;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What the words on a matrix say about the direction of its transitions. */
final class Direction {
  private static final Pattern CORNER_MARK =
      Pattern.compile(
          "\\s*(?:->|[\\\\/|,;])\\s*|(?i)(?<=from|to)[\\s_.\\-\u2192\u2193]+(?=from|to)");
  private static final Pattern ROWS_FIRST =
      Pattern.compile(".*?\\brows? (.{1,60}?) col(?:umn)?s? (.{1,60}).*");
  private static final Pattern COLUMNS_FIRST =
      Pattern.compile(".*?\\bcol(?:umn)?s? (.{1,60}?) rows? (.{1,60}).*");
  private static final Pattern FROM_SIDE =
      Pattern.compile(".*\\bfrom (?:each |the |a )?(?:state in )?(row|col(?:umn)?)s?\\b.*");
  private static final Pattern SIDE_FIRST =
      Pattern.compile(".*\\b(row|col(?:umn)?)s? (?:is |are |hold |give |show )(?:the )?(.{1,40})");
  private static final Pattern SIDE_AFTER =
      Pattern.compile(
          "(.{1,60}?) (?:in |on )?(?:the )?(row|col(?:umn)?)s? (.{1,60}?) (?:in |on )?(?:the"
              + " )?(?:row|col(?:umn)?)s?");

  private String forRows = "";
  private String forColumns = "";

  /** Words that say that transitions leave the rows, or "". */
  String forRows() {
    return forRows;
  }

  /** Words that say that transitions leave the columns, or "". */
  String forColumns() {
    return forColumns;
  }

  /** Takes the titles of the two sides. */
  void sides(String ofRows, String ofColumns) {
    add(Role.compare(ofRows, ofColumns), (ofRows + " " + ofColumns).strip());
  }

  /** Takes a corner such as from\to, whose first part belongs to the rows. */
  void corner(String text) {
    String[] parts = CORNER_MARK.split(text, -1);
    if (parts.length != 2) {
      // Without a mark, "state at the end" may speak of either side.
      Role role = Role.of(text);
      add(role.order() < 0 || role.clarity() > 1 ? role.order() : 0, text);
      return;
    }
    boolean swapped = text.matches(".*\u2192.*\u2193.*") || parts[0].matches("(?i).*\\bcol.*");
    add((swapped ? -1 : 1) * Role.compare(parts[0], parts[1]), text);
  }

  /** Takes a sentence such as "rows: to, columns: from". */
  void caption(String text) {
    String spelled = Titles.spelled(text);
    Matcher from = FROM_SIDE.matcher(spelled);
    Matcher after = SIDE_AFTER.matcher(spelled);
    Matcher rows = ROWS_FIRST.matcher(spelled);
    Matcher columns = COLUMNS_FIRST.matcher(spelled);
    Matcher one = SIDE_FIRST.matcher(spelled);
    if (after.matches()) {
      add(sign(after.group(2)) * Role.compare(after.group(1), after.group(3)), text);
    } else if (rows.matches()) {
      add(Role.compare(rows.group(1), rows.group(2)), text);
    } else if (columns.matches()) {
      add(Role.compare(columns.group(2), columns.group(1)), text);
    } else if (from.matches()) {
      add(-sign(from.group(1)), text);
    } else if (one.matches()) {
      add(sign(one.group(1)) * Role.of(one.group(2)).order(), text);
    }
  }

  private static int sign(String side) {
    return side.equals("row") ? 1 : -1;
  }

  private void add(int order, String words) {
    forRows = order < 0 && forRows.isEmpty() ? words : forRows;
    forColumns = order > 0 && forColumns.isEmpty() ? words : forColumns;
  }
}
