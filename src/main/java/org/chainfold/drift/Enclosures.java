package org.chainfold.drift;

import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.chainfold.chain.Range;
import org.chainfold.language.Operator;
import org.chainfold.language.Term;
import org.chainfold.linalg.Planning;
import org.chainfold.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Terms on a {@link Cell}, as {@link Ratio}s in the strides from its corner. A condition is 0 or 1.
 * They hold the values that the explorer computes, with its rounding.
 */
final class Enclosures {
  private static final Ratio EITHER = Ratio.of(new Range(0, 1));
  private static final Ratio ROUNDED =
      Ratio.of(new Range(1 - 4 * Vectors.ROUNDOFF, 1 + 4 * Vectors.ROUNDOFF));
  private static final int MOST_EXPONENT = 16;

  /** Where to cut a cell; at NaN, anywhere. */
  record Cut(int variable, double value) {}

  /** The strides that each variable can take. */
  final double[] widths;

  /** What would help to decide the first condition that was left open. */
  @Nullable Cut doubt;

  private final Cell cell;
  private final int[] strides;
  private final Map<Term, Ratio> known = new IdentityHashMap<>();

  /** Each variable of the cell must have a finite end. */
  Enclosures(Cell cell, int[] strides) {
    this.cell = cell;
    this.strides = strides;
    widths = new double[strides.length];
    Arrays.setAll(
        widths, variable -> (cell.high()[variable] - cell.low()[variable]) / strides[variable]);
  }

  private double step(int variable) {
    return Double.isFinite(cell.low()[variable]) ? strides[variable] : -strides[variable];
  }

  Ratio of(Term term) {
    Ratio found = known.get(term);
    if (found == null) {
      found = workOut(term);
      known.put(term, found);
    }
    return found;
  }

  private Ratio workOut(Term term) {
    int[] open = term.variables().stream().filter(variable -> widths[variable] > 0).toArray();
    int variable = term.plainVariable();
    if (variable >= 0) {
      return Ratio.of(
          Polynomial.line(cell.origin(variable), open.length == 0 ? 0 : step(variable), variable));
    } else if (!(term instanceof Term.Application applied)
        || (open.length == 0 && term.type() != Term.Type.DOUBLE)) {
      return Ratio.of(valueAt(term, cell.corner()));
    } else if (term.type() == Term.Type.BOOL && open.length == 1 && widths[open[0]] == 1) {
      return onTwoValues(term, open[0]);
    } else {
      Ratio value = applied(applied);
      Term last = applied.operands().get(applied.operands().size() - 1);
      if (applied.operator() == Operator.DIVIDE
          && !of(last).range(widths).meet(Range.ZERO).isEmpty()) {
        suggest(last);
      }
      return term.type() == Term.Type.DOUBLE && applied.operator() != Operator.IF
          ? value.times(ROUNDED)
          : value;
    }
  }

  private static Range valueAt(Term term, int[] values) {
    try {
      double value = term.doubles().applyAsDouble(values);
      return Double.isFinite(value) ? new Range(value, value) : Range.ANY;
    } catch (ArithmeticException fault) {
      return term.type() == Term.Type.BOOL ? new Range(0, 1) : Range.ANY;
    }
  }

  private Ratio onTwoValues(Term condition, int variable) {
    int[] values = cell.corner();
    Range first = valueAt(condition, values);
    values[variable] += strides[variable];
    Range second = valueAt(condition, values);
    return first.low() < first.high() || second.low() < second.high()
        ? EITHER
        : Ratio.of(Polynomial.line(first.low(), second.low() - first.low(), variable));
  }

  @Planning
  private void suggest(Term term) {
    term.variables().stream()
        .filter(variable -> widths[variable] > 0)
        .boxed()
        .min(
            Comparator.comparingDouble(
                variable ->
                    Double.isFinite(widths[variable])
                        ? -widths[variable]
                        : Math.abs(cell.origin(variable))))
        .ifPresent(variable -> doubt = doubt != null ? doubt : new Cut(variable, Double.NaN));
  }

