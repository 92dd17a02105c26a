package org.chainfold.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.chainfold.linalg.Internal;

/**
 * Each quantity of a table against the axis with the most values, with a line for each setting of
 * the others.
 */
@Internal
public record ValuePlots(ValueTable table, String model, String command) {
  // Values that span more than this get a log axis.
  private static final double WIDE = 1e4;

  private int axis() {
    int best = 0;
    for (int axis = 0; axis < table.axes().size(); axis++) {
      best = distinct(axis) >= distinct(best) ? axis : best;
    }
    return best;
  }

  private long distinct(int axis) {
    return table.entries().stream().map(entry -> entry.place().get(axis)).distinct().count();
  }

  /** As a page, or as one picture if the name ends in .svg. */
  public String render(Path path) {
    int axis = axis();
    int[] others =
        IntStream.range(0, table.axes().size())
            .filter(other -> other != axis && distinct(other) > 1)
            .toArray();
    Map<String, List<ValueTable.Entry>> panels = new LinkedHashMap<>();
    for (ValueTable.Entry entry : table.entries()) {
      // Where nothing else varies, the probabilities of a solve share one plot.
      boolean isShared = others.length == 0 && entry.quantity().startsWith("P(");
      panels
          .computeIfAbsent(isShared ? "Probability" : entry.quantity(), unseen -> new ArrayList<>())
          .add(entry);
    }
    List<ComparisonPage.Figure> figures = new ArrayList<>();
    panels.forEach((title, entries) -> figures.add(figure(title, entries, axis, others)));
    return new PlotFile(model + ", against " + table.axes().get(axis), figures, command)
        .render(path);
  }

  private ComparisonPage.Figure figure(
      String title, List<ValueTable.Entry> all, int axis, int[] others) {
    List<ValueTable.Entry> shown =
        all.stream()
            .filter(entry -> Double.isFinite(entry.value()) && !Double.isInfinite(entry.bound()))
            .sorted(
                Comparator.comparingDouble(entry -> Double.parseDouble(entry.place().get(axis))))
            .toList();
    DoubleSummaryStatistics range =
        shown.stream().mapToDouble(ValueTable.Entry::value).summaryStatistics();
    String unit = title.equals("Probability") ? "probability" : "value";
    Plot plot = new Plot(title, table.axes().get(axis), unit, false);
    if (!(range.getMin() > 1e-16
        && range.getMax() > WIDE * range.getMin()
        && range.getMax() <= 1)) {
      plot.linear();
    }
    for (ValueTable.Entry entry : shown) {
      String name =
          others.length == 0
              ? entry.quantity()
              : Arrays.stream(others)
                  .mapToObj(other -> table.axes().get(other) + "=" + entry.place().get(other))
                  .collect(Collectors.joining(", "));
      double x = Double.parseDouble(entry.place().get(axis));
      plot.add(name, dot(x, entry.value(), entry.bound()));
      if (Double.isFinite(entry.largest())) {
        plot.add(name + ", largest", dot(x, entry.largest(), entry.bound()));
      }
    }
    int missing = all.size() - shown.size();
    String remark = missing > 0 ? " Left out: " + missing + " infinite, missing or unbounded." : "";
    return shown.stream().anyMatch(entry -> Double.isNaN(entry.bound()))
        ? new ComparisonPage.Figure(plot.draw(), remark.strip())
        : plot.withBound(shown.stream().mapToDouble(ValueTable.Entry::bound), remark);
  }

  private static Plot.Dot dot(double x, double value, double bound) {
    return new Plot.Dot(x, value, value - bound, value + bound);
  }
}
