package org.chainfold.arnoldi;

import org.chainfold.linalg.Internal;

/** A method of orthogonalising a vector against the basis. */
@Internal
public interface Projector {
  /**
   * What a projection did.
   *
   * @param coefficients how much of each basis vector was subtracted
   * @param norm the length of what remains, by which it is to be divided
   * @param roundings the most error that this made, in 1-norm and units of the roundoff
   */
  record Projection(double[] coefficients, double norm, double roundings) {}

  /** Changes the vector in place. Divided by the norm, it then joins the basis. */
  Projection project(double[] vector);
}
