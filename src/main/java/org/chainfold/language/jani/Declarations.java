package org.chainfold.language.jani;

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
import java.util.stream.Stream;
import org.chainfold.chain.InputException;
import org.chainfold.language.Expr;
import org.chainfold.language.ExprText;
import org.chainfold.language.JsonValue;
import org.chainfold.language.Scope;
import org.chainfold.language.Term;
import org.chainfold.language.Variable;
import org.jspecify.annotations.Nullable;

/** The constants and variables of a JANI model. A transient variable becomes a formula. */
final class Declarations {
  /** A transient variable, with its value wherever no location or edge sets it. */
  record Transient(String name, Term.Type type, Expr usual) {
    Expr reference() {
      return new Expr(Expr.Kind.NAME, name, usual.line());
    }
  }

  /** A variable or a constant whose bounds and first value are not yet evaluated. */
  private record Pending(
      String name, Term.Type type, @Nullable Expr low, @Nullable Expr high, @Nullable Expr first) {}

  /** The value that a location gives to a transient variable. */
  private record Setting(Automaton setter, Expr isThere, Expr value) {}

  private final Scope scope;
  private final Set<String> taken = new HashSet<>();
  private final List<Pending> pending = new ArrayList<>();
  private final Map<String, Integer> indices = new HashMap<>();
  private final Map<String, Transient> transients = new LinkedHashMap<>();
  private final Map<String, List<Setting>> settings = new HashMap<>();
  private final List<Pending> boundedConstants = new ArrayList<>();
  private final List<Term> initialValues = new ArrayList<>();

  Declarations(Scope scope) {
    this.scope = scope;
  }

  private static Term.Type type(JsonValue type) {
    String kind = type.value() instanceof String plain ? plain : type.get("kind").text();
    String name = kind.equals("bounded") && type.has("kind") ? type.get("base").text() : kind;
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

    Pending declared = pending(name, constant, "value", expressions);
    scope.addConstant(name, declared.type(), declared.first(), constant.line());
    if (declared.low() != null || declared.high() != null) {
      boundedConstants.add(declared);
    }
  }

  private static Pending pending(String name, JsonValue json, String key, Expressions expressions) {
    JsonValue written = json.get("type");
    Term.Type type = type(written);
    return new Pending(
        name,
        type,
        written.has("lower-bound") ? expressions.of(written.get("lower-bound"), type) : null,
        written.has("upper-bound") ? expressions.of(written.get("upper-bound"), type) : null,
        json.has(key) ? expressions.of(json.get(key), type) : null);
  }

  // In a copy of the scope, as a constant that only properties use may have no value yet, and
  // must not count as used.
  private void requireWithinBounds(Pending constant) {
    for (Expr bound :
        Stream.of(constant.low(), constant.high()).filter(Objects::nonNull).toList()) {
      Expr name = new Expr(Expr.Kind.NAME, constant.name(), bound.line());
      String side = bound.equals(constant.low()) ? "<" : ">";
      Term isBeyond;
      try {
        isBeyond = scope.copy().compile(Expr.operator(side, name, bound), Map.of());
      } catch (InputException hasNoValue) {
        return;
      }
      if (isBeyond.isNonZero()) {
        throw bound.error(
            "the constant %s is %s %s, outside the bounds of its type; give it another value",
            constant.name(), side, ExprText.of(bound));
      }
    }
  }