  private Ratio applied(Term.Application term) {
    List<Term> parts = term.operands();
    Term last = parts.get(parts.size() - 1);
    Ratio a = of(parts.get(0));
    return switch (term.operator()) {
      case NOT -> Ratio.ONE.minus(a);
      case NEGATE -> Ratio.ZERO.minus(a);
      case AND -> choice(a, () -> of(last), () -> Ratio.ZERO);
      case OR -> choice(a, () -> Ratio.ONE, () -> of(last));
      case IMPLIES -> choice(a, () -> of(last), () -> Ratio.ONE);
      case IF -> choice(a, () -> of(parts.get(1)), () -> of(last));
      case IFF, EQUAL ->
          test(
              term,
              a.minus(of(last)),
              range -> range.size() == 0,
              range -> range.low() > 0 || range.high() < 0);
      case UNEQUAL ->
          test(
              term,
              a.minus(of(last)),
              range -> range.low() > 0 || range.high() < 0,
              range -> range.size() == 0);
      case LESS ->
          test(term, a.minus(of(last)), range -> range.high() < 0, range -> range.low() >= 0);
      case AT_MOST -> atMost(term, a, of(last));
      case GREATER -> Ratio.ONE.minus(atMost(term, a, of(last)));
      case AT_LEAST -> atMost(term, of(last), a);
      case PLUS -> a.plus(of(last));
      case MINUS -> a.minus(of(last));
      case TIMES -> a.times(of(last));
      case DIVIDE -> a.times(of(last).inverse(widths));
      case MIN ->
          parts.stream()
              .map(this::of)
              .reduce((x, y) -> choice(atMost(term, x, y), () -> x, () -> y))
              .orElseThrow();
      case MAX ->
          parts.stream()
              .map(this::of)
              .reduce((x, y) -> choice(atMost(term, x, y), () -> y, () -> x))
              .orElseThrow();
      case POWER -> power(a, of(last).range(widths));
      case WHOLE -> a;
      case FLOOR, CEIL, ROUND ->
          a.plus(
              Ratio.of(
                  new Range(
                      term.operator() == Operator.CEIL ? 0 : -1,
                      term.operator() == Operator.FLOOR ? 0 : 1)));
      case MOD -> Ratio.of(new Range(0, of(last).range(widths).high() - 1));
      case ROOT -> power(a, of(last).inverse(widths).range(widths));
      case LOG -> Ratio.of(Range.ANY);
    };
  }

  /** A branch that is never taken is not looked at, as it may have a fault there. */
  private Ratio choice(Ratio condition, Supplier<Ratio> yes, Supplier<Ratio> no) {
    Ratio otherwise = Ratio.ONE.minus(condition);
    return (condition.isZero() ? condition : condition.times(yes.get()))
        .plus(otherwise.isZero() ? otherwise : otherwise.times(no.get()));
  }

  private Ratio atMost(Term term, Ratio a, Ratio b) {
    return test(term, a.minus(b), range -> range.high() <= 0, range -> range.low() > 0);
  }

  private Ratio test(Term term, Ratio difference, Predicate<Range> holds, Predicate<Range> fails) {
    Polynomial signed = difference.numerator(widths);
    Range range = signed.range(widths);
    if (holds.test(range) || fails.test(range)) {
      return holds.test(range) ? Ratio.ONE : Ratio.ZERO;
    }
    suggestRoot(signed);
    suggest(term);
    return EITHER;
  }

  @Planning
  private void suggestRoot(Polynomial signed) {
    List<IntList> varying =
        signed.terms().keySet().stream().filter(monomial -> !monomial.isEmpty()).toList();
    if (doubt == null && varying.size() == 1 && varying.get(0).size() == 1) {
      int variable = varying.get(0).getInt(0);
      double root =
          -signed.terms().getOrDefault(Polynomial.CONSTANT, Range.ZERO).low()
              / Objects.requireNonNull(signed.terms().get(varying.get(0))).low();
      doubt = new Cut(variable, cell.origin(variable) + step(variable) * root);
    }
  }

  private Ratio power(Ratio base, Range exponent) {
    double times = Math.abs(exponent.low());
    if (exponent.low() == exponent.high() && times == Math.rint(times) && times <= MOST_EXPONENT) {
      Ratio power = Collections.nCopies((int) times, base).stream().reduce(Ratio.ONE, Ratio::times);
      return exponent.low() < 0 ? power.inverse(widths) : power;
    }
    Range range = base.range(widths);
    return Ratio.of(
        range.low() >= 0
            ? Polynomial.product(
                range.combine(exponent, StrictMath::pow), new Range(1 - 1e-12, 1 + 1e-12))
            : Range.ANY);
  }
}
