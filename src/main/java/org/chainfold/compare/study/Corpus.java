package org.chainfold.compare.study;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.Model;
import org.chainfold.compare.Outcome;
import org.chainfold.compare.Question;
import org.chainfold.compare.Race;
import org.chainfold.compare.Stopwatch;
import org.chainfold.compare.Variant;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.solve.Method;

/**
 * Every method on every cell of a corpus. A point's x is its cell's number; its series is a method,
 * or in the panel {@link #TRAITS} a trait, and in {@link #CELLS} the cell's name.
 */
@Internal
public final class Corpus {
  public static final String CELLS = "cell";
  public static final String SECONDS = "seconds";
  public static final String TRAITS = "trait";
  public static final String PROFILE = "Performance profile: share of the cells";
  public static final String REGRET = "auto over fastest";

  // A method this much slower than the best is off the profile, and is stopped.
  private static final double HOPELESS = 16;
  private static final double CONTENDING = 3;
  private static final int ROUNDS = 3;
  private static final double GOOD_CHOICE = 1.5;

  private Corpus() {}

  static List<Point> measure(
      Cell cell, Definition definition, Stopwatch stopwatch, Compute compute) {
    double tolerance = definition.numberOr("tolerance", "1e-6");
    double cap = definition.numberOr("seconds", "20");
    Model model = cell.inquiry().source().read(compute);
    Question question = cell.inquiry().question(LazyModel.of(model));
    Race race = new Race(model, question, tolerance, stopwatch, compute);

    race.run(Variant.AUTO, cap);
    question.variants(model).stream()
        .filter(variant -> !Method.reducers().contains(variant.method()))
        .filter(variant -> !variant.equals(Variant.ALL_STEPS))
        .forEach(variant -> race.run(variant, race.patience(HOPELESS, cap)));
    // A shared machine has slow moments, and the first method also pays for compiling.
    for (int round = 1; round < ROUNDS; round++) {
      race.within(CONTENDING).forEach(variant -> race.run(variant, cap));
    }
    List<Point> points = new ArrayList<>(List.of(new Point(CELLS, cell.name(), cell.number(), 0)));
    Outcome reference = race.reference(3 * cap).orElse(null);
    if (reference == null) {
      return points;
    }
    race.finishes()
        .forEach(
            (variant, run) -> {
              String method =
                  variant.equals(Variant.ORDINARY) ? variant.id() : variant.method().id();
              Outcome outcome = run.solution();
              if (outcome.isCertified()) {
                points.add(new Point(SECONDS, method, cell.number(), run.seconds()));
              }
              if (!reference.equals(outcome) && Double.isFinite(outcome.bound())) {
                double allowed = Math.max(Double.MIN_NORMAL, outcome.bound() + reference.bound());
                double share = outcome.distance(reference) / allowed;
                points.add(new Point("error over bound", method, cell.number(), share));
              }
            });
    question
        .pass(model, tolerance)
        .map(pass -> Traits.of(pass, compute))
        .orElse(Map.of())
        .forEach((trait, value) -> points.add(new Point(TRAITS, trait, cell.number(), value)));
    return points;
  }

  /** A panel's values for one cell, by series. */
  public static Map<String, Double> values(List<Point> points, String panel, double cell) {
    Map<String, Double> values = new LinkedHashMap<>();
    points.stream()
        .filter(point -> point.panel().equals(panel) && point.x() == cell)
        .forEach(point -> values.put(point.series(), point.y()));
    return values;
  }

  /** The fastest method other than auto among some times. */
  public static Optional<Map.Entry<String, Double>> winner(Map<String, Double> seconds) {
    return seconds.entrySet().stream()
        .filter(each -> !each.getKey().equals(Method.AUTO.id()))
        .min(Map.Entry.comparingByValue());
  }

  /** The measured points, and after them auto's regret and the performance profile. */
  static List<Point> summarised(List<Point> measured) {
    List<Point> points = new ArrayList<>(measured);
    List<Point> cells = measured.stream().filter(point -> point.panel().equals(CELLS)).toList();
    Map<String, DoubleArrayList> ratios = new TreeMap<>();
    for (Point cell : cells) {
      Map<String, Double> seconds = values(measured, SECONDS, cell.x());
      Double best = winner(seconds).map(Map.Entry::getValue).orElse(null);
      if (best != null) {
        seconds.forEach(
            (method, time) ->
                ratios.computeIfAbsent(method, unseen -> new DoubleArrayList()).add(time / best));
        double auto = seconds.getOrDefault(Method.AUTO.id(), Double.POSITIVE_INFINITY);
        points.add(new Point(REGRET, cell.series(), cell.x(), auto / best));
      }
    }
    ratios.forEach(
        (method, own) -> {
          for (double factor : new double[] {1, 1.25, GOOD_CHOICE, 2, 3, 4, 6, 8, 12, HOPELESS}) {
            long within = own.doubleStream().filter(ratio -> ratio <= factor).count();
            points.add(new Point(PROFILE, method, factor, (double) within / cells.size()));
          }
        });
    return points;
  }
}
