package org.chainfold.language.jani;

import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.chainfold.chain.Numbers;
import org.chainfold.language.Expr;
import org.chainfold.language.JsonValue;
import org.chainfold.language.Term;
import org.jspecify.annotations.Nullable;

/** Reads JANI's expressions as those of the language. A call is replaced by its function's body. */
final class Expressions {
  // The binary operators that the language spells differently.
  private static final Map<String, String> RESPELLED =
      Map.of(
          "\u2228", "|", "\u2227", "&", "\u21d2", "=>", "\u2260", "!=", "\u2264", "<=", "\u2265",
          ">=");
  // Calls are inlined, so nested functions can make an expression grow exponentially.
  private static final int MAX_CALLS = 100_000;

  private final @Nullable Expressions outer;
  private final Map<String, Expr> names = new HashMap<>();
  private final Map<String, JsonValue> functions = new LinkedHashMap<>();
  private final Set<String> calling = new HashSet<>();
  private int calls;

  /** The names and functions of a model, an automaton or a call; they hide the outer ones. */
  Expressions(@Nullable Expressions outer, List<JsonValue> declaredFunctions) {
    this.outer = outer;
    for (JsonValue function : declaredFunctions) {
      String name = function.only("name", "type", "parameters", "body").get("name").text();
      if (functions.put(name, function) != null) {
        throw function.error("the function " + name + " is declared twice; rename one");
      }
    }
  }

  /** Gives a name its meaning in this scope: a renamed variable, or an argument. */
  void bind(JsonValue name, Expr meaning) {
    if (names.put(name.text(), meaning) != null) {
      throw name.error(name.text() + " is declared twice; rename one");
    }
  }

  static Expr node(JsonValue place, Expr.Kind kind, String text, Expr... operands) {
    return new Expr(kind, text, List.of(operands), place.line(), place.column());
  }

  static Expr always(JsonValue place) {
    return node(place, Expr.Kind.BOOLEAN, "true");
  }

  private static Expr decimal(JsonValue place, double value) {
    return node(place, Expr.Kind.DECIMAL, Double.toString(value));
  }

  static Expr integer(JsonValue place, int value) {
    return node(place, Expr.Kind.INTEGER, Integer.toString(value));
  }

  /** An expression that JANI wraps in an object, as it does guards and rates. */
  Expr wrapped(JsonValue owner, String key, Expr otherwise) {
    return owner.has(key) ? of(owner.get(key).only("exp").get("exp")) : otherwise;
  }

  Expr of(JsonValue json) {
    return of(json, this::of);
  }

  /** Reads the top of an expression, and leaves its operands to another reader. */
  Expr of(JsonValue json, Function<JsonValue, Expr> inner) {
    if (json.value() instanceof String name) {
      return named(json, name);
    } else if (json.value() instanceof Boolean truth) {
      return node(json, Expr.Kind.BOOLEAN, truth.toString());
    } else if (json.value() instanceof JsonValue.Numeral numeral) {
      boolean isInt = numeral.isWhole() && json.number() == (int) json.number();
      return node(json, isInt ? Expr.Kind.INTEGER : Expr.Kind.DECIMAL, numeral.text());
    } else if (json.has("constant")
        && List.of("e", "\u03c0").contains(json.get("constant").text())) {
      return decimal(json, json.get("constant").text().equals("e") ? Math.E : Math.PI);
    } else if (json.has("distribution")) {
      throw json.error(
          "sampling from a distribution is not supported; give the edge a destination for each"
              + " value");
    }
    String symbol = json.get("op").text();
    Function<String, Expr> part = key -> inner.apply(json.get(key));
    if (RESPELLED.containsKey(symbol) || (symbol.length() == 1 && "=<>+-*/".contains(symbol))) {
      String operator = RESPELLED.getOrDefault(symbol, symbol);
      return node(json, Expr.Kind.OPERATOR, operator, part.apply("left"), part.apply("right"));
    }
    return switch (symbol) {
      case "\u00ac" -> node(json, Expr.Kind.OPERATOR, "!", part.apply("exp"));
      case "ite" ->
          node(
              json,
              Expr.Kind.OPERATOR,
              "?",
              part.apply("if"),
              part.apply("then"),
              part.apply("else"));
      case "min", "max", "log" ->
          node(json, Expr.Kind.CALL, symbol, part.apply("left"), part.apply("right"));
      case "pow" ->
          node(json, Expr.Kind.CALL, symbol, asReal(part.apply("left")), part.apply("right"));
      case "%" ->
          node(json, Expr.Kind.CALL, "mod", asInt(part.apply("left")), asInt(part.apply("right")));
      case "floor", "ceil" -> node(json, Expr.Kind.CALL, symbol, part.apply("exp"));
      case "exp" -> node(json, Expr.Kind.CALL, "pow", decimal(json, Math.E), part.apply("exp"));
      case "abs", "sgn", "trc" -> bySign(json, symbol, part.apply("exp"));
      case "call" -> call(json, json.list("args").stream().map(inner).toList());
      default ->
          throw json.error(
              "the operator "
                  + symbol
                  + " is not supported; arrays, datatypes, clocks and trigonometry are not read");
    };
  }

