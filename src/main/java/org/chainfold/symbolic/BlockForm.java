package org.chainfold.symbolic;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.chainfold.chain.SizeLimits;
import org.chainfold.language.Term;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Heap;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Prices;
import org.chainfold.matrixfree.UnbuiltChain;

/** The offer of a counted program to give its chain without a matrix. */
@Internal
public final class BlockForm {
  private final Counted size;
  private final Consumer<Runnable> onDiagrams;
  private final Compute compute;

  BlockForm(Counted size, Consumer<Runnable> onDiagrams, Compute compute) {
    this.size = size;
    this.onDiagrams = onDiagrams;
    this.compute = compute;
  }

  static boolean fits(Counted size, SizeLimits limits) {
    double states = size.states().doubleValue();
    return states <= (limits.isChosen() ? limits.maxStates() : 1 << 30)
        && states * BlockChain.BYTES_PER_STATE <= Heap.usable();
  }

  public BigInteger states() {
    return size.states();
  }

  /** About the work of making it, of which most is for its vectors. */
  public double setUp() {
    return Prices.VISITED_STATE * size.states().doubleValue() + 2 * product();
  }

  /** About the work of a product. */
  public double product() {
    return 3 * Prices.STREAMED_STATE * size.states().doubleValue()
        + Prices.PRODUCT_ENTRY * size.entries().doubleValue();
  }

  /** Makes it, with the states absorbing in which a condition holds. */
  public UnbuiltChain chain(Term absorbing) {
    List<UnbuiltChain> made = new ArrayList<>();
    onDiagrams.accept(() -> made.add(new BlockChain(size.chain(), absorbing, onDiagrams, compute)));
    return made.get(0);
  }
}
