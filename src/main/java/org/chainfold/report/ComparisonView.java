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
import java.util.function.BinaryOperator;
import java.util.stream.Stream;
import org.chainfold.aggregation.Phase;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.compare.Comparison;
import org.chainfold.compare.Findings;
import org.chainfold.compare.Question;
import org.chainfold.compare.Row;
import org.chainfold.compare.Starts;
import org.chainfold.compare.Timing;
import org.chainfold.io.text.Csv;
import org.chainfold.io.text.Flags;
import org.chainfold.io.text.Json;
import org.chainfold.linalg.Internal;
import org.chainfold.solve.ExactSize;
import org.chainfold.solve.Method;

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

  // A user's method counts as auto.
  private static final List<Method> ORDER =
      List.of(Method.ARNOLDI, Method.EXLUMP, Method.AUTO, Method.DIRECT);

  boolean isProperty() {
    return question instanceof Question.Property;
  }

  /** Its conclusions in sentences. */
  public Verdict verdict() {
    return new Verdict(this);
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
    lines.add(
        "Hybrid is Exlump and then Arnoldi. Window solves on the likely states alone, and Symbolic"
            + " lumping lumps the program.");
    if (!isProperty()) {
      lines.add(
          "Pod and weighted lumping begin with a solve, so they give a small model and not a quick"
              + " answer. Weighted lumping is held to the tolerance only at the horizon, so it may"
              + " lie below the floor.");
    }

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
                  setting(row),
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

  private static String setting(Row row) {
    return row.setting()
        + (row.setting().isEmpty() || row.details().isEmpty() ? "" : "; ")
        + row.details();
  }

  /**
   * For each method its loosest setting that meets the tolerance, else the one that comes nearest;
   * for the winner its fastest.
   */
  List<Row> bestOfEach() {
    BinaryOperator<Row> better = BinaryOperator.minBy(Row.loosestFirst(scope.tolerance()));
    Map<String, Row> best = new LinkedHashMap<>();
    findings.rows().forEach(row -> best.merge(row.method(), row, better));
    findings.fastest().ifPresent(row -> best.put(row.method(), row));
    return List.copyOf(best.values());
  }

  private Table table(Stream<Row> rows) {
    Optional<Integer> floor = findings.floor().map(found -> found.size(scope.tolerance()));
    List<String> header =
        new ArrayList<>(
            List.of(
                "Method",
                "Setting",
                isProperty() ? "Value" : "Size",
                "Error",
                "Bound",
                "Time ms",
                "Speed-up"));
    floor.ifPresent(size -> header.add("Size / floor"));
    Table table = new Table(header, new ArrayList<>(), 2);
    rows.forEach(
        row -> {
          List<String> cells =
              new ArrayList<>(
                  List.of(
                      row.variant().shownName(),
                      setting(row),
                      isProperty()
                          ? Numbers.significant(row.value(), 8)
                          : Numbers.count(row.size()),
                      error(row),
                      bound(row) + (row.bound() > scope.tolerance() && !row.diverged() ? " *" : ""),
                      total(row),
                      speedUp(row, findings.fastestDirect())));
          floor.ifPresent(
              size ->
                  cells.add(
                      row.isOneAggregation() && row.bound() <= scope.tolerance()
                          ? Numbers.significant((double) row.size() / size, 2)
                          : "-"));
          table.rows().add(cells);
        });
    return table;
  }

  /** Arnoldi, Exlump, a user's methods and direct computation, each at one setting. */
  public Table leadTable() {
    return table(
        bestOfEach().stream()
            .filter(row -> row.variant().isLeading())
            .sorted(Comparator.comparingInt(row -> ORDER.indexOf(row.variant().method()))));
  }

  /** The same for the other methods. */
  public Table othersTable() {
    return table(bestOfEach().stream().filter(row -> !row.variant().isLeading()));
  }

  /** What the columns of those mean. */
  public String legend() {
    return (isProperty()
            ? "Error and bound are shares of the value"
            : "Size is the dimension of what a method makes of the chain. Error is the 1-norm"
                + " ||e_k||_1 at the horizon")
        + "; * marks a bound that misses the tolerance. Speed-up is over the faster direct"
        + " computation."
        + (isProperty()
            ? ""
            : " With a stride, one step of an aggregation spans that many of the chain. Only one"
                + " aggregation for every step is held against the floor.");
  }

  /** For a terminal. The JSON and the page have every run. */
  public String text() {
    Verdict verdict = verdict();
    Table bySize = table(findings.rows().stream().filter(row -> row.variant().isFixed()));
    return subject()
        + "\n"
        + verdict.lead()
        + "\n"
        + (verdict.limits().isEmpty() ? "" : verdict.limits() + "\n")
        + "\n"
        + leadTable().text()
        + "\n"
        + String.join("\n", verdict.winners())
        + "\n"
        + (bySize.rows().isEmpty() ? "" : "\nAt fixed sizes:\n" + bySize.text())
        + (othersTable().rows().isEmpty() ? "" : "\nThe other methods:\n" + othersTable().text())
        + "\n"
        + legend()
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
      fields.put("stride", row.stride());
      fields.put("restarts", row.restarts());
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
        .put("answer", verdict().fastest())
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
