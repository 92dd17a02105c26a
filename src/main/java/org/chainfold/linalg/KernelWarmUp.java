package org.chainfold.linalg;

import java.util.List;

/**
 * Has the vector kernels loaded and compiled on an idle core. Until the optimising compiler has
 * taken them they are a hundred times slower than plain loops, so they are run on tiny arrays.
 */
@Internal
public final class KernelWarmUp {
  private static final int STATES = 203;
  private static final int ROUNDS = 150;

  private KernelWarmUp() {}

  /** Begins in the background, if there is a second core. */
  public static void start() {
    if (Runtime.getRuntime().availableProcessors() > 1) {
      Thread thread = new Thread(KernelWarmUp::run, "chainfold-warm-up");
      thread.setDaemon(true);
      thread.start();
    }
  }

  private static void run() {
    Compute compute = Compute.standard().withThreads(1);
    SparseMatrix.Builder matrix = SparseMatrix.builder(STATES, STATES);
    for (int state = 0; state < STATES; state++) {
      for (int ahead = 0; ahead < 3 + state / 64; ahead++) {
        matrix.add(state, (state + 7 * ahead) % STATES, 0.1);
      }
    }
    SparseProduct product = SparseProduct.of(matrix.build(), compute.kernels());
    Recurrence recurrence = new Recurrence(product, STATES, new double[0][], compute);
    Dense dense = new Dense(compute);
    double[][] rows = new double[5][STATES];
    double[] out = new double[STATES];
    for (int round = 0; round < ROUNDS && compute.isVectorized(); round++) {
      product.apply(rows[0], out, compute);
      recurrence.advance(1, List.of());
      dense.combine(dense.dots(rows, rows.length, out), rows, rows.length, out);
      compute.kernels().norm1(out, 0, STATES);
    }
  }
}
