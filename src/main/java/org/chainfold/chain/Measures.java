package org.chainfold.chain;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;

/**
 * A model's labels and then its rewards, as functions of the state. Each reward is scaled by a
 * power of two to a size below 1, which is exact and keeps any sum from overflowing.
 */
@Internal
public final class Measures {
  private final Model model;
  private final List<String> labels;
  private final List<String> rewards;
  private final double[] largest;
  private final Map<String, double[]> shares;

  /** The measures of a model. */
  public Measures(Model model) {
    this.model = model;
    labels = model.labelNames();
    Blocks blocks = model.origin().blocks();
    shares = blocks == null ? Map.of() : blocks.shares();
    rewards = model.rewardNames();
    largest = rewards.stream().mapToDouble(name -> Vectors.maxAbs(model.reward(name))).toArray();
  }

  /** How many there are. */
  public int count() {
    return labels.size() + rewards.size();
  }

  private int exponent(int reward) {
    return Math.getExponent(largest[reward]) + 1;
  }

  /** One of them as a vector. */
  public double[] function(int index) {
    if (index >= labels.size()) {
      double scale = Math.scalb(1.0, -exponent(index - labels.size()));
      double[] values = model.reward(rewards.get(index - labels.size()));
      for (int state = 0; state < values.length; state++) {
        values[state] *= scale;
      }
      return values;
    }
    double[] share = shares.get(labels.get(index));
    if (share != null) {
      return share.clone();
    }
    double[] indicator = new double[model.chain().states()];
    model.label(labels.get(index)).stream().forEach(state -> indicator[state] = 1);
    return indicator;
  }

  /** Each as a vector. */
  public double[][] functions() {
    return IntStream.range(0, count()).mapToObj(this::function).toArray(double[][]::new);
  }

  /** Their means under a vector. A label takes time only for its own states. */
  public double[] means(double[] vector) {
    BitSet support = Vectors.support(vector);
    double[] means = new double[count()];
    int whole = shares.isEmpty() ? labels.size() : 0;
    for (int label = 0; label < whole; label++) {
      BitSet states = model.label(labels.get(label));
      states.and(support);
      means[label] = Vectors.sum(vector, states);
    }
    for (int index = whole; index < means.length; index++) {
      means[index] = Vectors.dot(vector, function(index));
    }
    return means;
  }

  /** The labels among the means. Moving one into its range only brings it nearer the truth. */
  public Map<String, Double> labels(double[] means) {
    Map<String, Double> named = new LinkedHashMap<>();
    labels.forEach(name -> named.put(name, Math.max(0, Math.min(1, means[named.size()]))));
    return named;
  }

  /** The rewards among them, scaled back. */
  public Map<String, Double> rewards(double[] means) {
    Map<String, Double> named = new LinkedHashMap<>();
    for (int reward = 0; reward < rewards.size(); reward++) {
      double mean = Math.scalb(means[labels.size() + reward], exponent(reward));
      named.put(rewards.get(reward), Math.max(-largest[reward], Math.min(largest[reward], mean)));
    }
    return named;
  }
}
