package org.chainfold.arnoldi;

import java.util.Optional;
import org.chainfold.chain.MarkovChain;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;

/** Takes vectors one stride further, from x to x P^s. One thread uses it at a time. */
@Internal
public interface Strider {
  /**
   * A new array close to x P^s.
   *
   * @param error the most that it is off in the 1-norm, with P as stored
   */
  record Image(double[] vector, double error) {}

  /** One that takes s products, one after the other. */
  static Strider plain(MarkovChain chain, int stride, Compute compute) {
    return new PlainStrider(chain, stride, compute);
  }

  /** The s in P^s. */
  int stride();

  /** Returns x P^s, and leaves x as it is. */
  Image advance(double[] x);

  /** Labels and rewards within the strides taken so far, if they come as a by-product. */
  default Optional<Readings> readings() {
    return Optional.empty();
  }

  /** How often a short cut has failed, so that s products had to be taken after all. */
  default int failures() {
    return 0;
  }
}
