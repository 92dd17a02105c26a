package org.chainfold.language.jani;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.chainfold.chain.InputException;
import org.chainfold.language.Expr;
import org.chainfold.language.JsonValue;
import org.chainfold.language.Scope;
import org.chainfold.language.Term;
import org.chainfold.language.Variable;
import org.jspecify.annotations.Nullable;

/** The constants and variables of a JANI model. A transient variable becomes a formula. */
final class Declarations {
  /** A transient variable, with its value wherever no location or edge sets it. */
  record Transient(String name, Term.Type type, Expr usual) {}

  private record Pending(
      String name, Term.Type type, @Nullable Expr low, @Nullable Expr high, @Nullable Expr first) {}

  private final Scope scope;
  private final Set<String> taken = new HashSet<>();
  private final List<Pending> pending = new ArrayList<>();
  private final Map<String, Integer> indices = new HashMap<>();
  private final Map<String, Transient> transients = new LinkedHashMap<>();
  private final Map<String, Expr> inStates = new HashMap<>();
  private final Map<String, Automaton> setters = new HashMap<>();

  Declarations(Scope scope) {
    this.scope = scope;
  }

  private static Term.Type type(JsonValue type) {
    String name =
        type.value() instanceof String plain
            ? plain
            : type.get("kind").text().equals("bounded")
                ? type.get("base").text()
                : type.get("kind").text();
    return switch (name) {
      case "bool" -> Term.Type.BOOL;
      case "int" -> Term.Type.INT;
      case "real" -> Term.Type.DOUBLE;
      default -> throw type.error("the type " + name + " is not supported; use bool, int or real");
    };
  }

  void addConstant(JsonValue constant, Expressions expressions) {
    String name = constant.only("name", "type", "value").get("name").text();
    taken.add(name);
    scope.addConstant(
        name,
        type(constant.get("type")),
        constant.has("value") ? expressions.of(constant.get("value")) : null,
        constant.line());
  }

  /** A name that nothing has yet; that of an automaton tells its variable from a namesake. */
  private String unique(String name, String owner) {
    String free = taken.contains(name) && !owner.isEmpty() ? owner + "_" + name : name;
    while (!taken.add(free)) {
      free += "_";
    }
    return free;
  }

  /** Declares a variable of an automaton, or a global one if the owner is empty. */
  void addVariable(JsonValue variable, String owner, Expressions expressions) {
    JsonValue written = variable.only("name", "type", "transient", "initial-value").get("name");
    if (owner.isEmpty() && taken.contains(written.text())) {
      throw written.error(written.text() + " is declared twice; rename one");
    }
    String name = unique(written.text(), owner);
    expressions.bind(written, Expressions.node(written, Expr.Kind.NAME, name));
    JsonValue type = variable.get("type");
    if (variable.isSet("transient")) {
      transients.put(
          name, new Transient(name, type(type), expressions.of(variable.get("initial-value"))));
    } else if (type(type) == Term.Type.DOUBLE) {
      throw variable.error(
          "the real variable " + name + " is not supported unless it is transient; make it an int");
    } else {
      boolean isBounded = type.has("lower-bound") && type.has("upper-bound");
      add(
          new Pending(
              name,
              type(type),
              isBounded ? expressions.of(type.get("lower-bound")) : null,
              isBounded ? expressions.of(type.get("upper-bound")) : null,
              variable.has("initial-value") ? expressions.of(variable.get("initial-value")) : null),
          variable);
    }
  }

  /** Declares the variable that holds an automaton's location. */
  Expr addLocation(JsonValue automaton, int locations, @Nullable Expr first) {
    String name = unique("loc_" + automaton.get("name").text(), "");
    add(
        new Pending(
            name,
            Term.Type.INT,
            Expressions.whole(automaton, 0),
            Expressions.whole(automaton, locations - 1),
            first),
        automaton);
    return Expressions.node(automaton, Expr.Kind.NAME, name);
  }

  private void add(Pending variable, JsonValue place) {
    scope.addVariable(variable.name(), variable.type(), pending.size(), place.line());
    indices.put(variable.name(), pending.size());
    pending.add(variable);
  }

  /** Gives a transient variable a value in the states where a condition holds. */
  void setInStates(Expr target, Automaton setter, @Nullable Expr condition, Expr value) {
    Transient variable = transients.get(target.text());
    if (variable == null) {
      throw target.error(target.text() + " is not transient, so no location can set it");
    } else if (!setters.computeIfAbsent(variable.name(), name -> setter).equals(setter)) {
      throw value.error(
          "the locations of two automata set "
              + variable.name()
              + ", which is not supported; give each its own");
    }
    inStates.put(
        variable.name(),
        condition == null
            ? value
            : Expr.operator(
                "?", condition, value, inStates.getOrDefault(variable.name(), variable.usual())));
  }

  /** Ends the declarations. */
  List<Variable> variables() {
    transients.forEach(
        (name, variable) -> scope.addFormula(name, inStates.getOrDefault(name, variable.usual())));
    return pending.stream().map(this::variable).toList();
  }

  private Variable variable(Pending text) {
    boolean isBool = text.type() == Term.Type.BOOL;
    int low = value(text.low(), text, isBool ? 0 : Integer.MIN_VALUE);
    int high = value(text.high(), text, isBool ? 1 : Integer.MAX_VALUE);
    int first = value(text.first(), text, low);
    if (first < low || first > high) {
      throw Objects.requireNonNull(text.high())
          .error(
              text.name()
                  + " starts at "
                  + first
                  + ", outside its range ["
                  + low
                  + ".."
                  + high
                  + "]");
    } else if (text.first() == null && !isBool && text.high() == null) {
      throw new InputException(
          text.name() + " has neither a range nor an initial value; give it one");
    }
    return new Variable(text.name(), text.type(), low, high, -1, first);
  }

  private int value(@Nullable Expr expr, Pending variable, int otherwise) {
    return expr == null
        ? otherwise
        : (int)
            scope.evaluate(
                expr, Map.of(), variable.type(), "a bound or start of " + variable.name());
  }

  /** The variables, each with the range in which it may start. */
  List<Variable> atStart(List<Variable> variables) {
    return IntStream.range(0, variables.size())
        .mapToObj(
            i -> {
              Variable whole = variables.get(i);
              return pending.get(i).first() == null
                  ? whole
                  : new Variable(
                      whole.name(), whole.type(), whole.first(), whole.first(), -1, whole.first());
            })
        .toList();
  }

  Map<String, Transient> transients() {
    return transients;
  }

  /** The number of a variable that is not transient. */
  int indexOf(Expr name) {
    Integer index = indices.get(name.text());
    if (index == null) {
      throw name.error(name.text() + " is no variable; declare it, or mend its spelling");
    }
    return index;
  }

  Term.Type typeOf(int index) {
    return pending.get(index).type();
  }
}
