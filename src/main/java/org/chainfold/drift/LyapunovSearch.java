package org.chainfold.drift;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.language.Operator;
import org.chainfold.language.Program;
import org.chainfold.language.Term;
import org.chainfold.language.WeightTerms;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;

/**
 * Looks for a {@link Lyapunov} function among the linear and then the quadratic functions of the
 * variables. A linear program proposes one that suits some states, the {@link Prover} tries it on
 * all others, and a state that fails joins the program.
 */
@Internal
public final class LyapunovSearch {
  private static final int MOST_PROPOSALS = 40;
  private static final int MOST_CELLS = 20_000;
  private static final int MOST_SAMPLED = 2000;
  private static final int PROBES = 400;
  private static final int MOST_QUADRATIC = 10;
  // The program asks for more than the proof needs.
  private static final double SLACK = 1.5;
  // V must grow along every endless variable, or the chain might explode unseen.
  private static final double LEAST_SLOPE = 1e-6;

  private final Program program;
  private final List<Move> moves;
  private final Region region;
  private final Term divisor;

  /**
   * The conditions that Q V + cost is at most rate V + b, and V at least the floor.
   *
   * @param horizon for which b is paid; 0 if b must be 0
   */
  private record Conditions(
      Term cost, double rate, double horizon, Term floor, Predicate<int[]> isExcused) {}

  private LyapunovSearch(Program program, List<Move> moves, Region region) {
    this.program = program;
    this.moves = moves;
    this.region = region;
    divisor = new WeightTerms(program).divisor();
  }

  /**
   * From all initial states, with some reachable ones; nothing if the program has too many moves.
   */
  public static Optional<LyapunovSearch> of(
      Program program, List<int[]> starts, List<int[]> reached) {
    return Move.of(program)
        .map(
            moves ->
                new LyapunovSearch(program, moves, Region.of(program, moves, starts, reached)));
  }

  /**
   * One whose drift is at most minus a cost on all states but the absorbing ones and its
   * exceptions, which lie in a window (Foster). From any state, the mean cost until one of those is
   * then at most V.
   *
   * @param rim the states just outside the window
   */
  public Optional<Lyapunov> returning(
      Term cost, int[] centre, List<int[]> rim, Predicate<int[]> isInWindow) {
    Term paid = Term.apply(Operator.IF, program.absorbing(), Move.whole(0), cost);
    return search(new Conditions(paid, 0, 0, Move.whole(0), isInWindow), centre, rim);
  }

  /** One that is at least a size everywhere, and whose mean grows slowly up to a horizon. */
  public Optional<Lyapunov> above(Term size, double horizon, List<int[]> reached) {
    return DoubleStream.of(0.1, 2, 8, 32)
        .mapToObj(
            growth ->
                search(
                    new Conditions(Move.whole(0), growth / horizon, horizon, size, state -> false),
                    region.start(),
                    reached))
        .filter(Optional::isPresent)
        .findFirst()
        .orElseGet(Optional::empty);
  }

  private Optional<Lyapunov> search(Conditions wanted, int[] centre, List<int[]> states) {
    Cell bounds = region.narrowed(region.bounds());
    int[] moving =
        IntStream.range(0, centre.length)
            .filter(variable -> bounds.low()[variable] < bounds.high()[variable])
            .toArray();
    List<int[]> sample =
        IntStream.range(0, states.size())
            .filter(place -> place % (1 + states.size() / MOST_SAMPLED) == 0)
            .mapToObj(states::get)
            .toList();
    return search(wanted, Basis.of(centre, moving, false), bounds, sample)
        .or(
            () ->
                moving.length <= MOST_QUADRATIC
                    ? search(wanted, Basis.of(centre, moving, true), bounds, sample)
                    : Optional.empty());
  }

