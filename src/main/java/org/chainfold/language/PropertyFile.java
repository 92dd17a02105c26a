package org.chainfold.language;

import java.util.List;
import java.util.Map;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/** Properties as a front end has parsed them, with the definitions that stand beside them. */
@Internal
public record PropertyFile(
    List<Constant> constants,
    Map<String, Expr> formulas,
    Map<String, Expr> labels,
    List<Entry> entries) {
  /** No properties. */
  public static final PropertyFile NONE =
      new PropertyFile(List.of(), Map.of(), Map.of(), List.of());

  /** A constant; without a definition it must be set from outside. */
  public record Constant(String name, Term.Type type, @Nullable Expr definition, int line) {}

  /**
   * One property; its name may be empty.
   *
   * @param formula null if it could not be parsed, and then {@code fault} says why
   */
  public record Entry(String name, String text, @Nullable Expr formula, String fault) {}
}
