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
 * --transpose} it is the other way round, so this speaks of sources and targets.
 *
 * @param stateOf for each source, its place among the targets
 */
record Pairing(
    List<String> states, int[] stateOf, boolean isByName, Affix ofSources, Affix ofTargets) {
  /** Pairs by name where both sides have names, and otherwise by position. */
  static Pairing of(List<Band> sources, List<Band> targets, Cells cells) {
    List<String> labels = sources.stream().map(Band::name).toList();
    List<String> titles = targets.stream().map(Band::name).toList();
    requireDistinct(sources, cells);
    requireDistinct(targets, cells);
    if (isNameless(labels) || isNameless(titles)) {
      return byPosition(sources, targets, cells, isNameless(titles) ? labels : titles);
    }
    NameMatch match = NameMatch.of(labels, titles);
    boolean isLiteral =
        match.count() > 0 && match.ofLabels().length() + match.ofTitles().length() == 0;
    if (!isLiteral && (areMadeUp(labels) || areMadeUp(titles))) {
      boolean isComplete = match.count() == labels.size();
      boolean isInOrder = IntStream.range(0, labels.size()).allMatch(i -> match.place(i) == i);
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
    return byName(sources, targets, cells, match);
  }

  /** The bands whose name none of the others bears. */
  static List<Band> unmatched(List<Band> bands, List<Band> others) {
    BitSet matched = new BitSet();
    NameMatch.of(others.stream().map(Band::name).toList(), bands.stream().map(Band::name).toList())
        .places()
        .forEach(matched::set);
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

  private static void requireDistinct(List<Band> bands, Cells cells) {
    Set<String> seen = new HashSet<>();
    for (Band band : bands) {
      if (!band.name().isEmpty() && !seen.add(band.name())) {
        throw fault(
            band,
            cells,
            "the state name "
                + Fields.shown(band.name())
                + " is used twice; give each state its own, and each matrix its own file");
      }
    }
  }

  private static InputException fault(Band band, Cells cells, String message) {
    return band.isRow() ? cells.row(band.index()).error(message) : cells.error(message);
  }

  private static Pairing byPosition(
      List<Band> sources, List<Band> targets, Cells cells, List<String> names) {
    int size = sources.size();
    if (size != targets.size()) {
      throw notSquare(sources, targets, cells);
    }
    if (!isNameless(names) && names.contains("")) {
      Band nameless =
          (names.get(0).equals(targets.get(0).name())
                      && !isNameless(targets.stream().map(Band::name).toList())
                  ? targets
                  : sources)
              .get(names.indexOf(""));
      throw fault(nameless, cells, nameless.describe(cells) + " has no name; give each state one");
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
    long naming =
        columns.stream()
            .filter(
                column ->
                    rows.stream()
                        .limit(Cells.SAMPLE)
                        .allMatch(
                            row -> Kind.whole(cells.row(row.index()).cell(column.index())) >= 0))
            .count();
    int side = flatSide(height, width);
    return cells.error(
        "the table has "
            + height
            + (height == 1 ? " row and " : " rows and ")
            + width
            + (width == 1 ? " column" : " columns")
            + " of numbers, but a matrix is square. Mend it, or give its rows and its columns"
            + " the same names"
            + (side > 0
                ? "; or write it as " + side + " rows of " + side + " if it is a flattened matrix"
                : "")
            + (side == 0 && width > 1 && height > width && height % width == 0
                ? "; or give each matrix its own file if several are stacked"
                : "")
            + (height > width && naming >= 2 && width >= 3
                ? "; or give --columns FROM,TO,WEIGHT if it lists transitions"
                : "")
            + (height > width && naming >= 2 && width == naming
                ? "; or give --columns FROM,TO if each row is one observed move"
                : ""));
  }

  /** The states of a matrix that would fill a single row or column of this size; else 0. */
  static int flatSide(int height, int width) {
    int side = (int) Math.sqrt((double) height * width);
    return Math.min(height, width) == 1 && side > 1 && side * side == height * width ? side : 0;
  }

  private static Pairing byName(
      List<Band> sources, List<Band> targets, Cells cells, NameMatch match) {
    List<String> states =
        new ArrayList<>(targets.stream().map(band -> match.ofTitles().cut(band.name())).toList());
    for (int i = 0; i < sources.size(); i++) {
      Band source = sources.get(i);
      if (match.place(i) < 0) {
        throw withoutTarget(source, cells, match.count() == targets.size());
      }
      // R mangles titles, but not the names of rows.
      String label = match.ofLabels().cut(source.name());
      String title = states.get(match.place(i));
      states.set(match.place(i), label.equalsIgnoreCase(title) || !source.isRow() ? title : label);
    }
    if (states.contains("")) {
      Band nameless = targets.get(states.indexOf(""));
      throw fault(
          nameless,
          cells,
          nameless.describe(cells)
              + " holds numbers, but has no name; name its state, or remove it");
    }
    return new Pairing(states, match.places().toArray(), true, match.ofLabels(), match.ofTitles());
  }

  private static InputException withoutTarget(Band source, Cells cells, boolean allOthersMatch) {
    String other = source.otherKind();
    return fault(
        source,
        cells,
        source.name().isEmpty()
            ? "a " + source.kind() + " holds numbers, but has no name; name its state, or remove it"
            : "the "
                + source.kind()
                + " "
                + Fields.shown(source.name())
                + " has no "
                + other
                + " of that name. Spell them alike, or remove it if it is no state; or add a "
                + other
                + " of zeros if it is never entered"
                + (allOthersMatch && source.isRow()
                    ? "; or give --transpose if transitions leave the columns"
                    : ""));
  }
}
