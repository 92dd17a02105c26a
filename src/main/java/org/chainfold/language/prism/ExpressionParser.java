package org.chainfold.language.prism;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.chainfold.chain.Numbers;
import org.chainfold.language.Expr;
import org.chainfold.language.PropertyFile;
import org.chainfold.language.Term;

/** Parses an expression by precedence climbing. Properties extend it with their own atoms. */
class ExpressionParser {
  /** The precedence of sums; operators with a higher one bind tighter. */
  static final int SUM = 8;

  /**
   * Storm's functions of several conditions, and how each compares the count of true ones with 1.
   */
  static final Map<String, String> COUNTING =
      Map.of("atLeastOneOf", ">=", "atMostOneOf", "<=", "exactlyOneOf", "=");

  private static final int RELATION = 7;

  private static final int NEGATION = 5;
  private static final int SIGN = 11;
  private static final int MAX_BRACKETS = 1_000;
  private static final int MAX_CHAIN = 10_000;

  final Tokens tokens;
  private int brackets;
  private int chained;

  ExpressionParser(Tokens tokens) {
    this.tokens = tokens;
  }

  /** The precedence of a binary operator, and 0 for any other token. */
  private static int precedence(String symbol) {
    return switch (symbol) {
      case "=>" -> 1;
      case "<=>" -> 2;
      case "|" -> 3;
      case "&" -> 4;
      case "=", "!=" -> 6;
      case "<", "<=", ">", ">=" -> RELATION;
      case "+", "-" -> SUM;
      case "*", "/" -> 9;
      case "^" -> 10;
      default -> 0;
    };
  }

  static Expr with(Expr node, Expr... operands) {
    return Expr.at(node, node.kind(), node.text(), operands);
  }

  final Expr absent() {
    return tokens.here(Expr.Kind.ABSENT, "");
  }

  /** Counts a level of nesting, or with -1 its end. */
  final void nest(int change) {
    brackets += change;
    if (brackets > MAX_BRACKETS + 1) {
      throw tokens.error(
          "brackets nest deeper than the limit of %s; flatten the expression",
          Numbers.count(MAX_BRACKETS));
    }
  }

  /** Parses a part one level further in. */
  final Expr nested(Supplier<Expr> part) {
    nest(1);
    Expr parsed = part.get();
    nest(-1);
    return parsed;
  }

  /** A whole expression. */
  final Expr formula() {
    return nested(this::whole);
  }

  /** A whole expression and the token that ends it. */
  final Expr formulaUntil(String end) {
    Expr parsed = formula();
    tokens.expect(end);
    return parsed;
  }

  Expr whole() {
    return conditional();
  }

  final Expr conditional() {
    Expr condition = binary(1);
    if (!tokens.accept("?")) {
      return condition;
    }
    Expr then = binary(1);
    tokens.expect(":");
    return Expr.operator("?", condition, then, rest(0));
  }

  /** The right operand of a right-associative operator; precedence 0 allows a conditional. */
  private Expr rest(int least) {
    if (++chained > MAX_CHAIN) {
      throw tokens.error(
          "the expression is deeper than the limit of %s operators; group its parts with brackets",
          Numbers.count(MAX_CHAIN));
    }
    Expr parsed = least == 0 ? conditional() : binary(least);
    chained--;
    return parsed;
  }

  /** An expression whose operators have at least some precedence. */
  final Expr binary(int least) {
    String first = tokens.peek(0);
    int prefix = first.equals("-") ? SIGN : first.equals("!") ? NEGATION : 0;
    Expr tree = prefix > 0 ? with(tokens.take(Expr.Kind.OPERATOR), rest(prefix)) : atom();
    for (int own = nextPrecedence(); own >= least; own = nextPrecedence()) {
      String symbol = tokens.take(Expr.Kind.OPERATOR).text();
      boolean groupsRight = symbol.equals("=>") || symbol.equals("^");
      tree = Expr.operator(symbol, tree, groupsRight ? rest(own) : binary(own + 1));
    }
    return tree;
  }

  private int nextPrecedence() {
    String symbol = tokens.peek(0);
    if (symbol.equals("%")) {
      throw tokens.error("Storm's operator % is not supported; write mod(a, b)");
    }
    return symbol.equals("|") && tokens.peek(1).equals("|") ? 0 : precedence(symbol);
  }

  private Expr atom() {
    Lexer.Type type = tokens.type(0);
    if (type == Lexer.Type.INTEGER || type == Lexer.Type.DECIMAL) {
      return tokens.take(type == Lexer.Type.INTEGER ? Expr.Kind.INTEGER : Expr.Kind.DECIMAL);
    } else if (tokens.peek(0).equals("true") || tokens.peek(0).equals("false")) {
      return tokens.take(Expr.Kind.BOOLEAN);
    } else if (tokens.accept("(")) {
      return formulaUntil(")");
    }
    return word();
  }

  /** An atom that is neither a literal nor in brackets. */
  Expr word() {
    if (tokens.peek(1).equals("(")
        && (tokens.type(0) == Lexer.Type.NAME || tokens.peek(0).equals("func"))) {
      return call();
    } else if (tokens.type(0) != Lexer.Type.NAME) {
      throw tokens.unexpected("a number, a name or '('");
    }
    return tokens.take(Expr.Kind.NAME);
  }

  final Expr call() {
    Expr function = tokens.take(Expr.Kind.CALL);
    tokens.expect("(");
    if (function.text().equals("func")) {
      function = tokens.take(Expr.Kind.CALL);
      tokens.expect(",");
    }
    List<Expr> arguments = new ArrayList<>();
    do {
      arguments.add(formula());
    } while (tokens.accept(","));
    tokens.expect(")");
    String relation = COUNTING.get(function.text());
    return relation == null
        ? with(function, arguments.toArray(Expr[]::new))
        : Expr.operator(relation, count(arguments), integer("1"));
  }

  /** How many conditions hold. The tree is balanced, so that they may be thousands. */
  private Expr count(List<Expr> conditions) {
    int half = conditions.size() / 2;
    if (half == 0) {
      return Expr.operator("?", conditions.get(0), integer("1"), integer("0"));
    }
    return Expr.operator(
        "+",
        count(conditions.subList(0, half)),
        count(conditions.subList(half, conditions.size())));
  }

  private Expr integer(String digits) {
    return tokens.here(Expr.Kind.INTEGER, digits);
  }

  /** What follows the word const, which the old spellings rate and prob may also replace. */
  final PropertyFile.Constant constant() {
    Term.Type type = Term.Type.INT;
    if (tokens.accept("bool")) {
      type = Term.Type.BOOL;
    } else if (tokens.accept("double") || tokens.accept("rate") || tokens.accept("prob")) {
      type = Term.Type.DOUBLE;
    } else {
      tokens.accept("int");
    }
    Expr name = tokens.name(Lexer.Type.NAME);
    return new PropertyFile.Constant(
        name.text(), type, tokens.accept("=") ? formula() : null, name.line());
  }
}
