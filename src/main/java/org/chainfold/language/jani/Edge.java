package org.chainfold.language.jani;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.chainfold.language.Command;
import org.chainfold.language.Expr;
import org.chainfold.language.ExprText;
import org.jspecify.annotations.Nullable;

/**
 * An edge as a command, with what it gives to the variables that rewards read.
 *
 * @param action empty for a silent one
 */
record Edge(String action, Command command, List<Outcome> outcomes) {
  /**
   * The values that a transition assigns, and its chance; null if it is certain.
   *
   * @param branches the destination of each edge that takes part, or -1 for any
   */
  record Outcome(@Nullable Expr probability, Map<String, Expr> values, List<Integer> branches) {
    static final Outcome NONE = new Outcome(null, Map.of(), List.of());

    /** The joint outcome with an edge of another automaton. */
    Outcome and(Outcome other) {
      Map<String, Expr> both = new TreeMap<>(values);
      other.values.forEach(
          (name, value) -> {
            if (both.put(name, value) != null) {
              throw value.error(
                  "two edges that synchronise both set " + name + "; let one of them do it");
            }
          });
      return new Outcome(
          probability == null
              ? other.probability
              : other.probability == null
                  ? probability
                  : Expr.operator("*", probability, other.probability),
          both,
          Stream.concat(branches.stream(), other.branches.stream()).toList());
    }

    /** Equal for equal values, wherever they are written. */
    String valuesText() {
      StringBuilder text = new StringBuilder();
      values.forEach(
          (name, value) -> text.append(name).append(":=").append(ExprText.of(value)).append(';'));
      return text.toString();
    }
  }

  /** Equal for edges that earn alike. */
  String outcomesText() {
    StringBuilder text = new StringBuilder();
    for (Outcome outcome : outcomes) {
      text.append(outcome.probability() == null ? "" : ExprText.of(outcome.probability()) + "->")
          .append(outcome.valuesText());
    }
    return text.toString();
  }
}
