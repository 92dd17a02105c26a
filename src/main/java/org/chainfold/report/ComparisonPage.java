package org.chainfold.report;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.aggregation.Phase;
import org.chainfold.compare.Findings;
import org.chainfold.compare.Row;
import org.chainfold.io.OutputFiles;
import org.chainfold.linalg.Internal;

/** The comparison as one page that needs nothing else, with its data beside it. */
@Internal
public record ComparisonPage(ComparisonView view) {
  /** A plot with a line on how to read it. */
  public record Figure(Drawing drawing, String reading) {}

  /** The page, then the CSV and JSON files that are written beside it. */
  public static List<Path> files(Path page) {
    String stem = String.valueOf(page.getFileName()).replaceFirst("(?i)\\.html?$", "");
    return List.of(page, page.resolveSibling(stem + ".csv"), page.resolveSibling(stem + ".json"));
  }

  /** Writes all three. */
  public void write(Path page) {
    List<Path> files = files(page);
    new OutputFiles()
        .add(page, Templates.render("comparison.jte", this))
        .add(files.get(1), view::csv)
        .add(files.get(2), view.json().toString())
        .write();
  }

  /** The plots. */
  public List<Figure> figures() {
    String what = view.scope().trueErrors() ? "Error" : "Bound";
    String whiskers = view.scope().samples() > 1 ? " Whiskers span the starts." : "";
    Styles styles = new Styles(Stream.of());
    String axis = (view.isProperty() ? "relative " : "1-norm ") + what.toLowerCase(Locale.ROOT);
    Plot bySize = new Plot(what + " against size", "size of the aggregation", axis, true);
    Plot byTime = new Plot(what + " against time spent", "seconds, building included", axis, true);
    addErrors(bySize, Row::size);
    view.findings()
        .floor()
        .ifPresent(
            floor ->
                IntStream.iterate(1, size -> floor.leastError(size) > 0, size -> size + 1)
                    .forEach(size -> bySize.add("Floor", size, floor.leastError(size))));
    view.findings().exactSize().ifPresent(exact -> bySize.rule("Least exact size", exact.size()));
    addErrors(byTime, row -> row.timing().seconds());
    view.findings().rows().stream()
        .filter(row -> row.variant().isDirect())
        .forEach(row -> byTime.rule(row.method(), row.timing().seconds()));
    List<Figure> all =
        List.of(
            new Figure(
                bySize.on(styles).draw(),
                "Lower left is better: a small aggregation with a small error. No aggregation of"
                    + " stride 1 stays below the floor at every step up to the horizon."
                    + whiskers),
            new Figure(
                byTime.on(styles).draw(),
                "Lower left is better. A point pays only if it lies left of the upright lines,"
                    + " which are direct computation."),
            new Figure(
                courses().on(styles).draw(),
                "A bound must lie above its error, and the gap shows how cautious it is. Errors"
                    + " near 1e-16 are rounding."),
            new Figure(
                phases().on(styles).draw(),
                "For the best setting of each method, the mark furthest right is the part that"
                    + " costs most."));
    return view.isProperty() ? List.of(all.get(1), all.get(3)) : all;
  }

  /** What the first table's columns mean. */
  public String legend() {
    return "Each method at its fastest setting that meets the tolerance; * marks a method that"
        + " never does, at its smallest bound. Error and bound are "
        + (view.isProperty() ? "shares of the value" : "1-norms")
        + ". Speed-up is over the fastest direct computation.";
  }

  private void addErrors(Plot plot, ToDoubleFunction<Row> x) {
    plot.ofErrors();
    for (Row row : view.findings().rows()) {
      if (!row.variant().isDirect()) {
        double y =
            row.diverged()
                ? Double.POSITIVE_INFINITY
                : view.scope().trueErrors() ? row.error() : row.bound();
        plot.add(
            row.variant().shownName(),
            new Plot.Dot(x.applyAsDouble(row), y, row.leastError(), row.largestError()));
      }
    }
  }

  private Plot courses() {
    Plot plot =
        new Plot("Error and bound up to the horizon", "step k", "1-norm error", true).ofErrors();
    for (Findings.Course course : view.findings().courses()) {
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
