package org.chainfold.language.sbml;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.chainfold.language.Expr;
import org.chainfold.language.Scope;
import org.jspecify.annotations.Nullable;

/**
 * The compartments, species and parameters of a model, and what their names mean in a formula. A
 * species is held as a number of molecules, but a formula means it in the file's unit, and may mean
 * its concentration.
 */
final class Symbols {
  private final MathMl math;
  private final Map<String, Element> declared = new LinkedHashMap<>();
  private final Map<String, Element> rules = new LinkedHashMap<>();
  private final Map<String, Element> initially = new HashMap<>();
  private final Map<String, Element> reactions = new LinkedHashMap<>();

  // For each reaction, the names in the program of its local parameters.
  private final Map<String, Map<String, String>> localNames = new HashMap<>();
  private final Map<String, Expr> formulas = new LinkedHashMap<>();
  private final Set<String> setByEvents;
  private final List<String> counted;
  private final Map<String, Double> moleculesInUnit = new HashMap<>();
  private final boolean isLevel2;

  Symbols(Element model, boolean isLevel2, Units units, Notes notes) {
    this.isLevel2 = isLevel2;
    math = new MathMl(model.listOf("FunctionDefinitions"));
    Stream.of("Compartments", "Species", "Parameters")
        .flatMap(kind -> model.listOf(kind).stream())
        .forEach(each -> putOnce(declared, each.required("id"), each));
    model.listOf("Reactions").forEach(each -> putOnce(reactions, each.required("id"), each));
    declareLocals(notes);
    for (Element rule : model.listOf("Rules")) {
      if (!rule.name().equals("assignmentRule")) {
        throw rule.error(
            "%s has no meaning in a Markov chain; write it as reactions, or as an assignment rule",
            rule.name().equals("rateRule")
                ? "the rate rule for "
                    + rule.required("variable")
                    + " changes it continuously, which"
                : "an algebraic rule");
      }
      putOnce(rules, target(rule, "variable"), rule);
    }
    model
        .listOf("InitialAssignments")
        .forEach(each -> putOnce(initially, target(each, "symbol"), each));
    setByEvents =
        model.listOf("Events").stream()
            .flatMap(event -> event.listOf("EventAssignments").stream())
            .map(each -> target(each, "variable"))
            .collect(Collectors.toSet());
    counted =
        model.listOf("Species").stream()
            .filter(each -> !hasRule(each.id()) && (!isBoundary(each) || isSetByEvents(each.id())))
            .map(Element::id)
            .toList();
    if (counted.isEmpty()) {
      throw model.error(
          "the model has no species that reactions can change, and so is no reaction network");
    }
    for (Element each : model.listOf("Species")) {
      moleculesInUnit.put(each.id(), units.ofSpecies(each, counted.contains(each.id())));
    }
    rules.forEach((id, rule) -> formulas.put(id, held(id, of(rule.math(), null))));
    reactions.forEach((id, reaction) -> formulas.put(id, law(reaction)));
  }

  /** Declares what stands within reactions: the ids of stoichiometries, and local parameters. */
  private void declareLocals(Notes notes) {
    Predicate<String> isFree = name -> !declared.containsKey(name) && !reactions.containsKey(name);
    reactions.values().stream()
        .flatMap(each -> Stream.of("Reactants", "Products").map(each::listOf))
        .flatMap(List::stream)
        .filter(part -> !part.id().isEmpty() && isFree.test(part.id()))
        .forEach(part -> declared.put(part.id(), part));
    Set<String> usual = new HashSet<>();
    reactions.forEach(
        (id, reaction) -> locals(reaction).keySet().forEach(local -> usual.add(id + "_" + local)));
    for (Element reaction : reactions.values()) {
      String id = reaction.id();
      for (Element local : locals(reaction).values()) {
        String name = id + "_" + local.id();
        if (!isFree.test(name)) {
          do {
            name += "_local";
          } while (!isFree.test(name) || usual.contains(name));
          notes.add(Notes.Kind.RENAMED, name, local.id() + " in " + id);
        }
        declared.put(name, local);
        localNames.computeIfAbsent(id, unseen -> new HashMap<>()).put(local.id(), name);
      }
    }
  }

  private static void putOnce(Map<String, Element> known, String name, Element element) {
    Element other = known.put(name, element);
    if (other != null) {
      throw element.error(
          name + " is defined twice, here and in line " + other.line() + "; rename or remove one");
    }
  }

  /** What a rule or an assignment sets. */
  private String target(Element setting, String attribute) {
    String name = setting.required(attribute);
    if (!declared.containsKey(name)) {
      throw setting.error(
          "'" + name + "' is set here, but is not declared; declare it, or mend its spelling");
    }
    return name;
  }

  private static Map<String, Element> locals(Element reaction) {
    Map<String, Element> locals = new LinkedHashMap<>();
    reaction.child("kineticLaw").stream()
        .flatMap(law -> Stream.of("LocalParameters", "Parameters").map(law::listOf))
        .flatMap(List::stream)
        .forEach(local -> putOnce(locals, local.required("id"), local));
    return locals;
  }

