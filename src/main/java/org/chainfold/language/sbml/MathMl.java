package org.chainfold.language.sbml;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Numbers;
import org.chainfold.language.Expr;
import org.chainfold.language.Operator;

/**
 * Reads MathML as expressions of the language, in which every number is real. A truth value serves
 * as 0 or 1, and a number is true unless it is 0. A call is replaced by its function's body.
 */
final class MathMl {
  /** The name under which {@link Operator#ROOT} is called. */
  static final String ROOT = "real root";

  private static final Map<String, String> FOLDED =
      Map.of("plus", "+", "times", "*", "and", "&", "or", "|", "xor", "!=");
  private static final Map<String, String> RELATIONS =
      Map.of("eq", "=", "neq", "!=", "lt", "<", "leq", "<=", "gt", ">", "geq", ">=");
  private static final Set<String> LOGICAL = Set.of("and", "or", "xor", "not", "implies");
  private static final Set<String> GIVING_TRUTH =
      Set.of("&", "|", "!", "=>", "=", "!=", "<", "<=", ">", ">=");
  private static final Map<String, Double> CONSTANTS =
      Map.of(
          "pi",
          Math.PI,
          "exponentiale",
          Math.E,
          "avogadro",
          Units.AVOGADRO,
          "infinity",
          Double.POSITIVE_INFINITY,
          "notanumber",
          Double.NaN);
  // Calls are inlined, so nested functions can make a formula grow exponentially.
  private static final int MOST_CALLS = 100_000;
  private static final int LARGEST_FACTORIAL = 170;

  private final Map<String, Element> functions = new HashMap<>();
  private final Set<String> calling = new HashSet<>();
  private int calls;

  MathMl(List<Element> definitions) {
    definitions.forEach(each -> functions.put(each.id(), each));
  }

  static Expr number(double value, int line) {
    return new Expr(Expr.Kind.DECIMAL, Double.toString(value), line);
  }

  /** A number as XML writes it. */
  static double parse(String text, Element place) {
    if (!text.matches("[-+]?(INF|NaN|(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?)")) {
      throw place.error(
          (text.isEmpty() ? "a number is missing" : "'" + text + "' is no number")
              + "; write one like 2.5e-3");
    }
    return Double.parseDouble(text.replace("INF", "Infinity"));
  }

  static Expr call(String function, Expr... operands) {
    return new Expr(Expr.Kind.CALL, function, operands[0].line(), operands);
  }

  /** Multiplied or divided by a number. */
  static Expr scaled(String operator, Expr formula, double factor) {
    return factor == 1 ? formula : Expr.operator(operator, formula, number(factor, formula.line()));
  }

  static Expr real(Expr whole) {
    return Expr.operator("*", whole, number(1, whole.line()));
  }

  /** What a csymbol stands for, such as time; empty for any other element. */
  static String symbol(Element node) {
    return node.name().equals("csymbol") ? node.get("definitionURL").replaceFirst(".*/", "") : "";
  }

  private static boolean isTruth(Expr formula) {
    return formula.kind() == Expr.Kind.BOOLEAN
        || (formula.kind() == Expr.Kind.OPERATOR && GIVING_TRUTH.contains(formula.text()));
  }

  private static Expr asNumber(Expr formula) {
    return isTruth(formula)
        ? Expr.operator("?", formula, number(1, formula.line()), number(0, formula.line()))
        : formula;
  }

  private static Expr asTruth(Expr formula) {
    return isTruth(formula) ? formula : Expr.operator("!=", formula, number(0, formula.line()));
  }

  /** A formula as a number, given the meaning of each name and of time. */
  Expr of(Element node, Function<Element, Expr> named) {
    return asNumber(ofAnyType(node, named));
  }

  private Expr ofAnyType(Element node, Function<Element, Expr> named) {
    String kind = symbol(node).isEmpty() ? node.name() : symbol(node);
    Double constant = CONSTANTS.get(kind);
    if (constant != null) {
      return number(constant, node.line());
    }
    return switch (kind) {
      case "cn" -> literal(node);
      case "ci", "time" -> named.apply(node);
      case "true", "false" -> new Expr(Expr.Kind.BOOLEAN, kind, node.line());
      case "semantics" -> ofAnyType(only(node), named);
      case "piecewise" -> piecewise(node, named);
      case "apply" -> applied(node, named);
      default -> throw unsupported(node, kind);
    };
  }

