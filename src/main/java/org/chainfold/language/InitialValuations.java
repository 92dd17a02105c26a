package org.chainfold.language;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.linalg.Internal;

/**
 * Finds the valuations that satisfy an init block. The product of all ranges may be vast, so each
 * alternative is searched by itself, and each of its conditions is tested as soon as it can be.
 */
@Internal
public final class InitialValuations {
  private static final long MAX_TRIED = 200_000_000;

  private final Scope scope;
  private final List<Variable> variables;
  private final Consumer<int[]> found;
  private final int[] values;
  private long tried;

  public InitialValuations(Scope scope, List<Variable> variables, Consumer<int[]> found) {
    this.scope = scope;
    this.variables = variables;
    this.found = found;
    values = new int[variables.size()];
  }

  public void enumerate(Expr predicate) {
    compile(predicate);
    if (variables.stream().anyMatch(Variable::isUnbounded)) {
      throw Expr.error(
          predicate.line(),
          "an init block needs every variable to have a range; give each int one");
    }
    try {
      for (Expr alternative : split(predicate, "|", new ArrayList<>())) {
        List<List<Term>> testsAfter = new ArrayList<>();
        IntStream.rangeClosed(0, values.length)
            .forEach(assigned -> testsAfter.add(new ArrayList<>()));
        int assigned = 0;
        for (Expr condition : split(alternative, "&", new ArrayList<>())) {
          // A condition that can fail may rely on those before it, so it waits for them.
          Term term = compile(condition);
          assigned = Math.max(assigned, term.lastVariable() + 1);
          testsAfter
              .get(isComparisonOfNames(condition) ? term.lastVariable() + 1 : assigned)
              .add(term);
        }
        search(0, testsAfter, predicate.line());
      }
    } catch (ArithmeticException e) {
      throw Expr.error(predicate.line(), "the init block cannot be evaluated: " + e.getMessage());
    }
  }

  private boolean isComparisonOfNames(Expr condition) {
    return condition.kind() != Expr.Kind.CALL
        && Stream.concat(Stream.of(condition), condition.operands().stream())
            .noneMatch(part -> scope.formula(part.text()) != null)
        && condition.operands().stream().allMatch(operand -> operand.operands().isEmpty());
  }

  private Term compile(Expr expr) {
    return scope.compile(expr, Map.of(), Term.Type.BOOL, "the init block");
  }

  private List<Expr> split(Expr expr, String operator, List<Expr> parts) {
    Expr body = expr.kind() == Expr.Kind.NAME ? scope.formula(expr.text()) : null;
    if (body != null) {
      split(body, operator, parts);
    } else if (expr.kind() == Expr.Kind.OPERATOR && expr.text().equals(operator)) {
      expr.operands().forEach(operand -> split(operand, operator, parts));
    } else {
      parts.add(expr);
    }
    return parts;
  }

  private void search(int assigned, List<List<Term>> testsAfter, int line) {
    if (++tried > MAX_TRIED) {
      throw Expr.error(
          line,
          "the init block leaves too many valuations to try; write it as conditions like x=0,"
              + " joined by &");
    }
    for (Term test : testsAfter.get(assigned)) {
      if (!test.bools().test(values)) {
        return;
      }
    }
    if (assigned == values.length) {
      found.accept(values);
      return;
    }
    Variable variable = variables.get(assigned);
    for (long value = variable.low(); value <= variable.high(); value++) {
      values[assigned] = (int) value;
      search(assigned + 1, testsAfter, line);
    }
  }
}
