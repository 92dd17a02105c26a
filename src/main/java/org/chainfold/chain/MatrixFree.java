package org.chainfold.chain;

import java.util.BitSet;
import java.util.Optional;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Kernels;
import org.chainfold.linalg.Preconditioner;
import org.chainfold.linalg.SparseProduct;

/** A step matrix that is known only by its products. */
@Internal
public interface MatrixFree {
  int states();

  /** Lays out x P, or backwards P x. */
  SparseProduct product(Kernels kernels, boolean isBackward);

  /** At least what P has on its diagonal. */
  double staying(int state);

  /** About the nominal nanoseconds of a product. */
  double work();

  /** Its memory, with both products laid out. */
  double bytes();

  /** One for I - P on some unknown states, if it has any. */
  default Optional<Preconditioner> preconditioner(BitSet unknown, Compute compute) {
    return Optional.empty();
  }
}
