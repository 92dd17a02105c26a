package org.chainfold.chain;

/** What the numbers in a table or matrix are. */
public enum Weights {
  /** Those out of a state sum to 1. */
  PROBABILITIES,
  /** Those out of a state sum to 100. */
  PERCENT,
  /** How often each transition was seen; those out of a state are scaled to sum to 1. */
  COUNTS,
  /** The rates of a CTMC, or its generator. */
  RATES;

  /** The type of the chain that such weights give. */
  public ChainType type() {
    return this == RATES ? ChainType.CTMC : ChainType.DTMC;
  }
}
