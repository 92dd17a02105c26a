package org.chainfold.diagram;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.chainfold.linalg.Compute;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Diagrams against the tables of their values. */
class DiagramsTest {
  private static final int BITS = 6;
  private static final int STATES = 1 << BITS;

  private final Random random = new Random(1);
  private final Budget budget = new Budget(Compute.plain());
  private final Diagrams diagrams = new Diagrams(budget);

  @AfterEach
  void release() {
    budget.close();
  }

  private long[] table(int length, int values) {
    return random.longs(length, 0, values).toArray();
  }

  /** The diagram of a table, whose bits lie so many levels apart. */
  private int of(long[] table, int level, int stride) {
    int half = table.length / 2;
    return half == 0
        ? diagrams.leaf(table[0])
        : diagrams.node(
            level,
            of(Arrays.copyOf(table, half), level + stride, stride),
            of(Arrays.copyOfRange(table, half, 2 * half), level + stride, stride));
  }

  private int of(long[] table) {
    return of(table, 0, 2);
  }

  private int of(IntToLongFunction function) {
    return of(IntStream.range(0, STATES).mapToLong(function).toArray());
  }

  private static int interleaved(int from, int to) {
    return IntStream.range(0, BITS)
        .map(bit -> (2 * (from >> bit & 1) + (to >> bit & 1)) << 2 * bit)
        .sum();
  }

  @Test
  void operationsActStateByState() {
    Operation minus = new Operation(diagrams, Operation.NO_LAWS, (x, y) -> x - y);
    for (int round = 0; round < 100; round++) {
      long[] f = table(STATES, 4);
      long[] g = table(STATES, 3);
      long[] set = table(STATES, 2);
      assertThat(diagrams.apply(minus, of(f), of(g))).isEqualTo(of(s -> f[s] - g[s]));
      assertThat(diagrams.and(of(f), of(set))).isEqualTo(of(s -> f[s] * set[s]));
      assertThat(diagrams.choose(of(set), of(f), of(g)))
          .isEqualTo(of(s -> set[s] == 1 ? f[s] : g[s]));
      assertThat(diagrams.or(diagrams.where(of(f), x -> x > 1), diagrams.not(of(set))))
          .isEqualTo(of(s -> f[s] > 1 || set[s] == 0 ? 1 : 0));
    }
  }

  @Test
  void productsAndImagesAreThoseOfTheMatrix() {
    Fractions fractions = new Fractions(diagrams);
    for (int round = 0; round < 30; round++) {
      int sparsity = 1 + round;
      long[] matrix =
          Arrays.stream(table(STATES * STATES, 1 + sparsity)).map(x -> x == 0 ? 1 : 0).toArray();
      long[] set = table(STATES, 2);
      Relation relation = new Relation(diagrams, of(matrix, 0, 1), BITS);
      for (boolean isForward : List.of(true, false)) {
        IntToLongFunction sums =
            s ->
                IntStream.range(0, STATES)
                    .mapToLong(
                        t -> set[t] * matrix[isForward ? interleaved(t, s) : interleaved(s, t)])
                    .sum();
        int product = relation.product(fractions, isForward).applyAsInt(of(set));
        assertThat(diagrams.map(product, leaf -> (long) fractions.rounded(leaf)))
            .isEqualTo(of(sums));
        assertThat(relation.image(isForward).applyAsInt(of(set)))
            .isEqualTo(of(s -> Long.signum(sums.applyAsLong(s))));
      }
    }
  }

  @Test
  void countsPassTheRangeOfALong() {
    int firstBit = diagrams.node(0, Diagrams.ZERO, Diagrams.ONE);
    assertThat(diagrams.list(firstBit).counts(100)).containsExactly(BigInteger.TWO.pow(99));
  }

  @Test
  void theCollectorKeepsRootsAndOlderNodes() {
    long[] old = table(STATES, 5);
    long[] kept = table(STATES, 5);
    int before = of(old);
    int mark = diagrams.mark();
    IntStream.range(0, 50).forEach(i -> diagrams.and(of(table(STATES, 9)), of(table(STATES, 2))));
    int[] roots = {of(kept), before};
    diagrams.compact(mark, roots);
    assertThat(diagrams.mark()).isLessThan(mark + STATES + 5);
    assertThat(roots).containsExactly(of(kept), of(old));
    assertThat(roots[1]).isEqualTo(before);
  }

  @Test
  void aJobThatOutgrowsItsMemoryGivesUp() {
    try (Budget small = new Budget(4e6, Compute.plain())) {
      Diagrams store = new Diagrams(small);
      assertThatThrownBy(() -> LongStream.range(0, 10_000_000).forEach(store::leaf))
          .isInstanceOf(Budget.GivenUp.class)
          .hasMessageContaining("outgrow");
      assertThat(small.bytes()).isLessThanOrEqualTo(4e6);
    }
  }
}
