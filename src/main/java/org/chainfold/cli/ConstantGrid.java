package org.chainfold.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Numbers;

/** The constants that are given as ranges, such as N=2:2:64, with their values. */
record ConstantGrid(Map<String, List<String>> ranges) {
  private static final Pattern RANGE =
      Pattern.compile("[-+.\\d][-+.\\deE_]*(\\s*:\\s*[-+.\\d][-+.\\deE_]*)+");
  private static final int MAX_COMBINATIONS = 1_000_000;

  /** Takes the ranges out of some constants. */
  static ConstantGrid takenFrom(Map<String, String> constants) {
    Map<String, List<String>> ranges = new LinkedHashMap<>();
    constants.forEach(
        (name, value) -> {
          if (isRange(value)) {
            ranges.put(
                name.strip(),
                HorizonOptions.values(value, "--const " + name).stream()
                    .map(each -> each.stripTrailingZeros().toPlainString())
                    .toList());
          }
        });
    constants.values().removeIf(ConstantGrid::isRange);
    if (ranges.values().stream().mapToDouble(List::size).reduce(1, (a, b) -> a * b)
        > MAX_COMBINATIONS) {
      throw new InputException(
          "--const gives more than "
              + Numbers.count(MAX_COMBINATIONS)
              + " combinations; use wider steps");
    }
    return new ConstantGrid(ranges);
  }

  static boolean isRange(String value) {
    return value.indexOf(':') > 0 && RANGE.matcher(value.strip()).matches();
  }

  List<String> names() {
    return List.copyOf(ranges.keySet());
  }

  /** Those of some names, or of all others. */
  ConstantGrid part(List<String> names, boolean within) {
    Map<String, List<String>> part = new LinkedHashMap<>(ranges);
    part.keySet().removeIf(name -> names.contains(name) != within);
    return new ConstantGrid(part);
  }

  /** Every combination, with the last constant changing fastest; without ranges, the empty one. */
  List<Map<String, String>> combinations() {
    List<Map<String, String>> all = List.of(Map.of());
    for (Map.Entry<String, List<String>> range : ranges.entrySet()) {
      all =
          all.stream()
              .flatMap(
                  some ->
                      range.getValue().stream()
                          .map(value -> joined(some, Map.of(range.getKey(), value))))
              .toList();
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
    return names().stream().map(name -> Objects.requireNonNull(combination.get(name))).toList();
  }
}
