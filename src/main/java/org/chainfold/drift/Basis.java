package org.chainfold.drift;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.chainfold.language.Operator;
import org.chainfold.language.Term;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Prices;

/**
 * The products of up to two of some variables, each counted from a centre. A Lyapunov function is a
 * sum of those.
 *
 * @param monomials the variables of each; the first has none
 */
record Basis(int[] centre, List<int[]> monomials) {
  static Basis of(int[] centre, int[] variables, boolean isQuadratic) {
    List<int[]> monomials = new ArrayList<>(List.of(new int[0]));
    for (int i = 0; i < variables.length; i++) {
      monomials.add(new int[] {variables[i]});
      for (int j = 0; j <= i && isQuadratic; j++) {
        monomials.add(new int[] {variables[j], variables[i]});
      }
    }
    return new Basis(centre, monomials);
  }

  int size() {
    return monomials.size();
  }

  double[] values(int[] state) {
    return values(variable -> state[variable]);
  }

  private double[] values(IntToDoubleFunction state) {
    double[] values = new double[size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = 1;
      for (int variable : monomials.get(i)) {
        values[i] *= state.applyAsDouble(variable) - centre[variable];
      }
    }
    return values;
  }

  /** What the moves add to each in a state, by their weights. */
  double[] drifts(List<Move> moves, int[] state) {
    double[] here = values(state);
    double[] drifts = new double[size()];
    for (Move move : moves) {
      double weight =
          move.guard().bools().test(state) ? move.weight().doubles().applyAsDouble(state) : 0;
      double[] there =
          weight == 0
              ? here
              : values(
                  variable -> {
                    Term change = move.changes().get(variable);
                    return state[variable]
                        + (change == null ? 0 : change.doubles().applyAsDouble(state));
                  });
      Arrays.setAll(drifts, i -> drifts[i] + weight * (there[i] - here[i]));
    }
    Meter.spend(Prices.VISITED_TRANSITION * (double) moves.size() * (10 + size()));
    return drifts;
  }

  Term offset(int variable) {
    return Term.apply(Operator.MINUS, Move.number(variable), Move.whole(centre[variable]));
  }

  static Term times(double factor, Term term) {
    return Term.apply(Operator.TIMES, Term.value(Term.Type.DOUBLE, factor), term);
  }

  private Term sum(double[] coefficients, Function<int[], List<Term>> products) {
    return Term.joined(
        Operator.PLUS,
        IntStream.range(0, size())
            .filter(i -> coefficients[i] != 0)
            .boxed()
            .flatMap(
                i ->
                    products.apply(monomials.get(i)).stream()
                        .map(product -> times(coefficients[i], product)))
            .toList());
  }

  /** A sum of them. */
  Term term(double[] coefficients) {
    return sum(
        coefficients,
        monomial ->
            List.of(
                Arrays.stream(monomial)
                    .mapToObj(this::offset)
                    .reduce(Move.whole(1), (a, b) -> Term.apply(Operator.TIMES, a, b))));
  }

  /** What a move adds to a sum, written so that its largest terms need not cancel. */
  Term change(double[] coefficients, Move move) {
    return sum(
        coefficients,
        monomial -> {
          List<Term> products = new ArrayList<>();
          Term first = monomial.length == 0 ? null : move.changes().get(monomial[0]);
          Term second = monomial.length < 2 ? null : move.changes().get(monomial[1]);
          if (first != null) {
            products.add(
                monomial.length == 1
                    ? first
                    : Term.apply(Operator.TIMES, first, offset(monomial[1])));
          }
          if (second != null) {
            products.add(
                Term.apply(
                    Operator.TIMES,
                    second,
                    first == null
                        ? offset(monomial[0])
                        : Term.apply(Operator.PLUS, offset(monomial[0]), first)));
          }
          return products;
        });
  }
}
