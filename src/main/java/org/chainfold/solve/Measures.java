package org.chainfold.solve;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.chainfold.aggregation.Approximation;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.chain.Model;
import org.chainfold.linalg.Vectors;

/** A model's labels and rewards, as functions of the state. */
final class Measures {
  private final Model model;

  Measures(Model model) {
    this.model = model;
  }

  int count() {
    return model.labelNames().size() + model.rewardNames().size();
  }

  private double[] function(int index) {
    List<String> labels = model.labelNames();
    if (index >= labels.size()) {
      return model.reward(model.rewardNames().get(index - labels.size()));
    }
    double[] indicator = new double[model.chain().states()];
    BitSet states = model.label(labels.get(index));
    for (int state = states.nextSetBit(0); state >= 0; state = states.nextSetBit(state + 1)) {
      indicator[state] = 1;
    }
    return indicator;
  }

  /** The labels, then the rewards. */
  double[][] functions() {
    return IntStream.range(0, count()).mapToObj(this::function).toArray(double[][]::new);
  }

  Result result(Horizon horizon, int size, Approximation approximation, OptionalDouble residual) {
    double[] values = new double[count()];
    if (values.length > 0 && !approximation.diverged()) {
      double[] vector = approximation.vector();
      Arrays.setAll(values, index -> Vectors.dot(vector, function(index)));
    }
    return new Result(
        horizon,
        size,
        approximation.bound(),
        approximation,
        labels(values),
        rewards(values),
        residual);
  }

  Result result(Horizon horizon, int size, double[] values, ErrorBound bound) {
    return new Result(
        horizon, size, bound, null, labels(values), rewards(values), OptionalDouble.empty());
  }

  // A probability lies in [0, 1], so moving an estimate there only brings it nearer.
  private Map<String, Double> labels(double[] values) {
    Map<String, Double> named = new LinkedHashMap<>();
    model
        .labelNames()
        .forEach(name -> named.put(name, Math.max(0, Math.min(1, values[named.size()]))));
    return named;
  }

  private Map<String, Double> rewards(double[] values) {
    Map<String, Double> named = new LinkedHashMap<>();
    int labels = model.labelNames().size();
    model.rewardNames().forEach(name -> named.put(name, values[labels + named.size()]));
    return named;
  }
}
