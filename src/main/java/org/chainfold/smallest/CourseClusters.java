package org.chainfold.smallest;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.chainfold.chain.MarkovChain;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Dense;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Kernels;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;

/**
 * Groups the states whose probabilities rise and fall in proportion. A block of such states loses
 * nothing if its mass is spread by the mean time in each.
 *
 * <p>A state's course is the unit vector of the square roots of its probabilities over the
 * snapshots. From one block, it always splits the one that loses most, across the first principal
 * direction of its courses. Splits are never undone, so each number of blocks can be had again.
 */
@Internal
public final class CourseClusters {
  // A state that is never visited still needs a share of its block.
  private static final double LEAST_WEIGHT = 1e-100;
  private static final int POWER_STEPS = 4;
  private static final int MOST_ROUNDS = 20;
  private static final double WORK_OF_MOVING = 3e9;

  /** The states from one place of the order to another. */
  private record Block(int from, int to, double loss) {}

  private final MarkovChain chain;
  private final Snapshots snapshots;
  private final Compute compute;
  private final Kernels kernels;
  private final int length;
  private final double[][] courses;
  private final double[] weights;
  private final int[] order;
  private final IntArrayList cuts = new IntArrayList();
  private final PriorityQueue<Block> open =
      new PriorityQueue<>(
          Comparator.comparingDouble((Block block) -> -block.loss).thenComparingInt(Block::from));

  /** Begins with one block. */
  public CourseClusters(MarkovChain chain, Snapshots snapshots, Compute compute) {
    this.chain = chain;
    this.snapshots = snapshots;
    this.compute = compute;
    kernels = compute.kernels();
    length = snapshots.rows().length;
    order = IntStream.range(0, snapshots.states().length).toArray();
    courses = new double[order.length][length];
    weights = new double[order.length];
    double[] shares = Vectors.times(1 / Vectors.sum(snapshots.spans()), snapshots.spans());
    for (int place = 0; place < order.length; place++) {
      double[] course = courses[place];
      for (int k = 0; k < length; k++) {
        course[k] = shares[k] * Math.max(LEAST_WEIGHT, snapshots.rows()[k][place]);
      }
      weights[place] = kernels.norm1(course, 0, length);
      for (int k = 0; k < length; k++) {
        course[k] = Math.sqrt(course[k] / weights[place]);
      }
    }
    add(0, order.length);
  }

  /** The mean time in each state, as a share of the horizon. */
  public double[] weights() {
    double[] all = snapshots.spread(weights, chain.states());
    Arrays.setAll(all, state -> Math.max(LEAST_WEIGHT, all[state]));
    return all;
  }

  /** The course of a block as a whole. */
  private double[] centre(int[] places, int from, int to) {
    double[] centre = new double[length];
    double total = 0;
    for (int i = from; i < to; i++) {
      double[] course = courses[places[i]];
      double weight = weights[places[i]];
      for (int k = 0; k < length; k++) {
        centre[k] += weight * course[k] * course[k];
      }
      total += weight;
    }
    for (int k = 0; k < length; k++) {
      centre[k] = Math.sqrt(centre[k] / total);
    }
    return centre;
  }

  /** The mean 1-norm error that a state has over time, if it follows a block's course. */
  private double loss(int place, double[] centre) {
    double[] course = courses[place];
    double sum = 0;
    for (int k = 0; k < length; k++) {
      sum += Math.abs(course[k] * course[k] - centre[k] * centre[k]);
    }
    return weights[place] * sum;
  }

  private void add(int from, int to) {
    if (to - from > 1) {
      double[] centre = centre(order, from, to);
      open.add(
          new Block(
              from, to, IntStream.range(from, to).mapToDouble(i -> loss(order[i], centre)).sum()));
    }
  }

  /** Splits until there are so many blocks, or none can be split; returns how many there are. */
  public int splitTo(int blocks) {
    while (cuts.size() + 1 < blocks && !open.isEmpty()) {
      Block block = open.remove();
      int cut = split(block);
      if (cut > block.from && cut < block.to) {
        cuts.add(cut);
        add(block.from, cut);
        add(cut, block.to);
      }
      Meter.spend(4.0 * POWER_STEPS * (block.to - block.from) * length);
      compute.report("splitting blocks", cuts.size(), 0);
    }
    return Math.min(blocks, cuts.size() + 1);
  }

