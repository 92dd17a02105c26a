package org.chainfold.language.sbml;

import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.chainfold.language.Expr;
import org.jspecify.annotations.Nullable;

/**
 * Splits a kinetic law into a forward rate minus a backward one. Many pairs have that difference,
 * and each is another chain, so a pair counts only if each rate vanishes without a species that its
 * direction starts from.
 *
 * @param reactants those that the reaction changes, and likewise the products
 */
record NetLaw(
    Dependence dependence,
    Set<String> reactants,
    Set<String> products,
    Predicate<String> isSpecies) {
  /** A formula as forward minus backward; null is 0. It is unclear if its sign is not known. */
  record Parts(@Nullable Expr forward, @Nullable Expr backward, boolean isUnclear) {
    private static final Parts ZERO = new Parts(null, null, false);
    private static final Parts UNCLEAR = new Parts(null, null, true);

    private static Parts of(Expr forward) {
      return new Parts(forward, null, false);
    }

    boolean isForwardOnly() {
      return backward == null && !isUnclear;
    }

    boolean hasBoth() {
      return forward != null && backward != null;
    }

    private boolean hasOneSign() {
      return !hasBoth() && !isUnclear;
    }

    private Parts negated() {
      return new Parts(backward, forward, isUnclear);
    }

    private Parts plus(Parts other) {
      return new Parts(
          sum(forward, other.forward), sum(backward, other.backward), isUnclear || other.isUnclear);
    }

    private static @Nullable Expr sum(@Nullable Expr a, @Nullable Expr b) {
      return a == null ? b : b == null ? a : Expr.operator("+", a, b);
    }

    private Parts each(UnaryOperator<Expr> change) {
      return new Parts(
          forward == null ? null : change.apply(forward),
          backward == null ? null : change.apply(backward),
          isUnclear);
    }

    /** Multiplied or divided by a formula of one sign. */
    private Parts scaled(String operator, Parts factor) {
      Expr size = factor.forward != null ? factor.forward : factor.backward;
      return size == null
          ? ZERO
          : (factor.forward != null ? this : negated())
              .each(part -> Expr.operator(operator, part, size));
    }
  }

  /** Which differences are taken apart. One that is not must never be negative. */
  private enum Opening {
    NONE,
    OUTERMOST,
    ALL
  }

  Parts split(Expr law) {
    if (reactants.stream().anyMatch(species -> needsReactant(law, species))) {
      return Parts.of(law);
    }
    // In on*(N - X) - off*X, the inner difference belongs to the forward rate.
    for (Opening opening : List.of(Opening.OUTERMOST, Opening.ALL)) {
      Parts parts = parts(law, Set.of(), opening);
      if (parts.isForwardOnly() || (!parts.isUnclear && suitsTheSides(parts))) {
        return parts;
      }
    }
    return Parts.UNCLEAR;
  }

  // A backward rate does not vanish with a reactant, so a formula that does contains none.
  private boolean needsReactant(Expr formula, String species) {
    return !products.contains(species)
        && (dependence.vanishes(formula, species)
            || (dependence.readsOnly(formula, species) && dependence.valueWhenEmpty(formula) == 0));
  }

  private boolean suitsTheSides(Parts parts) {
    Expr backward = Objects.requireNonNull(parts.backward);
    return startsFrom(parts.forward, reactants)
        && startsFrom(backward, products)
        && reactants.stream().noneMatch(species -> needsReactant(backward, species));
  }

  private boolean startsFrom(@Nullable Expr rate, Set<String> side) {
    return rate == null
        || side.isEmpty()
        || side.stream().anyMatch(species -> dependence.vanishes(rate, species));
  }

  /** Whether it subtracts, other than in a denominator, an exponent or a condition. */
  boolean hasDifference(Expr law) {
    return hasDifference(law, Collections.newSetFromMap(new IdentityHashMap<>()));
  }

  private boolean hasDifference(Expr written, Set<Expr> seen) {
    Expr formula = opened(written);
    List<Expr> operands = formula.operands();
    return seen.add(formula)
        && switch (formula.text()) {
          case "-" -> true;
          case "/", "pow" -> !operands.isEmpty() && hasDifference(operands.get(0), seen);
          default ->
              operands.stream()
                  .skip(formula.text().equals("?") ? 1 : 0)
                  .anyMatch(operand -> hasDifference(operand, seen));
        };
  }

  // An amount is no difference of rates, even where a rule gives it as a total minus the rest.
  private Expr opened(Expr formula) {
    return formula.kind() == Expr.Kind.NAME && isSpecies.test(formula.text())
        ? formula
        : dependence.definition(formula);
  }

  /**
   * Splits a formula within a product, whose other factors vanish with each of the species in
   * {@code factors}.
   */
  private Parts parts(Expr written, Set<String> factors, Opening opening) {
    Expr formula = opened(written);
    if (MathMl.isZero(formula)) {
      return Parts.ZERO;
    } else if (Double.compare(dependence.value(formula), 0) < 0) {
      // Also -0, so that a term keeps its direction while a factor of it is 0.
      return Parts.of(Expr.operator("-", formula)).negated();
    } else if (dependence.isConstant(formula) || formula.operands().isEmpty()) {
      return Parts.of(formula);
    }
    Opening own =
        opening == Opening.NONE || isPartOfOneRate(formula, factors) ? Opening.NONE : opening;
    Parts parts =
        switch (formula.text()) {
          case "+", "-" -> ofSum(formula, factors, own);
          case "*", "/" -> ofProduct(formula, factors, own);
          case "?" -> ofPieces(formula, factors, own);
          default ->
              own == Opening.NONE || isNeverNegative(formula) ? Parts.of(formula) : Parts.UNCLEAR;
        };
    return own == Opening.NONE && !parts.hasOneSign() ? Parts.of(formula) : parts;
  }

  // Such as 1 - Y/K for a modifier Y, N - P in A*(N - P), and X - 1 in X*(X - 1).
  private boolean isPartOfOneRate(Expr formula, Set<String> factors) {
    return !dependence.readsChanged(formula)
        || factors.stream()
            .anyMatch(
                species ->
                    reactants.contains(species) != products.contains(species)
                        ? dependence.staysFinite(formula, species)
                        : formula.text().equals("-")
                            && formula.operands().size() == 2
                            && dependence.readsOnly(formula.operand(0), species)
                            && isFewMolecules(formula.operand(1)));
  }

  // A number, or a number over a volume.
  private static boolean isFewMolecules(Expr formula) {
    return (formula.text().equals("/") ? formula.operand(0) : formula).kind() == Expr.Kind.DECIMAL;
  }

  private Parts ofSum(Expr sum, Set<String> factors, Opening opening) {
    Parts outermost =
        opening == Opening.OUTERMOST ? ofTerms(sum, factors, Opening.NONE) : Parts.ZERO;
    return outermost.hasBoth() ? outermost : ofTerms(sum, factors, opening);
  }

  private Parts ofTerms(Expr sum, Set<String> factors, Opening opening) {
    if (!List.of("+", "-").contains(sum.text()) || dependence.isConstant(sum)) {
      return parts(sum, factors, opening);
    }
    Parts first = ofTerms(sum.operand(0), factors, opening);
    if (sum.operands().size() == 1) {
      return first.negated();
    }
    Parts second = ofTerms(sum.operand(1), factors, opening);
    return first.plus(sum.text().equals("+") ? second : second.negated());
  }

  private Parts ofProduct(Expr product, Set<String> factors, Opening opening) {
    Expr a = product.operand(0);
    Expr b = product.operand(1);
    boolean isQuotient = product.text().equals("/");
    Parts first = parts(a, isQuotient ? factors : with(factors, b), opening);
    Parts second = parts(b, with(factors, a), isQuotient ? Opening.NONE : opening);
    return second.hasOneSign()
        ? first.scaled(product.text(), second)
        : first.hasOneSign() ? second.scaled("*", first) : Parts.UNCLEAR;
  }

  private Set<String> with(Set<String> factors, Expr factor) {
    Set<String> more = new HashSet<>(reactants);
    more.addAll(products);
    more.removeIf(species -> !factors.contains(species) && !dependence.vanishes(factor, species));
    return more;
  }

  private Parts ofPieces(Expr choice, Set<String> factors, Opening opening) {
    Expr condition = choice.operand(0);
    Expr zero = MathMl.number(0, choice.line());
    Parts yes = parts(choice.operand(1), factors, opening);
    Parts no = parts(choice.operand(2), factors, opening);
    // Such a condition may cut off a difference where it would turn negative.
    return dependence.readsChanged(condition) && (yes.hasBoth() || no.hasBoth())
        ? Parts.UNCLEAR
        : yes.each(part -> Expr.operator("?", condition, part, zero))
            .plus(no.each(part -> Expr.operator("?", condition, zero, part)));
  }

  private boolean isNeverNegative(Expr call) {
    Predicate<Expr> isForwardOnly =
        operand -> parts(operand, Set.of(), Opening.ALL).isForwardOnly();
    Expr first = call.operand(0);
    Expr last = call.operand(call.operands().size() - 1);
    return switch (call.text()) {
      case "pow", MathMl.ROOT ->
          isForwardOnly.test(first)
              || (dependence.isConstant(last) && Math.abs(dependence.value(last) % 2) != 1);
      case "max" -> MathMl.isAbsolute(call) || call.operands().stream().anyMatch(isForwardOnly);
      case "log" ->
          first.text().equals("+")
              && first.operands().stream().anyMatch(term -> dependence.value(term) >= 1)
              && isForwardOnly.test(first);
      default -> call.kind() == Expr.Kind.FAULT || call.operands().stream().allMatch(isForwardOnly);
    };
  }
}
