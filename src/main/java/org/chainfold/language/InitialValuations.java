package org.chainfold.language;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.chainfold.chain.DeepStack;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Range;

/**
 * Finds the valuations that satisfy a condition on the start. The product of all ranges may be vast
 * or infinite, so each alternative is searched by itself, its comparisons narrow the ranges, and
 * each of its conjuncts is tested as soon as it can be.
 */
final class InitialValuations {
  private static final long MAX_TRIED = 200_000_000;
  private static final long FEW_TRIED = 10_000;

  private final List<Variable> variables;
  private final Consumer<int[]> found;
  private final long mostTried;
  private final Program.Label start;
  private final int[] values;
  private final BitSet open = new BitSet();
  private final List<List<Term>> conjunctsOf = new ArrayList<>();
  private long tried;
  private boolean hasOne;

  private InitialValuations(Program program, Consumer<int[]> found, long mostTried) {
    variables = program.variables();
    start = program.start();
    this.found = found;
    this.mostTried = mostTried;
    values = new int[variables.size()];
    open.set(0, values.length);
  }

  /** Hands over each initial valuation, in a reused array and perhaps more than once. */
  static void enumerate(Program program, Consumer<int[]> found) {
    if (!new InitialValuations(program, found, MAX_TRIED).findsAll()) {
      throw Expr.error(
          program.start().line(),
          "the condition on the start leaves too many valuations to try; write it as conditions"
              + " like x=0, joined by &");
    }
  }

  /** The same with only a few tries; returns whether it found them all. */
  static boolean enumerateFew(Program program, Consumer<int[]> found) {
    return new InitialValuations(program, found, FEW_TRIED + program.variables().size()).findsAll();
  }

  static InputException none() {
    return new InputException(
        "no valuation satisfies the init block or restrict-initial, so the model has no initial"
            + " state");
  }

  private boolean findsAll() {
    try {
      // The search is as deep as the variables are many.
      DeepStack.run(
          () -> {
            start.test().split(Operator.OR).forEach(this::searchAlternative);
            return tried;
          });
    } catch (ArithmeticException e) {
      throw Expr.error(
          start.line(), "the condition on the start cannot be evaluated: " + e.getMessage());
    }
    if (!hasOne && tried <= mostTried) {
      throw none();
    }
    return tried <= mostTried;
  }

  private void searchAlternative(Term alternative) {
    conjunctsOf.clear();
    variables.forEach(variable -> conjunctsOf.add(new ArrayList<>()));
    for (Term conjunct : alternative.split(Operator.AND)) {
      if (conjunct.isZero()) {
        return;
      }
      conjunct.variables().stream().forEach(variable -> conjunctsOf.get(variable).add(conjunct));
    }
    search(alternative);
  }

  private void search(Term alternative) {
    if (open.isEmpty()) {
      if (alternative.bools().test(values)) {
        hasOne = true;
        found.accept(values);
      }
      return;
    }
    for (int next = open.nextSetBit(0); next >= 0; next = open.nextSetBit(next + 1)) {
      Range range = variables.get(next).range();
      for (Term conjunct : conjunctsOf.get(next)) {
        range = range.meet(allowed(conjunct, next));
      }
      if (Double.isFinite(range.size()) || range.isEmpty()) {
        tryEach(next, range, alternative);
        return;
      }
    }
    throw Expr.error(
        start.line(),
        variables.get(open.nextSetBit(0)).name()
            + " may start at infinitely many values; give it a range, or a condition like x=0");
  }

  private void tryEach(int variable, Range range, Term alternative) {
    open.clear(variable);
    for (double value = range.low(); value <= range.high() && ++tried <= mostTried; value++) {
      values[variable] = Code.narrow(value);
      if (conjunctsOf.get(variable).stream().allMatch(conjunct -> known(conjunct) != 0)) {
        search(alternative);
      }
    }
    open.set(variable);
  }

  /**
   * The value of a term; NaN while it reads an open variable. A fault is NaN too, as another
   * conjunct may rule out the valuation.
   */
  private double known(Term term) {
    try {
      return term.variables().intersects(open) ? Double.NaN : term.doubles().applyAsDouble(values);
    } catch (ArithmeticException perhapsGuarded) {
      return Double.NaN;
    }
  }

  /** A range that holds all values that a condition leaves to a variable. */
  private Range allowed(Term condition, int variable) {
    if (known(condition) == 0) {
      return Range.EMPTY;
    }
    if (!(condition instanceof Term.Application applied) || applied.operands().size() != 2) {
      return Range.ANY;
    }
    List<Term> parts = applied.operands();
    Operator operator = applied.operator();
    if (operator == Operator.AND || operator == Operator.OR) {
      Range left = allowed(parts.get(0), variable);
      Range right = allowed(parts.get(1), variable);
      return operator == Operator.AND ? left.meet(right) : left.hull(right);
    }
    int side = parts.get(0).plainVariable() == variable ? 0 : 1;
    double limit =
        parts.get(side).plainVariable() == variable ? known(parts.get(1 - side)) : Double.NaN;
    return Double.isFinite(limit)
        ? Objects.requireNonNullElse(
            (side == 0 ? operator : operator.mirrored()).wholeValuesAgainst(limit), Range.ANY)
        : Range.ANY;
  }
}
