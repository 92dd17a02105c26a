package org.chainfold.compare.study;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Model;
import org.chainfold.compare.Stopwatch;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Method;
import org.chainfold.solve.Reduction;
import org.chainfold.solve.Solver;

/**
 * For one cell: the least exact size, the floor, and the size that each method needs to meet the
 * tolerance. A point's x is the number of states, and in {@link #SUMMARY} the floor.
 */
@Internal
public final class Sizes {
  /** The panel of all cells. */
  public static final String SUMMARY = "All cells: size";

  /** The series, in the order of a table. */
  public static final List<String> COLUMNS =
      List.of("floor", "pod", "Arnoldi", "weighted", "least exact size", "Exlump");

  private static final String OVER_FLOOR = "size over floor";

  private Sizes() {}

  /** What does not end in time, or misses the tolerance, has no point. */
  static List<Point> measure(
      Cell cell, Definition definition, Stopwatch stopwatch, Compute compute) {
    if (cell.inquiry().property() != null) {
      throw definition.error(
          "cell."
              + cell.number()
              + " must ask for time T or steps K, as sizes are those of a distribution");
    }
    Model model = cell.inquiry().source().read(compute);
    Horizon horizon = cell.inquiry().horizon();
    double tolerance = definition.numberOr("tolerance", "1e-6");
    Function<Method, Function<Solver, Integer>> reduced =
        method ->
            solver -> {
              Reduction found = solver.method(method).reduce(horizon);
              return found.solution().isCertified() ? found.aggregation().size() : 0;
            };
    List<Function<Solver, Integer>> ways =
        List.of(
            solver -> solver.floor(horizon).size(),
            reduced.apply(Method.POD),
            reduced.apply(Method.ARNOLDI),
            reduced.apply(Method.WEIGHTED),
            solver -> solver.smallestExactSize().size(),
            solver -> solver.epsilon(0).respectInitial(true).reduce(horizon).aggregation().size());
    List<Point> points = new ArrayList<>();
    for (int i = 0; i < ways.size(); i++) {
      Function<Solver, Integer> way = ways.get(i);
      int size;
      try {
        size =
            stopwatch
                .once(
                    watched -> way.apply(Solver.of(model).tolerance(tolerance).compute(watched)),
                    definition.numberOr("seconds", "20"))
                .orElse(0);
      } catch (InputException refusal) {
        size = 0;
      }
      if (size > 0) {
        points.add(new Point(cell.name(), COLUMNS.get(i), model.chain().states(), size));
      }
    }
    return points;
  }

  /** With each size against its cell's floor, and as a multiple of it. */
  static List<Point> summarised(List<Point> points) {
    Map<String, Double> floors =
        points.stream()
            .filter(point -> point.series().equals(COLUMNS.get(0)))
            .collect(Collectors.toMap(Point::panel, Point::y, Math::max));
    List<Point> all = new ArrayList<>(points);
    for (Point point : points) {
      Double floor = floors.get(point.panel());
      if (floor != null) {
        all.add(new Point(SUMMARY, point.series(), floor, point.y()));
        all.add(new Point(OVER_FLOOR, point.series(), floor, point.y() / floor));
      }
    }
    return all;
  }

  /** Whether a point is that of one cell. */
  public static boolean isOfACell(Point point) {
    return !point.panel().equals(SUMMARY) && !point.panel().equals(OVER_FLOOR);
  }
}
