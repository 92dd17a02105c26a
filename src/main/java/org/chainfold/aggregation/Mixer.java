package org.chainfold.aggregation;

/** Forms sums of w_(ms+r) pi_m A P^r over the strides m and the steps r within a stride. */
interface Mixer {
  /** Makes pi_m the current state. */
  void moveTo(double[] state);

  /** An empty sum. */
  Sum newSum();

  /** The sum for one horizon. */
  interface Sum {
    /** Adds step r of the current stride with weights[r]; returns the weight added. */
    double add(double[] weights, int from, int to);

    /** The result. */
    double[] finish();

    /** The rounding error of {@link #finish}, once that was called. */
    double rounding(double magnitude);
  }
}
