package org.chainfold.compare;

import java.util.List;
import java.util.function.BiFunction;
import org.chainfold.aggregation.Aggregation;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.linalg.Compute;

/** A family of aggregations, to be measured in a {@link Comparison} beside the built-in ones. */
public interface AggregationMethod {
  /**
   * One member of the family.
   *
   * @param label how it is set, such as "size 50"
   * @param build makes the aggregation of a model's chain from its start
   */
  record Setting(String label, BiFunction<Model, Compute, Aggregation> build) {}

  /** The name in tables and plots. */
  String name();

  /** The settings to try on a chain, from the smallest aggregation to the largest. */
  List<Setting> sweep(MarkovChain chain);
}
