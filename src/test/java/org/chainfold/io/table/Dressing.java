package org.chainfold.io.table;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.chain.Weights;
import org.chainfold.io.text.Fields;

/** A random chain, written down in one of the ways that people and their tools have. */
final class Dressing {
  private static final List<List<String>> NAMES =
      List.of(
          List.of("home", "clinic", "ward", "icu", "rehab", "hospice", "dead"),
          List.of("AAA", "AA", "A", "BBB", "BB", "B", "D"),
          List.of("start", "end", "next", "old", "new", "source", "target"),
          List.of("Stage 1", "Stage 2", "Stage 3", "Stage 4", "Stage 5", "Stage 6", "Stage 7"),
          List.of("S1", "S2", "S3", "S4", "S5", "S6", "S7"),
          List.of("1", "2", "3", "4", "5", "6", "7"),
          List.of("0", "1", "2", "3", "4", "5", "6"),
          List.of("10", "20", "35", "50", "75", "90", "120"),
          List.of("A+", "A-", "0-30 days", "n, other", "P", "N", "d\u00e9faut"));
  private static final List<List<String>> ROLES =
      List.of(
          List.of("from", "to"),
          List.of("Source", "Target"),
          List.of("current_state", "next_state"),
          List.of("previous state", "state"),
          List.of("t0", "t1"),
          List.of("Von", "Nach"),
          List.of("grade_2020", "grade_2021"),
          List.of("FromState", "ToState"));
  private static final Map<Weights, List<String>> TITLES =
      Map.of(
          Weights.PROBABILITIES, List.of("probability", "p", "Transition Probability", "share"),
          Weights.PERCENT, List.of("percent", "%", "Probability (%)", "pct"),
          Weights.COUNTS, List.of("Count", "n", "Freq", "number of transitions"),
          Weights.RATES, List.of("rate", "Rate (1/h)", "intensity", "transition rate per year"));
  private static final Map<Weights, String> CAPTIONS =
      Map.of(
          Weights.PROBABILITIES, "Table 2: One-year transition probabilities",
          Weights.PERCENT, "Migration in one year (%)",
          Weights.COUNTS, "Number of transitions observed",
          Weights.RATES, "Transition rates per hour");

  private final Random random;
  private final int size;
  private final Weights kind;
  private final char separator;
  private final boolean decimalCommas;
  private final boolean percentSigns;
  private final boolean titled;
  private final double[][] weights;
  private final BigDecimal[][] printed;
  private final List<List<String>> rows = new ArrayList<>();
  private final List<String> decoys = new ArrayList<>();
  private List<String> names;
  private List<String> columns = List.of();
  private boolean transposed;

  Dressing(long seed) {
    random = new Random(new SplittableRandom(seed).nextLong());
    size = 2 + random.nextInt(6);
    kind = pick(List.of(Weights.values()));
    separator = pick(List.of(',', ',', ';', '\t', ' '));
    decimalCommas = separator == ';' && chance(2);
    percentSigns = kind == Weights.PERCENT && chance(2);
    titled = chance(2);
    names = new ArrayList<>(pick(NAMES).subList(0, size));
    weights = new double[size][size];
    printed = new BigDecimal[size][size];
    drawWeights();
    if (chance(2)) {
      writeMatrix();
    } else {
      writeList();
    }
    if (chance(4)) {
      rows.add(List.of());
      rows.add(List.of(decoy(pick(List.of("Source: survey of 2019", "Figures are provisional")))));
    }
  }