  private Optional<Lyapunov> search(
      Conditions wanted, Basis basis, Cell bounds, List<int[]> sample) {
    List<Term> distances =
        IntStream.range(0, basis.centre().length)
            .filter(variable -> Double.isInfinite(bounds.high()[variable] - bounds.low()[variable]))
            .mapToObj(variable -> Basis.times(LEAST_SLOPE, size(basis.offset(variable))))
            .toList();
    Term floor = Term.apply(Operator.PLUS, wanted.floor, Term.joined(Operator.PLUS, distances));
    // The last coefficient is b.
    double[] scales = new double[basis.size() + 1];
    Arrays.fill(scales, 1);
    sample.stream()
        .map(basis::values)
        .forEach(
            values ->
                IntStream.range(0, values.length)
                    .forEach(i -> scales[i] = Math.max(scales[i], Math.abs(values[i]))));
    scales[basis.size()] = Math.max(wanted.horizon, Double.MIN_NORMAL);
    LinearProgram proposals = new LinearProgram(scales);
    Stream.concat(sample.stream(), region.probes(basis.centre(), PROBES).stream())
        .forEach(state -> demand(proposals, wanted, floor, basis, state));
    for (int round = 0; round < MOST_PROPOSALS; round++) {
      double[] found = proposals.solve().orElse(null);
      if (found == null) {
        break;
      }
      // A larger constant does no harm, and covers what the solver has rounded.
      found[0] += 1e-3 * Vectors.dot(Arrays.stream(found).map(Math::abs).toArray(), scales);
      double inflow = wanted.horizon == 0 ? 0 : Math.max(0, found[basis.size()]);
      Term function = basis.term(found);
      Prover.Outcome outcome =
          Prover.prove(
              region, Term.apply(Operator.MINUS, floor, function), state -> false, MOST_CELLS);
      outcome =
          outcome.isProved()
              ? Prover.prove(
                  region, excess(wanted, basis, found, inflow), wanted.isExcused, MOST_CELLS)
              : outcome;
      int[] failure = outcome.failure();
      if (failure == null) {
        return outcome.isProved()
            ? Optional.of(new Lyapunov(basis, found, outcome.excused(), wanted.rate, inflow))
            : Optional.empty();
      }
      demand(proposals, wanted, floor, basis, failure);
    }
    return Optional.empty();
  }

  /** The absolute value of a term. */
  public static Term size(Term term) {
    return Term.apply(Operator.MAX, term, Term.apply(Operator.NEGATE, term));
  }

  private void demand(
      LinearProgram proposals, Conditions wanted, Term floor, Basis basis, int[] state) {
    try {
      double[] values = Arrays.copyOf(basis.values(state), basis.size() + 1);
      proposals.add(
          new LinearProgram.Inequality(
              Vectors.times(-1, values),
              -SLACK * floor.doubles().applyAsDouble(state) - LEAST_SLOPE));
      if (!wanted.isExcused.test(state)) {
        double total = divisor.doubles().applyAsDouble(state);
        double[] drifts = Arrays.copyOf(basis.drifts(moves, state), values.length);
        Arrays.setAll(drifts, i -> drifts[i] / total - wanted.rate * values[i] / SLACK);
        drifts[basis.size()] = wanted.horizon == 0 ? 0 : -1 / SLACK;
        proposals.add(
            new LinearProgram.Inequality(
                drifts, -SLACK * wanted.cost.doubles().applyAsDouble(state)));
      }
    } catch (ArithmeticException fault) {
      // The proof will fail at this state, if it is in the region at all.
      return;
    }
  }

  /** By how much the drift exceeds what it may be, times what a DTMC's weights are divided by. */
  private Term excess(Conditions wanted, Basis basis, double[] coefficients, double inflow) {
    Term drift =
        Term.joined(
            Operator.PLUS,
            moves.stream().map(move -> move.times(basis.change(coefficients, move))).toList());
    Term allowed =
        Term.apply(
            Operator.PLUS,
            Basis.times(wanted.rate, basis.term(coefficients)),
            Term.value(Term.Type.DOUBLE, inflow));
    return Term.apply(
        Operator.PLUS,
        drift,
        Term.apply(Operator.TIMES, divisor, Term.apply(Operator.MINUS, wanted.cost, allowed)));
  }

  /**
   * Whether one move is proved to go on for ever from one of some reachable states, so that no
   * chain can be built.
   */
  public boolean isEndless(List<int[]> reached) {
    for (Move move : moves) {
      double[] shifts =
          IntStream.range(0, region.strides().length)
              .mapToDouble(variable -> move.shift(variable, region.bounds()))
              .toArray();
      Term stalls =
          Term.apply(
              Operator.IF,
              Term.apply(Operator.GREATER, move.times(Move.whole(1)), Move.whole(0)),
              Move.whole(0),
              Move.whole(1));
      for (int[] state :
          Vectors.maxAbs(shifts) > 0
              ? reached.subList(0, Math.min(4, reached.size()))
              : List.<int[]>of()) {
        Cell ray = Cell.at(state);
        Arrays.setAll(
            ray.low(),
            variable -> shifts[variable] < 0 ? Double.NEGATIVE_INFINITY : state[variable]);
        Arrays.setAll(
            ray.high(),
            variable -> shifts[variable] > 0 ? Double.POSITIVE_INFINITY : state[variable]);
        if (Prover.prove(region.within(ray), stalls, any -> false, MOST_PROPOSALS).isProved()) {
          return true;
        }
      }
    }
    return false;
  }
}
