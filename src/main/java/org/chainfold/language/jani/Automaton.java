package org.chainfold.language.jani;

import static org.chainfold.language.jani.Expressions.always;
import static org.chainfold.language.jani.Expressions.integer;
import static org.chainfold.language.jani.Expressions.node;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.chainfold.chain.ChainType;
import org.chainfold.language.Command;
import org.chainfold.language.Expr;
import org.chainfold.language.JsonValue;
import org.chainfold.language.Scope;
import org.chainfold.language.Term;
import org.jspecify.annotations.Nullable;

/** One instance of an automaton. Its location is a variable, unless it has only one. */
final class Automaton {
  private final JsonValue json;
  private final Scope scope;
  private final Declarations declarations;
  private final Expressions expressions;
  private final Map<String, Integer> locations = new HashMap<>();
  private final @Nullable Expr location;

  Automaton(JsonValue json, Scope scope, Declarations declarations, Expressions global) {
    this.json =
        json.only(
            "name",
            "variables",
            "functions",
            "restrict-initial",
            "locations",
            "initial-locations",
            "edges");
    this.scope = scope;
    this.declarations = declarations;
    expressions = new Expressions(global, json.list("functions"));
    for (JsonValue each : json.list("locations")) {
      String name = each.only("name", "transient-values").get("name").text();
      if (locations.put(name, locations.size()) != null) {
        throw each.error("two locations are named " + name + "; rename one");
      }
    }
    List<Expr> first = json.list("initial-locations").stream().map(this::number).toList();
    if (first.isEmpty()) {
      throw json.error("the automaton " + name() + " has no initial location; give it one");
    }
    Expr start = first.size() == 1 ? first.get(0) : null;
    location =
        locations.size() == 1 ? null : declarations.addLocation(json, locations.size(), start);
    json.list("variables")
        .forEach(variable -> declarations.addVariable(variable, name(), expressions));
  }

  String name() {
    return json.get("name").text();
  }

  private Expr number(JsonValue name) {
    Integer number = locations.get(name.text());
    if (number == null) {
      throw name.error(
          name() + " has no location " + name.text() + "; declare it, or mend its spelling");
    }
    return integer(name, number);
  }

  /** The condition that it is in a location; null if it has only one. */
  private @Nullable Expr isIn(JsonValue name) {
    Expr number = number(name);
    return location == null ? null : Expr.operator("=", location, number);
  }

  private Expr target(JsonValue assignment) {
    JsonValue name = assignment.get("ref");
    if (!(name.value() instanceof String)) {
      throw name.error("arrays and datatypes are not supported; use a variable for each element");
    }
    return node(name, Expr.Kind.NAME, expressions.of(name).text());
  }

  void setTransientValues() {
    for (JsonValue each : json.list("locations")) {
      Set<String> set = new HashSet<>();
      for (JsonValue setting : each.list("transient-values")) {
        Expr target = target(setting);
        if (!set.add(target.text())) {
          throw setting.error(target.text() + " is set twice in one location; keep one");
        }
        Expr isThere = Objects.requireNonNullElse(isIn(each.get("name")), always(each));
        Expr value = expressions.of(setting.only("ref", "value").get("value"));
        declarations.setInStates(target, this, isThere, value);
      }
    }
  }

  /** The condition that it puts on initial states. */
  Expr initialCondition() {

    Expr isThere =
        json.list("initial-locations").stream()
            .map(this::isIn)
            .filter(Objects::nonNull)
            .reduce((a, b) -> Expr.operator("|", a, b))
            .orElse(always(json));
    return Expr.operator("&", isThere, expressions.wrapped(json, "restrict-initial", always(json)));
  }

  /** Its edges, whose outcomes also tell the new values of some observed variables. */
  List<Edge> edges(ChainType type, Set<String> observed) {
    return json.list("edges").stream().map(edge -> edge(edge, type, observed)).toList();
  }

  private Term compile(Expr expr, Term.Type type, String role) {
    return scope.compile(expr, Map.of(), type, role);
  }

  private Edge edge(JsonValue edge, ChainType type, Set<String> observed) {
    if (!edge.only("location", "action", "rate", "guard", "destinations").has("rate")
        && type == ChainType.CTMC) {
      throw edge.error("an edge of a ctmc has no rate; give it one");
    }
    Expr one = integer(edge, 1);
    Expr rate = expressions.wrapped(edge, "rate", one);
    Expr guard = expressions.wrapped(edge, "guard", always(edge));
    Expr isThere = isIn(edge.get("location"));
    guard = isThere == null ? guard : Expr.operator("&", isThere, guard);
    Term rateTerm = compile(rate, Term.Type.DOUBLE, "a rate");
    // Unlike a command of PRISM's, an edge may have the rate 0.
    if (!rateTerm.isNonZero()) {
      guard = Expr.operator("&", guard, Expr.operator("!=", rate, integer(edge, 0)));
    }
    List<Command.Branch> branches = new ArrayList<>();
    List<Edge.Outcome> outcomes = new ArrayList<>();

    for (JsonValue destination : edge.get("destinations").items()) {
      destination.only("location", "probability", "assignments");
      Expr probability = expressions.wrapped(destination, "probability", one);
      Term chance = compile(probability, Term.Type.DOUBLE, "a probability");
      Map<String, Expr> assigned = new TreeMap<>();
      branches.add(branch(destination, chance, assigned));
      assigned
          .keySet()
          .removeIf(
              name -> !observed.contains(name) && !declarations.transients().containsKey(name));
      outcomes.add(new Edge.Outcome(probability, assigned, List.of(outcomes.size())));
    }
    boolean areAlike = outcomes.stream().map(Edge.Outcome::valuesText).distinct().count() == 1;
    return new Edge(
        edge.has("action") ? edge.get("action").text() : "",
        new Command(
            compile(guard, Term.Type.BOOL, "a guard"),
            rateTerm,
            branches.toArray(Command.Branch[]::new),
            "line " + edge.line() + ", column " + edge.column() + ", in an edge of " + name()),
        areAlike
            ? List.of(new Edge.Outcome(null, outcomes.get(0).values(), List.of(-1)))
            : outcomes);
  }

  private Command.Branch branch(JsonValue destination, Term weight, Map<String, Expr> assigned) {
    Map<Integer, Term> updates = new LinkedHashMap<>();
    Expr next = number(destination.get("location"));
    if (location != null) {
      updates.put(declarations.indexOf(location), compile(next, Term.Type.INT, "a location"));
    }
    for (JsonValue assignment : destination.list("assignments")) {
      if (assignment.only("ref", "value", "index").has("index")
          && assignment.get("index").number() != 0) {
        throw assignment.error(
            "assignments in sequence, with an index, are not supported; let each read the old"
                + " values");
      }
      Expr target = target(assignment);
      Declarations.Transient asTransient = declarations.transients().get(target.text());
      int index = asTransient == null ? declarations.indexOf(target) : -1;
      Term.Type type = asTransient == null ? declarations.typeOf(index) : asTransient.type();
      Expr value = declarations.duringStep(expressions.of(assignment.get("value"), type), Map.of());
      Term term = compile(value, type, "the new value of " + target.text());
      if (assigned.put(target.text(), value) != null) {
        throw assignment.error(target.text() + " is assigned twice in one destination; keep one");
      } else if (asTransient == null) {
        updates.put(index, term);
      }
    }
    return new Command.Branch(
        weight,
        updates.keySet().stream().mapToInt(Integer::intValue).toArray(),
        updates.values().toArray(Term[]::new));
  }
}
