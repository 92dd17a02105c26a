package org.chainfold.language;

import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.chainfold.chain.InputException;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/**
 * An expression as written, before names are resolved.
 *
 * @param text the literal, the name, the operator or the function
 * @param column from 1, or 0 if it is not known
 */
@Internal
public record Expr(Kind kind, String text, List<Expr> operands, int line, int column) {
  /** The kinds of node; those from {@link #LABEL} on occur only in properties. */
  public enum Kind {
    INTEGER,
    DECIMAL,
    BOOLEAN,
    NAME,
    OPERATOR,
    CALL,
    /** An error wherever it is evaluated, with its message; it has the type of its operand. */
    FAULT,
    /** A name in quotes: a label, a reward, or another property. */
    LABEL,
    /** P, S, T or R, of a path; R has its reward or {@link #ABSENT} as a second operand. */
    QUERY,
    /** X, F, G, U, W, R, C, I or S: its lower and upper bound, and then its operands. */
    TEMPORAL,
    /** E or A, of a path. */
    QUANTIFIER,
    /**
     * A bound on a reward ("rew") or on "steps": the reward, the lower and upper bound, and the
     * path.
     */
    REWARD_BOUND,
    /** A factor, and the path of rewards that it discounts. */
    DISCOUNT,
    /** A path, and the path on which it is conditioned. */
    CONDITIONAL,
    /** A bound that excludes its value. */
    STRICT,
    /** A filter by its name: what is filtered, and the states. */
    FILTER,
    /** A part that was left out. */
    ABSENT
  }

  /** A node whose column is not known. */
  public Expr(Kind kind, String text, int line, Expr... operands) {
    this(kind, text, List.of(operands), line, 0);
  }

  /** A node at the place of another. */
  public static Expr at(Expr place, Kind kind, String text, Expr... operands) {
    return new Expr(kind, text, List.of(operands), place.line(), place.column());
  }

  /** An operator, at the place of its first operand. */
  public static Expr operator(String symbol, Expr... operands) {
    return at(operands[0], Kind.OPERATOR, symbol, operands);
  }

  /** A fault in a line. If there are arguments, they fill the message's %s. */
  public static InputException error(int line, String message, Object... arguments) {
    return errorAt("line " + line, message, arguments);
  }

  static InputException errorAt(String place, String message, Object... arguments) {
    return new InputException(arguments.length == 0 ? message : message.formatted(arguments))
        .at(place);
  }

  /** Where it stands. */
  public String place() {
    return "line " + line + (column > 0 ? ", column " + column : "");
  }

  /** A fault in it. */
  public InputException error(String message, Object... arguments) {
    return errorAt(place(), message, arguments);
  }

  /** The same with some names replaced; the replacement of any other is null. */
  public Expr substituted(Function<String, @Nullable Expr> replacement) {
    return substituted(replacement, new IdentityHashMap<>());
  }

  private Expr substituted(Function<String, @Nullable Expr> replacement, Map<Expr, Expr> done) {
    if (kind == Kind.NAME) {
      return Objects.requireNonNullElse(replacement.apply(text), this);
    }
    Expr result = done.get(this);
    if (result == null) {
      List<Expr> parts =
          operands.stream().map(part -> part.substituted(replacement, done)).toList();
      result = new Expr(kind, text, parts, line, column);
      done.put(this, result);
    }
    return result;
  }

  /** The names in it. */
  public Set<String> names() {
    Set<String> names = new HashSet<>();
    substituted(
        name -> {
          names.add(name);
          return null;
        });
    return names;
  }

  /** One of its operands. */
  public Expr operand(int index) {
    return operands.get(index);
  }
}
