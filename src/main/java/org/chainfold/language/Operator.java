package org.chainfold.language;

import java.util.HashMap;
import java.util.Map;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Range;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/** The operators and functions of the language. */
@Internal
public enum Operator {
  NOT("!"),
  NEGATE("-"),
  AND("&"),
  OR("|"),
  IMPLIES("=>"),
  IFF("<=>"),
  IF("?"),
  EQUAL("="),
  UNEQUAL("!="),
  LESS("<"),
  AT_MOST("<="),
  GREATER(">"),
  AT_LEAST(">="),
  PLUS("+"),
  MINUS("-"),
  TIMES("*"),
  DIVIDE("/"),
  POWER("pow"),
  MIN("min"),
  MAX("max"),
  FLOOR("floor"),
  CEIL("ceil"),
  ROUND("round"),
  /** A number that must be whole, as an int. Its name is a keyword, so no text can call it. */
  WHOLE("int"),
  MOD("mod"),
  LOG("log"),
  /** The real root of a number, of some degree. Its name has a space, so no text can call it. */
  ROOT("real root");

  private static final Map<String, Operator> BY_SYMBOL = new HashMap<>();

  static {
    for (Operator operator : values()) {
      BY_SYMBOL.put(operator.symbol, operator);
    }
    BY_SYMBOL.put("^", POWER);
  }

  private final String symbol;

  Operator(String symbol) {
    this.symbol = symbol;
  }

  /** The one that is written so, with so many operands. */
  public static Operator written(String symbol, int operands) {
    Operator found = BY_SYMBOL.get(symbol);
    if (found == null) {
      throw new InputException(
          "there is no function " + symbol + "; use min, max, floor, ceil, round, pow, mod or log");
    }
    return found == MINUS && operands == 1 ? NEGATE : found;
  }

  /** The values that a comparison with a limit leaves to an int on its left; else null. */
  @Nullable Range wholeValuesAgainst(double limit) {
    return switch (this) {
      case EQUAL -> new Range(Math.ceil(limit), Math.floor(limit));
      case LESS -> new Range(Double.NEGATIVE_INFINITY, Math.ceil(limit) - 1);
      case AT_MOST -> new Range(Double.NEGATIVE_INFINITY, Math.floor(limit));
      case GREATER -> new Range(Math.floor(limit) + 1, Double.POSITIVE_INFINITY);
      case AT_LEAST -> new Range(Math.ceil(limit), Double.POSITIVE_INFINITY);
      default -> null;
    };
  }

  /** The comparison that says the same with its operands exchanged. */
  Operator mirrored() {
    return switch (this) {
      case LESS -> GREATER;
      case AT_MOST -> AT_LEAST;
      case GREATER -> LESS;
      case AT_LEAST -> AT_MOST;
      default -> this;
    };
  }

  @Override
  public String toString() {
    return symbol;
  }
}
