package org.chainfold.report;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.chainfold.chain.Numbers;
import org.chainfold.compare.Findings;
import org.chainfold.compare.Row;
import org.chainfold.compare.Variant;
import org.chainfold.linalg.Internal;
import org.chainfold.solve.Method;

/** What a comparison has shown, in sentences. */
@Internal
public record Verdict(ComparisonView view) {
  private Findings findings() {
    return view.findings();
  }

  private double tolerance() {
    return view.scope().tolerance();
  }

  private String bound() {
    return (view.isProperty() ? "a relative bound of " : "a bound of ")
        + Numbers.plain(tolerance());
  }

  private Optional<Row> fastestOf(Predicate<Variant> counts) {
    return view.bestOfEach().stream()
        .filter(findings()::competes)
        .filter(row -> counts.test(row.variant()))
        .min(Comparator.comparingDouble(row -> row.timing().seconds()));
  }

  /** Arnoldi against Exlump, and both against direct computation. */
  public String lead() {
    Optional<Row> arnoldi = fastestOf(variant -> variant.method() == Method.ARNOLDI);
    Optional<Row> exlump = fastestOf(variant -> variant.method() == Method.EXLUMP);
    String times =
        took("Arnoldi", arnoldi)
            + ", "
            + took("Exlump", exlump)
            + ", and "
            + took("direct computation", fastestOf(Variant::isDirect));
    String start = "For " + bound() + ", " + times + ".";
    if (arnoldi.isEmpty() || exlump.isEmpty()) {
      return start;
    }
    double ratio = exlump.get().timing().seconds() / arnoldi.get().timing().seconds();
    return start
        + (arnoldi.get().timing().ties(exlump.get().timing())
            ? " Arnoldi and Exlump tie within noise."
            : (ratio > 1
                    ? " Arnoldi is %s times as fast as Exlump."
                    : " Exlump is %s times as fast as Arnoldi.")
                .formatted(Numbers.significant(Math.max(ratio, 1 / ratio), 2)));
  }

  private static String took(String name, Optional<Row> row) {
    return name
        + row.map(
                found ->
                    (found.timing().runs() == 0 ? " would take " : " takes ")
                        + Numbers.duration(found.timing().seconds()))
            .orElse(" does not get there");
  }

  /** The floor and the least exact size; empty if neither is known. */
  public String limits() {
    return Stream.concat(
            findings()
                .floor()
                .map(
                    floor ->
                        "No aggregation below size "
                            + Numbers.count(floor.size(tolerance()))
                            + " meets the tolerance at every step: that is the floor.")
                .stream(),
            findings()
                .exactSize()
                .map(exact -> "The least exact size is " + Numbers.count(exact.size()) + ".")
                .stream())
        .collect(Collectors.joining(" "));
  }

  /** The fastest way, the smallest model and the smallest Markov chain. */
  public List<String> winners() {
    return view.isProperty()
        ? List.of(fastest())
        : List.of(
            fastest(),
            smallest("model", row -> !isForTheHorizon(row)),
            smallest("Markov chain", Row::isMarkovChain));
  }

  private static boolean isForTheHorizon(Row row) {
    return row.variant().method() == Method.WEIGHTED;
  }

  private String smallest(String kind, Predicate<Row> counts) {
    return findings().smallestOfEach().stream()
        .filter(counts)
        .filter(row -> row.size() < view.model().chain().states())
        .findFirst()
        .map(
            row ->
                "The smallest %s that meets the tolerance %s is that of %s, of size %s."
                    .formatted(
                        kind,
                        isForTheHorizon(row) ? "at the horizon alone" : "up to the horizon",
                        row.variant().shownName(),
                        Numbers.count(row.size())))
        .orElse(
            "No " + kind + " with fewer dimensions than the chain has states meets the tolerance.");
  }

  /** The fastest way, and what ties with it. */
  String fastest() {
    String goal = bound() + (view.isProperty() ? "" : " " + view.question());
    Optional<Row> fastest = findings().fastest();
    if (fastest.isEmpty()) {
      return "No method reached " + goal + "; loosen the tolerance.";
    }
    Row best = fastest.get();
    String ties = String.join("; ", findings().tied().stream().map(Variant::shownName).toList());
    return best.variant().shownName()
        + (best.setting().isEmpty() ? "" : " (" + best.setting() + ")")
        + " is the fastest way to "
        + goal
        + (best.timing().runs() == 0 ? ", by an estimate: " : ": ")
        + Numbers.duration(best.timing().seconds())
        + gain(best)
        + "."
        + (ties.isEmpty() ? "" : " Within noise it ties with: " + ties + ".");
  }

  private String gain(Row best) {
    Row direct = findings().fastestDirect().orElse(null);
    if (direct == null || best.timing().ties(direct.timing())) {
      return "";
    }
    double overAll =
        findings().allSteps().filter(row -> row.timing().runs() > 0).isPresent()
            ? findings().speedUp(best)
            : Double.NaN;
    return ", "
        + Numbers.significant(findings().speedUpOverFastestDirect(best), 2)
        + " times faster than the fastest direct computation"
        + (direct.variant().equals(Variant.ALL_STEPS) || Double.isNaN(overAll)
            ? ""
            : " (" + Numbers.significant(overAll, 2) + " times over all steps)");
  }
}
