package org.chainfold.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;
import org.chainfold.solve.Horizon;

/**
 * A CTMC of small independent parts. It is large, yet its distribution at any time is the product
 * of theirs, which the {@link Oracle} gives.
 */
public final class Product {
  private final List<MarkovChain> parts = new ArrayList<>();
  private final List<double[]> starts = new ArrayList<>();

  /** From 2,000 to 20,000 states, with the parts' speeds up to {@code stiffness} apart. */
  public Product(double stiffness, Random random) {
    this(stiffness, 20_000, random);
  }

  /** The same with another limit on the states, of at least 4,000. */
  public Product(double stiffness, int mostStates, Random random) {
    for (int states = 1; states < 2_000; ) {
      int size = Math.min(mostStates / states, 2 + random.nextInt(random.nextBoolean() ? 9 : 45));
      double speed =
          Math.pow(stiffness, parts.isEmpty() ? 0 : parts.size() == 1 ? -1 : -random.nextDouble());
      double[][] rates =
          (size > 10 ? Family.QUEUE : Family.values()[random.nextInt(Family.values().length)])
              .weights(size, random);
      Arrays.stream(rates).forEach(row -> Vectors.divide(row, 1 / speed));
      parts.add(Family.chain(rates, ChainType.CTMC));
      starts.add(Family.anyStart(size, random));
      states *= size;
    }
  }

  public Model model() {
    double[] start = product(starts);
    SparseMatrix.Builder rates = SparseMatrix.builder(start.length, start.length);
    int stride = start.length;
    for (MarkovChain part : parts) {
      stride /= part.states();
      SparseMatrix own = part.weights();
      for (int state = 0; state < start.length; state++) {
        int from = state / stride % part.states();
        for (int entry = own.start(from); entry < own.start(from + 1); entry++) {
          rates.add(state, state + (own.column(entry) - from) * stride, own.value(entry));
        }
      }
    }
    return Model.of(MarkovChain.ctmc(rates.build()), start);
  }

  /** The distribution at a time or in the long run, good to about 1e-15. */
  public double[] truth(Horizon horizon) {
    return product(
        IntStream.range(0, parts.size())
            .mapToObj(i -> new Oracle(parts.get(i)).distribution(starts.get(i), horizon))
            .toList());
  }

  private static double[] product(List<double[]> factors) {
    double[] all = {1};
    for (double[] factor : factors) {
      all =
          Arrays.stream(all)
              .flatMap(entry -> Arrays.stream(factor).map(other -> entry * other))
              .toArray();
    }
    return all;
  }
}
