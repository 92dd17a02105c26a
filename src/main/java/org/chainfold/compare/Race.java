package org.chainfold.compare;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.compare.Stopwatch.Measured;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.solve.Method;

/** Runs every method on one question, each under a limit on its time. */
@Internal
public final class Race {
  // The reference is asked for a tolerance this much tighter.
  private static final double TIGHTER = 1e-3;
  private static final double LEAST_PATIENCE_SECONDS = 1;

  private final Model model;
  private final Question question;
  private final double tolerance;
  private final Stopwatch stopwatch;
  private final Map<Variant, Measured<Outcome>> finishes = new LinkedHashMap<>();
  private final List<String> remarks = new ArrayList<>();
  private final Compute compute;

  /** The stopwatch should be warm. */
  public Race(
      Model model, Question question, double tolerance, Stopwatch stopwatch, Compute compute) {
    this.model = model;
    this.question = question;
    this.tolerance = tolerance;
    this.stopwatch = stopwatch;
    this.compute = compute;
  }

  /** Runs a variant for at most so many seconds; its best time counts. */
  public void run(Variant variant, double seconds) {
    compute.report(variant.name(), finishes.size(), 0);
    Function<Compute, Outcome> work = answering(variant, tolerance);
    // If auto refuses, the fault is in the question and not in a method.
    Optional<Measured<Outcome>> measured =
        variant.equals(Variant.AUTO)
            ? stopwatch.measure(work, seconds)
            : stopwatch.attempt(work, seconds, why -> remarks.add(variant.name() + why));
    measured.ifPresent(
        run ->
            finishes.merge(
                variant, run, (old, next) -> old.seconds() <= next.seconds() ? old : next));
  }

  private Function<Compute, Outcome> answering(Variant variant, double wanted) {
    Candidate candidate = Candidate.of(variant, wanted);
    return watched -> question.answer(model, candidate, watched);
  }

  /** So many times the best time so far, but at least a moment and at most a cap. */
  public double patience(double factor, double cap) {
    return Math.min(cap, Math.max(LEAST_PATIENCE_SECONDS, factor * best()));
  }

  private double best() {
    return finishes.values().stream()
        .filter(each -> each.solution().isCertified())
        .mapToDouble(Measured::seconds)
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** The variants that have finished within so many times the best time. */
  public List<Variant> within(double factor) {
    return finishes.entrySet().stream()
        .filter(each -> each.getValue().seconds() <= factor * best())
        .map(Map.Entry::getKey)
        .toList();
  }

  /** The best run of each variant that has finished. */
  public Map<Variant, Measured<Outcome>> finishes() {
    return finishes;
  }

  /**
   * An answer to hold the others against: the tightest that direct steps, else auto, give in time.
   */
  public Optional<Outcome> reference(double seconds) {
    Variant direct = Variant.of(Method.DIRECT);
    Variant variant = finishes.containsKey(direct) ? direct : Variant.AUTO;
    Optional<Outcome> tight;
    try {
      tight = stopwatch.once(answering(variant, TIGHTER * tolerance), seconds);
    } catch (InputException outOfReach) {
      tight = Optional.empty();
    }
    return Stream.concat(tight.stream(), finishes.values().stream().map(Measured::solution))
        .min(Comparator.comparingDouble(Outcome::bound));
  }

  /** Names the methods that did the work, unless they are just those of the variant. */
  private static String setting(Variant variant, Outcome outcome) {
    String own = (variant.equals(Variant.ORDINARY) ? "ordinary+" : "") + variant.method().id();
    return outcome.methods().equals(own) ? "" : "by " + outcome.methods();
  }

  /** Compares the methods on a property. */
  public static Findings onProperty(
      Model model, Question question, double tolerance, double cap, Compute compute) {
    Race race = new Race(model, question, tolerance, new Stopwatch(compute).warmUp(), compute);
    race.run(Variant.AUTO, Double.POSITIVE_INFINITY);
    Measured<Outcome> auto = Objects.requireNonNull(race.finishes.get(Variant.AUTO));
    String chosen = auto.solution().methods();
    if (Arrays.stream(chosen.split("\\+"))
        .allMatch(List.of("graph", Method.EQUATIONS.id())::contains)) {
      throw new InputException(
          "the graph or the linear equations answer this property whatever the method; compare one"
              + " with a bound on time");
    }
    double limit = Math.max(cap, 3 * auto.seconds());
    question.variants(model).forEach(variant -> race.run(variant, limit));
    Outcome reference = race.reference(limit).orElseThrow();
    List<Row> rows = new ArrayList<>();
    race.finishes.remove(Variant.AUTO);
    race.finishes.forEach(
        (variant, run) -> {
          Candidate candidate =
              Candidate.of(variant, tolerance).described(setting(variant, run.solution()));
          Row row = new Row(candidate, run.timing(), run.phases());
          row.add(run.solution(), reference);
          rows.add(row);
        });
    race.remarks.add(
        "Left to choose, chainfold takes "
            + Numbers.duration(auto.seconds())
            + ", by "
            + chosen
            + ".");
    race.remarks.add(
        "Errors and bounds are shares of the value. Errors are distances from "
            + Numbers.plain(reference.values()[0])
            + ", which is within "
            + Numbers.bound(reference.bound() / reference.scale())
            + " of the truth.");
    return new Findings(rows, List.of(), race.remarks, tolerance, Findings.Limits.NONE);
  }
}
