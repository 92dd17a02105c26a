package org.chainfold.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.aggregation.Phase;
import org.chainfold.compare.Findings;
import org.chainfold.compare.Row;
import org.chainfold.compare.Variant;
import org.chainfold.solve.Method;

/** The plots of a comparison. Methods that would crowd one are spread over several. */
final class ComparisonPlots {
  private static final int MOST_LINES = 6;

  private final ComparisonView view;
  private final Findings findings;
  private final Styles styles = new Styles(Stream.of());
  private Map<String, ComparisonPage.Figure> figures = new LinkedHashMap<>();

  ComparisonPlots(ComparisonView view) {
    this.view = view;
    findings = view.findings();
  }

  private List<Variant> variants(Predicate<Row> counts) {
    return findings.rows().stream()
        .filter(row -> !row.variant().isDirect())
        .filter(counts)
        .map(Row::variant)
        .distinct()
        .toList();
  }

  Map<String, ComparisonPage.Figure> leading() {
    figures = new LinkedHashMap<>();
    bySize("size", variants(row -> row.variant().isLeading() && row.isOneAggregation()));
    byTime("time", variants(row -> row.variant().isLeading()));
    add(
        "steps",
        findings.courses().stream()
            .filter(course -> course.candidate().variant().isLeading())
            .toList(),
        MOST_LINES / 2,
        this::courses,
        "A bound lies above its error, and the gap shows how cautious it is. Errors near 1e-16 are"
            + " rounding.");
    return figures;
  }

  Map<String, ComparisonPage.Figure> others() {
    figures = new LinkedHashMap<>();
    bySize("others-size", variants(row -> !row.variant().isLeading() && row.isOneAggregation()));
    byTime(
        "others-time",
        variants(
            row ->
                !row.variant().isLeading()
                    && (view.isProperty() || !Method.reducers().contains(row.variant().method()))));
    figures.put(
        "phases",
        new ComparisonPage.Figure(
            phases().on(styles).draw(),
            "For each method, the mark furthest right is the part that costs most."));
    return figures;
  }

  private <T> void add(
      String name, List<T> all, int most, Function<List<T>, Plot> plot, String reading) {
    for (int first = 0; first < all.size(); first += most) {
      Plot drawn = plot.apply(all.subList(first, Math.min(all.size(), first + most)));
      figures.put(
          first == 0 ? name : name + "-" + (1 + first / most),
          new ComparisonPage.Figure(drawn.on(styles).draw(), reading));
    }
  }

  private Plot errors(
      String against, String axis, List<Variant> variants, ToDoubleFunction<Row> x) {
    String what = view.scope().trueErrors() ? "Error" : "Bound";
    Plot plot =
        new Plot(
                what + " against " + against,
                axis,
                (view.isProperty() ? "relative " : "1-norm ") + what.toLowerCase(Locale.ROOT),
                true)
            .ofErrors();
    for (Row row :
        findings.rows().stream().filter(each -> variants.contains(each.variant())).toList()) {
      double y =
          row.diverged()
              ? Double.POSITIVE_INFINITY
              : view.scope().trueErrors() ? row.error() : row.bound();
      plot.add(
          row.variant().shownName(),
          new Plot.Dot(x.applyAsDouble(row), y, row.leastError(), row.largestError()));
    }
    return plot;
  }

  private void bySize(String name, List<Variant> variants) {
    Function<List<Variant>, Plot> draw =
        some -> {
          Plot plot = errors("size", "size of the aggregation", some, Row::size);
          findings
              .floor()
              .ifPresent(
                  floor ->
                      IntStream.iterate(1, size -> floor.leastError(size) > 0, size -> size + 1)
                          .forEach(size -> plot.add("Floor", size, floor.leastError(size))));
          findings.exactSize().ifPresent(exact -> plot.rule("Least exact size", exact.size()));
          return plot;
        };
    add(
        name,
        view.isProperty() ? List.of() : variants,
        MOST_LINES - 2,
        draw,
        "Lower left is better. No aggregation stays below the floor at every step up to the"
            + " horizon, though one may at the horizon itself."
            + (view.scope().samples() > 1 ? " Whiskers span the starts." : ""));
  }

  private void byTime(String name, List<Variant> variants) {
    Function<List<Variant>, Plot> draw =
        some -> {
          Plot plot =
              errors(
                  "time spent", "seconds, building included", some, row -> row.timing().seconds());
          findings
              .fastestDirect()
              .ifPresent(row -> plot.rule(row.method(), row.timing().seconds()));
          return plot;
        };
    add(
        name,
        variants,
        MOST_LINES - 1,
        draw,
        "Lower left is better. A point pays only if it lies left of the upright line, which is the"
            + " faster direct computation.");
  }

  private Plot courses(List<Findings.Course> some) {
    Plot plot =
        new Plot("Error and bound up to the horizon", "step k", "1-norm error", true).ofErrors();
    for (Findings.Course course : some) {
      String name = course.candidate().shownTitle().replaceFirst(", (.*)", " ($1)");
      for (int i = 0; i < course.steps().length; i++) {
        plot.add(name + ", error", course.steps()[i], course.errors()[i]);
        plot.add(name + ", bound", course.steps()[i], course.bounds()[i]);
      }
    }
    return plot;
  }

  private Plot phases() {
    Plot plot = new Plot("Where the time goes", "seconds", "", true);
    List<Row> rows = view.bestOfEach();
    for (Phase phase : Phase.values()) {
      String name =
          switch (phase) {
            case BUILDING -> "Building";
            case CHECKING -> "Stopping rule";
            case EVALUATING -> "Evaluation";
          };
      IntStream.range(0, rows.size())
          .filter(i -> rows.get(i).seconds(phase) > 0)
          .forEach(i -> plot.add(name, rows.get(i).seconds(phase), i));
    }
    return plot.withCategories(rows.stream().map(row -> row.variant().shownName()).toList());
  }
}
