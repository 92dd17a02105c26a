package org.chainfold.check;

import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.chainfold.chain.MarkovChain;
import org.chainfold.linalg.Compute;
import org.jspecify.annotations.Nullable;

/** What all properties of one model share, and the methods that the one at hand has used. */
final class Context {
  private final MarkovChain chain;
  private final @Nullable Outside outside;
  private final Options options;
  private final @Nullable Context outer;
  private final boolean isQuotient;
  private final Reach reach;
  private final Set<String> credited = new LinkedHashSet<>();
  private List<BitSet> lastKey = List.of();
  private @Nullable Stopped last;

  Context(MarkovChain chain, @Nullable Outside outside, Options options) {
    this(chain, outside, options, null, false);
  }

  private Context(
      MarkovChain chain,
      @Nullable Outside outside,
      Options options,
      @Nullable Context outer,
      boolean isQuotient) {
    this.isQuotient = isQuotient;
    this.chain = chain;
    this.outside = outside;
    this.options = options;
    this.outer = outer;
    reach = new Reach(chain);
  }

  MarkovChain chain() {
    return chain;
  }

  int states() {
    return chain.states();
  }

  /** That of a quotient or a window, whose methods are credited here. */
  Context on(MarkovChain smaller, boolean lumped) {
    return new Context(smaller, null, options, this, isQuotient || lumped);
  }

  boolean isQuotient() {
    return isQuotient;
  }

  Options options() {
    return options;
  }

  Compute compute() {
    return options.compute();
  }

  Reach reach() {
    return reach;
  }

  /** What lies outside the chain, if that is a window's and some states lead there. */
  Optional<Outside> outside(BitSet from) {
    return Optional.ofNullable(outside)
        .filter(each -> reach.from(from, new BitSet()).get(each.state()));
  }

  /** Ends the work on a window that some states can leave. */
  void requireWhole(BitSet from, String what) {
    if (outside(from).isPresent()) {
      throw new Outside.NeedsTheWhole(what);
    }
  }

  /** Ends the work on a window whose outside is among some states. */
  void requireInside(BitSet states, String what) {
    if (outside != null && states.get(outside.state())) {
      throw new Outside.NeedsTheWhole(what);
    }
  }

  Stopped stopped(BitSet starts, BitSet stops) {
    if (last == null || !lastKey.equals(List.of(starts, stops))) {
      last = Stopped.of(chain, reach, starts, stops);
      lastKey = List.of(starts, stops);
    }
    return last;
  }

  void credit(String name) {
    credited().add(name);
  }

  Set<String> credited() {
    return outer != null ? outer.credited() : credited;
  }
}