  private int split(Block block) {
    double[] mean = new double[length];
    double total = 0;
    for (int i = block.from; i < block.to; i++) {
      kernels.add(weights[order[i]], courses[order[i]], mean, 0, length);
      total += weights[order[i]];
    }
    Vectors.divide(mean, total);
    // The power iteration starts from the state that loses most.
    int worst = order[block.from];
    double most = 0;
    for (int i = block.from; i < block.to; i++) {
      double loss = loss(order[i], mean);
      worst = loss > most ? order[i] : worst;
      most = Math.max(most, loss);
    }
    double[] direction = courses[worst].clone();
    kernels.add(-1, mean, direction, 0, length);
    if (!(Vectors.maxAbs(direction) > 1e-13)) {
      return block.from;
    }
    for (int step = 0; step < POWER_STEPS; step++) {
      double middle = kernels.dot(mean, direction, 0, length);
      double[] next = new double[length];
      double sum = 0;
      for (int i = block.from; i < block.to; i++) {
        double pull =
            weights[order[i]]
                / total
                * (kernels.dot(courses[order[i]], direction, 0, length) - middle);
        kernels.add(pull, courses[order[i]], next, 0, length);
        sum += pull;
      }
      kernels.add(-sum, mean, next, 0, length);
      if (Vectors.maxAbs(next) > 0) {
        Vectors.divide(next, Vectors.maxAbs(next));
        direction = next;
      }
    }
    // The mean can be too near to a state that holds nearly all the mass to tell it from that.
    double far = kernels.dot(courses[worst], direction, 0, length);
    double middle = kernels.dot(mean, direction, 0, length);
    int cut = block.from;
    for (int i = block.from; i < block.to; i++) {
      if ((kernels.dot(courses[order[i]], direction, 0, length) - middle) / (far - middle) > 1e-3) {
        IntArrays.swap(order, i, cut++);
      }
    }
    return cut;
  }

  private int[] clusters(int blocks) {
    BitSet begins = new BitSet();
    cuts.subList(0, blocks - 1).forEach(begins::set);
    int[] clusterOf = new int[order.length];
    for (int i = 0, cluster = 0; i < order.length; i++) {
      cluster += begins.get(i) ? 1 : 0;
      clusterOf[order[i]] = cluster;
    }
    return clusterOf;
  }

  /** The block of each state after the splits that give so many. */
  public int[] partition(int blocks) {
    return numbered(clusters(blocks), blocks);
  }

  /** The same after states have moved to the block whose course is nearest (Lloyd's rounds). */
  public int[] improvedPartition(int blocks) {
    int[] clusterOf = clusters(blocks);
    Dense dense = new Dense(compute);
    double rounds = Math.min(MOST_ROUNDS, WORK_OF_MOVING / order.length / blocks / length);
    boolean hasMoved = true;
    for (int round = 0; round < rounds && hasMoved; round++) {
      SparseMatrix members =
          new SparseMatrix(
                  blocks, IntStream.rangeClosed(0, order.length).toArray(), clusterOf, weights)
              .transpose();
      double[][] centres =
          IntStream.range(0, blocks)
              .mapToObj(
                  block ->
                      centre(members.columnArray(), members.start(block), members.start(block + 1)))
              .toArray(double[][]::new);
      int[] sizes =
          IntStream.range(0, blocks)
              .map(block -> members.start(block + 1) - members.start(block))
              .toArray();
      hasMoved = false;
      for (int place = 0; place < order.length; place++) {
        double[] nearness = dense.dots(centres, blocks, courses[place]);
        int best = clusterOf[place];
        for (int block = 0; block < blocks; block++) {
          best = nearness[block] > nearness[best] ? block : best;
        }
        if (best != clusterOf[place] && sizes[clusterOf[place]] > 1) {
          sizes[clusterOf[place]]--;
          sizes[best]++;
          clusterOf[place] = best;
          hasMoved = true;
        }
      }
      compute.report("moving states between blocks", round, 0);
    }
    return numbered(clusterOf, blocks);
  }

  /** On all states, by first states. One that holds no mass joins a state that leads to it. */
  private int[] numbered(int[] clusterOf, int blocks) {
    int[] blockOf = new int[chain.states()];
    Arrays.fill(blockOf, -1);
    IntArrayList queue = new IntArrayList(snapshots.states());
    IntStream.range(0, order.length)
        .forEach(place -> blockOf[queue.getInt(place)] = clusterOf[place]);
    SparseMatrix next = chain.weights();
    for (int i = 0; i < queue.size() && queue.size() < blockOf.length; i++) {
      for (int entry = next.start(queue.getInt(i));
          entry < next.start(queue.getInt(i) + 1);
          entry++) {
        if (blockOf[next.column(entry)] < 0) {
          blockOf[next.column(entry)] = blockOf[queue.getInt(i)];
          queue.add(next.column(entry));
        }
      }
    }
    int[] numbers = new int[blocks];
    for (int state = 0, count = 0; state < blockOf.length; state++) {
      int cluster = Math.max(0, blockOf[state]);
      numbers[cluster] = numbers[cluster] > 0 ? numbers[cluster] : ++count;
      blockOf[state] = numbers[cluster] - 1;
    }
    return blockOf;
  }
}
