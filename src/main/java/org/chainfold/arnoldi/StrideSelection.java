package org.chainfold.arnoldi;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.chainfold.aggregation.Task;
import org.chainfold.aggregation.Traversal;
import org.chainfold.aggregation.Weighting;

/** Chooses the stride of a basis and its orthogonaliser, and guesses its size. */
final class StrideSelection {
  private static final int MAX_STRIDE = 4096;
  // One walk checks the bound, and another gives the results.
  private static final double WALKS = 2;
  // The shipped models that settle need about this many times the root of their states.
  private static final double SETTLING_SIZE = 9;

  private final int states;
  private final CostModel costs;
  private final ArnoldiIntegrator.Options options;
  private double hardness = 1;
  private long settling;

  /**
   * The settings of one basis.
   *
   * @param steps the span that it is to cover
   * @param budget the error that it may add
   * @param size the size expected
   * @param squares whether the basis is expected to be exact, so that its matrix can be squared
   * @param work the expected cost of the whole span with bases like it
   */
  record Design(
      long steps,
      double budget,
      int stride,
      Orthogonalizer orthogonalizer,
      int size,
      boolean squares,
      double work) {}

  /** The horizons within a span: windows mix many steps, and points are one step. */
  private record Readings(int windows, int points, int functions, double mixing) {}

  StrideSelection(int states, CostModel costs, ArnoldiIntegrator.Options options) {
    this.states = states;
    this.costs = costs;
    this.options = options;
  }

  /** The cheapest design for a span of a task. */
  Design design(Task task, long steps, int maxSize) {
    // When the tolerance is out of reach, the aim is the rounding that direct steps would make.
    double budget = Math.max(task.budgetFor(steps), (double) (steps + 1) * costs.stepError());
    settling = task.expected();
    List<Weighting> within = task.within(steps);
    int windows = (int) within.stream().filter(each -> each.first() < each.last()).count();
    double mixing = Traversal.mixing(within, steps, task.functionCount());
    Readings readings =
        new Readings(windows, within.size() - windows, task.functionCount(), mixing);
    Orthogonalizer given = options.orthogonalizer();
    Design best = null;
    for (int stride : strides(steps, readings)) {
      for (Orthogonalizer kind :
          given != null ? List.of(given) : List.of(Orthogonalizer.CGSIR, Orthogonalizer.RGS)) {
        Design design = price(steps, budget, stride, kind, maxSize, readings);
        best = best == null || design.work() < best.work() ? design : best;
      }
    }
    return Objects.requireNonNull(best);
  }

  /** Takes note that a basis of this design reached only so many strides. */
  void learn(Design design, int size, long reach) {
    double needed = size * Math.sqrt((double) design.steps() / (double) reach);
    // A basis with a vector for each stride has compressed nothing.
    double guess =
        (reach < 2L * size ? Math.max(needed, (double) design.steps()) : needed)
            / plainSize(design.steps(), design.budget());
    hardness = Math.max(2 * hardness, guess);
  }

  // At stride 1, a reversible chain that settles in k steps needs sqrt(2 k ln(1 / tolerance)).
  private double plainSize(long steps, double tolerance) {
    double digits = Math.log(2 / Math.max(1e-14, Math.min(1, tolerance)));
    return Math.min(
        1 + 0.6 * Math.sqrt(2.0 * (double) Math.min(steps, settling) * digits),
        SETTLING_SIZE * Math.sqrt(states));
  }

  // The candidates are 25% apart, and each nearly divides the span, so few steps are left over.
  private List<Integer> strides(long steps, Readings readings) {
    Integer given = options.stride();
    if (given != null) {
      return List.of((int) Math.min(given, steps + 1));
    }
    // Where each step of a stride is read anyway, the last stride had better be a full one.
    int excess = readings.functions() > 0 ? 1 : 0;
    List<Integer> strides = new ArrayList<>(List.of(1));
    for (long stride = 2; stride <= Math.min(steps / 2, MAX_STRIDE); stride += 1 + stride / 4) {
      strides.add((int) (steps / ((steps + stride - 1) / stride)) + excess);
    }
    return strides;
  }

  // The size falls with the root of the stride.
  private Design price(
      long steps, double budget, int stride, Orthogonalizer kind, int maxSize, Readings readings) {
    double strides = (double) steps / stride;
    double unstrided = hardness * plainSize(steps, budget);
    double needed = Math.min(Math.min(states, strides + 1), 4 + unstrided / Math.sqrt(stride));
    double size = Math.min(needed, maxSize);
    // A basis reaches as far as the square of its size, and at least size - 1 strides.
    double byReach = Math.pow(unstrided / size, 2) / stride;
    double bases =
        size == needed ? 1 : Math.max(1, Math.min(byReach, strides / Math.max(1, size - 1)));
    double walking = WALKS * costs.walking(size, strides);
    double squaring =
        size == states && kind != Orthogonalizer.RGS
            ? WALKS * costs.squaring(size, strides)
            : Double.POSITIVE_INFINITY;
    double work =
        bases * costs.building(size, stride, kind)
            + Math.min(walking, squaring)
            + reading(steps, stride, size, readings);
    return new Design(steps, budget, stride, kind, (int) Math.ceil(size), squaring < walking, work);
  }

  // Horizons lie between the strides, and the steps up to them are plain ones.
  private double reading(long steps, int stride, double size, Readings readings) {
    if (readings.functions() > 0 && readings.windows() + readings.points() > 0) {
      return readings.mixing() + readings.functions() * (double) stride * costs.projecting(size);
    }
    double points =
        readings.points() == 0
            ? 0
            : (double) (steps % stride) + (readings.points() - 1) * (stride - 1) / 2.0;
    return readings.mixing() * (1 + size / 20)
        + points * costs.product()
        + readings.points() * costs.expanding(size)
        + readings.windows() * (double) stride * (costs.product() + costs.expanding(size));
  }
}
