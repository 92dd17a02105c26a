package org.chainfold.io.table;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Which column of a matrix bears the name of each row.
 *
 * @param placeOf for each label its place among the titles, or -1
 */
record NameMatch(Affix ofLabels, Affix ofTitles, int[] placeOf) {
  // The first and the last titles may be a corner or a total, so affixes are sought in the middle.
  private static final int LOOKED_AT = 24;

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
      Set<String> cut = lowerCut(titles, top).collect(Collectors.toSet());
      for (Affix left : common(few)) {
        long count =
            lowerCut(few, left).filter(name -> !name.isEmpty() && cut.contains(name)).count();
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

  private static Stream<String> lowerCut(List<String> names, Affix affix) {
    return names.stream().map(name -> affix.cut(name).toLowerCase(Locale.ROOT));
  }

  // An affix need stand on only half of the names, as a corner and a total have none.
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
    List<String> wanted = labels.stream().map(left::cut).toList();
    List<String> known = titles.stream().map(top::cut).toList();
    return new NameMatch(left, top, Spellings.places(wanted, known));
  }

  IntStream places() {
    return Arrays.stream(placeOf).filter(place -> place >= 0);
  }

  int count() {
    return (int) places().count();
  }
}
