package org.chainfold.io.table;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Finds names in a list although tools and people spell them a little differently. */
final class Spellings {
  private static final Pattern NOT_FOR_R = Pattern.compile("[^\\p{L}\\p{N}._]");
  private static final Pattern SPACING = Pattern.compile("[\\s_]+");

  /** What two names must have in common, from the strictest rule to the most lenient. */
  private record Rule(UnaryOperator<String> ofWanted, UnaryOperator<String> ofKnown) {
    static Rule both(UnaryOperator<String> form) {
      return new Rule(form, form);
    }
  }

  // R's form is taken of one side only, since it is the same for A+ and A-.
  private static final List<Rule> RULES =
      List.of(
          Rule.both(Spellings::lower),
          Rule.both(Spellings::asWhole),
          new Rule(Spellings::asInR, name -> name),
          new Rule(name -> name, Spellings::asInR),
          Rule.both(name -> SPACING.matcher(lower(name)).replaceAll("")));

  private Spellings() {}

  /**
   * For each wanted name its place among the known ones, or -1. A name that could be either of two
   * is neither, and only equal names share a place.
   */
  static int[] places(List<String> wanted, List<String> known) {
    Map<String, Integer> placeOf = new HashMap<>();
    Set<String> open = new HashSet<>(wanted);
    open.remove("");
    BitSet taken = new BitSet();
    for (int place = 0; place < known.size() && !open.isEmpty(); place++) {
      String name = known.get(place);
      if (open.remove(name)) {
        placeOf.put(name, place);
        taken.set(place);
      }
    }
    for (int rule = 0; rule < RULES.size() && !open.isEmpty(); rule++) {
      apply(RULES.get(rule), open, known, taken, placeOf);
    }
    return wanted.stream().mapToInt(name -> placeOf.getOrDefault(name, -1)).toArray();
  }

  private static void apply(
      Rule rule, Set<String> open, List<String> known, BitSet taken, Map<String, Integer> placeOf) {
    Map<String, List<String>> byForm =
        open.stream().collect(Collectors.groupingBy(rule.ofWanted()));
    Map<String, Integer> found = new HashMap<>();
    for (int place = taken.nextClearBit(0);
        place < known.size();
        place = taken.nextClearBit(place + 1)) {
      String name = known.get(place);
      String form = rule.ofKnown().apply(name);
      if (!name.isEmpty() && byForm.containsKey(form)) {
        found.merge(form, place, (one, other) -> -1);
      }
    }
    byForm.forEach(
        (form, names) -> {
          int place = found.getOrDefault(form, -1);
          if (place >= 0 && names.size() == 1) {
            placeOf.put(names.get(0), place);
            taken.set(place);
            open.remove(names.get(0));
          }
        });
  }

  private static String lower(String name) {
    return name.toLowerCase(Locale.ROOT);
  }

  /** A whole number without its decimals, such as 3 for 3.0; any other name as it is. */
  static String asWhole(String name) {
    long whole = Kind.whole(name);
    return whole < 0 ? name : Long.toString(whole);
  }

  /** The title that an R data frame makes of a name. */
  static String asInR(String name) {
    boolean valid =
        !name.isEmpty() && (Character.isLetter(name.charAt(0)) || name.matches("\\.(\\D.*)?"));
    return (valid ? "" : "X") + NOT_FOR_R.matcher(name).replaceAll(".");
  }

  /** The titles that an R data frame makes of several names, with numbers to keep them apart. */
  static List<String> asInR(List<String> names) {
    Map<String, Integer> uses = new HashMap<>();
    names.stream().filter(name -> asInR(name).equals(name)).forEach(name -> uses.put(name, 1));
    List<String> titles = new ArrayList<>();
    for (String name : names) {
      String title = asInR(name);
      int earlier = title.equals(name) ? 0 : uses.merge(title, 1, Integer::sum) - 1;
      titles.add(earlier == 0 ? title : title + "." + earlier);
    }
    return titles;
  }
}