  private static Element only(Element node) {
    if (node.children().size() != 1) {
      throw node.error("<" + node.name() + "> must hold one formula; mend it");
    }
    return node.children().get(0);
  }

  private static InputException unsupported(Element node, String kind) {
    return node.error(
        kind.equals("delay")
            ? "a delay has no meaning in a Markov chain, which does not remember its past; model it"
                + " as a row of reactions"
            : "the function " + kind + " is not supported; write the formula without it");
  }

  private static Expr literal(Element node) {
    String[] parts = node.text().split("\\s+", -1);
    Function<String, Expr> read = text -> number(parse(text, node), node.line());
    return parts.length != 2
        ? read.apply(node.text())
        : node.get("type").equals("rational")
            ? Expr.operator("/", read.apply(parts[0]), read.apply(parts[1]))
            : read.apply(parts[0] + "e" + parts[1]);
  }

  private Expr piecewise(Element node, Function<Element, Expr> named) {
    Expr rest = node.child("otherwise").map(last -> of(only(last), named)).orElse(null);
    for (int i = node.children().size() - 1; i >= 0; i--) {
      Element piece = node.children().get(i);
      if (piece.name().equals("piece") && piece.children().size() == 2) {
        Expr value = of(piece.children().get(0), named);
        Expr condition = asTruth(ofAnyType(piece.children().get(1), named));
        if (rest == null) {
          String fault = "no piece of a piecewise formula applies; add an otherwise";
          rest = new Expr(Expr.Kind.FAULT, fault, node.line(), value);
        }
        rest = Expr.operator("?", condition, value, rest);
      } else if (!piece.name().equals("otherwise")) {
        throw piece.error("a piece must hold a value and a condition; mend it");
      }
    }
    if (rest == null) {
      throw node.error("<piecewise> is empty; give it a piece");
    }
    return rest;
  }

  private Expr applied(Element node, Function<Element, Expr> named) {
    if (node.children().isEmpty()) {
      throw node.error("<apply> is empty; give it an operator");
    }
    Element head = node.children().get(0);
    String operator = symbol(head).isEmpty() ? head.name() : symbol(head);
    List<Expr> operands =
        node.children().stream()
            .skip(1)
            .filter(child -> !child.name().matches("degree|logbase"))
            .map(child -> ofAnyType(child, named))
            .map(LOGICAL.contains(operator) ? MathMl::asTruth : MathMl::asNumber)
            .toList();
    String folded = FOLDED.get(operator);
    String relation = RELATIONS.get(operator);
    if (operator.equals("ci")) {
      return body(head, operands);
    } else if (folded != null) {
      Expr neutral =
          LOGICAL.contains(operator)
              ? new Expr(Expr.Kind.BOOLEAN, "" + operator.equals("and"), node.line())
              : number(operator.equals("plus") ? 0 : 1, node.line());
      return operands.stream().reduce((a, b) -> Expr.operator(folded, a, b)).orElse(neutral);
    } else if (relation != null && operands.size() > 1) {
      return IntStream.range(1, operands.size())
          .mapToObj(i -> Expr.operator(relation, operands.get(i - 1), operands.get(i)))
          .reduce((a, b) -> Expr.operator("&", a, b))
          .orElseThrow();
    } else if (operator.matches("min|max") && !operands.isEmpty()) {
      return operands.stream().reduce((a, b) -> call(operator, a, b)).orElseThrow();
    } else if (operands.size() == 2) {
      return binary(head, operator, operands.get(0), operands.get(1));
    } else if (operands.size() != 1) {
      throw unsupported(head, operator + " of " + operands.size() + " operands");
    }
    Expr qualifier =
        node.child("degree")
            .or(() -> node.child("logbase"))
            .map(given -> of(only(given), named))
            .orElse(number(operator.equals("root") ? 2 : 10, node.line()));
    return unary(head, operator, operands.get(0), qualifier);
  }

  private static Expr binary(Element head, String operator, Expr a, Expr b) {
    Expr ratio = Expr.operator("/", a, b);
    Expr isNegative = Expr.operator("<", ratio, number(0, head.line()));
    Expr quotient = real(Expr.operator("?", isNegative, call("ceil", ratio), call("floor", ratio)));
    return switch (operator) {
      case "minus" -> Expr.operator("-", a, b);
      case "divide" -> ratio;
      case "power" -> power(a, b);
      case "implies" -> Expr.operator("=>", a, b);
      case "quotient" -> quotient;
      case "rem" -> Expr.operator("-", a, Expr.operator("*", b, quotient));
      default -> throw unsupported(head, operator);
    };
  }

