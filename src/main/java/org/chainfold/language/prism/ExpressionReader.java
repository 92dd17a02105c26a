package org.chainfold.language.prism;

import java.util.ArrayList;
import java.util.List;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.tree.ParseTree;
import org.chainfold.language.Expr;
import org.chainfold.language.prism.syntax.PrismLexer;
import org.chainfold.language.prism.syntax.PrismParser;

/** Groups the parser's flat lists of operands into trees. */
final class ExpressionReader {
  private ExpressionReader() {}

  static Expr read(ParseTree node) {
    if (node instanceof PrismParser.AtomContext atom) {
      return atom(atom);
    }
    int last = node.getChildCount() - 1;
    return last == 0
        ? read(node.getChild(0))
        : switch (((ParserRuleContext) node).getRuleIndex()) {
          case PrismParser.RULE_expr -> conditionals(node, last);
          case PrismParser.RULE_negation, PrismParser.RULE_signed -> prefixed(node, last);
          case PrismParser.RULE_implication, PrismParser.RULE_power -> fromTheRight(node, last);
          default -> fromTheLeft(node, last);
        };
  }

  private static Expr conditionals(ParseTree node, int last) {
    Expr tree = read(node.getChild(last));
    for (int i = last - 4; i >= 0; i -= 4) {
      tree = Expr.operator("?", read(node.getChild(i)), read(node.getChild(i + 2)), tree);
    }
    return tree;
  }

  private static Expr prefixed(ParseTree node, int last) {
    Expr tree = read(node.getChild(last));
    for (int i = 0; i < last; i++) {
      tree = Expr.operator(node.getChild(i).getText(), tree);
    }
    return tree;
  }

  private static Expr fromTheRight(ParseTree node, int last) {
    Expr tree = read(node.getChild(last));
    for (int i = last - 2; i >= 0; i -= 2) {
      tree = Expr.operator(node.getChild(i + 1).getText(), read(node.getChild(i)), tree);
    }
    return tree;
  }

  private static Expr fromTheLeft(ParseTree node, int last) {
    Expr tree = read(node.getChild(0));
    for (int i = 2; i <= last; i += 2) {
      tree = Expr.operator(node.getChild(i - 1).getText(), tree, read(node.getChild(i)));
    }
    return tree;
  }

  private static Expr atom(PrismParser.AtomContext atom) {
    int line = atom.getStart().getLine();
    if (atom.literal != null) {
      Expr.Kind kind =
          switch (atom.literal.getType()) {
            case PrismLexer.INTEGER -> Expr.Kind.INTEGER;
            case PrismLexer.DECIMAL -> Expr.Kind.DECIMAL;
            default -> Expr.Kind.BOOLEAN;
          };
      return new Expr(kind, atom.literal.getText(), List.of(), line);
    }
    if (atom.NAME() == null) {
      return read(atom.expr(0));
    }
    List<Expr> arguments = new ArrayList<>();
    for (PrismParser.ExprContext argument : atom.expr()) {
      arguments.add(read(argument));
    }
    return new Expr(
        atom.call == null ? Expr.Kind.NAME : Expr.Kind.CALL,
        atom.NAME().getText(),
        arguments,
        line);
  }
}