  private static Expr asReal(Expr value) {
    return switch (value.kind()) {
      case DECIMAL -> value;
      case INTEGER -> Expr.at(value, Expr.Kind.DECIMAL, value.text() + ".0");
      default -> Expr.operator("*", value, new Expr(Expr.Kind.DECIMAL, "1.0", value.line()));
    };
  }

  /**
   * An expression where an int must stand. JSON's 3.0 is one, and converters put powers there; both
   * are read as reals, which cannot overflow, and must then be whole.
   */
  static Expr asInt(Expr value) {
    return hasDecimal(value, Collections.newSetFromMap(new IdentityHashMap<>()))
        ? Expr.at(value, Expr.Kind.CALL, "int", value)
        : value;
  }

  // An argument stands wherever its function's body names it, so the tree may share its parts.
  private static boolean hasDecimal(Expr node, Set<Expr> seen) {
    return node.kind() == Expr.Kind.DECIMAL
        || (seen.add(node) && node.operands().stream().anyMatch(part -> hasDecimal(part, seen)));
  }

  /** An expression that must have a type. */
  Expr of(JsonValue json, Term.Type type) {
    return type == Term.Type.INT ? asInt(of(json)) : of(json);
  }

  private Expr named(JsonValue place, String name) {
    Expr bound = names.get(name);
    if (bound != null) {
      return bound;
    }
    return outer == null ? node(place, Expr.Kind.NAME, name) : outer.named(place, name);
  }

  private static Expr bySign(JsonValue place, String symbol, Expr value) {
    Expr zero = integer(place, 0);
    Expr isNegative = Expr.operator("<", value, zero);
    return switch (symbol) {
      case "abs" -> node(place, Expr.Kind.CALL, "max", value, Expr.operator("-", value));
      case "sgn" ->
          Expr.operator(
              "?",
              isNegative,
              integer(place, -1),
              Expr.operator("?", Expr.operator(">", value, zero), integer(place, 1), zero));
      default ->
          Expr.operator(
              "?",
              isNegative,
              node(place, Expr.Kind.CALL, "ceil", value),
              node(place, Expr.Kind.CALL, "floor", value));
    };
  }

  private Expr call(JsonValue call, List<Expr> arguments) {
    String name = call.get("function").text();
    JsonValue function = functions.get(name);
    if (function == null && outer != null) {
      return outer.call(call, arguments);
    } else if (function == null) {
      throw call.error("there is no function " + name + "; declare it, or mend its spelling");
    }
    List<JsonValue> parameters = function.list("parameters");
    if (parameters.size() != arguments.size()) {
      throw call.error(
          name + " takes " + parameters.size() + " arguments, not " + arguments.size());
    } else if (!calling.add(name)) {
      throw call.error(name + " calls itself, and recursion is not supported; write it out");
    }
    try {
      if (++calls > MAX_CALLS) {
        throw call.error(
            "functions are called more often than the limit of %s; simplify them",
            Numbers.count(MAX_CALLS));
      }
      Expressions body = new Expressions(this, List.of());
      for (int i = 0; i < parameters.size(); i++) {
        body.bind(parameters.get(i).get("name"), arguments.get(i));
      }
      return body.of(function.get("body"));
    } finally {
      calling.remove(name);
    }
  }
}
