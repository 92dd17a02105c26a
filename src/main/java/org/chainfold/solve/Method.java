package org.chainfold.solve;

import java.util.Locale;

/** A way to get a distribution. */
public enum Method {
  /** Chooses among the others from cheap probes, and switches on the way if need be. */
  AUTO,
  /** One sparse product a step. */
  DIRECT,
  /** Aggregation onto a Krylov subspace. */
  ARNOLDI,
  /** Steps on a chain with similar states merged. */
  EXLUMP,
  /** Exact lumping, then Arnoldi on what is left. */
  HYBRID;

  /** The name on the command line and in JSON. */
  public String id() {
    return name().toLowerCase(Locale.ROOT);
  }
}
