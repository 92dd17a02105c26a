package org.chainfold.language.jani;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.chainfold.language.Expr;
import org.chainfold.language.Program;
import org.chainfold.language.Scope;
import org.chainfold.language.Term;
import org.jspecify.annotations.Nullable;

/**
 * Reward structures for JANI, whose properties name an expression and what of it adds up. Each
 * transient number is a structure, and a property that needs another gets one under its own name.
 */
final class Rewards {
  /** Where an expression is earned; on exits, a transition earns the value in its source. */
  record Accumulation(boolean inStates, boolean onSteps, boolean onExits) {
    static final Accumulation IN_STATES = new Accumulation(true, false, false);
  }

  private final Scope scope;
  private final Declarations declarations;
  private final List<Composition.Move> moves;
  private final Map<String, Program.Reward> all = new LinkedHashMap<>();

  Rewards(Scope scope, Declarations declarations, List<Composition.Move> moves) {
    this.scope = scope;
    this.declarations = declarations;
    this.moves = moves;
    for (Declarations.Transient variable : declarations.transients().values()) {
      if (variable.type() != Term.Type.BOOL) {
        Expr value = variable.reference();
        add(variable.name(), items(value, new Accumulation(true, isSetOnEdges(value), false)));
      }
    }
  }

  List<Program.Reward> all() {
    return List.copyOf(all.values());
  }

  private String add(String wanted, List<Program.RewardItem> items) {
    String name = wanted;
    while (all.containsKey(name)) {
      name += "_";
    }
    all.put(name, new Program.Reward(name, all.size() + 1, items));
    return name;
  }

  /** Whether an expression names a transient variable that some edge sets. */
  boolean isSetOnEdges(Expr value) {
    Set<String> names = value.names();
    names.retainAll(declarations.transients().keySet());
    return moves.stream()
        .flatMap(move -> move.outcomes().stream())
        .anyMatch(outcome -> !Collections.disjoint(names, outcome.values().keySet()));
  }

  /**
   * The name of a structure that accumulates a value as asked: that of a transient variable if it
   * does, or else a new one. At an instant, transition rewards do not matter.
   */
  String structure(Expr value, Accumulation how, boolean isInstant, String property) {
    List<Program.RewardItem> items = items(value, how);
    Program.Reward known =
        value.kind() == Expr.Kind.NAME && declarations.transients().containsKey(value.text())
            ? all.get(value.text())
            : null;
    return known != null
            && !how.onExits()
            && (isInstant || actionsOf(known.items()).equals(actionsOf(items)))
        ? known.name()
        : add(property, items);
  }

  private static List<String> actionsOf(List<Program.RewardItem> items) {
    return items.stream().map(item -> String.valueOf(item.action())).toList();
  }

  private List<Program.RewardItem> items(Expr value, Accumulation how) {
    List<Program.RewardItem> items = new ArrayList<>();
    if (how.inStates()) {
      addItem(items, null, value);
    }
    for (Composition.Move move : moves) {
      if (how.onExits()) {
        addItem(items, move.action(), value);
      }
      for (Edge.Outcome outcome : how.onSteps() ? move.outcomes() : List.<Edge.Outcome>of()) {
        Expr amount = declarations.duringStep(value, outcome.values());
        Expr chance = outcome.probability();
        if (chance == null) {
          addItem(items, move.action(), amount);
        } else if (!isNothing(compile(amount))) {
          // A destination that cannot be reached is not evaluated.
          Expr zero = new Expr(Expr.Kind.INTEGER, "0", value.line());
          Expr isImpossible = Expr.operator("=", chance, zero);
          Expr mean = Expr.operator("?", isImpossible, zero, Expr.operator("*", chance, amount));
          Term meanTerm = compile(mean);
          Program.Destination where = new Program.Destination(outcome.branches(), compile(amount));
          items.add(new Program.RewardItem(move.action(), Term.TRUE, meanTerm, mean.line(), where));
        }
      }
    }
    return items;
  }

  // A constant that is 0 stays, as it has a derivative and may get another value.
  private static boolean isNothing(Term amount) {
    return amount.isZero() && amount.constants().isEmpty();
  }

  private Term compile(Expr amount) {
    return scope.compile(amount, Map.of(), Term.Type.DOUBLE, "a reward");
  }

  private void addItem(List<Program.RewardItem> items, @Nullable String action, Expr amount) {
    Term term = compile(amount);
    if (!isNothing(term)) {
      items.add(new Program.RewardItem(action, Term.TRUE, term, amount.line(), null));
    }
  }
}
