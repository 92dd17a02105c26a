package org.chainfold.language;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.chainfold.chain.DeepStack;
import org.chainfold.linalg.Internal;

/**
 * A group of permutations of the variables that changes neither a program nor what is observed of
 * it, such as the rotations of a ring. Its orbits are the blocks of an ordinary lumping, so an
 * explorer may take the least state of each orbit for all of it.
 */
@Internal
public final class Symmetry {
  // Every successor is put through the whole group. Larger ones come from interchangeable parts,
  // which suit diagrams.
  private static final int MOST_ORDER = 512;
  private static final int MOST_TABLE = 1 << 23;
  private static final int CHUNK_BITS = 6;
  private static final int CHUNKS_A_WORD = 11;
  private static final double NANOS_PER_LOOKUP = 0.5;

  private final int order;
  private final int words;
  // The chunks of a packed state that hold any variable.
  private final int[] chunks;
  // By word of the image, and then by chunk, its value and permutation: the bits that it gives.
  private final long[][] images;

  private Symmetry(List<int[]> group, Packing packing, int[] chunks) {
    order = group.size();
    words = packing.words();
    this.chunks = chunks;
    images = new long[words][(chunks.length << CHUNK_BITS) * order];
    int[][] bits =
        IntStream.range(0, group.get(0).length).mapToObj(packing::placesOf).toArray(int[][]::new);
    for (int element = 0; element < order; element++) {
      for (int variable = 0; variable < bits.length; variable++) {
        for (int i = 0; i < bits[variable].length; i++) {
          send(bits[variable][i], bits[group.get(element)[variable]][i], element);
        }
      }
    }
  }

  /** The group that keeps a program and some terms and rewards, if so much work finds one. */
  public static Optional<Symmetry> of(
      Program program, List<Term> observed, List<Program.Reward> rewards, double mostWork) {
    List<int[]> group =
        DeepStack.run(
            () ->
                Automorphisms.of(
                    new ColouredGraph(program, observed, rewards), MOST_ORDER, mostWork));
    Packing packing = new Packing(program.variables());
    int[] chunks =
        IntStream.range(0, program.variables().size())
            .flatMap(variable -> Arrays.stream(packing.placesOf(variable)))
            .map(Symmetry::chunkOf)
            .distinct()
            .sorted()
            .toArray();
    return group.size() < 2
            || ((long) chunks.length << CHUNK_BITS) * group.size() * packing.words() > MOST_TABLE
        ? Optional.empty()
        : Optional.of(new Symmetry(group, packing, chunks));
  }

  private static int chunkOf(int bit) {
    return bit / Long.SIZE * CHUNKS_A_WORD + bit % Long.SIZE / CHUNK_BITS;
  }

  private void send(int from, int to, int element) {
    int first = Arrays.binarySearch(chunks, chunkOf(from)) << CHUNK_BITS;
    for (int value = 0; value < 1 << CHUNK_BITS; value++) {
      images[to / Long.SIZE][(first + value) * order + element] |=
          ((value >> (from % Long.SIZE % CHUNK_BITS)) & 1L) << (to % Long.SIZE);
    }
  }

  /** The number of permutations. */
  public int order() {
    return order;
  }

  /** The nominal nanoseconds in which a state's orbit is searched. */
  public double work() {
    return NANOS_PER_LOOKUP * order * chunks.length;
  }

  /** For one thread: replaces the state at an index of an array with the least of its orbit. */
  ObjIntConsumer<long[]> representing() {
    int[] rows = new int[chunks.length];
    int[] tied = new int[order];
    return (states, state) -> {
      for (int i = 0; i < rows.length; i++) {
        long word = states[state * words + chunks[i] / CHUNKS_A_WORD];
        int value =
            (int) (word >>> (chunks[i] % CHUNKS_A_WORD * CHUNK_BITS)) & ((1 << CHUNK_BITS) - 1);
        rows[i] = ((i << CHUNK_BITS) + value) * order;
      }
      int count = order;
      for (int word = 0; word < words; word++) {
        long[] table = images[word];
        long least = Long.MAX_VALUE;
        int kept = 0;
        for (int i = 0; i < count; i++) {
          int element = word == 0 ? i : tied[i];
          long image = 0;
          for (int row : rows) {
            image |= table[row + element];
          }
          if (image <= least) {
            kept = image < least ? 0 : kept;
            least = image;
            tied[kept++] = element;
          }
        }
        count = kept;
        states[state * words + word] = least;
      }
    };
  }
}
