package org.chainfold.arnoldi;

/** How each new vector is made independent of the basis. The bounds hold with all of them. */
public enum Orthogonalizer {
  /** Classical Gram-Schmidt: two passes over the basis, and soon far from orthogonal. */
  CGS,
  /** Modified Gram-Schmidt: one basis vector after the other. */
  MGS,
  /** Classical, twice. */
  CGS2,
  /** Modified, twice. */
  MGS2,
  /** Classical, repeated while the norm falls by more than a factor 1/sqrt 2; the thesis's. */
  CGSIR,
  /** Modified, repeated in the same way. */
  MGSIR,
  /** Randomised: coefficients come from a small sketch, so one pass over the basis suffices. */
  RGS
}
