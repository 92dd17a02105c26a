package org.chainfold.io.prism;

import java.util.List;

/**
 * An expression as written, before names are resolved.
 *
 * @param text the literal, the name, the operator or the function
 */
record Expr(Kind kind, String text, List<Expr> operands, int line) {
  enum Kind {
    INTEGER,
    DECIMAL,
    BOOLEAN,
    NAME,
    OPERATOR,
    CALL
  }

  static Expr operator(String symbol, Expr... operands) {
    return new Expr(Kind.OPERATOR, symbol, List.of(operands), operands[0].line());
  }
}
