package org.chainfold.report;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.Phases;
import org.chainfold.io.text.Csv;
import org.chainfold.linalg.Internal;
import org.chainfold.solve.Result;
import org.chainfold.solve.Solution;

/** The share in each state, and the time spent in each so far. */
@Internal
public final class StateTrace implements Trace {
  private static final int MOST_LINES = 8;

  private final Series shares;
  private final Series times;
  private final List<String> names;

  /** Vectors over time, by the names of their states. */
  private record Series(
      List<Result> results, List<double[]> vectors, Map<String, Integer> placeOf) {
    static Series of(Solution solution, Model model) {
      Phases phases = model.origin().phases();
      int states =
          phases == null || phases.outside() < 0 ? model.chain().states() : phases.outside();
      if (2 * states + 3 > MOST_COLUMNS) {
        throw new InputException(
            "a trace has two columns for each state, and "
                + Numbers.count(states)
                + " are too many; trace a --variable, or write distributions with --output");
      }
      Map<String, Integer> placeOf = new LinkedHashMap<>();
      IntStream.range(0, states).forEach(state -> placeOf.put(model.stateName(state), state));
      List<Result> results = solution.results();
      return new Series(results, results.stream().map(Result::distribution).toList(), placeOf);
    }

    // No true value is negative, so 0 is nearer to it.
    double at(int time, String name) {
      Integer state = placeOf.get(name);
      return state == null ? 0 : Math.max(0, vectors.get(time)[state]);
    }

    double place(int time) {
      return Trace.place(results.get(time).horizon()).doubleValue();
    }

    double bound(int time) {
      return results.get(time).bound().total();
    }
  }

  /**
   * From the distributions and their sums at the same horizons, each on the states of its own
   * model.
   */
  public StateTrace(Solution points, Model ofPoints, Solution sums, Model ofSums) {
    shares = Series.of(points, ofPoints);
    times = Series.of(sums, ofSums);
    names =
        Stream.concat(shares.placeOf.keySet().stream(), times.placeOf.keySet().stream())
            .distinct()
            .toList();
  }

  @Override
  public void csv(Appendable out) throws IOException {
    List<Object> header = new ArrayList<>(List.of(Trace.axis(shares.results.get(0).horizon())));
    for (String kind : List.of("P", "T")) {
      names.forEach(name -> header.add(kind + "(" + name + ")"));
    }
    Collections.addAll(header, "bound on P", "bound on T");
    Csv.row(out, header);
    for (int time = 0; time < shares.results.size(); time++) {
      List<Object> row = new ArrayList<>(List.of(Trace.place(shares.results.get(time).horizon())));
      for (Series series : List.of(shares, times)) {
        for (String name : names) {
          row.add(series.at(time, name));
        }
      }
      Collections.addAll(row, shares.bound(time), times.bound(time));
      Csv.row(out, row);
    }
  }

  @Override
  public List<ComparisonPage.Figure> figures() {
    return List.of(
        figure("Share in each state", "probability", shares),
        figure("Time in each state so far", "time", times));
  }

  private ComparisonPage.Figure figure(String title, String unit, Series series) {
    int last = series.results.size() - 1;
    Set<String> shown =
        names.stream()
            .sorted(Comparator.comparingDouble(name -> -times.at(last, name)))
            .limit(MOST_LINES)
            .collect(Collectors.toSet());
    Plot plot = new Plot(title, Trace.axis(series.results.get(0).horizon()), unit, false).linear();
    for (String name : names.stream().filter(shown::contains).toList()) {
      plot.line(name, last + 1, series::place, time -> series.at(time, name));
    }
    return plot.withBound(
        IntStream.rangeClosed(0, last).mapToDouble(series::bound),
        shown.size() < names.size()
            ? " Of " + Numbers.count(names.size()) + " states, these have the most time."
            : "");
  }
}
