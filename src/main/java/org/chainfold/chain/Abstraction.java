package org.chainfold.chain;

import java.util.Collections;
import java.util.Set;
import org.chainfold.linalg.Internal;

/** A chain that stands for another. It may serve a question only if its kind keeps all it needs. */
@Internal
public interface Abstraction {
  /** What it is. */
  Kind kind();

  /** The kinds, each with what it loses. */
  enum Kind {
    /** The states that can be reached before the question is decided. */
    SUBCHAIN("", Need.STATES, Need.ORDER),
    /** A CTMC without the commands that cannot affect the question. */
    SLICE(
        "slice",
        Need.DISTRIBUTION,
        Need.DEADLOCKS,
        Need.INITIAL_STATES,
        Need.STATES,
        Need.ORDER,
        Need.JUMPS),
    /** Blocks within which the probabilities stay equal. */
    EXACT_LUMPING("exlump", Need.VALUES),
    /** Blocks within which the values stay equal. */
    ORDINARY_LUMPING("ordinary", Need.DISTRIBUTION, Need.STATES, Need.ORDER, Need.JUMPS),
    /** Either, on decision diagrams, refined until it keeps what is asked. */
    SYMBOLIC_LUMPING("symbolic", Need.ORDER),
    /** The orbits of a symmetry. */
    SYMMETRY("symmetry", Need.DISTRIBUTION, Need.STATES, Need.ORDER),
    /** The states that hold the mass, and a sink for all others. */
    WINDOW("window", Need.VALUES, Need.LONG_RUN, Need.ORDER),
    /** The same within a built chain, whose states keep their numbers. */
    TRUNCATION("window", Need.VALUES, Need.LONG_RUN),
    /** A chain on which a rare event is common. */
    CHANGE_OF_MEASURE("change-of-measure", Need.DISTRIBUTION, Need.LONG_RUN);

    private final String id;

    @SuppressWarnings("ImmutableEnumChecker")
    private final Set<Need> lost;

    Kind(String id, Need... lost) {
      this.id = id;
      this.lost = Set.of(lost);
    }

    /** Its name in answers; empty if answers do not mention it. */
    public String id() {
      return id;
    }

    public boolean keeps(Set<Need> needs) {
      return Collections.disjoint(lost, needs);
    }
  }
}