  /** The elements by their names in the program; a local parameter k of r is named r_k. */
  Map<String, Element> declared() {
    return declared;
  }

  static boolean isBoundary(Element species) {
    return species.is("boundaryCondition") || species.is("constant");
  }

  boolean isSpecies(String name) {
    Element element = declared.get(name);
    return element != null && element.name().equals("species");
  }

  boolean hasRule(String name) {
    return rules.containsKey(name);
  }

  static Expr name(String id, int line) {
    return new Expr(Expr.Kind.NAME, id, line);
  }

  /** The species that are variables, in their order. */
  List<String> counted() {
    return counted;
  }

  boolean isSetByEvents(String name) {
    return setByEvents.contains(name);
  }

  /** The names that a formula reads, directly or through rules and laws. */
  Set<String> readBy(Expr formula) {
    Set<String> found = new HashSet<>(formula.names());
    Deque<String> waiting = new ArrayDeque<>(found);
    while (!waiting.isEmpty()) {
      Expr body = formulas.get(waiting.pop());
      if (body != null) {
        body.names().stream().filter(found::add).forEach(waiting::push);
      }
    }
    return found;
  }

  /** Whether neither reactions nor events change it. */
  boolean isFixed(Expr formula) {
    return readBy(formula).stream().noneMatch(id -> counted.contains(id) || isSetByEvents(id));
  }

  /** Converts from the unit of a name to molecules with "*", and back with "/". */
  private Expr converted(String operator, Expr formula, String id) {
    return MathMl.scaled(operator, formula, moleculesInUnit.getOrDefault(id, 1.0));
  }

  /** The same, and also by the compartment's size where the name means a concentration. */
  private Expr sized(String operator, Expr formula, String id) {
    Element species = declared.get(id);
    Expr amount = converted(operator, formula, id);
    return species == null
            || !isSpecies(id)
            || species.is("hasOnlySubstanceUnits")
            || isPoint(species.get("compartment"))
        ? amount
        : Expr.operator(operator, amount, compartment(species, formula.line()));
  }

  // Level 3 lets a compartment without dimensions have a size, and so concentrations.
  private boolean isPoint(String compartment) {
    Element place = declared.get(compartment);
    return place != null
        && place.get("spatialDimensions").matches("[-+]?(0+\\.?0*|\\.0+)([eE].*)?")
        && (isLevel2
            || (place.get("size").isEmpty()
                && !hasRule(compartment)
                && !initially.containsKey(compartment)));
  }

  private Expr compartment(Element species, int line) {
    String id = species.required("compartment");
    if (!declared.containsKey(id)) {
      throw species.error(
          "there is no compartment %s for %s; declare it, or mend its spelling",
          id, species.describe());
    }
    return name(id, line);
  }

  /** A formula; {@code time} is what time means in it, or null where it must not stand. */
  Expr of(Element formula, @Nullable Expr time) {
    return of(formula, Map.of(), time);
  }

  private Expr of(Element formula, Map<String, String> locals, @Nullable Expr time) {
    return math.of(
        formula,
        node -> {
          if (!MathMl.symbol(node).isEmpty()) {
            if (time == null) {
              throw node.error(
                  "a law or rule that reads the time changes continuously, which is not supported;"
                      + " give a parameter its values with --schedule, or by events");
            }
            return time;
          }
          String id = locals.getOrDefault(node.identifier(), node.identifier());
          return sized("/", MathMl.real(name(id, node.line())), id);
        });
  }

  /** The value that the program stores when the file sets a name: for a species, molecules. */
  Expr held(String id, Expr value) {
    return sized("*", value, id);
  }

  private Expr law(Element reaction) {
    Element law =
        reaction.requiredChild("kineticLaw", "has no kinetic law; give it its rate as one");
    return of(law.math(), localNames.getOrDefault(reaction.id(), Map.of()), null);
  }

  /**
   * Declares the names that stand for formulas: those with a rule, and reactions for their rates.
   */
  void addFormulas(Scope scope) {
    formulas.forEach(scope::addFormula);
  }

  /** The stoichiometry of a reactant or a product. */
  Expr stoichiometry(Element part) {
    return part.equals(declared.get(part.id())) ? name(part.id(), part.line()) : written(part);
  }

  private static Expr written(Element part) {
    return MathMl.number(part.number("stoichiometry", 1), part.line());
  }

  /** The value at the start of a name without a rule; null if the file gives none. */
  @Nullable Expr atStart(String id) {
    Element element = Objects.requireNonNull(declared.get(id));
    Element assignment = initially.get(id);
    if (assignment != null) {
      return held(id, of(assignment.math(), MathMl.number(0, assignment.line())));
    } else if (element.name().equals("speciesReference")) {
      return written(element);
    }
    for (String attribute : List.of("size", "value", "initialAmount", "initialConcentration")) {
      if (!element.get(attribute).isEmpty()) {
        Expr value =
            converted("*", MathMl.number(element.number(attribute, 0), element.line()), id);
        return attribute.equals("initialConcentration")
            ? Expr.operator("*", value, compartment(element, element.line()))
            : value;
      }
    }
    return null;
  }
}
