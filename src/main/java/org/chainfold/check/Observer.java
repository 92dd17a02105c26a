package org.chainfold.check;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Need;
import org.chainfold.language.Operator;
import org.chainfold.language.Term;
import org.chainfold.symbolic.Observation;

/** Works out what a property sees of a program, for each of some settings of its constants. */
final class Observer {
  private static final Set<Filters.Kind> BLIND_TO_COUNTS =
      EnumSet.of(
          Filters.Kind.MIN,
          Filters.Kind.MAX,
          Filters.Kind.FORALL,
          Filters.Kind.EXISTS,
          Filters.Kind.ARGMIN,
          Filters.Kind.ARGMAX);

  private final boolean hasOneStart;
  private final List<Term> terms = new ArrayList<>();
  private final Set<Integer> rewards = new TreeSet<>();
  private final Set<Need> needs = EnumSet.noneOf(Need.class);
  private final Set<Formula> seen = Collections.newSetFromMap(new IdentityHashMap<>());
  private boolean filtersTheStart;

  private Observer(boolean hasOneStart) {
    this.hasOneStart = hasOneStart;
  }

  static Observation of(List<Absorption> settings, boolean hasOneStart) {
    Observer observer = new Observer(hasOneStart);
    for (Absorption each : settings) {
      if (each.formula() instanceof Formula.Quantified) {
        // Its path is shown state by state.
        Collections.addAll(observer.needs, Need.STATES, Need.INITIAL_STATES);
      }
      observer.visit(each.formula(), each.names());
    }
    if (observer.filtersTheStart && observer.needs.contains(Need.STATES)) {
      // A block then counts as all of its states, and so must hold no others than initial ones.
      observer.needs.add(Need.INITIAL_STATES);
    }
    boolean isGoalAll =
        settings.size() == 1 && Set.of(Need.EVEN_REWARDS).containsAll(observer.needs);
    return new Observation(
        Term.joined(Operator.AND, settings.stream().map(Absorption::decided).toList()),
        observer.terms,
        observer.rewards,
        observer.needs,
        isGoalAll ? settings.get(0).target().orElse(null) : null);
  }

  private void visit(Formula node, Names names) {
    Optional<Term> plain =
        seen.add(node) ? names.term(node) : Optional.of(Term.value(Term.Type.BOOL, 0));
    if (plain.isPresent()) {
      plain.filter(term -> term.lastVariable() >= 0).ifPresent(terms::add);
      return;
    }
    try {
      partsOf(node, names).forEach(part -> visit(part, names));
    } catch (InputException reportedWhenChecked) {
      return;
    }
  }

  /** Notes what a node needs itself, and returns what it is made of. */
  private List<Formula> partsOf(Formula node, Names names) {
    if (node instanceof Formula.Named && node.source().text().equals("init")) {
      Collections.addAll(needs, Need.INITIAL_STATES, Need.STATES);
    } else if (node instanceof Formula.Named && node.source().text().equals("deadlock")) {
      needs.add(Need.DEADLOCKS);
    } else if (node instanceof Formula.Measured query
        && query.measure() == Formula.Measure.REWARD) {
      rewards.add(names.reward(query).number());
      needs.addAll(query.given() == null ? Set.of() : Set.of(Need.EVEN_REWARDS, Need.JUMPS));
    } else if (node instanceof Formula.Budgeted bound && bound.reward() != null) {
      rewards.add(names.reward(bound.reward(), node).number());
      needs.add(Need.EVEN_REWARDS);
    } else if (node instanceof Formula.Quantified || node instanceof Formula.NextState) {
      needs.add(Need.JUMPS);
    } else if (node instanceof Formula.Filter filter) {
      return partsOfFilter(filter);
    }
    return names.partsOf(node);
  }

  private List<Formula> partsOfFilter(Formula.Filter filter) {
    Filters.Kind kind = filter.kind();
    boolean isAtOneState = filter.isAtTheStart() && hasOneStart;
    // The range of a number is its least and its largest value; that of a condition is a count.
    boolean isBlind =
        BLIND_TO_COUNTS.contains(kind)
            || (kind == Filters.Kind.RANGE && filter.values() instanceof Formula.Measured);
    // These tell the filter's states from others that have the same values.
    boolean namesStates =
        kind == Filters.Kind.ARGMIN || kind == Filters.Kind.ARGMAX || kind.prints();
    if (filter.isAtTheStart() && (isBlind || hasOneStart) && !namesStates) {
      filtersTheStart = true;
      return List.of(filter.values());
    } else if (!isBlind) {
      boolean isOrdered = !isAtOneState && (kind == Filters.Kind.FIRST || kind.prints());
      needs.addAll(isOrdered ? Set.of(Need.STATES, Need.ORDER) : Set.of(Need.STATES));
    }
    return filter.parts();
  }
}
