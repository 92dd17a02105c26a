package org.chainfold.solve;

import java.util.function.Function;
import org.chainfold.chain.Abstraction;

/** An abstraction that answers a {@link Query} by one on its own chain. */
interface Substitute extends Abstraction {
  /** The query on its chain. */
  Query lower(Query query);

  /** The values on the original chain, with the error of the substitution. */
  Intervals lift(Query query, Intervals found);

  /** Lowers a query, has it solved, and lifts the values. */
  default Intervals answer(Query query, Function<Query, Intervals> solve) {
    if (!kind().keeps(query.needs())) {
      throw new IllegalArgumentException(kind() + " does not keep " + query.needs());
    }
    return lift(query, solve.apply(lower(query)));
  }
}
