package org.chainfold.equations;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.ToDoubleFunction;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Preconditioner;
import org.chainfold.linalg.SparseProduct;

/**
 * The matrix I - P on some states of a chain that has only products, with no preconditioner. A
 * known state keeps its value.
 */
record PlainSteps(SparseProduct product, BitSet unknown, int states, Compute compute)
    implements Preconditioner {
  // The products count their own work.
  @Override
  public double step() {
    return 10.0 * states;
  }

  @Override
  public double[] lower(double[] rightSide, double fed) {
    double[] x = new double[states];
    Arrays.setAll(x, state -> unknown.get(state) ? rightSide[state] - fed : 0);
    return x;
  }

  @Override
  public void upper(double[] v, double[] x) {
    System.arraycopy(v, 0, x, 0, states);
  }

  @Override
  public void apply(double[] v, ToDoubleFunction<double[]> feedback, double[] image) {
    product.apply(v, image, compute);
    double fed = feedback.applyAsDouble(v);
    for (int state = 0; state < states; state++) {
      image[state] = unknown.get(state) ? v[state] - image[state] + fed : 0;
    }
  }

  @Override
  public void relax(double[] rightSide, double fed, double[] x) {
    double[] next = new double[states];
    product.apply(x, next, compute);
    for (int state = unknown.nextSetBit(0); state >= 0; state = unknown.nextSetBit(state + 1)) {
      x[state] = next[state] - fed + (rightSide.length == 0 ? 0 : rightSide[state]);
    }
  }
}
