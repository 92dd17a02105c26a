package org.chainfold.language;

import java.util.List;
import java.util.stream.Collectors;
import org.chainfold.linalg.Internal;

/** Writes an expression or a property in PRISM's syntax. */
@Internal
public final class ExprText {
  private static final int BRIEF = 80;

  private ExprText() {}

  public static String of(Expr node) {
    List<Expr> parts = node.operands();
    String text = node.text();
    return switch (node.kind()) {
      case INTEGER, DECIMAL, BOOLEAN, NAME, ABSENT -> text;
      case LABEL -> '"' + text + '"';
      case STRICT, FAULT -> of(node.operand(0));
      case QUANTIFIER -> text + " [ " + of(node.operand(0)) + " ]";
      case TEMPORAL, REWARD_BOUND, DISCOUNT -> temporal(node, "");
      case CONDITIONAL -> of(node.operand(0)) + " || " + of(node.operand(1));
      case CALL -> text + "(" + joined(parts) + ")";
      case FILTER -> "filter(" + text + ", " + joined(parts) + ")";
      case QUERY ->
          text
              + (node.operand(1).kind() == Expr.Kind.ABSENT ? "" : "{" + of(node.operand(1)) + "}")
              + "=? [ "
              + of(node.operand(0))
              + " ]";
      case OPERATOR ->
          parts.size() == 1
              ? text + inner(node.operand(0))
              : inner(node.operand(0))
                  + text
                  + inner(node.operand(1))
                  + (parts.size() == 3 ? ":" + inner(node.operand(2)) : "");
    };
  }

  /** The same, cut short for a message. */
  public static String brief(Expr node) {
    String text = of(node);
    return text.length() <= BRIEF ? text : text.substring(0, BRIEF) + " ...";
  }

  /** With what its wrappers put after the operator. */
  private static String temporal(Expr node, String marks) {
    List<Expr> parts = node.operands();
    Expr last = parts.get(parts.size() - 1);
    if (node.kind() == Expr.Kind.DISCOUNT) {
      return temporal(last, "{discount=" + of(parts.get(0)) + "}");
    } else if (node.kind() == Expr.Kind.REWARD_BOUND) {
      String bound =
          node.text()
              + (node.text().equals("rew") ? "{" + of(parts.get(0)) + "}" : "")
              + bounds(parts.get(1), parts.get(2));
      return temporal(
          last, "^{" + bound + (marks.startsWith("^") ? "," + marks.substring(2) : "}"));
    }
    String onTime = bounds(parts.get(0), parts.get(1));
    String all =
        marks.startsWith("^") && !onTime.isEmpty()
            ? "^{" + onTime + "," + marks.substring(2)
            : marks + onTime;
    return (parts.size() == 4 ? inner(parts.get(2)) + " " : "")
        + node.text()
        + all
        + (parts.size() > 2 ? " " + inner(last) : "");
  }

  private static String joined(List<Expr> parts) {
    return parts.stream().map(ExprText::of).collect(Collectors.joining(", "));
  }

  private static String inner(Expr node) {
    boolean isCompound =
        node.kind() == Expr.Kind.TEMPORAL
            || node.kind() == Expr.Kind.REWARD_BOUND
            || (node.kind() == Expr.Kind.OPERATOR && node.operands().size() > 1);
    return node.kind() == Expr.Kind.STRICT
        ? inner(node.operand(0))
        : isCompound ? "(" + of(node) + ")" : of(node);
  }

  private static String bounds(Expr lower, Expr upper) {
    if (lower.kind() == Expr.Kind.ABSENT) {
      return upper.kind() == Expr.Kind.ABSENT
          ? ""
          : (upper.kind() == Expr.Kind.STRICT ? "<" : "<=") + inner(upper);
    } else if (upper.kind() == Expr.Kind.ABSENT) {
      return (lower.kind() == Expr.Kind.STRICT ? ">" : ">=") + inner(lower);
    }
    return lower.equals(upper)
        ? "=" + inner(lower)
        : (lower.kind() == Expr.Kind.STRICT ? "(" : "[")
            + of(lower)
            + ","
            + of(upper)
            + (upper.kind() == Expr.Kind.STRICT ? ")" : "]");
  }
}
