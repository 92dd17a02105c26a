package org.chainfold.arnoldi;

import org.chainfold.linalg.Internal;

/** The six orthogonalisers that work on whole vectors. */
@Internal
public final class GramSchmidt implements Projector {
  // Daniel, Gragg, Kaufman and Stewart's test for whether another pass is needed.
  private static final double MUCH_SHORTER = Math.sqrt(0.5);
  // Two passes suffice, unless the basis spans the vector; then it would shrink for ever.
  private static final int MAX_PASSES = 4;

  private final Basis basis;
  private final boolean modified;
  private final boolean adaptive;
  private final int passes;

  /** Projects against a basis that the caller adds to. */
  public GramSchmidt(Basis basis, Orthogonalizer kind) {
    this.basis = basis;
    modified =
        kind == Orthogonalizer.MGS || kind == Orthogonalizer.MGS2 || kind == Orthogonalizer.MGSIR;
    adaptive = kind == Orthogonalizer.CGSIR || kind == Orthogonalizer.MGSIR;
    passes =
        adaptive ? MAX_PASSES : kind == Orthogonalizer.CGS || kind == Orthogonalizer.MGS ? 1 : 2;
  }

  @Override
  public Projection project(double[] vector) {
    double[] total = new double[basis.count()];
    double roundings = 0;
    double norm = basis.norm2(vector);
    for (int pass = 0; pass < passes && basis.count() > 0; pass++) {
      double[] coefficients = modified ? new double[total.length] : basis.dots(vector);
      roundings +=
          modified
              ? basis.subtractInTurn(coefficients, vector)
              : basis.subtract(coefficients, vector);
      for (int i = 0; i < total.length; i++) {
        total[i] += coefficients[i];
        roundings += pass == 0 ? 0 : Math.abs(total[i]) * basis.norms()[i];
      }
      double before = norm;
      norm = basis.norm2(vector);
      if (adaptive && !(norm < MUCH_SHORTER * before)) {
        break;
      }
    }
    return new Projection(total, norm, roundings);
  }
}
