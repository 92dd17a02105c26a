package org.chainfold.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Numbers;

/**
 * The constants that are given as ranges or lists, such as N=2:2:64 or p=1/3,0.5.
 *
 * @param ranges for each, its values as expressions, with their places on its axis
 */
record ConstantGrid(Map<String, Map<String, String>> ranges) {
  private static final Pattern NUMBERS = Pattern.compile("[-+.\\d][-+.\\deE_/:,\\s]*");
  private static final Pattern TRUTHS = Pattern.compile("(true|false)\\s*,\\s*(true|false)");
  private static final int MAX_COMBINATIONS = 1_000_000;

  /** Takes the ranges out of some constants. */
  static ConstantGrid takenFrom(Map<String, String> constants) {
    Map<String, Map<String, String>> ranges = new LinkedHashMap<>();
    constants.forEach(
        (name, value) -> {
          if (isRange(value)) {
            ranges.put(name.strip(), axis(name.strip(), value.strip()));
          }
        });
    constants.values().removeIf(ConstantGrid::isRange);
    if (ranges.values().stream().mapToDouble(Map::size).reduce(1, (a, b) -> a * b)
        > MAX_COMBINATIONS) {
      throw new InputException(
          "--const gives more than %s combinations; use wider steps"
              .formatted(Numbers.count(MAX_COMBINATIONS)));
    }
    return new ConstantGrid(ranges);
  }

  private static Map<String, String> axis(String name, String list) {
    Map<String, String> places = new LinkedHashMap<>();
    if (TRUTHS.matcher(list).matches()) {
      Arrays.stream(list.split(",", -1))
          .map(String::strip)
          .forEach(truth -> places.put(truth, truth.equals("true") ? "1" : "0"));
    } else {
      NumberList.of(list, "--const " + name)
          .forEach(value -> places.put(value.expression(), value.decimal().toPlainString()));
    }
    return places;
  }

  static boolean isRange(String value) {
    return (value.indexOf(':') > 0 || value.indexOf(',') > 0)
        && (NUMBERS.matcher(value.strip()).matches() || TRUTHS.matcher(value.strip()).matches());
  }

  List<String> names() {
    return List.copyOf(ranges.keySet());
  }

  /** The grid of the other constants. */
  ConstantGrid without(List<String> names) {
    Map<String, Map<String, String>> others = new LinkedHashMap<>(ranges);
    names.forEach(others::remove);
    return new ConstantGrid(others);
  }

  /** Every combination, with the last constant changing fastest; without ranges, the empty one. */
  List<Map<String, String>> combinations() {
    List<Map<String, String>> all = List.of(Map.of());
    for (Map.Entry<String, Map<String, String>> range : ranges.entrySet()) {
      List<Map<String, String>> longer = new ArrayList<>();
      for (Map<String, String> some : all) {
        for (String value : range.getValue().keySet()) {
          longer.add(joined(some, Map.of(range.getKey(), value)));
        }
      }
      all = longer;
    }
    return all;
  }

  static Map<String, String> joined(Map<String, String> some, Map<String, String> others) {
    Map<String, String> both = new LinkedHashMap<>(some);
    both.putAll(others);
    return both;
  }

  /** A combination as a place on the axes. */
  List<String> place(Map<String, String> combination) {
    return ranges.entrySet().stream()
        .map(range -> Objects.requireNonNull(range.getValue().get(combination.get(range.getKey()))))
        .toList();
  }
}
