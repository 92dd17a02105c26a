package org.chainfold.symbolic;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.Lazy;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.MatrixFree;
import org.chainfold.chain.RadixSort;
import org.chainfold.diagram.BlockCutter;
import org.chainfold.diagram.Diagrams;
import org.chainfold.diagram.Numbering;
import org.chainfold.diagram.Relation;
import org.chainfold.language.Term;
import org.chainfold.linalg.BlockMatrix;
import org.chainfold.linalg.BlockProduct;
import org.chainfold.linalg.BlockSweeps;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Kernels;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Preconditioner;
import org.chainfold.linalg.SparseProduct;
import org.chainfold.linalg.Vectors;
import org.chainfold.matrixfree.UnbuiltChain;

/**
 * The chain of the states that diagrams have found, with its weights as a {@link BlockMatrix}.
 * Beside its vectors it takes little memory, so it may have ten times the states of one that is
 * built.
 */
final class BlockChain implements UnbuiltChain, MatrixFree {
  /** Its own vectors, and those of the equations. */
  static final double BYTES_PER_STATE = 170;

  private final SymbolicChain source;
  private final Consumer<Runnable> onDiagrams;
  private final Numbering numbering;
  private final BlockMatrix outgoing;
  private final Supplier<BlockMatrix> incoming;
  private final double[] exits;
  private final double[] totals;
  private final double[] staying;
  private final List<String> notes;
  private final int longestRow;
  private final double work;
  private final MarkovChain chain;

  /**
   * With further absorbing states.
   *
   * @param onDiagrams runs a job that makes diagrams
   */
  BlockChain(SymbolicChain source, Term absorbing, Consumer<Runnable> onDiagrams, Compute compute) {
    this.source = source;
    this.onDiagrams = onDiagrams;
    Diagrams diagrams = source.diagrams;
    TermDiagrams terms = new TermDiagrams(source.encoding);
    int stops = diagrams.or(terms.set(absorbing), terms.faults(absorbing));
    Relation relation =
        stops == Diagrams.ZERO
            ? source.transitions.weights
            : new Relation(
                diagrams,
                diagrams.without(source.transitions.matrix, stops),
                source.encoding.bits());
    numbering = new Numbering(diagrams, source.states, source.encoding.bits());
    notes = source.notes();
    double[] weights = relation.rounded(source.fractions);
    outgoing = new BlockCutter(relation, numbering, weights, false, compute).matrix();
    incoming =
        new Lazy<>(() -> new BlockCutter(relation, numbering, weights, true, compute).matrix());
    longestRow = outgoing.mostEntries();
    work = outgoing.work();
    exits = outgoing.rowSums(compute);
    staying = new double[exits.length];
    boolean isDiscrete = source.space.type() == ChainType.DTMC;
    double rate = isDiscrete ? 1 : MarkovChain.usualRate(Vectors.maxAbs(exits));
    totals = isDiscrete ? new double[exits.length] : new double[] {rate};
    if (isDiscrete) {
      numbering.forEach(
          relation.diagonal(),
          (from, to, value) -> Arrays.fill(staying, from, to, source.fractions.rounded(value)));
      Arrays.setAll(totals, state -> exits[state] == 0 ? 1 : exits[state] + staying[state]);
    }
    Arrays.setAll(
        staying,
        state ->
            exits[state] == 0
                ? 1
                : isDiscrete ? staying[state] / totals[state] : 1 - exits[state] / rate);
    Meter.spend(work + 10.0 * exits.length);
    chain = MarkovChain.of(source.space.type(), rate, this);
  }

  @Override
  public MarkovChain chain() {
    return chain;
  }

  @Override
  public String name() {
    return "blocks";
  }

  @Override
  public double[] values(Term term) {
    double[] values = new double[states()];
    onDiagrams.accept(
        () -> {
          TermDiagrams terms = new TermDiagrams(source.encoding);
          int doubles = terms.doubles(term);
          numbering.forEach(
              doubles,
              (from, to, bits) -> Arrays.fill(values, from, to, Double.longBitsToDouble(bits)));
          numbering.forEach(
              terms.faults(term), (from, to, one) -> Arrays.fill(values, from, to, Double.NaN));
        });
    return values;
  }

  @Override
  public int place(int[] valuation) {
    return numbering.numberOf(source.encoding.state(valuation));
  }

  @Override
  public long[] states(BitSet some) {
    return RadixSort.gathered(
        source.packed(numbering), source.space.words(), some.stream().toArray());
  }

  @Override
  public BitSet faults() {
    return new BitSet();
  }

  @Override
  public boolean isAllReachable() {
    return true;
  }

  @Override
  public List<String> notes() {
    return notes;
  }

  @Override
  public int states() {
    return exits.length;
  }

  @Override
  public SparseProduct product(Kernels kernels, boolean isBackward) {
    return new BlockProduct(
        isBackward ? outgoing : incoming.get(), totals, staying, longestRow, isBackward, kernels);
  }

  @Override
  public double staying(int state) {
    return staying[state];
  }

  @Override
  public double work() {
    return work;
  }

  @Override
  public double bytes() {
    return 0;
  }

  @Override
  public Optional<Preconditioner> preconditioner(BitSet unknown, Compute compute) {
    return Optional.of(new BlockSweeps(outgoing, unknown, exits, totals, compute));
  }
}
