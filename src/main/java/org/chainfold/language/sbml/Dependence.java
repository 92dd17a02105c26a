package org.chainfold.language.sbml;

import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.chainfold.language.Expr;
import org.chainfold.language.Scope;
import org.chainfold.language.Term;

/** How the parts of a kinetic law depend on the species that its reaction changes. */
final class Dependence {
  // Stands for all species that are counted, but that the reaction leaves alone.
  private static final String OTHERS = "";

  private final Scope scope;
  private final List<String> counted;
  private final Set<String> changed;
  // By identity, as functions and rules share their parts.
  private final Map<Expr, Set<String>> read = new IdentityHashMap<>();
  private final Map<Expr, Double> constants = new IdentityHashMap<>();
  private final Map<String, Map<Expr, Double>> limits = new HashMap<>();

  Dependence(Scope scope, List<String> counted, Set<String> changed) {
    this.scope = scope;
    this.counted = counted;
    this.changed = changed;
  }

  /** What a name with a rule stands for; any other formula is itself. */
  Expr definition(Expr formula) {
    Expr body = formula.kind() == Expr.Kind.NAME ? scope.formula(formula.text()) : null;
    return body == null ? formula : definition(body);
  }

  private Set<String> species(Expr written) {
    Expr formula = definition(written);
    Set<String> found = read.get(formula);
    if (found == null) {
      found = new HashSet<>();
      if (formula.kind() == Expr.Kind.NAME && counted.contains(formula.text())) {
        found.add(changed.contains(formula.text()) ? formula.text() : OTHERS);
      }
      for (Expr operand : formula.operands()) {
        found.addAll(species(operand));
      }
      read.put(formula, found);
    }
    return found;
  }

  boolean isConstant(Expr formula) {
    return species(formula).isEmpty();
  }

  boolean readsChanged(Expr formula) {
    return species(formula).stream().anyMatch(changed::contains);
  }

  boolean readsOnly(Expr formula, String species) {
    return species(formula).equals(Set.of(species));
  }

  /** The value of a constant formula; NaN for any other. */
  double value(Expr formula) {
    return isConstant(formula)
        ? constants.computeIfAbsent(formula, this::valueWhenEmpty)
        : Double.NaN;
  }

  /** Its value when all counts are 0. */
  double valueWhenEmpty(Expr formula) {
    Term term = scope.compile(formula, Map.of());
    return valueIn(new int[term.lastVariable() + 1], term);
  }

  /** NaN where the term has no value. */
  static double valueIn(int[] state, Term term) {
    try {
      return term.doubles().applyAsDouble(state);
    } catch (ArithmeticException onlyIfEvaluated) {
      return Double.NaN;
    }
  }

  /** Whether its form makes it 0 without a species, whatever values the parameters have. */
  boolean vanishes(Expr formula, String species) {
    return without(formula, species) == 0;
  }

  /** Whether it has no pole where the count of a species is 0. */
  boolean staysFinite(Expr formula, String species) {
    return Double.isFinite(without(formula, species));
  }

  // The limit as a count goes to 0. All other names count as 1 and no terms cancel, so the result
  // only tells whether the limit is 0, finite, or neither.
  private double without(Expr written, String species) {
    Expr formula = definition(written);
    if (!species(formula).contains(species)) {
      return MathMl.isZero(formula) ? 0 : 1;
    } else if (formula.kind() == Expr.Kind.NAME) {
      return 0;
    }
    Map<Expr, Double> known = limits.computeIfAbsent(species, unseen -> new IdentityHashMap<>());
    Double limit = known.get(formula);
    if (limit == null) {
      limit = combined(formula, species);
      known.put(formula, limit);
    }
    return limit;
  }

  private double combined(Expr formula, String species) {
    Expr last = formula.operand(formula.operands().size() - 1);
    double a = without(formula.operand(formula.text().equals("?") ? 1 : 0), species);
    double b = without(last, species);
    double unknown = a > 0 && Double.isFinite(a + b) ? 1 : Double.NaN;
    return switch (formula.text()) {
      case "*" -> a * b;
      case "/" -> a / b;
      case "min" -> Math.min(a, b);
      case "pow", MathMl.ROOT -> isConstant(last) ? Math.pow(a, Math.signum(value(last))) : unknown;
      case "log" -> unknown;
      default -> Math.max(a, b);
    };
  }
}
