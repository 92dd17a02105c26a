package org.chainfold.solve;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.chainfold.arnoldi.ChebyshevOutlook;
import org.chainfold.arnoldi.Orthogonalizer;
import org.jspecify.annotations.Nullable;

/** Chooses the stride of an Arnoldi leg, how to take it, and the orthogonaliser. */
final class LegDesigner {
  private static final int MAX_PLAIN_STRIDE = 4096;
  // The bound is checked on the way, and the walk is then done once more for the results.
  private static final double WALKS = 2;
  // A leg may stop short of the horizons if it covers this share of the steps and of the budget.
  private static final double APPROACH_SHARE = 0.75;

  private final Problem problem;
  private final Journey journey;
  private final CostModel costs;
  private final int maxSize;
  private final int functions;
  private double hardness = 1;

  /**
   * The settings of one leg.
   *
   * @param stage what it is to cover
   * @param series the Chebyshev series that takes its strides, or null for plain steps
   * @param strideNanos the expected cost of one stride
   * @param size the size expected
   * @param readsTerms whether labels and rewards are read off the terms of the series
   * @param nanos the expected cost of the whole stage with legs like it
   */
  record Design(
      Stage stage,
      int stride,
      @Nullable ChebyshevOutlook series,
      double strideNanos,
      Orthogonalizer orthogonalizer,
      int size,
      boolean readsTerms,
      double nanos) {}

  /**
   * What a leg has to do.
   *
   * @param plainSize the size that stride 1 would need
   * @param windows the horizons on the way that mix many steps
   * @param points those that are one step
   * @param afterwards the cost of the part of the stage that it leaves to another leg
   */
  private record Task(Stage stage, double plainSize, int windows, int points, double afterwards) {}

  LegDesigner(Problem problem, Journey journey, CostModel costs, int maxSize) {
    this.problem = problem;
    this.journey = journey;
    this.costs = costs;
    this.maxSize = maxSize;
    functions = new Measures(problem.model()).count();
  }

  /** The cheapest design with plain steps; a null stride is left to choose. */
  Design plain(Stage stage, @Nullable Integer stride) {
    double size = hardness * costs.plainSize(stage.steps(), stage.budget());
    return cheapest(task(stage, size, stage.steps()), stride, ChebyshevOutlook.NONE);
  }

  /**
   * The cheapest design for a chain that needs a large basis, given what a series can do. It may
   * cover only the beginning of the stage.
   */
  Design hard(Stage stage, ChebyshevOutlook outlook) {
    Integer stride = problem.settings().stride;
    Design whole = cheapest(task(stage, hardSize(stage), stage.steps()), stride, outlook);
    long clear = problem.firstStepFrom(journey.position()) - journey.position();
    if (clear >= stage.steps() || (double) clear < APPROACH_SHARE * (double) stage.steps()) {
      return whole;
    }
    // Horizons are costly to read off long strides, so a second leg may take them on.
    Stage approach = stage.beginning(clear, APPROACH_SHARE);
    Stage rest = stage.beginning(stage.steps() - clear, 1 - APPROACH_SHARE);
    double afterwards =
        cheapest(task(rest, hardSize(rest), stage.steps()), stride, outlook).nanos();
    Design shorter =
        cheapest(new Task(approach, hardSize(approach), 0, 0, afterwards), stride, outlook);
    return shorter.series() != null && shorter.nanos() < whole.nanos() ? shorter : whole;
  }

  /** Takes note that a basis of this design reached only so many strides. */
  void learn(Design design, int size, long reach) {
    double needed = size * Math.sqrt((double) design.stage().steps() / (double) reach);
    hardness =
        Math.max(1, needed / costs.plainSize(design.stage().steps(), problem.settings().aim()));
  }

  private double hardSize(Stage stage) {
    return Math.max(
        hardness * costs.plainSize(stage.steps(), stage.budget()),
        costs.hardSize(stage.steps(), stage.budget()));
  }

