package org.chainfold.language.sbml;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.chainfold.language.Expr;
import org.chainfold.language.Scope;
import org.jspecify.annotations.Nullable;

/**
 * The compartments, species and parameters of a model, and what their names mean in a formula. A
 * species is held as an amount, but a formula may mean its concentration.
 */
final class Symbols {
  private final MathMl math;
  private final Map<String, Element> declared = new LinkedHashMap<>();
  private final Map<String, Element> rules = new LinkedHashMap<>();
  private final Map<String, Element> initially = new HashMap<>();
  private final Map<String, Element> reactions = new LinkedHashMap<>();

  Symbols(Element model) {
    math = new MathMl(model.listOf("FunctionDefinitions"));
    Stream.of("Compartments", "Species", "Parameters")
        .flatMap(kind -> model.listOf(kind).stream())
        .forEach(each -> putOnce(declared, each.required("id"), each));
    for (Element reaction : model.listOf("Reactions")) {
      putOnce(reactions, reaction.required("id"), reaction);
      locals(reaction)
          .forEach(local -> putOnce(declared, reaction.id() + "_" + local.required("id"), local));
    }
    for (Element rule : model.listOf("Rules")) {
      if (!rule.name().equals("assignmentRule")) {
        throw rule.error(
            (rule.name().equals("rateRule")
                    ? "the rate rule for "
                        + rule.required("variable")
                        + " changes it continuously, which"
                    : "an algebraic rule")
                + " has no meaning in a Markov chain; write it as reactions, or as an assignment"
                + " rule");
      }
      putOnce(rules, target(rule, "variable"), rule);
    }
    model
        .listOf("InitialAssignments")
        .forEach(each -> putOnce(initially, target(each, "symbol"), each));
  }

  private static void putOnce(Map<String, Element> known, String name, Element element) {
    Element other = known.put(name, element);
    if (other != null) {
      throw element.error(
          name + " is defined twice, here and in line " + other.line() + "; rename or remove one");
    }
  }

  /** What a rule or an assignment sets. */
  String target(Element setting, String attribute) {
    String name = setting.required(attribute);
    if (!declared.containsKey(name)) {
      throw setting.error(
          "'"
              + name
              + "' is set here, and is no species, parameter or compartment; a stoichiometry must"
              + " be a plain number");
    }
    return name;
  }

  private static List<Element> locals(Element reaction) {
    return reaction.child("kineticLaw").stream()
        .flatMap(
            law ->
                Stream.concat(
                    law.listOf("LocalParameters").stream(), law.listOf("Parameters").stream()))
        .toList();
  }

  /** By their names in the program; a local parameter has its reaction's in front. */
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
    return new Expr(Expr.Kind.NAME, id, List.of(), line);
  }

  /** The size by which a formula's value of a name is below what is held; null if there is none. */
  private @Nullable Expr volume(String id, int line) {
    Element species = declared.get(id);
    Element place = species == null ? null : declared.get(species.get("compartment"));
    return species == null
            || !species.name().equals("species")
            || species.is("hasOnlySubstanceUnits")
            || (place != null && place.get("spatialDimensions").equals("0"))
        ? null
        : compartment(species, line);
  }

  private Expr compartment(Element species, int line) {
    String id = species.required("compartment");
    if (!declared.containsKey(id)) {
      throw species.error(
          "there is no compartment "
              + id
              + " for "
              + species.describe()
              + "; declare it, or mend its spelling");
    }
    return name(id, line);
  }

  /** A formula; {@code time} is what time means in it, or null where it must not stand. */
  Expr of(Element formula, @Nullable Element reaction, @Nullable Expr time) {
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
          String id = node.identifier();
          boolean isLocal =
              reaction != null
                  && locals(reaction).stream().anyMatch(local -> local.id().equals(id));
          Expr held =
              MathMl.real(
                  name(isLocal && reaction != null ? reaction.id() + "_" + id : id, node.line()));
          Expr volume = isLocal ? null : volume(id, node.line());
          return volume == null ? held : Expr.operator("/", held, volume);
        });
  }

  /** What is to be held under a name that a rule or an assignment sets. */
  Expr assigned(String id, Element setting, @Nullable Expr time) {
    Expr value = of(setting.math(), null, time);
    Expr volume = volume(id, setting.line());
    return volume == null ? value : Expr.operator("*", value, volume);
  }

  /**
   * Declares the names that stand for formulas: those with a rule, and reactions for their rates.
   */
  void addFormulas(Scope scope) {
    rules.forEach((id, rule) -> scope.addFormula(id, assigned(id, rule, null)));
    reactions.forEach(
        (id, reaction) ->
            scope.addFormula(
                id,
                of(
                    reaction
                        .child("kineticLaw")
                        .orElseThrow(
                            () ->
                                reaction.error(
                                    reaction.describe()
                                        + " has no kinetic law; give it its rate as one"))
                        .math(),
                    reaction,
                    null)));
  }

  /** The value at the start of a name without a rule; null if the file gives none. */
  @Nullable Expr atStart(String id) {
    Element element = Objects.requireNonNull(declared.get(id));
    Element assignment = initially.get(id);
    if (assignment != null) {
      return assigned(id, assignment, MathMl.number(0, assignment.line()));
    }
    for (String attribute : List.of("size", "value", "initialAmount", "initialConcentration")) {
      if (!element.get(attribute).isEmpty()) {
        Expr value = MathMl.number(MathMl.parse(element.get(attribute), element), element.line());
        return attribute.equals("initialConcentration")
            ? Expr.operator("*", value, compartment(element, element.line()))
            : value;
      }
    }
    return null;
  }
}
