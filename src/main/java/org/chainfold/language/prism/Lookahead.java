package org.chainfold.language.prism;

import java.util.Set;
import java.util.regex.Pattern;

/**
 * Tells operators from names by the tokens that follow. Models may use P, F, T and the like as
 * names, and most call their time T.
 */
record Lookahead(Tokens tokens) {
  private static final Set<String> FUNCTIONS =
      Set.of("min", "max", "floor", "ceil", "round", "pow", "mod", "log", "func");
  private static final Pattern QUERY = Pattern.compile("([PRST]|LRA)(min|max){0,2}");
  private static final int FURTHEST = 60;

  /** Whether a function is called there; {@code F<=T (x=1)} calls none. */
  boolean isCall(int ahead) {
    String name = tokens.peek(ahead);
    return (FUNCTIONS.contains(name) || ExpressionParser.COUNTING.containsKey(name))
        && tokens.peek(ahead + 1).equals("(");
  }

  boolean startsOperand(int ahead) {
    // Before an operand, R is the operator release.
    return mayStartOperand(ahead)
        && !(tokens.peek(ahead).equals("R") && mayStartOperand(ahead + 1));
  }

  private boolean mayStartOperand(int ahead) {
    Lexer.Type type = tokens.type(ahead);
    return (type == Lexer.Type.NAME && !tokens.peek(ahead).matches("[UW]"))
        || type == Lexer.Type.STRING
        || type == Lexer.Type.INTEGER
        || type == Lexer.Type.DECIMAL
        || Set.of("(", "!", "true", "false", "func").contains(tokens.peek(ahead));
  }

  boolean isRelation(int ahead) {
    return tokens.peek(ahead).matches("[<>]=?|=");
  }

  /** {@code F<=5 x} is an operator with its bound; {@code F<=5} alone compares a variable. */
  boolean isBound(int ahead) {
    if (!isRelation(ahead)) {
      return tokens.peek(ahead).equals("[");
    }
    int end = sumEnd(ahead + 1);
    return end > ahead + 1
        && (startsOperand(end)
            || end >= FURTHEST
            || (tokens.peek(end).equals(",") && startsBound(end + 1)));
  }

  /** Whether a bound, as in one of Storm's lists of bounds, begins so far ahead. */
  boolean startsBound(int ahead) {
    return namesDimension(ahead) || isRelation(ahead) || tokens.peek(ahead).equals("[");
  }

  /** Whether a bound there says what it bounds: steps, time or a reward. */
  boolean namesDimension(int ahead) {
    return namesReward(ahead)
        || (tokens.peek(ahead).matches("steps|time|rew") && isBound(ahead + 1));
  }

  boolean namesReward(int ahead) {
    return tokens.peek(ahead).equals("{")
        || (tokens.peek(ahead).equals("rew") && tokens.peek(ahead + 1).equals("{"));
  }

  /** Whether a brace there opens a list of bounds, and not the name of a reward. */
  boolean opensBounds(int ahead) {
    return tokens.peek(ahead).equals("{")
        && (startsBound(ahead + 1)
            || (tokens.peek(ahead + 1).matches("steps|time|rew") && startsBound(ahead + 2)));
  }

  /** Whether the next token, an F, G or X, is an operator. */
  boolean isTemporal() {
    return isBound(1) || startsOperand(1) || Set.of("^", "{").contains(tokens.peek(1));
  }

  /** Whether the next token begins a P, R, S or T. */
  boolean isQuery() {
    return QUERY.matcher(tokens.peek(0)).matches()
        && (tokens.peek(1).equals("{")
            || hasModifier()
            || asks(tokens.peek(1).matches("min|max") ? 2 : 1));
  }

  /** Whether the next token has one of PRISM's modifiers, as in {@code R(path)=?}. */
  boolean hasModifier() {
    return tokens.peek(1).equals("(")
        && tokens.peek(3).equals(")")
        && (asks(4) || tokens.peek(4).matches("\\{|min|max"));
  }

  /** Whether =? stands there, or a threshold and then the bracket of a path. */
  private boolean asks(int ahead) {
    return isRelation(ahead)
        && (tokens.peek(ahead + 1).equals("?") || tokens.peek(sumEnd(ahead + 1)).equals("["));
  }

  /** Where the arithmetic that begins so far ahead ends, without parsing it. */
  private int sumEnd(int from) {
    int open = 0;
    boolean isComplete = false;
    int at = from;
    for (; at < FURTHEST && !tokens.peek(at).isEmpty(); at++) {
      String text = tokens.peek(at);
      boolean isOperator = text.length() == 1 && "+-*/^".contains(text);
      if (open == 0 && !isOperator && (isComplete || !startsOperand(at))) {
        break;
      }
      open += text.equals("(") ? 1 : text.equals(")") ? -1 : 0;
      isComplete = !isOperator && !isCall(at);
    }
    return at;
  }
}