  private boolean chance(int oneIn) {
    return random.nextInt(oneIn) == 0;
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private String decoy(String text) {
    decoys.add(Fields.words(text).get(0));
    return text;
  }

  // Each state is entered. Untitled counts without a diagonal would be a table of rates as well.
  private void drawWeights() {
    int decimals =
        kind == Weights.COUNTS
            ? 0
            : kind == Weights.PERCENT ? pick(List.of(0, 1, 2)) : pick(List.of(2, 4, 12));
    boolean absorbing = size > 2 && chance(3);
    boolean generator = kind == Weights.RATES && chance(3);
    double scale = pick(List.of(0.04, 0.7, 13.0));
    for (int from = 0; from < size; from++) {
      double[] row = new double[size];
      for (int to = 0; to < size && !(absorbing && from == size - 1); to++) {
        boolean needed =
            to == (from + 1) % size || (kind == Weights.COUNTS && from == 0 && to == 0);
        row[to] =
            (needed || chance(2)) && !(kind == Weights.RATES && from == to)
                ? 3 + random.nextInt(60) + random.nextDouble()
                : 0;
      }
      double sum = Arrays.stream(row).sum();
      double factor =
          kind == Weights.COUNTS || sum == 0
              ? 1
              : kind == Weights.RATES ? scale : (kind == Weights.PERCENT ? 100 : 1) / sum;
      for (int to = 0; to < size; to++) {
        printed[from][to] =
            rounded(row[to] * factor, kind == Weights.RATES ? decimals + 2 : decimals);
        weights[from][to] = printed[from][to].doubleValue();
      }
      printed[from][from] = generator ? rounded(-sum * factor, decimals + 2) : printed[from][from];
    }
  }

  private static BigDecimal rounded(double value, int decimals) {
    return BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_UP);
  }

  private String cell(BigDecimal value) {
    return value.toPlainString().replace('.', decimalCommas ? ',' : '.')
        + (percentSigns ? "%" : "");
  }

  private BigDecimal sum(List<Integer> sources, List<Integer> targets) {
    return sources.stream()
        .flatMap(from -> targets.stream().map(to -> printed[from][to]))
        .reduce(BigDecimal.ZERO, BigDecimal::add);
  }

  private List<Integer> order(boolean shuffled) {
    List<Integer> order = new ArrayList<>(IntStream.range(0, size).boxed().toList());
    if (shuffled) {
      Collections.shuffle(order, random);
    }
    return order;
  }

  private void writeMatrix() {
    if (titled) {
      rows.add(List.of(decoy(CAPTIONS.get(kind))));
    }
    int sides = random.nextInt(8);
    boolean header = sides != 0 && sides != 1;
    boolean labels = sides != 0 && sides != 2;
    boolean isText = Kind.of(names.get(0)) == Kind.TEXT;
    if (header && labels) {
      writeNamedMatrix();
      return;
    }
    names =
        isText && (header || labels)
            ? names
            : IntStream.range(0, size).mapToObj(Integer::toString).toList();
    if (header) {
      rows.add(names);
    }
    for (int from = 0; from < size; from++) {
      Stream<String> label = labels && isText ? Stream.of(names.get(from)) : Stream.empty();
      rows.add(Stream.concat(label, Arrays.stream(printed[from]).map(this::cell)).toList());
    }
  }

