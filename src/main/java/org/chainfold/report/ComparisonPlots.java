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
  private static final String FLOOR = "Floor";

  private final ComparisonView view;
  private final Findings findings;
  private final Styles styles = new Styles(Stream.of());
  private Map<String, ComparisonPage.Figure> figures = new LinkedHashMap<>();

  ComparisonPlots(ComparisonView view) {
    this.view = view;
    findings = view.findings();
    // These look the same on every page.
    Stream.of(Variant.THESIS, Variant.START_BLIND, Variant.of(Method.EXLUMP))
        .forEach(variant -> styles.of(variant.shownName()));
    styles.of(FLOOR);
    styles.of(Variant.of(Method.ARNOLDI).shownName());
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
            + " rounding. An automatic method plans anew for all these steps, so it may end"
            + " elsewhere than in the table.");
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
    int count = (all.size() + most - 1) / most;
    for (int i = 0; i < count; i++) {
      Plot drawn = plot.apply(all.subList(i * all.size() / count, (i + 1) * all.size() / count));
      figures.put(
          i == 0 ? name : name + "-" + (i + 1),
          new ComparisonPage.Figure(drawn.on(styles).draw(), reading));
    }
  }

  private Plot errors(String title, String axis) {
    String what = view.scope().trueErrors() ? "Error" : "Bound";
    return new Plot(
            what + " " + title,
            axis,
            (view.isProperty() ? "relative " : "1-norm ") + what.toLowerCase(Locale.ROOT),
            true)
        .ofErrors();
  }

  private Plot withRows(Plot plot, List<Variant> variants, ToDoubleFunction<Row> x) {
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
          Plot plot = errors("against size", "size of the aggregation");
          // The floor comes first, so that it hides no mark.
          findings
              .floor()
              .ifPresent(
                  floor ->
                      IntStream.iterate(1, size -> floor.leastError(size) > 0, size -> size + 1)
                          .forEach(size -> plot.add(FLOOR, size, floor.leastError(size))));
          findings.exactSize().ifPresent(exact -> plot.rule("Least exact size", exact.size()));
          return withRows(plot, some, Row::size);
        };
    add(
        name,
        view.isProperty() ? List.of() : variants,
        MOST_LINES - 2,
        draw,
        "Lower left is better. No aggregation stays below the floor at every step up to the"
            + " horizon, though one may at the horizon itself. Lines only join the marks, and"
            + " methods with a stride or restarts are left out."
            + (view.scope().samples() > 1 ? " Whiskers span the starts." : ""));
  }

  private void byTime(String name, List<Variant> variants) {
    Function<List<Variant>, Plot> draw =
        some -> {
          Plot plot = errors("against time spent", "seconds, building included");
          findings
              .fastestDirect()
              .ifPresent(row -> plot.rule(row.method(), row.timing().seconds()));
          return withRows(plot, some, row -> row.timing().seconds());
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
        errors((view.scope().trueErrors() ? "and bound " : "") + "up to the horizon", "step k");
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