  private Task task(Stage stage, double plainSize, long horizonsWithin) {
    int windows = 0;
    int points = 0;
    for (StepWeights weights : problem.weights()) {
      if (weights.last() >= journey.position()
          && weights.first() <= journey.position() + horizonsWithin) {
        windows += weights.first() < weights.last() ? 1 : 0;
        points += weights.first() < weights.last() ? 0 : 1;
      }
    }
    return new Task(stage, plainSize, windows, points, 0);
  }

  private Design cheapest(Task task, @Nullable Integer stride, ChebyshevOutlook outlook) {
    Orthogonalizer given = problem.settings().orthogonalizer;
    List<Orthogonalizer> kinds =
        given != null ? List.of(given) : List.of(Orthogonalizer.CGSIR, Orthogonalizer.RGS);
    List<Design> designs = new ArrayList<>();
    for (int each : stride != null ? List.of(stride) : strides(task, outlook)) {
      for (Orthogonalizer kind : kinds) {
        designs.add(price(task, each, kind, outlook));
      }
    }
    return Collections.min(designs, Comparator.comparingDouble(Design::nanos));
  }

  // They are an eighth apart, and each nearly divides the way, so that few steps are left over.
  private List<Integer> strides(Task task, ChebyshevOutlook outlook) {
    long steps = task.stage().steps();
    // Where each step of a stride is read anyway, the last stride had better be a full one.
    int excess = readsMeasures(task) ? 1 : 0;
    List<Integer> strides = new ArrayList<>(List.of(1));
    long most = Math.min(steps / 2, Math.max(MAX_PLAIN_STRIDE, outlook.longest()));
    for (long stride = 2; stride <= most; stride += 1 + stride / 8) {
      strides.add((int) (steps / ((steps + stride - 1) / stride)) + excess);
    }
    return strides;
  }

  // The size falls with the root of the stride.
  private Design price(Task task, int stride, Orthogonalizer kind, ChebyshevOutlook outlook) {
    double strides = (double) task.stage().steps() / stride;
    double needed =
        Math.min(
            Math.min(journey.chain().states(), strides + 1),
            4 + task.plainSize() / Math.sqrt(stride));
    double size = Math.min(needed, maxSize);
    // A leg reaches as far as the square of its size, and at least size - 1 strides.
    double legs =
        Math.max(1, Math.min(needed * needed / (size * size), strides / Math.max(1, size - 1)));
    double walking = WALKS * costs.walking(size, strides) + task.afterwards();
    double stepped = stride * costs.product();
    double plainNanos =
        legs * costs.building(size, stepped, kind) + walking + reading(task, stride, size);
    boolean reads = readsMeasures(task) && functions > 0;
    double terms = outlook.terms(stride);
    double summed =
        terms * costs.seriesTerm(reads ? functions : 0)
            + costs.seriesWeights(stride) / size
            + (reads ? costs.readingTerms(stride, terms, functions) : 0);
    double seriesNanos =
        legs * costs.building(size, summed, kind)
            + walking
            + (reads ? 0 : reading(task, stride, size));
    int expected = (int) Math.ceil(size);
    return seriesNanos < plainNanos
        ? new Design(task.stage(), stride, outlook, summed, kind, expected, reads, seriesNanos)
        : new Design(task.stage(), stride, null, stepped, kind, expected, false, plainNanos);
  }

  private boolean readsMeasures(Task task) {
    return !problem.formsVectors() && task.windows() + task.points() > 0;
  }

  // Horizons lie between the strides, and the steps up to them are plain ones.
  private double reading(Task task, int stride, double size) {
    if (readsMeasures(task)) {
      return functions * (double) stride * costs.projecting(size);
    }
    double lastPoint = (double) (task.stage().steps() % stride);
    double points = task.points() == 0 ? 0 : lastPoint + (task.points() - 1) * (stride - 1) / 2.0;
    return points * costs.product()
        + task.windows() * (double) stride * (costs.product() + costs.expanding(size));
  }
}
