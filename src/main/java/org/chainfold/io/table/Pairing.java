package org.chainfold.io.table;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.chainfold.chain.InputException;
import org.chainfold.io.text.Fields;

/**
 * The states of a matrix, each with its column and, unless it is absorbing, its row. With {@code
 * --transpose} rows and columns swap roles, so this speaks of sources and targets.
 *
 * @param stateOf for each source, its place among the targets
 */
record Pairing(
    List<String> states, int[] stateOf, boolean isByName, Affix ofSources, Affix ofTargets) {
  private static final String NAMELESS =
      " holds numbers, but has no name; name its state, or remove it";

  /** Pairs by name where both sides have names, and otherwise by position. */
  static Pairing of(List<Band> sources, List<Band> targets, Cells cells) {
    List<String> labels = Band.names(sources);
    List<String> titles = Band.names(targets);
    requireDistinct(sources);
    requireDistinct(targets);
    if (isNameless(labels) || isNameless(titles)) {
      return byPosition(sources, targets, cells, isNameless(titles) ? labels : titles);
    }
    NameMatch match = NameMatch.of(labels, titles);
    boolean isLiteral =
        match.count() > 0 && match.ofLabels().length() + match.ofTitles().length() == 0;
    if (!isLiteral && (areMadeUp(labels) || areMadeUp(titles))) {
      boolean isComplete = match.count() == labels.size();
      boolean isInOrder = IntStream.range(0, labels.size()).allMatch(i -> match.placeOf()[i] == i);
      if (isComplete && !isInOrder && !(areMadeUp(labels) && areMadeUp(titles))) {
        throw cells.error(
            "the rows may go with the columns by their order or by the numbers in their names;"
                + " give the rows and the columns the same names");
      } else if (!isComplete || !areMadeUp(titles) || !areMadeUp(labels)) {
        boolean titlesSayMore = !areMadeUp(titles) || Kind.areCounting(titles);
        return byPosition(
            sources, targets, cells, titlesSayMore && areMadeUp(labels) ? titles : labels);
      }
    }
    return byName(sources, targets, match);
  }

  /** The bands whose name none of the others bears. */
  static List<Band> unmatched(List<Band> bands, List<Band> others) {
    BitSet matched = new BitSet();
    NameMatch.of(Band.names(others), Band.names(bands)).places().forEach(matched::set);
    return IntStream.range(0, bands.size())
        .filter(place -> !matched.get(place))
        .mapToObj(bands::get)
        .toList();
  }

  private static boolean isNameless(List<String> names) {
    return names.stream().allMatch(String::isEmpty);
  }

  /** Whether names only count, as 0, 1, 2 and V1, V2, V3 do. */
  static boolean areMadeUp(List<String> names) {
    return names.stream().allMatch(Titles::isGeneric)
        && Kind.areCounting(names.stream().map(name -> name.replaceAll("\\D", "")).toList());
  }

  private static void requireDistinct(List<Band> bands) {
    Set<String> seen = new HashSet<>();
    for (Band band : bands) {
      if (!band.name().isEmpty() && !seen.add(band.name())) {
        throw band.error(
            "the state name %s is used twice; give each state its own, and each matrix its own"
                + " file",
            Fields.shown(band.name()));
      }
    }
  }

  private static Pairing byPosition(
      List<Band> sources, List<Band> targets, Cells cells, List<String> names) {
    int size = sources.size();
    if (size != targets.size()) {
      throw notSquare(sources, targets, cells);
    }
    if (!isNameless(names) && names.contains("")) {
      boolean areTitles = !isNameless(Band.names(targets));
      Band nameless =
          (areTitles && names.get(0).equals(targets.get(0).name()) ? targets : sources)
              .get(names.indexOf(""));
      throw nameless.error(nameless.describe() + " has no name; give each state one");
    }
    List<String> states =
        isNameless(names) ? IntStream.range(0, size).mapToObj(Integer::toString).toList() : names;
    return new Pairing(states, IntStream.range(0, size).toArray(), false, Affix.NONE, Affix.NONE);
  }

  /** Says what else the numbers may be, as far as their shape allows it. */
  static InputException notSquare(List<Band> sources, List<Band> targets, Cells cells) {
    boolean byRows = sources.isEmpty() || sources.get(0).isRow();
    List<Band> rows = byRows ? sources : targets;
    List<Band> columns = byRows ? targets : sources;
    int height = rows.size();
    int width = columns.size();
    long naming = columns.stream().filter(column -> isWhole(column, rows)).count();
    int side = flatSide(height, width);
    String hints = "";
    if (side > 0) {
      hints += "; or write it as " + side + " rows of " + side + " if it is a flattened matrix";
    } else if (width > 1 && height > width && height % width == 0) {
      hints += "; or give each matrix its own file if several are stacked";
    }
    if (height > width && naming >= 2) {
      hints += width >= 3 ? "; or give --columns FROM,TO,WEIGHT if it lists transitions" : "";
      hints +=
          width == naming ? "; or give --columns FROM,TO if each row is one observed move" : "";
    }
    return cells.error(
        "the table has %s %s and %s %s of numbers, but a matrix is square. Mend it, or give its"
            + " rows and its columns the same names%s",
        height, height == 1 ? "row" : "rows", width, width == 1 ? "column" : "columns", hints);
  }

  private static boolean isWhole(Band column, List<Band> rows) {
    return rows.stream()
        .limit(Cells.SAMPLE)
        .allMatch(band -> Kind.whole(band.row().cell(column.index())) >= 0);
  }

  /** The states of a matrix that would fill a single row or column of this size; else 0. */
  static int flatSide(int height, int width) {
    int side = (int) Math.sqrt((double) height * width);
    return Math.min(height, width) == 1 && side > 1 && side * side == height * width ? side : 0;
  }

  private static Pairing byName(List<Band> sources, List<Band> targets, NameMatch match) {
    List<String> states =
        new ArrayList<>(targets.stream().map(band -> match.ofTitles().cut(band.name())).toList());
    for (int i = 0; i < sources.size(); i++) {
      Band source = sources.get(i);
      if (match.placeOf()[i] < 0) {
        throw source.error(withoutTarget(source, match.count() == targets.size()));
      }
      // R mangles titles, but not the names of rows.
      String label = match.ofLabels().cut(source.name());
      String title = states.get(match.placeOf()[i]);
      states.set(
          match.placeOf()[i], label.equalsIgnoreCase(title) || !source.isRow() ? title : label);
    }
    if (states.contains("")) {
      Band nameless = targets.get(states.indexOf(""));
      throw nameless.error(nameless.describe() + NAMELESS);
    }
    return new Pairing(states, match.places().toArray(), true, match.ofLabels(), match.ofTitles());
  }

  private static String withoutTarget(Band source, boolean allOthersMatch) {
    if (source.name().isEmpty()) {
      return "a " + source.kind() + NAMELESS;
    }
    String other = source.otherKind();
    String fault =
        "the %s %s has no %s of that name. Spell them alike, or remove it if it is no state; or add"
            + " a %s of zeros if it is never entered";
    boolean mayBeTransposed = allOthersMatch && source.isRow();
    return fault.formatted(source.kind(), Fields.shown(source.name()), other, other)
        + (mayBeTransposed ? "; or give --transpose if transitions leave the columns" : "");
  }
}
