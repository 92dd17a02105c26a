package org.chainfold.chain;

/** Whether a chain moves in steps or in continuous time. */
public enum ChainType {
  /** Discrete time: the weights are probabilities. */
  DTMC,
  /** Continuous time: the weights are rates. */
  CTMC
}
