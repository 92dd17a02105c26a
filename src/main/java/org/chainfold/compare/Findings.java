package org.chainfold.compare;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.chainfold.linalg.Internal;
import org.chainfold.solve.ExactSize;
import org.chainfold.solve.Floor;
import org.jspecify.annotations.Nullable;

/** What a {@link Comparison} measured. */
public final class Findings {
  /** One candidate's error and bound at steps up to the horizon; an unknown error is NaN. */
  @Internal
  public record Course(Candidate candidate, double[] steps, double[] errors, double[] bounds) {}

  /** How small an aggregation from the first start can be, as far as that was found. */
  record Limits(@Nullable Floor floor, @Nullable ExactSize exact) {
    static final Limits NONE = new Limits(null, null);
  }

  private final Limits limits;
  private final List<Row> rows;
  private final List<Course> courses;
  private final List<String> remarks;
  private final double tolerance;

  Findings(
      List<Row> rows, List<Course> courses, List<String> remarks, double tolerance, Limits limits) {
    this.limits = limits;
    this.rows = List.copyOf(rows);
    this.courses = List.copyOf(courses);
    this.remarks = List.copyOf(remarks);
    this.tolerance = tolerance;
  }

  /** Every method and setting; direct computation with all steps comes first. */
  public List<Row> rows() {
    return rows;
  }

  /** Error and bound against the step, for one setting of each method. */
  @Internal
  public List<Course> courses() {
    return courses;
  }

  /** The floor up to the horizon, from the first start. */
  public Optional<Floor> floor() {
    return Optional.ofNullable(limits.floor);
  }

  /** The least exact size from that start, if it was found in good time. */
  public Optional<ExactSize> exactSize() {
    return Optional.ofNullable(limits.exact);
  }

  /**
   * For each method that makes one aggregation of stride 1, its smallest that meets the tolerance;
   * the smallest first.
   */
  public List<Row> smallestOfEach() {
    Map<String, Row> smallest = new LinkedHashMap<>();
    certified()
        .filter(Row::isOneAggregation)
        .sorted(Comparator.comparingInt(Row::size))
        .forEach(row -> smallest.putIfAbsent(row.method(), row));
    return List.copyOf(smallest.values());
  }

  /** What was left out, and how far the reference can be trusted. */
  public List<String> remarks() {
    return remarks;
  }

  /** How many times faster than direct computation with all steps a row is. */
  public double speedUp(Row row) {
    return speedUp(row, allSteps());
  }

  private static double speedUp(Row row, Optional<Row> baseline) {
    return baseline
        .map(base -> base.timing().seconds() / row.timing().seconds())
        .orElse(Double.NaN);
  }

  /** Direct computation with all steps; only on a property can it have been given up. */
  @Internal
  public Optional<Row> allSteps() {
    return rows.stream().filter(row -> row.variant().equals(Variant.ALL_STEPS)).findFirst();
  }

  /** The faster of the two direct computations; only on a property can both have been given up. */
  public Optional<Row> fastestDirect() {
    return rows.stream()
        .filter(row -> row.variant().isDirect() && !isSuperseded(row))
        .min(Comparator.comparingDouble(row -> row.timing().seconds()));
  }

  /** How many times faster than that one a row is; NaN if there is none. */
  public double speedUpOverFastestDirect(Row row) {
    return speedUp(row, fastestDirect());
  }

  /** The fastest row whose bound meets the tolerance. A tighter setting does not win by noise. */
  public Optional<Row> fastest() {
    return certified()
        .min(Comparator.comparingDouble(row -> row.timing().seconds()))
        .map(this::atTheTolerance);
  }

  private Row atTheTolerance(Row best) {
    return certified()
        .filter(row -> row.variant().equals(best.variant()) && !row.variant().isFixed())
        .filter(row -> row.candidate().value() == tolerance && row.timing().ties(best.timing()))
        .findFirst()
        .orElse(best);
  }

  private Stream<Row> certified() {
    return rows.stream().filter(this::competes);
  }

  /** Whether a row meets the tolerance, with a time that counts. */
  @Internal
  public boolean competes(Row row) {
    return row.bound() <= tolerance && !isSuperseded(row);
  }

  // An extrapolated time leaves out the set-up, so it yields to a measured one of the same method.
  private boolean isSuperseded(Row row) {
    return row.timing().runs() == 0
        && rows.stream().anyMatch(other -> other.variant().isDirect() && other.timing().runs() > 0);
  }

  /** The other methods that meet the tolerance in a time that cannot be told from the fastest. */
  public List<String> ties() {
    return tied().stream().map(Variant::name).distinct().toList();
  }

  /** The same as variants. */
  @Internal
  public List<Variant> tied() {
    Row best = fastest().orElse(null);
    return certified()
        .filter(
            row ->
                best != null
                    && !row.method().equals(best.method())
                    && row.timing().ties(best.timing()))
        .map(Row::variant)
        .distinct()
        .toList();
  }

  /** The same with times from elsewhere, by the candidates' ids. */
  @Internal
  public Findings retimed(Map<String, Timing> timings) {
    List<Row> changed =
        rows.stream()
            .map(row -> row.retimed(timings.getOrDefault(row.candidate().id(), row.timing())))
            .toList();
    return new Findings(changed, courses, remarks, tolerance, limits);
  }
}
