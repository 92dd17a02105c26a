package org.chainfold.report;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.chainfold.aggregation.Phase;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.compare.Comparison;
import org.chainfold.compare.Findings;
import org.chainfold.compare.Question;
import org.chainfold.compare.Row;
import org.chainfold.compare.Starts;
import org.chainfold.compare.Timing;
import org.chainfold.compare.Variant;
import org.chainfold.io.text.Csv;
import org.chainfold.io.text.Flags;
import org.chainfold.io.text.Json;
import org.chainfold.linalg.Internal;
import org.chainfold.solve.ExactSize;
import org.chainfold.solve.Floor;

/**
 * What {@code compare} shows, as text, JSON and CSV; {@link ComparisonPage} makes a page of it.
 *
 * @param name the model's file name
 * @param jmh whether the times come from forked JMH runs
 */
@Internal
public record ComparisonView(
    String name,
    Model model,
    Question question,
    Comparison.Scope scope,
    Findings findings,
    boolean jmh,
    String machine,
    String command) {

  boolean isProperty() {
    return question instanceof Question.Property;
  }

  /** The outcome in a sentence or two. */
  public String answer() {
    String goal =
        (isProperty() ? "a relative bound of " : "a bound of ")
            + Numbers.plain(scope.tolerance())
            + (isProperty() ? "" : " " + question);
    Optional<Row> fastest = findings.fastest();
    if (fastest.isEmpty()) {
      return "No method reached " + goal + "; loosen the tolerance.";
    }
    Row best = fastest.get();
    String ties = String.join("; ", findings.tied().stream().map(Variant::shownName).toList());
    return best.variant().shownName()
        + (best.setting().isEmpty() ? "" : " (" + best.setting() + ")")
        + " is the fastest way to "
        + goal
        + ": "
        + Numbers.duration(best.timing().seconds())
        + gain(best)
        + "."
        + (ties.isEmpty() ? "" : " Within noise it ties with: " + ties + ".");
  }

  private String gain(Row best) {
    Row direct = findings.fastestDirect().orElse(null);
    if (direct == null || best.timing().ties(direct.timing())) {
      return "";
    }
    double overAll = findings.speedUp(best);
    return ", "
        + Numbers.significant(findings.speedUpOverFastestDirect(best), 2)
        + " times faster than the fastest direct computation"
        + (direct.variant().equals(Variant.ALL_STEPS) || Double.isNaN(overAll)
            ? ""
            : " (" + Numbers.significant(overAll, 2) + " times over all steps)");
  }

  /** How far the aggregations are from the least size that any can have; empty without a floor. */
  public String sizes() {
    Floor floor = findings.floor().orElse(null);
    if (floor == null) {
      return "";
    }
    int least = floor.size(scope.tolerance());
    String each =
        findings.smallestOfEach().stream()
            .map(
                row ->
                    "%s needs %s (%s times the floor)"
                        .formatted(
                            row.variant().shownName(),
                            Numbers.count(row.size()),
                            Numbers.significant((double) row.size() / least, 2)))
            .collect(Collectors.joining("; "));
    return "No aggregation below size "
        + Numbers.count(least)
        + " stays within the tolerance at every step: that is the floor."
        + findings
            .exactSize()
            .map(exact -> " The least exact size is " + Numbers.count(exact.size()) + ".")
            .orElse("")
        + (each.isEmpty() ? "" : " For the horizon, " + each + ".");
  }

  /** The model and horizon in a line. */
  public String subject() {
    return name
        + ": "
        + model.chain().type()
        + " with "
        + Numbers.count(model.chain().states())
        + " states, "
        + question;
  }

  private String starts() {
    return scope.starts() == Starts.OWN
        ? "The start is the one given with the model."
        : "Errors are means over "
            + scope.samples()
            + " "
            + Flags.word(scope.starts())
            + " starts with seeds "
            + scope.seed()
            + " to "
            + (scope.seed() + scope.samples() - 1)
            + "; sizes and bounds are the largest, and times are from the first.";
  }

  /** How the numbers came about. */
  public List<String> method() {
    List<String> lines = new ArrayList<>();
    lines.add(
        jmh
            ? "Totals are from forked JMH runs, with JMH's 99.9% intervals; their split is from a"
                + " quick run."
            : "Quick timings: warmed up and repeated in one JVM, with 95% intervals; a run over 1.5"
                + " s is timed once. Use --jmh for forked runs.");
    lines.add(
        isProperty()
            ? "A row is the whole check, graph searches included. Where a method cannot give a"
                + " small value its digits, direct steps take over, and the setting says so."
            : "The stopping rule of Thesis Arnoldi is its criterion, by inverse iteration at"
                + " doubling sizes.");
    lines.add(
        (isProperty()
                ? ""
                : "Start-blind Exlump lumps the chain alone, as the thesis does, and so may blur"
                    + " the start. ")
            + "Start-aware Exlump keeps apart the states that differ at the start, and is exact.");
    if (!isProperty()) {
      lines.add(
          "Pod and weighted lumping begin with a solve, so they give a small model and not a quick"
              + " answer. Weighted lumping is held to the tolerance only at the horizon, so it may"
              + " lie below the floor.");
    }
    lines.add("Speed-up is over the faster direct computation, with or without early stop.");
    lines.add(starts());
    lines.addAll(findings.remarks());
    return lines;
  }

  private static String milliseconds(double seconds) {
    return seconds == 0
        ? "-"
        : seconds >= 0.1
            ? Numbers.count(Math.round(1000 * seconds))
            : Numbers.significant(1000 * seconds, 2);
  }

  private static String total(Row row) {
    Timing timing = row.timing();
    return (timing.runs() == 0 ? "about " : "") + milliseconds(timing.seconds()) + timing.margin();
  }

  private static String error(Row row) {
    return row.diverged()
        ? "diverged"
        : Double.isNaN(row.error()) ? "-" : Numbers.significant(row.error(), 2);
  }

  private static String bound(Row row) {
    return row.diverged() ? "-" : Numbers.bound(row.bound());
  }

  private static String speedUp(Row row, Optional<Row> baseline) {
    if (baseline.isEmpty()) {
      return "-";
    } else if (baseline.get() == row) {
      return "1";
    }
    Timing direct = baseline.get().timing();
    return row.timing().ties(direct)
        ? "tie"
        : Numbers.significant(direct.seconds() / row.timing().seconds(), 2);
  }

  /** Every row with every column. */
  public Table fullTable() {
    boolean spread = scope.samples() > 1 && scope.trueErrors();
    List<String> header =
        new ArrayList<>(List.of("Method", "Setting", isProperty() ? "Value" : "Size", "Error"));
    header.addAll(spread ? List.of("Least", "Largest") : List.of());
    Collections.addAll(
        header,
        "Bound",
        "Build ms",
        "Stop ms",
        "Eval ms",
        "Total ms",
        "Speed-up",
        "Over all steps");
    Table table = new Table(header, new ArrayList<>(), 2);
    for (Row row : findings.rows()) {
      List<String> cells =
          new ArrayList<>(
              List.of(
                  row.variant().shownName(),
                  row.setting(),
                  isProperty() ? Numbers.significant(row.value(), 8) : Numbers.count(row.size()),
                  error(row)));
      for (double value :
          spread ? new double[] {row.leastError(), row.largestError()} : new double[0]) {
        cells.add(
            Double.isNaN(value) ? "-" : value > 1e3 ? "diverged" : Numbers.significant(value, 2));
      }
      cells.add(bound(row));
      Arrays.stream(Phase.values()).forEach(phase -> cells.add(milliseconds(row.seconds(phase))));
      Collections.addAll(
          cells,
          total(row),
          speedUp(row, findings.fastestDirect()),
          speedUp(row, findings.allSteps()));
      table.rows().add(cells);
    }
    return table;
  }

  /** For each method its fastest row that meets the tolerance, else the one that comes nearest. */
  List<Row> bestOfEach() {
    Comparator<Row> better =
        Comparator.<Row>comparingDouble(row -> Math.max(scope.tolerance(), row.bound()))
            .thenComparingDouble(row -> row.timing().seconds());
    Map<String, Row> best = new LinkedHashMap<>();
    findings
        .rows()
        .forEach(row -> best.merge(row.method(), row, (a, b) -> better.compare(a, b) <= 0 ? a : b));
    return List.copyOf(best.values());
  }

  /** Those rows with few columns. */
  public Table narrowTable() {
    Table table = Table.of(1, "Method", "Error", "Bound", "Time ms", "Speed-up", "Over all steps");
    for (Row row : bestOfEach()) {
      table.add(
          row.candidate().shownTitle() + (row.bound() > scope.tolerance() ? " *" : ""),
          error(row),
          bound(row),
          total(row),
          speedUp(row, findings.fastestDirect()),
          speedUp(row, findings.allSteps()));
    }
    return table;
  }

  /** For a terminal. */
  public String text() {
    return subject()
        + "\n"
        + answer()
        + (sizes().isEmpty() ? "" : "\n" + sizes())
        + "\n\n"
        + fullTable().text()
        + "\n"
        + String.join("\n", method())
        + "\n";
  }

  private Map<String, Object> fields(Row row) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("method", row.method());
    fields.put("setting", row.setting());
    fields.put("size", row.size());
    fields.put("error", row.error());
    fields.put("leastError", row.leastError());
    fields.put("largestError", row.largestError());
    fields.put("bound", row.bound());
    fields.put("diverged", row.diverged());
    fields.put("buildSeconds", row.seconds(Phase.BUILDING));
    fields.put("stoppingSeconds", row.seconds(Phase.CHECKING));
    fields.put("evaluationSeconds", row.seconds(Phase.EVALUATING));
    fields.put("seconds", row.timing().seconds());
    fields.put("secondsError", row.timing().error());
    fields.put("runs", row.timing().runs());
    fields.put("speedUp", findings.speedUp(row));
    fields.put("speedUpOverFastestDirect", findings.speedUpOverFastestDirect(row));
    if (isProperty()) {
      fields.put("value", row.value());
    } else {
      double floor =
          findings.floor().map(found -> (double) found.size(scope.tolerance())).orElse(Double.NaN);
      fields.put(
          "sizeOverFloor",
          findings.smallestOfEach().contains(row) ? row.size() / floor : Double.NaN);
    }
    return fields;
  }

  /** The rows, for a spreadsheet. */
  public void csv(Writer out) throws IOException {
    Csv.row(out, List.copyOf(fields(findings.rows().get(0)).keySet()));
    for (Row row : findings.rows()) {
      Csv.row(out, List.copyOf(fields(row).values()));
    }
  }

  /** For programs. */
  public Json json() {
    List<Json> courses =
        findings.courses().stream()
            .map(
                course ->
                    new Json()
                        .put("method", course.candidate().title())
                        .put("steps", DoubleArrayList.wrap(course.steps()))
                        .put("errors", DoubleArrayList.wrap(course.errors()))
                        .put("bounds", DoubleArrayList.wrap(course.bounds())))
            .toList();
    Json head =
        new Json()
            .put("model", name)
            .put("type", Flags.word(model.chain().type()))
            .put("states", model.chain().states());
    if (question instanceof Question.Distribution distribution) {
      head.put(distribution.horizon());
    } else if (question instanceof Question.Property property) {
      head.put("property", property.properties().texts().get(0));
    }
    return head.put("tolerance", scope.tolerance())
        .put("answer", answer())
        .put("fastest", findings.fastest().map(Row::method).orElse(null))
        .put("ties", findings.ties())
        .put("floor", findings.floor().map(floor -> floor.size(scope.tolerance())).orElse(null))
        .put("smallestExactSize", findings.exactSize().map(ExactSize::size).orElse(null))
        .put("timing", jmh ? "jmh" : "quick")
        .put("starts", Flags.word(scope.starts()))
        .put("samples", scope.samples())
        .put("seed", scope.seed())
        .put("machine", machine)
        .put("command", command)
        .put("remarks", findings.remarks())
        .put("rows", findings.rows().stream().map(this::fields).toList())
        .put("courses", courses);
  }
}
