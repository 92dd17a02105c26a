package org.chainfold.solve;

import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.aggregation.Weighting;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.chain.StateSpace;
import org.chainfold.chain.StateTable;
import org.chainfold.linalg.Vectors;
import org.chainfold.window.SlidingWindow;
import org.jspecify.annotations.Nullable;

/** Turns the vectors of windows into results. They are kept only until their labels are read. */
final class WindowResults {
  /** What a horizon has gathered, by the numbers of the table. */
  private static final class Part {
    private double[] values = new double[0];
    private ErrorBound error = ErrorBound.ZERO;
  }

  private final StateSpace space;
  private final Problem problem;
  private final Map<Integer, Part> parts = new TreeMap<>();
  private final Map<Integer, Result> results = new TreeMap<>();
  private StateTable table;
  private @Nullable Model described;

  WindowResults(StateSpace space, Problem problem) {
    this.space = space;
    this.problem = problem;
    table = new StateTable(space.words());
  }

  SlidingWindow.Collector collector(Problem pass) {
    return new SlidingWindow.Collector() {
      @Override
      public double tolerance() {
        return 0.999 * pass.settings().aim() - 4 * Problem.READING_ERROR;
      }

      @Override
      public void add(int horizon, long[] states, double[] share, ErrorBound error) {
        Part part = parts.computeIfAbsent(pass.places().get(horizon), unseen -> new Part());
        // A horizon that was not reached has no share, but its result still needs a state.
        table.number(states, 0);
        for (int place = 0; place < share.length; place++) {
          int number = table.number(states, place);
          part.values = DoubleArrays.grow(part.values, number + 1);
          part.values[number] += share[place];
        }
        part.error = part.error.plus(error).plus(ErrorBound.of(0, 4 * Vectors.ROUNDOFF));
      }

      @Override
      public void reach(int horizons) {
        // The distributions of a model that is not built share one numbering, known at the end.
        boolean waits =
            pass.settings().cumulative
                || (pass.settings().distributions && space instanceof StateSpace.Unbuilt);
        if (!waits) {
          read();
        }
      }
    };
  }

  private void read() {
    if (parts.isEmpty()) {
      return;
    }
    int[] order = table.sort();
    long[] states = table.states();
    Model model = problem.model();
    if (space instanceof StateSpace.Unbuilt unbuilt) {
      model =
          unbuilt.describe(
              states,
              MarkovChain.still(space.type(), order.length),
              Distributions.point(order.length, 0));
      described = model;
    }
    Problem reading = problem.on(problem.settings().cumulative ? model.withEarnings() : model);
    for (Map.Entry<Integer, Part> entry : parts.entrySet()) {
      double[] values = entry.getValue().values;
      double[] vector = new double[model.chain().states()];
      for (int i = 0; i < order.length; i++) {
        vector[described != null ? i : (int) states[i]] =
            order[i] < values.length ? values[order[i]] : 0;
      }
      Timeline.Tally tally = new Timeline.Tally(entry.getKey(), Weighting.step(0));
      tally.add(vector, entry.getValue().error);
      results.put(entry.getKey(), reading.result(tally));
    }
    parts.clear();
    table = new StateTable(space.words());
  }

  List<Result> results(int size) {
    read();
    return results.values().stream().map(result -> result.onWindow(size)).toList();
  }

  /** The states of the last results, if the model is not built. */
  @Nullable Model described() {
    return described;
  }
}
