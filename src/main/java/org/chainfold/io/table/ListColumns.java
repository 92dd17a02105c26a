package org.chainfold.io.table;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Weights;
import org.chainfold.io.matrix.Title;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.Flags;
import org.jspecify.annotations.Nullable;

/**
 * Which columns of a list hold the source, the target and the weight.
 *
 * @param others those that are left out
 */
record ListColumns(
    Column source, Column target, Column weight, boolean isDirectionTitled, List<Column> others) {
  private record Pair(Column source, Column target, int score) {}

  /** By {@code --columns}, else by the titles, else by the cells. */
  static ListColumns of(Frame frame, Flags flags) {
    List<Column> all = Column.of(frame);
    if (!flags.columns().isEmpty()) {
      List<Column> chosen = named(flags.columns(), all, frame.width(), frame.cells());
      return with(chosen.get(0), chosen.get(1), chosen.get(2), true, all);
    }
    List<Column> candidates =
        all.size() > 3 && all.get(0).isIndex() ? all.subList(1, all.size()) : all;
    Pair titled = titledPair(candidates, frame);
    Pair pair = titled != null ? titled : untitledPair(candidates, frame);
    List<Column> rest =
        candidates.stream()
            .filter(column -> !column.equals(pair.source()) && !column.equals(pair.target()))
            .toList();
    boolean areFromAndTo = pair.source().role().clarity() + pair.target().role().clarity() == 6;
    Predicate<Column> sharesWithBoth =
        column -> column.sharesNamesWith(pair.source()) && column.sharesNamesWith(pair.target());
    if (!areFromAndTo && rest.stream().filter(Column::isText).anyMatch(sharesWithBoth)) {
      throw unclear("the source and the target, as three hold states", frame);
    } else if (titled != null
        && flags.transpose()
        && pair.source().index() > pair.target().index()) {
      throw frame.error(
          "the titles make %s the source already; leave out --transpose, or name the columns"
              + " with --columns FROM,TO,WEIGHT",
          pair.source().describe());
    }
    return with(
        pair.source(), pair.target(), weight(rest, pair, frame, flags), titled != null, all);
  }

  private static ListColumns with(
      Column source, Column target, Column weight, boolean isTitled, List<Column> all) {
    List<Column> used = List.of(source, target, weight);
    List<Column> others = all.stream().filter(column -> !used.contains(column)).toList();
    return new ListColumns(source, target, weight, isTitled, others);
  }

  /** The columns that {@code --columns} names. */
  static List<Column> named(List<String> words, List<Column> all, int width, Cells cells) {
    boolean byNumber =
        words.stream()
            .map(Fields::wholeOrNegative)
            .allMatch(number -> number > 0 && number <= width);
    List<Column> chosen =
        words.stream().map(word -> named(word, byNumber, all, cells)).distinct().toList();
    if (chosen.size() < words.size()) {
      throw cells.error("--columns names a column twice; give different ones");
    }
    return chosen;
  }

  private static Column named(String word, boolean byNumber, List<Column> all, Cells cells) {
    List<String> titles = all.stream().map(Column::title).toList();
    int place = byNumber ? -1 : Spellings.places(List.of(word), titles)[0];
    if (place >= 0 && Collections.frequency(titles, titles.get(place)) == 1) {
      return all.get(place);
    }
    for (Column column : all) {
      if (column.index() + 1 == Fields.wholeOrNegative(word)) {
        return column;
      }
    }
    throw cells.error(
        "--columns names %s, which is not one of the columns; choose among %s",
        Fields.shown(word), listed(all));
  }

  private static String listed(List<Column> columns) {
    return columns.stream()
        .limit(12)
        .map(
            column ->
                (column.index() + 1)
                    + (column.title().isEmpty() ? "" : " " + Fields.shown(column.title())))
        .collect(Collectors.joining(", "));
  }

  private static InputException unclear(String what, Frame frame) {
    return frame.error(
        "it is not clear which columns hold %s; give --columns FROM,TO,WEIGHT, by title or"
            + " number, from %s. Leave out WEIGHT if each row is one observed move",
        what, listed(Column.of(frame)));
  }

  private static @Nullable Pair titledPair(List<Column> columns, Frame frame) {
    List<Column> naming = columns.stream().filter(ListColumns::mayHoldStates).toList();
    List<Pair> pairs = new ArrayList<>();
    for (Column one : naming) {
      for (Column other : naming) {
        boolean shares = one.sharesNamesWith(other) && one.isText() == other.isText();
        boolean bothTitled = one.role().isAny() && other.role().isAny();
        boolean isBefore =
            Role.compare(one.title(), other.title()) < 0
                || (one.title().matches("(?i)rows?|i")
                    && other.title().matches("(?i)col(umn)?s?|j"));
        if (isBefore && (shares || bothTitled || naming.size() == 2)) {
          int clarity = one.role().clarity() + other.role().clarity();
          pairs.add(new Pair(one, other, 2 * clarity + (shares ? 1 : 0)));
        }
      }
    }
    pairs.sort(Comparator.comparingInt(pair -> -pair.score()));
    if (pairs.size() > 1 && pairs.get(0).score() == pairs.get(1).score()) {
      throw unclear("the source and the target", frame);
    }
    return pairs.isEmpty() ? null : pairs.get(0);
  }

  private static boolean mayHoldStates(Column column) {
    // "year 1" and "year 2" name a quantity, but stand over the states in those years.
    boolean isTime = column.title().matches(".*\\d") && !column.heading().namesWeights();
    return column.role().clarity() > 1
        || (column.canName() && (column.isText() || !column.namesQuantity() || isTime));
  }

  private static Pair untitledPair(List<Column> columns, Frame frame) {
    List<Column> text = columns.stream().filter(Column::isText).toList();
    List<Column> naming = columns.stream().filter(Column::canName).toList();
    List<Column> untitled =
        naming.stream()
            .filter(column -> !column.namesQuantity() && !column.heading().isPlain())
            .toList();
    for (List<Column> two :
        columns.size() == 3
            ? List.of(text, naming, untitled, columns.subList(0, 2))
            : List.of(Column.sharingNames(columns, Column::isText), text, untitled)) {
      if (two.size() == 2) {
        return new Pair(two.get(0), two.get(1), 0);
      }
    }
    throw unclear("the source and the target", frame);
  }

  private static Column weight(List<Column> rest, Pair pair, Frame frame, Flags flags) {
    List<Column> numeric =
        rest.stream().filter(column -> column.isNumeric() || column.heading().isPlain()).toList();
    String states = (pair.source().index() + 1) + "," + (pair.target().index() + 1);
    String orMoves = "; or give --columns " + states + " if each row is one observed move";
    if (numeric.isEmpty()
        && (rest.size() != 1
            || !rest.get(0).namesQuantity()
                && rest.get(0).all(cell -> Kind.of(cell) == Kind.TEXT))) {
      throw frame.error(
          "no column holds weights. Add one titled probability, count or rate" + orMoves);
    } else if (numeric.size() <= 1) {
      return (numeric.isEmpty() ? rest : numeric).get(0);
    }
    List<Column> best = best(numeric, flags);
    if (best.size() == 1) {
      return best.get(0);
    }
    List<String> names =
        Stream.of(pair.source(), pair.target()).flatMap(column -> column.cells().stream()).toList();
    if (names.size() > 2 && Set.copyOf(names).size() == names.size()) {
      throw frame.error(
          "this is no list of transitions, as no state would stand in two rows, and no square"
              + " matrix either; give each matrix its own file, with nothing but the names of"
              + " its states around it");
    }
    String choices =
        (best.isEmpty() ? numeric : best)
            .stream()
                .limit(4)
                .map(
                    one ->
                        "--columns %s,%s if it is %s"
                            .formatted(states, one.index() + 1, one.describe()))
                .collect(Collectors.joining("; or give "));
    boolean isTitled = best.stream().anyMatch(column -> column.heading().namesWeights());
    throw frame.error(
        "it is not clear which column holds the weights. Give %s%s",
        choices, isTitled ? "" : orMoves);
  }

  /** The columns whose titles make the strongest claim to hold the weights. */
  private static List<Column> best(List<Column> numeric, Flags flags) {
    List<Column> rates = Column.titled(numeric, Title.Quantity.RATES);
    List<Column> probabilities = Column.titled(numeric, Title.Quantity.PROBABILITIES);
    List<Column> percent = Column.titled(numeric, Title.Quantity.PERCENT);
    List<Column> counts = Column.titled(numeric, Title.Quantity.COUNTS, Title.Quantity.FREQUENCIES);
    Weights given = flags.type() == ChainType.CTMC ? Weights.RATES : flags.weights();
    List<Column> asked =
        given == null
            ? List.of()
            : switch (given) {
              case PROBABILITIES -> probabilities;
              case PERCENT -> percent;
              case COUNTS -> counts;
              case RATES -> rates;
            };
    List<Column> direct = new ArrayList<>(asked);
    if (asked.isEmpty()) {
      direct.addAll(flags.type() == ChainType.DTMC ? List.of() : rates);
      direct.addAll(probabilities);
    }
    if (!direct.isEmpty()) {
      List<Column> plain = direct.stream().filter(column -> column.heading().isPlain()).toList();
      return plain.isEmpty() ? direct : plain;
    }
    // Counts do not beat a column of unknown meaning, which may be an estimate made from them.
    List<Column> open =
        numeric.stream()
            .filter(
                column -> !percent.contains(column) && !column.heading().says(Title.Quantity.OTHER))
            .toList();
    List<Column> neutral =
        open.stream().filter(column -> column.title().matches("(?i)weights?|values?")).toList();
    return neutral.size() == 1 && counts.isEmpty() ? neutral : open.isEmpty() ? percent : open;
  }
}