  /** An unused name. A local variable whose name is taken gets that of its automaton in front. */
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
    expressions.bind(written, node(written, Expr.Kind.NAME, name));
    JsonValue type = variable.get("type");
    if (variable.isSet("transient")) {
      transients.put(
          name,
          new Transient(
              name, type(type), expressions.of(variable.get("initial-value"), type(type))));
    } else if (type(type) == Term.Type.DOUBLE) {
      throw variable.error(
          "the real variable " + name + " is not supported unless it is transient; make it an int");
    } else {
      add(pending(name, variable, "initial-value", expressions), variable);
    }
  }

  /** Declares the variable that holds an automaton's location. */
  Expr addLocation(JsonValue automaton, int locations, @Nullable Expr first) {
    String name = unique("loc_" + automaton.get("name").text(), "");
    Expr last = integer(automaton, locations - 1);
    add(new Pending(name, Term.Type.INT, integer(automaton, 0), last, first), automaton);
    return node(automaton, Expr.Kind.NAME, name);
  }

  private void add(Pending variable, JsonValue place) {
    scope.addVariable(variable.name(), variable.type(), pending.size(), place.line());
    indices.put(variable.name(), pending.size());
    pending.add(variable);
  }

  /** Gives a transient variable a value in the states where an automaton is in some location. */
  void setInStates(Expr target, Automaton setter, Expr isThere, Expr value) {
    Transient variable = transients.get(target.text());
    if (variable == null) {
      throw target.error(target.text() + " is not transient, so no location can set it");
    }
    Expr typed = variable.type() == Term.Type.INT ? Expressions.asInt(value) : value;
    settings
        .computeIfAbsent(variable.name(), name -> new ArrayList<>())
        .add(new Setting(setter, isThere, typed));
  }

  private Expr inStates(Transient variable) {
    List<Setting> all = settings.getOrDefault(variable.name(), List.of());
    Expr value = variable.usual();
    Expr zero = new Expr(Expr.Kind.INTEGER, "0", value.line());
    Expr one = new Expr(Expr.Kind.INTEGER, "1", value.line());
    Expr setters = zero;
    for (Setting each : all) {
      value =
          each.isThere().kind() == Expr.Kind.BOOLEAN
              ? each.value()
              : Expr.operator("?", each.isThere(), each.value(), value);
      setters = Expr.operator("+", setters, Expr.operator("?", each.isThere(), one, zero));
    }
    if (all.stream().map(Setting::setter).distinct().count() < 2) {
      return value;
    }
    String clash =
        "the locations of two automata both set " + variable.name() + "; let one of them do it";
    return Expr.operator(
        "?",
        Expr.operator(">", setters, one),
        new Expr(Expr.Kind.FAULT, clash, value.line(), variable.usual()),
        value);
  }

  /**
   * An expression as a transition reads it: with some values set, and other transients as usual.
   */
  Expr duringStep(Expr expression, Map<String, Expr> values) {
    return expression.substituted(
        name -> {
          Transient variable = transients.get(name);
          return values.getOrDefault(name, variable == null ? null : variable.usual());
        });
  }

  /** Ends the declarations. */
  List<Variable> variables() {
    boundedConstants.forEach(this::requireWithinBounds);
    transients.forEach((name, variable) -> scope.addFormula(name, inStates(variable)));
    return pending.stream().map(this::variable).toList();
  }

  private Variable variable(Pending text) {
    boolean isBool = text.type() == Term.Type.BOOL;
    int low = value(text.low(), text, isBool ? 0 : Integer.MIN_VALUE);
    int high = value(text.high(), text, isBool ? 1 : Integer.MAX_VALUE);
    int first = value(text.first(), text, low);
    if (first < low || first > high) {
      Expr place = Objects.requireNonNullElse(text.first(), text.high());
      throw place.error(
          "%s starts at %s, outside its range [%s..%s]", text.name(), first, low, high);
    }
    Variable variable = new Variable(text.name(), text.type(), low, high, -1);
    if (text.first() != null) {
      initialValues.add(variable.is(Objects.requireNonNull(indices.get(text.name())), first));
    }
    return variable;
  }

  private int value(@Nullable Expr expr, Pending variable, int otherwise) {
    String role = "a bound or start of " + variable.name();
    return expr == null ? otherwise : (int) scope.evaluate(expr, Map.of(), variable.type(), role);
  }

  /** The conditions that variables have their initial values. */
  List<Term> initialValues() {
    return initialValues;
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
