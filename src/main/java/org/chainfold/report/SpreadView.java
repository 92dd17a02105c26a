package org.chainfold.report;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.chain.Numbers;
import org.chainfold.check.Answer;
import org.chainfold.check.Spread;
import org.chainfold.io.text.Csv;
import org.chainfold.io.text.Json;
import org.chainfold.linalg.Internal;

/** The statistics of a value over samples. None of them is a bound. */
@Internal
public record SpreadView(Spread spread, long seed) implements Addendum {
  private static final int MOST_BINS = 40;
  private static final int DIGITS = 4;

  @Override
  public Answer answer() {
    return spread.answer();
  }

  @Override
  public Optional<String> problem() {
    return spread.problem();
  }

  private Map<String, Double> statistics() {
    Map<String, Double> all = new LinkedHashMap<>();
    all.put("mean", spread.mean());
    all.put("sd", spread.sd());
    all.put("low", spread.low());
    all.put("median", spread.median());
    all.put("high", spread.high());
    return all;
  }

  private String source() {
    return Numbers.count(spread.samples())
        + " samples of "
        + (spread.constants().isEmpty() ? "the counts" : String.join(", ", spread.constants()))
        + ", seed "
        + seed;
  }

  /** Enough digits to tell the quantiles apart. */
  private String shown(double value) {
    double apart = Math.log10(Math.abs(spread.median()) / (spread.high() - spread.low()));
    return Double.isNaN(value)
        ? "-"
        : Double.isInfinite(value)
            ? Numbers.plain(value)
            : Numbers.significant(
                value,
                Double.isFinite(apart) ? (int) Math.max(DIGITS, Math.min(15, 3 + apart)) : DIGITS);
  }

  @Override
  public String text(String title) {
    String head =
        "\nSpread of " + title + " (" + source() + "; statistics, which vary with the seed):\n";
    if (answer().kind() != Answer.Kind.NUMBER) {
      return head
          + "  true in "
          + Numbers.significant(100 * spread.mean(), 3)
          + "% of the samples\n";
    }
    return head
        + Table.of(5, "  Mean", "SD", "2.5%", "Median", "97.5%")
            .add(
                "  " + shown(spread.mean()),
                Double.isNaN(spread.sd()) ? "-" : Numbers.significant(spread.sd(), 3),
                shown(spread.low()),
                shown(spread.median()),
                shown(spread.high()))
            .text();
  }

  @Override
  public void addTo(Json json) {
    Json own = new Json();
    statistics()
        .forEach((name, value) -> own.put(name, value.isInfinite() ? value.toString() : value));
    json.put("spread", own.put("samples", spread.samples()).put("seed", seed));
  }

  @Override
  public List<ValueTable.Entry> entries(List<String> place, String title) {
    return statistics().entrySet().stream()
        .map(each -> entry(place, each.getKey() + " of " + title, each.getValue(), Double.NaN))
        .toList();
  }

  /** A row for each sample: its draws, and then the value of each property. */
  public static void csv(Appendable out, List<Spread> spreads) throws IOException {
    Spread first = spreads.get(0);
    List<double[]> columns =
        Stream.concat(
                first.constants().stream().map(first::draws), spreads.stream().map(Spread::values))
            .toList();
    Csv.row(
        out,
        Stream.of(
                Stream.of("sample"),
                first.constants().stream(),
                spreads.stream().map(each -> AnswersView.title(each.answer())))
            .flatMap(titles -> titles)
            .toList());
    for (int sample = 0; sample < columns.get(0).length; sample++) {
      List<Object> cells = new ArrayList<>(List.of(sample + 1));
      for (double[] column : columns) {
        cells.add(Csv.withInfinity(column[sample]));
      }
      Csv.row(out, cells);
    }
  }

  @Override
  public Optional<ComparisonPage.Figure> figure(String title) {
    double[] values = Arrays.stream(spread.values()).filter(Double::isFinite).sorted().toArray();
    if (values.length == 0) {
      return Optional.empty();
    }
    // A long tail would squeeze the rest into one bar.
    double last = values[values.length - 1 - values.length / 200];
    double first = values[values.length / 200];
    int bins = (int) Math.min(MOST_BINS, Math.ceil(Math.sqrt(values.length)));
    double width = (last > first ? last - first : Math.max(Math.abs(first), 1e-12)) / bins;
    int[] counts = new int[bins];
    Arrays.stream(values)
        .filter(value -> value >= first && value <= last)
        .forEach(value -> counts[Math.min(bins - 1, (int) ((value - first) / width))]++);
    Plot plot = new Plot(title, "value", "samples", false).linear();
    IntStream.range(0, bins)
        .forEach(
            bin ->
                plot.bar(
                    "samples", first + bin * width, 0, first + (bin + 1) * width, counts[bin]));
    List<String> names = List.of("2.5%", "median", "97.5%");
    double[] marks = {spread.low(), spread.median(), spread.high()};
    IntStream.range(0, marks.length)
        .filter(i -> Double.isFinite(marks[i]))
        .forEach(i -> plot.rule(names.get(i) + ": " + shown(marks[i]), marks[i]));
    int outside = spread.samples() - Arrays.stream(counts).sum();
    return Optional.of(
        new ComparisonPage.Figure(
            plot.draw(),
            source() + "." + (outside > 0 ? " Not drawn: the " + outside + " most extreme." : "")));
  }
}
