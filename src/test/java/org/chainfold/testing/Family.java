package org.chainfold.testing;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.MarkovChain;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;

/** Seeded random chains of the kinds that trouble one method or another. */
public enum Family {
  SPARSE,
  DENSE,
  PERIODIC,
  REDUCIBLE,
  ABSORBING,
  STIFF,
  DECOMPOSABLE,
  QUEUE,
  PERMUTATION,
  SYMMETRIC;

  /** A matrix of weights that are not yet scaled; rows may be empty. */
  public double[][] weights(int n, Random random) {
    double[][] w = new double[n][n];
    List<Integer> shuffled = IntStream.range(0, n).boxed().collect(Collectors.toList());
    Collections.shuffle(shuffled, random);
    int groups = Math.min(n, 2 + random.nextInt(4));
    double drift = 0.2 + 2 * random.nextDouble();
    for (int from = 0; from < n; from++) {
      if (this == PERMUTATION) {
        w[from][shuffled.get(from)] = 1;
      } else if (this == QUEUE) {
        w[from][Math.min(n - 1, from + 1)] += drift;
        w[from][Math.max(0, from - 1)] += 1;
      } else if (this != ABSORBING || from % 7 != 3) {
        int edges = this == DENSE ? 2 * n : 1 + random.nextInt(4);
        for (int edge = 0; edge < edges; edge++) {
          addEdge(w, from, groups, random);
        }
      }
    }
    return w;
  }

  private void addEdge(double[][] w, int from, int groups, Random random) {
    int n = w.length;
    int to = random.nextInt(n);
    double weight = 0.05 + random.nextDouble();
    switch (this) {
      case PERIODIC -> to = inGroup((from + 1) % groups, groups, n, random);
      case REDUCIBLE -> to = from % groups == 0 ? to : inGroup(from % groups, groups, n, random);
      case STIFF -> weight *= Math.pow(10, -random.nextInt(7));
      case DECOMPOSABLE -> {
        w[from][to] += 1e-5 * weight;
        to = inGroup(from % groups, groups, n, random);
      }
      case SYMMETRIC -> w[n - 1 - from][n - 1 - to] += weight;
      default -> {}
    }
    w[from][to] += weight;
  }

  private static int inGroup(int group, int groups, int n, Random random) {
    return group + groups * random.nextInt((n - group + groups - 1) / groups);
  }

  /** The chain that such weights make. */
  public static MarkovChain chain(double[][] weights, ChainType type) {
    if (type == ChainType.CTMC) {
      return MarkovChain.ctmc(SparseMatrix.of(weights));
    }
    double[][] rows = new double[weights.length][];
    for (int i = 0; i < rows.length; i++) {
      double sum = Vectors.sum(weights[i]);
      rows[i] = Arrays.stream(weights[i]).map(weight -> sum == 0 ? 0 : weight / sum).toArray();
    }
    return MarkovChain.dtmc(SparseMatrix.of(rows));
  }

  /** A DTMC of a family chosen at random. */
  public static MarkovChain anyDtmc(int n, Random random) {
    return chain(values()[random.nextInt(values().length)].weights(n, random), ChainType.DTMC);
  }

  /** A point mass, the uniform distribution or a random one. */
  public static double[] anyStart(int n, Random random) {
    return switch (random.nextInt(3)) {
      case 0 -> Distributions.point(n, random.nextInt(n));
      case 1 -> Distributions.uniform(n);
      default -> Distributions.random(n, random.nextLong());
    };
  }
}