  private void writeNamedMatrix() {
    transposed = chance(5);
    boolean prefixed = chance(6);
    boolean totalColumn = chance(4);
    String zero = separator == ' ' ? "0" : pick(List.of("0", "", "-"));
    List<Integer> across = order(chance(3));
    List<Integer> down = order(chance(3));
    if (Arrays.stream(weights[size - 1]).sum() == 0 && chance(2)) {
      (transposed ? across : down).remove((Integer) (size - 1));
    }
    String corner =
        transposed
            ? "to\\from"
            : pick(List.of("from/to", "From", "state", separator == ' ' ? "x" : ""));
    String left = !prefixed ? "" : transposed ? "to_" : "from_";
    String above = !prefixed ? "" : transposed ? "from_" : "to_";
    List<String> header = new ArrayList<>(List.of(corner));
    across.forEach(state -> header.add(above + names.get(state)));
    header.addAll(totalColumn ? List.of(decoy(pick(List.of("Total", "All", "Sum")))) : List.of());
    boolean remarks = separator != ' ' && chance(6);
    header.addAll(remarks ? List.of(decoy("Remark")) : List.of());
    rows.add(header);
    BiFunction<List<Integer>, List<Integer>, BigDecimal> at =
        (some, others) -> transposed ? sum(others, some) : sum(some, others);
    boolean shouting = chance(8);
    for (int state : down) {
      List<String> row =
          new ArrayList<>(
              List.of(
                  left
                      + (shouting ? names.get(state).toUpperCase(Locale.ROOT) : names.get(state))));
      across.stream()
          .map(other -> at.apply(List.of(state), List.of(other)))
          .forEach(value -> row.add(value.signum() == 0 ? zero : cell(value)));
      row.addAll(totalColumn ? List.of(cell(at.apply(List.of(state), across))) : List.of());
      row.addAll(remarks ? List.of(pick(List.of("", "estimated", "see text"))) : List.of());
      rows.add(row);
    }
    if (chance(5)) {
      List<String> row =
          new ArrayList<>(List.of(totalColumn ? header.get(across.size() + 1) : decoy("Total")));
      across.forEach(other -> row.add(cell(at.apply(down, List.of(other)))));
      row.addAll(totalColumn ? List.of(cell(at.apply(down, across))) : List.of());
      rows.add(row);
    }
  }

  private void writeList() {
    boolean hasHeader = !chance(5);
    List<String> roles = pick(ROLES);
    List<String> titles =
        new ArrayList<>(
            List.of(
                roles.get(0),
                roles.get(1),
                titled ? pick(TITLES.get(kind)) : pick(List.of("weight", "value", "x7b"))));
    titles.addAll(
        hasHeader && chance(3)
            ? List.of(decoy(pick(List.of("comment", "SE", "cost", "year"))))
            : List.of());
    List<Integer> order = new ArrayList<>(IntStream.range(0, titles.size()).boxed().toList());
    if (hasHeader && chance(2)) {
      Collections.shuffle(order, random);
    }
    boolean indexed = hasHeader && chance(4);
    columns =
        Stream.of(0, 1, 2)
            .map(part -> Integer.toString(order.indexOf(part) + (indexed ? 2 : 1)))
            .toList();
    if (chance(5)) {
      rows.add(List.of(decoy("Exported from the registry")));
    }
    List<List<String>> edges = new ArrayList<>();
    boolean zeros = hasHeader && chance(4);
    for (int from = 0; from < size; from++) {
      for (int to = 0; to < size; to++) {
        String extra =
            titles.get(titles.size() - 1).equals("comment")
                ? "checked"
                : Integer.toString(1 + random.nextInt(9));
        if (zeros || printed[from][to].signum() != 0) {
          edges.add(List.of(names.get(from), names.get(to), cell(printed[from][to]), extra));
        }
      }
    }
    Collections.shuffle(edges, random);
    edges.addAll(0, hasHeader ? List.of(titles) : List.of());
    for (int i = 0; i < edges.size(); i++) {
      Stream<String> index =
          indexed ? Stream.of(i == 0 ? "" : Integer.toString(i)) : Stream.empty();
      rows.add(Stream.concat(index, order.stream().map(edges.get(i)::get)).toList());
    }
  }

  String text() {
    return rows.stream()
        .map(
            row ->
                row.stream()
                    .map(
                        cell ->
                            cell.indexOf(separator) >= 0 || (cell.isEmpty() && separator == ' ')
                                ? '"' + cell + '"'
                                : cell)
                    .collect(Collectors.joining(String.valueOf(separator))))
        .collect(Collectors.joining("\n", "", "\n"));
  }

  Truth truth() {
    return new Truth(names, weights, kind, transposed, columns);
  }

  /** A word of each thing in the file that is no part of the chain. */
  List<String> decoys() {
    return decoys;
  }
}
