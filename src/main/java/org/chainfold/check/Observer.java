package org.chainfold.check;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.chainfold.chain.InputException;
import org.chainfold.language.Expr;
import org.chainfold.language.Operator;
import org.chainfold.language.ProgramSpace;
import org.chainfold.language.Term;
import org.chainfold.symbolic.Observation;
import org.jspecify.annotations.Nullable;

/** Works out what a property sees of a program, for each of some settings of its constants. */
final class Observer {
  private static final Set<String> BLIND_TO_COUNTS =
      Set.of("min", "max", "forall", "exists", "&", "|", "argmin", "argmax");

  private final boolean hasOneStart;
  private final List<Term> terms = new ArrayList<>();
  private final Set<Integer> rewards = new TreeSet<>();
  private final Set<Observation.Need> needs = EnumSet.noneOf(Observation.Need.class);
  private final Set<Expr> seen = Collections.newSetFromMap(new IdentityHashMap<>());
  private boolean needsOrder;
  private boolean filtersTheStart;

  private Observer(boolean hasOneStart) {
    this.hasOneStart = hasOneStart;
  }

  /** Nothing if it depends on the order of the states, which no quotient keeps. */
  static Optional<Observation> of(
      @Nullable Expr formula, List<Names> settings, ProgramSpace space, boolean hasOneStart) {
    Observer observer = new Observer(hasOneStart);
    List<Absorption> absorptions =
        settings.stream().map(names -> new Absorption(formula, names, space)).toList();
    if (formula != null && formula.kind() == Expr.Kind.QUANTIFIER) {
      // Its path is shown state by state.
      Collections.addAll(observer.needs, Observation.Need.STATES, Observation.Need.INITIAL_STATES);
    }
    for (Names names : formula == null ? List.<Names>of() : settings) {
      observer.seen.clear();
      observer.visit(Objects.requireNonNull(formula), names);
    }
    if (observer.filtersTheStart && observer.needs.contains(Observation.Need.STATES)) {
      // A block then counts as all of its states, and so must hold no others than initial ones.
      observer.needs.add(Observation.Need.INITIAL_STATES);
    }
    boolean isGoalAll =
        settings.size() == 1 && Set.of(Observation.Need.EVEN_REWARDS).containsAll(observer.needs);
    return observer.needsOrder
        ? Optional.empty()
        : Optional.of(
            new Observation(
                Term.joined(Operator.AND, absorptions.stream().map(Absorption::decided).toList()),
                observer.terms,
                observer.rewards,
                observer.needs,
                isGoalAll ? absorptions.get(0).target().orElse(null) : null));
  }

  private void visit(Expr node, Names names) {
    Optional<Term> plain =
        seen.add(node) ? names.term(node) : Optional.of(Term.value(Term.Type.BOOL, 0));
    if (plain.isPresent()) {
      plain.filter(term -> term.lastVariable() >= 0).ifPresent(terms::add);
      return;
    }
    try {
      operandsOf(node, names).forEach(operand -> visit(operand, names));
    } catch (InputException reportedWhenChecked) {
      return;
    }
  }

  /** Notes what a node needs itself, and returns what it is made of. */
  private List<Expr> operandsOf(Expr node, Names names) {
    if (node.kind() == Expr.Kind.LABEL) {
      if (node.text().equals("init")) {
        Collections.addAll(needs, Observation.Need.INITIAL_STATES, Observation.Need.STATES);
      } else if (node.text().equals("deadlock")) {
        needs.add(Observation.Need.DEADLOCKS);
      }
      return Stream.ofNullable(names.definition(node)).toList();
    } else if (node.kind() == Expr.Kind.QUERY && node.text().equals("R")) {
      rewards.add(names.reward(node.operand(1), node).number());
      if (node.operand(0).kind() == Expr.Kind.CONDITIONAL) {
        Collections.addAll(needs, Observation.Need.EVEN_REWARDS, Observation.Need.JUMPS);
      }
      return List.of(node.operand(0));
    } else if (node.kind() == Expr.Kind.REWARD_BOUND && node.text().equals("rew")) {
      rewards.add(names.reward(node.operand(0), node).number());
      needs.add(Observation.Need.EVEN_REWARDS);
      return List.of(node.operand(3));
    } else if (node.kind() == Expr.Kind.QUANTIFIER
        || (node.kind() == Expr.Kind.TEMPORAL && node.text().equals("X"))) {
      needs.add(Observation.Need.JUMPS);
    } else if (node.kind() == Expr.Kind.FILTER) {
      return operandsOfFilter(node);
    }
    return node.operands();
  }

  private List<Expr> operandsOfFilter(Expr filter) {
    String name = filter.text();
    boolean isAtTheStart = Absorption.isAtTheStart(filter);
    boolean isAtOneState = isAtTheStart && hasOneStart;
    // The range of a number is its least and its largest value; that of a condition is a count.
    boolean isBlind =
        BLIND_TO_COUNTS.contains(name)
            || (name.equals("range") && filter.operand(0).kind() == Expr.Kind.QUERY);
    // These tell the filter's states from others that have the same values.
    boolean namesStates = name.startsWith("arg") || name.startsWith("print");
    if (isAtTheStart && (isBlind || hasOneStart) && !namesStates) {
      filtersTheStart = true;
      return List.of(filter.operand(0));
    } else if (!isBlind) {
      needs.add(Observation.Need.STATES);
      needsOrder |= !isAtOneState && (name.equals("first") || name.startsWith("print"));
    }
    return filter.operands();
  }
}
