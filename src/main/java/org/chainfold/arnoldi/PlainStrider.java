package org.chainfold.arnoldi;

import org.chainfold.chain.InputException;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Stepper;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Kernels;

/** A stride as s sparse products. */
final class PlainStrider implements Strider {
  private final Stepper stepper;
  private final Kernels kernels;
  private final int stride;

  PlainStrider(MarkovChain chain, int stride, Compute compute) {
    if (stride < 1) {
      throw new InputException("the stride must be at least 1, not " + stride);
    }
    this.stride = stride;
    stepper = new Stepper(chain, compute);
    kernels = compute.kernels();
  }

  @Override
  public int stride() {
    return stride;
  }

  @Override
  public Image advance(double[] x) {
    // P never raises a 1-norm and here soon lowers it, which tightens the allowance.
    int early = stride < 12 ? stride : stride / 6;
    double[] next = stepper.advance(x.clone(), early);
    double carried = early * kernels.norm1(x, 0, x.length);
    if (early < stride) {
      carried += (stride - early) * kernels.norm1(next, 0, next.length);
      next = stepper.advance(next, stride - early);
    }
    return new Image(next, carried * stepper.productError());
  }
}
