package org.chainfold.language.sbml;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.chainfold.language.Command;
import org.chainfold.language.Expr;
import org.chainfold.language.Operator;
import org.chainfold.language.Scope;
import org.chainfold.language.Term;

/** A reaction as the commands of a program. */
final class Reaction {
  private static final Term ZERO = Term.value(Term.Type.DOUBLE, 0);

  private final Element element;
  private final Symbols symbols;
  private final List<String> counted;
  private final Notes notes;
  private final int[] change;
  private final Set<String> reactants = new HashSet<>();
  private final Set<String> products = new HashSet<>();
  private final Set<String> changed;
  private final double moleculesInUnit;
  private boolean runsBackward;

  /** Reads the stoichiometries, with the values that {@code start} has for time 0. */
  Reaction(Element element, Symbols symbols, Units units, Scope start, Notes notes) {
    this.element = element;
    this.symbols = symbols;
    counted = symbols.counted();
    this.notes = notes;
    if (element.is("fast")) {
      throw element.error(
          element.describe() + " is fast, which is not supported; give it a large rate instead");
    }
    change = new int[counted.size()];
    for (int sign : new int[] {-1, 1}) {
      for (Element part : element.listOf(sign < 0 ? "Reactants" : "Products")) {
        String id = part.required("species");
        Element species = symbols.declared().get(id);
        String what = "the stoichiometry of " + id;
        if (species == null || !species.name().equals("species")) {
          throw part.error("there is no species '" + id + "'; declare it, or mend its spelling");
        } else if (part.child("stoichiometryMath").isPresent()
            || !symbols.isFixed(symbols.stoichiometry(part))) {
          throw part.error(
              what + " is a formula or changes, which is not supported; write it as a number");
        } else if (!Symbols.isBoundary(species) && counted.contains(id)) {

          double amount =
              start.evaluate(symbols.stoichiometry(part), Map.of(), Term.Type.DOUBLE, what);
          change[counted.indexOf(id)] +=
              sign * Counts.whole(amount, part, what, "make it a whole number");
          (sign < 0 ? reactants : products).add(id);
        }
      }
    }
    List.of(reactants, products)
        .forEach(side -> side.removeIf(id -> change[counted.indexOf(id)] == 0));
    changed = new HashSet<>(reactants);
    changed.addAll(products);
    moleculesInUnit =
        units.ofLaw(element, changed.stream().sorted().map(symbols.declared()::get).toList());
  }

  /** What each of its commands so far adds to each species. */
  List<int[]> changes() {
    return runsBackward ? List.of(change, reversed()) : List.of(change);
  }

  private int[] reversed() {
    return Arrays.stream(change).map(added -> -added).toArray();
  }

  /** One command for each direction, with the values that the constants have in a scope. */
  List<Command> commands(Scope scope) {
    Expr law = Symbols.name(element.id(), element.line());
    // This comes first, as it refuses rules that are circular or too large to be looked into.
    Term net = rate(law, scope);

    NetLaw netLaw =
        new NetLaw(
            new Dependence(scope, counted, changed), reactants, products, symbols::isSpecies);
    NetLaw.Parts parts = netLaw.split(law);
    if (isReversible() && !parts.isForwardOnly()) {
      return bothDirections(parts, scope);
    } else if (isReversible()
        ? netLaw.hasDifference(law)
        : parts.hasBoth() && !reactants.isEmpty() && !products.isEmpty()) {
      notes.add(Notes.Kind.UNSPLIT, element.id(), isReversible() ? "" : "marked as not reversible");
    }
    return List.of(command("the kinetic law", net, change));
  }

  private List<Command> bothDirections(NetLaw.Parts parts, Scope scope) {
    Expr forward = parts.forward();
    Expr backward = parts.backward();
    if (backward == null) {
      throw element.error(
          element.describe()
              + " is reversible, and its law cannot be split into a forward and a backward rate;"
              + " write it as two reactions, or set reversible to false if it runs one way");
    }
    notes.add(Notes.Kind.SPLIT, element.id());
    runsBackward = true;
    Command back = command("the backward rate", rate(backward, scope), reversed());
    return forward == null
        ? List.of(back)
        : List.of(command("the forward rate", rate(forward, scope), change), back);
  }

  private Term rate(Expr law, Scope scope) {
    return scope.compile(
        MathMl.scaled("*", law, moleculesInUnit), Map.of(), Term.Type.DOUBLE, "a kinetic law");
  }

  // Level 2 takes a reaction as reversible unless it says otherwise.
  private boolean isReversible() {
    return !element.isNot("reversible");
  }

  // A reaction waits for the molecules that it uses up, whatever its law says without them.
  private Command command(String what, Term rate, int[] added) {
    int[] changed = IntStream.range(0, added.length).filter(i -> added[i] != 0).toArray();
    List<Term> needs = new ArrayList<>();
    List<Term> updates = new ArrayList<>();
    for (int i : changed) {
      Term count = Term.variable(Term.Type.INT, i);
      Term step = Term.value(Term.Type.INT, Math.abs(added[i]));
      updates.add(Term.apply(added[i] < 0 ? Operator.MINUS : Operator.PLUS, count, step));
      if (added[i] < 0) {
        needs.add(Term.apply(Operator.AT_LEAST, count, step));
        if (!rate.variables().get(i)) {
          notes.add(Notes.Kind.WAITING, counted.get(i), "in " + element.id());
        }
      }
    }
    Term hasMolecules = Term.joined(Operator.AND, needs);
    Term fires = Term.apply(Operator.AND, hasMolecules, Term.apply(Operator.UNEQUAL, rate, ZERO));
    Term isNegative = Term.apply(Operator.LESS, rate, ZERO);
    String advice = "write a forward and a backward reaction with a rate each";
    Term fault =
        new Term.Fault(Term.Type.DOUBLE, what + " is negative, which no rate can be; " + advice);
    Term checked = Term.apply(Operator.IF, isNegative, fault, rate);
    Command.Branch branch = new Command.Branch(checked, changed, updates.toArray(Term[]::new));
    return new Command(
        isReversible() ? Term.apply(Operator.OR, fires, isNegative) : fires,
        null,
        new Command.Branch[] {branch},
        "line " + element.line() + ", in the reaction " + element.id());
  }
}