  // No double equals an exponent such as 1/3, so it is taken as a root.
  private static Expr power(Expr base, Expr exponent) {
    if (exponent.text().equals("/") && isWhole(exponent.operand(0))) {
      Expr times = exponent.operand(0);
      Expr degree = exponent.operand(1);
      if (Double.parseDouble(times.text()) == 1
          || (isWhole(degree)
              && Double.parseDouble(times.text()) % Double.parseDouble(degree.text()) != 0)) {
        return call("pow", call(ROOT, base, degree), times);
      }
    }
    return call("pow", base, exponent);
  }

  /** Whether a maximum is that of a formula and its negative, as abs is written. */
  static boolean isAbsolute(Expr maximum) {
    Expr second = maximum.operand(1);
    return second.text().equals("-") && second.operands().equals(List.of(maximum.operand(0)));
  }

  static boolean isZero(Expr formula) {
    return formula.kind() == Expr.Kind.DECIMAL && Double.parseDouble(formula.text()) == 0;
  }

  private static boolean isWhole(Expr formula) {
    return formula.kind() == Expr.Kind.DECIMAL && Double.parseDouble(formula.text()) % 1 == 0;
  }

  private static Expr unary(Element head, String operator, Expr a, Expr qualifier) {
    Expr euler = number(Math.E, head.line());
    return switch (operator) {
      case "minus" -> Expr.operator("-", a);
      case "not" -> Expr.operator("!", a);
      case "abs" -> call("max", a, Expr.operator("-", a));
      case "floor" -> real(call("floor", a));
      case "ceiling" -> real(call("ceil", a));
      case "exp" -> call("pow", euler, a);
      case "ln" -> call("log", a, euler);
      case "log" -> call("log", a, qualifier);
      case "root" -> call(ROOT, a, qualifier);
      case "factorial" -> factorial(a);
      default -> throw unsupported(head, operator);
    };
  }

  private static Expr factorial(Expr a) {
    String fault = "a factorial needs a whole number from 0 to " + LARGEST_FACTORIAL;
    Expr table = new Expr(Expr.Kind.FAULT, fault, a.line(), a);
    for (int n = LARGEST_FACTORIAL; n >= 0; n--) {
      double value = IntStream.rangeClosed(1, n).asDoubleStream().reduce(1, (x, y) -> x * y);
      Expr matches = Expr.operator("=", a, number(n, a.line()));
      table = Expr.operator("?", matches, number(value, a.line()), table);
    }
    return table;
  }

  private Expr body(Element name, List<Expr> arguments) {
    Element definition = functions.get(name.identifier());
    if (definition == null) {
      throw name.error("there is no function " + name.text() + "; define it, or mend its spelling");
    } else if (definition.child("annotation").flatMap(it -> it.child("distribution")).isPresent()) {
      throw name.error(
          name.text()
              + " draws a random number, which is not supported; put a fixed value in its place");
    }
    Element formula = definition.math();
    Element lambda = formula.name().equals("semantics") ? only(formula) : formula;
    List<String> parameters =
        lambda.children().stream()
            .filter(child -> child.name().equals("bvar"))
            .map(each -> only(each).text())
            .toList();
    if (parameters.size() != arguments.size()
        || lambda.children().size() != parameters.size() + 1) {
      throw name.error(
          "%s takes %s arguments and one formula, but is called with %s",
          name.text(), parameters.size(), arguments.size());
    } else if (!calling.add(name.text())) {
      throw name.error(name.text() + " calls itself; write it without recursion");
    } else if (++calls > MOST_CALLS) {
      throw name.error(
          "%s takes the model past the limit of %s calls; simplify its functions",
          name.text(), Numbers.count(MOST_CALLS));
    }
    Expr body =
        of(
            lambda.children().get(parameters.size()),
            inner -> {
              boolean isTime = !inner.name().equals("ci");
              if (isTime || !parameters.contains(inner.identifier())) {
                throw inner.error(
                    "%s is no argument of %s; pass it as one",
                    isTime ? "the time" : inner.text(), name.text());
              }
              return arguments.get(parameters.indexOf(inner.text()));
            });
    calling.remove(name.text());
    return body;
  }
}
