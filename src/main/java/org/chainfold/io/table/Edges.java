package org.chainfold.io.table;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.Reading;

/** The transitions of a list: for each its row and its two states, numbered by first mention. */
final class Edges {
  private static final int CHECK_INTERVAL = 1 << 12;
  private static final int MAX_LISTED = 5;

  private final Cells cells;
  private final Map<String, Integer> numberOf = new HashMap<>();
  private final List<String> names = new ArrayList<>();
  private final IntArrayList parts = new IntArrayList();
  private final BitSet left = new BitSet();
  private final BitSet entered = new BitSet();
  private int[] place = {};

  Edges(Cells cells) {
    this.cells = cells;
  }

  void add(Cells.Row row, String source, String target) {
    int from = number(source);
    int to = number(target);
    left.set(from);
    entered.set(to);
    parts.add(row.index());
    parts.add(from);
    parts.add(to);
    if (size() % CHECK_INTERVAL == 0) {
      cells.requireRoom(names.size(), size());
    }
  }

  private int number(String name) {
    int number = numberOf.computeIfAbsent(name, unseen -> names.size());
    if (number == names.size()) {
      names.add(name);
    }
    return number;
  }

  int size() {
    return parts.size() / 3;
  }

  Cells.Row row(int edge) {
    return cells.row(parts.getInt(3 * edge));
  }

  List<Cells.Row> rows() {
    return IntStream.range(0, size()).mapToObj(this::row).toList();
  }

  int source(int edge) {
    return parts.getInt(3 * edge + 1);
  }

  int target(int edge) {
    return parts.getInt(3 * edge + 2);
  }

  List<String> names() {
    return names;
  }

  boolean has(String name) {
    return numberOf.containsKey(name);
  }

  private boolean isLeftAndEntered(String name) {
    Integer number = numberOf.get(name);
    return number != null && left.get(number) && entered.get(number);
  }

  /**
   * Visits each edge that repeats the states of an earlier one of its phase, with the first of
   * them.
   */
  void forEachRepeat(LongFunction<Object> phaseOfLine, BiConsumer<Cells.Row, Cells.Row> visitor) {
    long[] keys = IntStream.range(0, size()).mapToLong(this::key).toArray();
    Arrays.sort(keys);
    LongSet repeated = new LongOpenHashSet();
    IntStream.range(1, keys.length)
        .filter(i -> keys[i] == keys[i - 1])
        .forEach(i -> repeated.add(keys[i]));
    Map<List<Object>, Integer> first = new HashMap<>();
    for (int edge = 0; edge < size() && !repeated.isEmpty(); edge++) {
      Integer earlier =
          repeated.contains(key(edge))
              ? first.putIfAbsent(List.of(key(edge), phaseOfLine.apply(row(edge).line())), edge)
              : null;
      if (earlier != null) {
        visitor.accept(row(earlier), row(edge));
      }
    }
  }

  private long key(int edge) {
    return (long) source(edge) << Integer.SIZE | target(edge);
  }

  /** Fixes the order of the states: by first mention, or by value if all are numbers. */
  List<String> orderStates(Reading reading) {
    checkNames(reading);
    int[] order = IntStream.range(0, names.size()).toArray();
    long[] values = names.stream().mapToLong(Fields::wholeOrNegative).toArray();
    if (Arrays.stream(values).allMatch(value -> value >= 0)) {
      IntArrays.mergeSort(order, (one, other) -> Long.compare(values[one], values[other]));
    }
    place = new int[order.length];
    IntStream.range(0, order.length).forEach(i -> place[order[i]] = i);
    return Arrays.stream(order).mapToObj(names::get).toList();
  }

  /** Gives a visitor an edge's weight, once {@link #orderStates} has placed its states. */
  void visit(int edge, String cell, double weight, Cells.Row row, Layout.Visitor visitor) {
    visitor.visit(place[source(edge)], place[target(edge)], cell, weight, row.line());
  }

  // Aa and aa may be two genotypes or one typing error. Real states are both left and entered.
  private void checkNames(Reading reading) {
    Map<String, String> byLowerCase = new HashMap<>();
    for (String name : names) {
      String other = byLowerCase.putIfAbsent(name.toLowerCase(Locale.ROOT), name);
      if (other != null && !(isLeftAndEntered(name) && isLeftAndEntered(other))) {
        throw cells.error(
            "%s and %s differ only in letter case; spell one state one way, or give each of two"
                + " states a row to itself with weight 0",
            Fields.shown(other), Fields.shown(name));
      } else if (other != null) {
        reading.note("Names that differ only in letter case were taken as different states.");
      } else if (Kind.of(name) == Kind.MISSING && !isLeftAndEntered(name)) {
        throw cells.error(
            "the state %s looks like a missing value. Remove its rows if it is one; or rename it if"
                + " it is a state",
            Fields.shown(name));
      }
    }
    List<String> loose =
        names.stream().filter(name -> !isLeftAndEntered(name)).limit(MAX_LISTED).toList();
    if (!loose.isEmpty()) {
      reading.note(
          "Some states are never entered or never left, so check their spelling: "
              + String.join(", ", loose)
              + ".");
    }
  }
}
