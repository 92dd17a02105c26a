package org.chainfold.io.table;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Which column of a matrix bears the name of each row. */
final class NameMatch {
  // The first and the last titles may be a corner or a total, so affixes are sought in the middle.
  private static final int LOOKED_AT = 24;

  private final Affix ofLabels;
  private final Affix ofTitles;
  private final int[] places;

  private NameMatch(Affix ofLabels, Affix ofTitles, int[] places) {
    this.ofLabels = ofLabels;
    this.ofTitles = ofTitles;
    this.places = places;
  }

  /** Matches the labels of the rows with the titles of the columns. */
  static NameMatch of(List<String> labels, List<String> titles) {
    NameMatch plain = with(Affix.NONE, Affix.NONE, labels, titles);
    if (plain.count() == labels.size() || titles.isEmpty()) {
      return plain;
    }
    int start = Collections.indexOfSubList(titles, Spellings.asInR(labels));
    if (start >= 0) {
      return new NameMatch(
          Affix.NONE, Affix.NONE, IntStream.range(start, start + labels.size()).toArray());
    }
    return plain.count() > 0 ? plain : byAffixes(labels, titles, plain);
  }

  private static NameMatch byAffixes(List<String> labels, List<String> titles, NameMatch none) {
    List<String> few = labels.subList(0, Math.min(labels.size(), LOOKED_AT));
    Affix bestOfLabels = Affix.NONE;
    Affix bestOfTitles = Affix.NONE;
    long most = 1;
    for (Affix top : common(titles)) {
      Set<String> cut =
          titles.stream()
              .map(top::cut)
              .map(title -> title.toLowerCase(Locale.ROOT))
              .collect(Collectors.toSet());
      for (Affix left : common(few)) {
        long count =
            few.stream()
                .map(left::cut)
                .map(label -> label.toLowerCase(Locale.ROOT))
                .filter(label -> !label.isEmpty() && cut.contains(label))
                .count();
        if (count > most
            || (count == most
                && left.length() + top.length() < bestOfLabels.length() + bestOfTitles.length())) {
          most = count;
          bestOfLabels = left;
          bestOfTitles = top;
        }
      }
    }
    return most < 2 ? none : with(bestOfLabels, bestOfTitles, labels, titles);
  }

  // Half suffices, as a corner and a total have none.
  private static List<Affix> common(List<String> names) {
    List<String> few = names.stream().filter(name -> !name.isEmpty()).limit(LOOKED_AT).toList();
    return few.isEmpty()
        ? List.of()
        : Affix.within(few.get((few.size() - 1) / 2)).stream()
            .filter(
                affix ->
                    affix.length() == 0
                        || 2 * few.stream().filter(affix::isOn).count() >= Math.max(3, few.size()))
            .toList();
  }

  private static NameMatch with(Affix left, Affix top, List<String> labels, List<String> titles) {
    return new NameMatch(
        left,
        top,
        Spellings.places(
            labels.stream().map(left::cut).toList(), titles.stream().map(top::cut).toList()));
  }

  /** The place among the titles of a label, or -1. */
  int place(int label) {
    return places[label];
  }

  IntStream places() {
    return Arrays.stream(places).filter(place -> place >= 0);
  }

  int count() {
    return (int) places().count();
  }

  Affix ofLabels() {
    return ofLabels;
  }

  Affix ofTitles() {
    return ofTitles;
  }
}
