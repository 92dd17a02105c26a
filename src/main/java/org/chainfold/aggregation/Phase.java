package org.chainfold.aggregation;

import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;

/** The parts of a solver's work. Each is announced as progress, so a listener can time them. */
@Internal
public enum Phase {
  /** Making an aggregation. */
  BUILDING("building"),
  /** Deciding whether it is large enough. */
  CHECKING("checking the bound"),
  /** Getting the distribution. */
  EVALUATING("evaluating");

  private final String stage;

  Phase(String stage) {
    this.stage = stage;
  }

  /** Announces this phase. */
  public void begin(Compute compute) {
    compute.report(stage, 0, 0);
  }

  /** Whether a progress report announces this phase. */
  public boolean isAnnouncedBy(String report) {
    return stage.equals(report);
  }
}
