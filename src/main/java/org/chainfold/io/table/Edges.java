package org.chainfold.io.table;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** The transitions of a list: for each its row and its two states, numbered by first mention. */
final class Edges {
  private static final int CHECK_INTERVAL = 1 << 12;

  private final Cells cells;
  private final Map<String, Integer> numberOf = new HashMap<>();
  private final List<String> names = new ArrayList<>();
  private final IntArrayList parts = new IntArrayList();
  private final BitSet left = new BitSet();
  private final BitSet entered = new BitSet();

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
    return numberOf.computeIfAbsent(
        name,
        unseen -> {
          names.add(name);
          return names.size() - 1;
        });
  }

  int size() {
    return parts.size() / 3;
  }

  Cells.Row row(int edge) {
    return cells.row(parts.getInt(3 * edge));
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

  boolean isLeftAndEntered(String name) {
    Integer number = numberOf.get(name);
    return number != null && left.get(number) && entered.get(number);
  }

  /** Visits each edge that repeats the states of an earlier one, with the first of them. */
  void forEachRepeat(BiConsumer<Cells.Row, Cells.Row> visitor) {
    long[] keys = IntStream.range(0, size()).mapToLong(this::key).toArray();
    Arrays.sort(keys);
    Long2IntOpenHashMap first = new Long2IntOpenHashMap();
    IntStream.range(1, keys.length)
        .filter(i -> keys[i] == keys[i - 1])
        .forEach(i -> first.put(keys[i], -1));
    for (int edge = 0; edge < size() && !first.isEmpty(); edge++) {
      int earlier = first.getOrDefault(key(edge), -2);
      if (earlier == -1) {
        first.put(key(edge), edge);
      } else if (earlier >= 0) {
        visitor.accept(row(earlier), row(edge));
      }
    }
  }

  private long key(int edge) {
    return (long) source(edge) << Integer.SIZE | target(edge);
  }
}
