package org.chainfold.language.jani;

import static org.chainfold.language.jani.Expressions.integer;
import static org.chainfold.language.jani.Expressions.node;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.InputException;
import org.chainfold.language.Expr;
import org.chainfold.language.ExprText;
import org.chainfold.language.JsonValue;
import org.chainfold.language.PropertyFile;
import org.chainfold.language.Scope;
import org.chainfold.language.Term;
import org.chainfold.language.jani.Rewards.Accumulation;

/** Reads one of a JANI model's properties as PRISM's syntax would put it. */
record PropertyReader(
    String name,
    ChainType type,
    Scope scope,
    Expressions expressions,
    Rewards rewards,
    boolean hasOneStart) {
  /** The property, or its fault, which does not stop the others. */
  PropertyFile.Entry read(JsonValue json) {
    try {
      scope.recover();
      Expr formula = formula(json);
      return new PropertyFile.Entry(name, ExprText.of(formula), formula, "");
    } catch (InputException fault) {
      return new PropertyFile.Entry(name, name, null, String.valueOf(fault.getMessage()));
    }
  }

  private static String operator(JsonValue json) {
    return json.has("op") ? json.get("op").text() : "";
  }

  /** Adds the names that rewards within some JSON may read after a step. */
  static void addReadOnSteps(JsonValue json, Expressions expressions, Set<String> names) {
    try {
      if ((json.has("bounds") || (json.has("op") && operator(json).matches("[ES]m(in|ax)")))
          && mayCountSteps(json)) {
        names.addAll(expressions.of(json.get("exp")).names());
      }
    } catch (InputException noPlainReward) {
      // Its property will say so, if that is a fault.
    }
    json.parts().forEach(part -> addReadOnSteps(part, expressions, names));
  }

  private static boolean mayCountSteps(JsonValue json) {
    return json.has("accumulate")
        ? json.list("accumulate").stream().anyMatch(kind -> "steps".equals(kind.value()))
        : operator(json).startsWith("S");
  }

  private Expr formula(JsonValue json) {
    Expr formula = of(json);
    if (formula.kind() != Expr.Kind.FILTER) {
      return formula;
    } else if (formula.text().startsWith("arg")) {
      // The answer is a set of states, and not whether the initial state is among them.
      return node(json, Expr.Kind.FILTER, "range", formula, formula.operand(1));
    }
    // Without its filter, a property can be answered lazily, and from a start that the user
    // chooses.
    boolean needsNoFilter =
        operator(json.get("states")).equals("initial")
            && (hasOneStart
                ? !formula.text().equals("count")
                : formula.text().equals("range") && isNumber(formula.operand(0)));
    return needsNoFilter ? formula.operand(0) : formula;
  }

  private static Expr absent(JsonValue place) {
    return node(place, Expr.Kind.ABSENT, "");
  }

  private Expr of(JsonValue json) {
    String symbol = operator(json);
    return switch (symbol) {
      case "initial" -> node(json, Expr.Kind.LABEL, "init");
      case "deadlock" -> node(json, Expr.Kind.LABEL, "deadlock");
      case "filter" -> filter(json.only("op", "fun", "values", "states"));
      case "Pmin", "Pmax" -> node(json, Expr.Kind.QUERY, "P", operand(json), absent(json));
      case "Smin", "Smax" -> longRun(json.only("op", "exp", "accumulate"));
      case "Emin", "Emax" ->
          expectation(
              json.only("op", "exp", "accumulate", "reach", "step-instant", "time-instant"));
      case "U", "W", "R", "F", "G" -> withRewardBounds(json, path(json, symbol));
      case "\u2200", "\u2203" ->
          node(json, Expr.Kind.QUANTIFIER, symbol.equals("\u2200") ? "A" : "E", operand(json));
      default -> expressions.of(json, this::of);
    };
  }

  private Expr operand(JsonValue json) {
    return of(json.only("op", "exp").get("exp"));
  }

  private Expr filter(JsonValue json) {
    String function = json.get("fun").text();
    String known =
        Map.of("\u2200", "forall", "\u2203", "exists", "values", "range")
            .getOrDefault(function, function);
    return node(json, Expr.Kind.FILTER, known, of(json.get("values")), of(json.get("states")));
  }

  /** The key of a bound or an instant in this model's own unit; the other unit is refused. */
  private String inOwnUnit(JsonValue json, String suffix) {
    boolean inSteps = type == ChainType.DTMC;
    String other = (inSteps ? "time" : "step") + suffix;
    if (json.has(other)) {
      throw json.error(
          "\"%s\" is not supported in a %s; use its own unit, %s",
          other, type, inSteps ? "steps" : "time");
    }
    return (inSteps ? "step" : "time") + suffix;
  }

  private Expr withRewardBounds(JsonValue json, Expr path) {
    Expr bounded = path;
    for (JsonValue each : json.list("reward-bounds")) {
      Expr value = expressions.of(each.only("exp", "accumulate", "bounds").get("exp"));
      String structure = rewards.structure(value, accumulation(each), false, name);
      Expr reward = node(each, Expr.Kind.LABEL, structure);
      Expr lower = bound(each.get("bounds"), "lower");
      Expr upper = bound(each.get("bounds"), "upper");
      bounded = node(each, Expr.Kind.REWARD_BOUND, "rew", reward, lower, upper, bounded);
    }
    return bounded;
  }

  private Expr path(JsonValue json, String symbol) {
    json.only("op", "exp", "left", "right", "step-bounds", "time-bounds", "reward-bounds");
    String key = inOwnUnit(json, "-bounds");
    Expr lower = json.has(key) ? bound(json.get(key), "lower") : absent(json);
    Expr upper = json.has(key) ? bound(json.get(key), "upper") : absent(json);
    if (symbol.equals("F") || symbol.equals("G")) {
      return node(json, Expr.Kind.TEMPORAL, symbol, lower, upper, of(json.get("exp")));
    } else if (symbol.equals("U") && Boolean.TRUE.equals(json.get("left").value())) {
      return node(json, Expr.Kind.TEMPORAL, "F", lower, upper, of(json.get("right")));
    }
    return node(
        json,
        Expr.Kind.TEMPORAL,
        symbol,
        lower,
        upper,
        of(json.get("left")),
        of(json.get("right")));
  }

  private Expr bound(JsonValue interval, String end) {
    if (!interval.only("lower", "lower-exclusive", "upper", "upper-exclusive").has(end)) {
      return absent(interval);
    }
    Expr value = expressions.of(interval.get(end));
    return interval.isSet(end + "-exclusive") ? node(interval, Expr.Kind.STRICT, "", value) : value;
  }

  private Accumulation accumulation(JsonValue json) {
    List<String> kinds = json.list("accumulate").stream().map(JsonValue::text).toList();
    if (!List.of("steps", "time", "exit").containsAll(kinds)) {
      throw json.error("accumulating " + kinds + " is not supported; use steps, time or exit");
    }
    // No time passes in a DTMC.
    return type == ChainType.DTMC
        ? new Accumulation(kinds.contains("exit"), kinds.contains("steps"), false)
        : new Accumulation(kinds.contains("time"), kinds.contains("steps"), kinds.contains("exit"));
  }

  private Expr reward(JsonValue json, Expr value, Accumulation how, Expr path) {
    String structure = rewards.structure(value, how, path.text().equals("I"), name);
    return node(json, Expr.Kind.QUERY, "R", path, node(json, Expr.Kind.LABEL, structure));
  }

  private Expr longRun(JsonValue json) {
    Expr value = of(json.get("exp"));
    Accumulation how =
        json.has("accumulate") ? accumulation(json) : new Accumulation(true, true, false);
    boolean isShareOfTime =
        json.has("accumulate") ? how.equals(Accumulation.IN_STATES) : !rewards.isSetOnEdges(value);
    Expr path = node(json, Expr.Kind.TEMPORAL, "S", absent(json), absent(json));
    if (!isNumber(value)) {
      if (isShareOfTime) {
        return node(json, Expr.Kind.QUERY, "S", value, absent(json));
      }
      value = Expr.operator("?", value, integer(json, 1), integer(json, 0));
    }
    return reward(json, value, how, path);
  }

  // Only the root is looked at: the rest may hold queries or open constants, which do not compile.
  private boolean isNumber(Expr value) {
    return switch (value.kind()) {
      case NAME -> scope.compile(value, Map.of()).type() != Term.Type.BOOL;
      case OPERATOR ->
          value.text().equals("?") ? isNumber(value.operand(1)) : value.text().matches("[-+*/]");
      case BOOLEAN, LABEL, QUANTIFIER -> false;
      case FILTER -> !value.text().matches("forall|exists|arg.*");
      default -> true;
    };
  }

  private Expr expectation(JsonValue json) {
    String instant = inOwnUnit(json, "-instant");
    Accumulation how = accumulation(json);
    Expr none = absent(json);
    Expr value = expressions.of(json.get("exp"));
    if (json.has(instant) && json.has("reach")) {
      throw json.error(
          "an expectation with both a target and an instant is not supported; keep one");
    } else if (json.list("accumulate").isEmpty()) {
      if (!json.has(instant)) {
        throw json.error(
            "an expectation that accumulates nothing is supported only at an instant; add"
                + " \"accumulate\"");
      }
      Expr when = expressions.of(json.get(instant));
      Expr path = node(json, Expr.Kind.TEMPORAL, "I", when, when);
      return reward(json, value, Accumulation.IN_STATES, path);
    } else if (!json.has("reach")) {
      Expr horizon = json.has(instant) ? expressions.of(json.get(instant)) : none;
      return reward(json, value, how, node(json, Expr.Kind.TEMPORAL, "C", none, horizon));
    }
    Expr path = node(json, Expr.Kind.TEMPORAL, "F", none, none, of(json.get("reach")));
    boolean isTime =
        json.get("exp").value() instanceof JsonValue.Numeral
            && json.get("exp").number() == 1
            && (type == ChainType.DTMC
                ? how.inStates() != how.onSteps()
                : how.equals(Accumulation.IN_STATES));
    return isTime ? node(json, Expr.Kind.QUERY, "T", path, none) : reward(json, value, how, path);
  }
}
