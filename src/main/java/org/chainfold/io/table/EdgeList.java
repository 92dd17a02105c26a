package org.chainfold.io.table;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.ModelParts;
import org.chainfold.io.matrix.Entries;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.Reading;
import org.chainfold.io.text.TextFile;
import org.jspecify.annotations.Nullable;

/** A table with one transition in each row. States are in order of first mention, or numeric. */
final class EdgeList {
  private static final int MAX_LISTED = 5;
  private static final Pattern SOURCE =
      Pattern.compile("(from|source|src|origin|start)(state|node|id)?|statefrom");
  private static final Pattern TARGET =
      Pattern.compile("(to|target|dst|dest|destination|next|end)(state|node|id)?|stateto");
  private static final Pattern RATE =
      Pattern.compile("(transition)?(rates?|intensity)(per.*|[a-z]?)");
  private static final Pattern PROBABILITY =
      Pattern.compile("(transition)?(p|prob|probability|probabilities)");
  private static final Pattern WEIGHT = Pattern.compile("weights?|values?");

  /** Where the three parts of a transition stand, and the type that the weight's title implies. */
  record Columns(int source, int target, int weight, int width, @Nullable ChainType type) {
    /** The columns that a header names, or null if the row is no such header. */
    static @Nullable Columns named(Cells.Row row, TextFile file) {
      List<String> titles =
          row.cells().stream()
              .map(cell -> cell.toLowerCase(Locale.ROOT).replaceAll("\\(.*\\)|[^a-z]", ""))
              .toList();
      int source = find(titles, SOURCE);
      int target = find(titles, TARGET);
      // A square table may well have states called start and end.
      boolean plainly = titles.contains("from") && titles.contains("to");
      int rate = find(titles, RATE);
      int probability = find(titles, PROBABILITY);
      int weight = rate >= 0 ? rate : probability >= 0 ? probability : find(titles, WEIGHT);
      if (source < 0 || target < 0 || (weight < 0 && !plainly)) {
        return null;
      }
      int[] others =
          IntStream.range(0, titles.size())
              .filter(i -> i != source && i != target && !row.cell(i).isEmpty())
              .toArray();
      if ((weight < 0 && others.length != 1) || (rate >= 0 && probability >= 0)) {
        throw file.error(
            row.line(),
            "it is not clear which column holds the weights; call exactly one of them rate or"
                + " probability");
      }
      return new Columns(
          source,
          target,
          weight < 0 ? others[0] : weight,
          row.size(),
          rate >= 0 ? ChainType.CTMC : probability >= 0 ? ChainType.DTMC : null);
    }

    private static int find(List<String> titles, Pattern pattern) {
      return IntStream.range(0, titles.size())
          .filter(i -> pattern.matcher(titles.get(i)).matches())
          .findFirst()
          .orElse(-1);
    }
  }

  private final TextFile file;
  private final Reading reading;
  private final Cells cells;
  private final Map<String, Integer> numberOf = new LinkedHashMap<>();
  private final IntArrayList edges = new IntArrayList();
  private final DoubleArrayList weights = new DoubleArrayList();
  private final BitSet sources = new BitSet();
  private final BitSet targets = new BitSet();

  EdgeList(TextFile file, Reading reading, Cells cells) {
    this.file = file;
    this.reading = reading;
    this.cells = cells;
  }

  ModelParts read(Columns columns) {
    CellNumbers numbers = new CellNumbers(file, cells.separator());
    for (Cells.Row row = cells.next(); row != null; row = cells.next()) {
      if (row.cell(columns.source()).isEmpty()
          || row.cell(columns.target()).isEmpty()
          || row.cell(columns.weight()).isEmpty()
          || row.size() > columns.width()) {
        throw file.error(
            row.line(),
            "expected a source, a target and a weight under their titles, but found "
                + Fields.shown(String.join(String.valueOf(cells.separator()), row.cells()))
                + "; mend or remove the row");
      }
      int source = state(row.cell(columns.source()));
      int target = state(row.cell(columns.target()));
      sources.set(source);
      targets.set(target);
      edges.addElements(edges.size(), new int[] {source, target, row.line()});
      weights.add(numbers.parse(row.cell(columns.weight()), row.line()));
      if (weights.size() % 4096 == 0) {
        reading.limits().require(numberOf.size(), weights.size(), 100.0 * numberOf.size());
      }
    }
    numbers.requireNoDoubt();
    requireDistinctSpellings();
    List<String> loose =
        numberOf.keySet().stream()
            .filter(name -> !isLeftAndEntered(name))
            .limit(MAX_LISTED)
            .toList();
    if (!loose.isEmpty()) {
      reading.note(
          "Some states are never entered or never left, so check their spelling: "
              + String.join(", ", loose)
              + ".");
    }
    return chain(columns.type());
  }

  private boolean isLeftAndEntered(String name) {
    return sources.get(state(name)) && targets.get(state(name));
  }

  private int state(String name) {
    return numberOf.computeIfAbsent(name, unseen -> numberOf.size());
  }

  // Aa and aa may be two genotypes or one typing error. Real states are both left and entered.
  private void requireDistinctSpellings() {
    Map<String, String> byLowerCase = new HashMap<>();
    numberOf.forEach(
        (name, number) -> {
          String other = byLowerCase.putIfAbsent(name.toLowerCase(Locale.ROOT), name);
          if (other != null && !(isLeftAndEntered(name) && isLeftAndEntered(other))) {
            throw file.fileError(
                Fields.shown(other)
                    + " and "
                    + Fields.shown(name)
                    + " differ only in letter case; spell one state one way, or give each of two"
                    + " states a row to itself with weight 0");
          } else if (other != null) {
            reading.note("Names that differ only in letter case were taken as different states.");
          }
        });
  }

  private ModelParts chain(@Nullable ChainType type) {
    List<String> names = new ArrayList<>(numberOf.keySet());
    if (names.stream().allMatch(name -> Fields.wholeOrNegative(name) >= 0)) {
      names.sort(Comparator.comparingLong(Fields::wholeOrNegative));
    }
    int[] place = new int[names.size()];
    for (int i = 0; i < place.length; i++) {
      place[state(names.get(i))] = i;
    }
    Entries entries = new Entries(file, reading, true);
    entries.expect(names.size(), weights.size());
    for (int i = 0; i < weights.size(); i++) {
      entries.add(
          place[edges.getInt(3 * i)],
          place[edges.getInt(3 * i + 1)],
          weights.getDouble(i),
          edges.getInt(3 * i + 2));
    }
    return entries.toChain(type, names::get);
  }
}
