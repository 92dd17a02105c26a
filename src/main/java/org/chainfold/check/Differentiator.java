package org.chainfold.check;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.derivative.Ball;
import org.chainfold.derivative.Dual;
import org.chainfold.derivative.Parameters;
import org.chainfold.language.Expr;
import org.chainfold.language.ExpressionGraph;
import org.chainfold.language.Operator;
import org.chainfold.language.PropertyFile;
import org.chainfold.language.Term;
import org.chainfold.linalg.Vectors;
import org.chainfold.scheduler.TimeLimit;
import org.chainfold.solve.Demand;
import org.chainfold.solve.Intervals;
import org.jspecify.annotations.Nullable;

/** Differentiates properties on one chain, ever more exactly until the tolerance is met. */
final class Differentiator {
  private static final int MOST_ROUNDS = 3;
  // The errors of the vectors count once for each transition that a path takes.
  private static final double FIRST_SHARE = 1e-3;
  private static final double TIGHTEST = 1e-16;

  private final ChainChecker checker;
  private final Context context;
  private final Names names;
  private final Evaluator evaluator;
  private final Parameters parameters;
  private final Properties properties;
  private final Options options;
  private final List<String> constants;

  /** The {@code constants} are the names of the parameters, or empty for a table. */
  Differentiator(
      Model model,
      Parameters parameters,
      List<String> constants,
      Properties properties,
      Options options) {
    this.parameters = parameters;
    this.constants = constants;
    this.properties = properties;
    this.options = options;
    checker = new ChainChecker(model, null, properties, options);
    context = checker.context;
    names = checker.names;
    evaluator = checker.evaluator;
  }

  /** By the parameters at some places. */
  Sensitivity of(PropertyFile.Entry entry, int[] wanted) {
    Answer answer = checker.of(entry).orStopped(properties, entry);
    evaluator.leaveTiesOpen();
    String obstacle =
        switch (answer.kind()) {
          case NUMBER ->
              Double.isFinite(answer.value()) ? "" : "an infinite value has no derivatives";
          case RANGE ->
              "the values of several states have no one derivative; choose a start with --initial";
          case TRUTH, UNDECIDED -> "true and false have no derivatives; ask for the value with =?";
          case ERROR -> "it has no value, and so no derivatives";
        };
    Sensitivity best =
        new Sensitivity(
            answer,
            wanted.length,
            properties.about(
                entry,
                obstacle.isEmpty()
                    ? "the run was stopped before it had the derivatives; give it more time"
                    : obstacle));
    double excess = Double.POSITIVE_INFINITY;
    double tolerance = firstTolerance();
    try {
      for (int round = 0; obstacle.isEmpty() && round < MOST_ROUNDS; round++) {
        Dual found = dual(names.formula(entry), null, answer, tolerance);
        List<Derivative> all =
            Arrays.stream(wanted).mapToObj(place -> derivative(found, place, answer)).toList();
        double own = excess(all, 0);
        if (round == 0 || own < excess) {
          // Where all are 0 or nearly so, their digits cannot be had, and the elasticities are what
          // counts.
          best =
              new Sensitivity(
                  answer,
                  all,
                  excess(all, Math.abs(answer.value())) <= 1
                      ? ""
                      : properties.about(entry, shortfall(own)));
        }
        if (own <= 1 || !(own < excess / 2) || tolerance <= TIGHTEST) {
          break;
        }
        excess = own;
        tolerance = Math.max(TIGHTEST, tolerance / own / 10);
      }
    } catch (TimeLimit.Reached stopped) {
      return best;
    } catch (Evaluator.Undecided tooClose) {
      return new Sensitivity(
          answer,
          wanted.length,
          properties.about(
              entry, "a threshold within it is too close to decide, and there it may jump"));
    } catch (InputException fault) {
      return new Sensitivity(
          answer, wanted.length, properties.about(entry, String.valueOf(fault.getMessage())));
    }
    return best;
  }

  private double firstTolerance() {
    return FIRST_SHARE * Math.min(1e-3, options.tolerance());
  }

  private String shortfall(double excess) {
    return Double.isInfinite(excess)
        ? "no bound could be proved for its derivatives"
        : "the tolerance "
            + Numbers.plain(options.tolerance())
            + " could not be certified for its derivatives; loosen it";
  }

  /** The largest bound over what is allowed, with each derivative scaled by its constant. */
  private double excess(List<Derivative> all, double leastScale) {
    ToDoubleFunction<Derivative> unit =
        each -> options.isAbsolute() || each.at() == 0 ? 1 : Math.abs(each.at());
    List<Derivative> some = all.stream().filter(Derivative::exists).toList();
    double scale =
        some.stream()
            .mapToDouble(each -> Math.abs(each.value()) * unit.applyAsDouble(each))
            .reduce(leastScale, Math::max);
    return some.stream()
            .mapToDouble(each -> each.bound() * unit.applyAsDouble(each))
            .max()
            .orElse(0)
        / (options.allowed(scale) + 1e20 * Intervals.TINY);
  }

  private Derivative derivative(Dual found, int place, Answer answer) {
    Ball slope = found.gradient().getOrDefault(place, Ball.ZERO);
    String reason =
        !parameters.obstacle(place).isEmpty()
            ? parameters.obstacle(place)
            : Double.isNaN(slope.middle())
                ? "the value has a kink or a jump there, or the constant is a discount or a bound"
                    + " of the property that cannot vary"
                : "";
    double at =
        place < constants.size()
            ? names.constant(new Expr(Expr.Kind.NAME, constants.get(place), 1), "a constant")
            : context.chain.weights().value(place);
    return !reason.isEmpty()
        ? Derivative.none(parameters.name(place), at, reason)
        : new Derivative(
            parameters.name(place),
            at,
            slope.middle(),
            Double.isNaN(slope.radius()) ? Double.POSITIVE_INFINITY : slope.radius(),
            answer.value() == 0 ? Double.NaN : slope.middle() * at / answer.value() + 0.0,
            "");
  }

  private Dual plain(Expr node) {
    return plain(names.term(new Formula.Plain(node)).orElseThrow(), new int[0]);
  }

  private Dual plain(Term term, int[] state) {
    ExpressionGraph graph = new ExpressionGraph(constants, parameters.keepsDefinitions());
    int node = graph.of(term, state);
    return Dual.of(graph, graph.values())[node];
  }

  private double[] start(double @Nullable [] chosen, Formula node) {
    double[] start = chosen != null ? chosen : checker.demand(1).start();
    if (start == null) {
      throw node.error("the model has several initial states; choose a start with --initial");
    }
    return start;
  }

  /**
   * A formula from a start, or for null from the model's; {@code known} is its value, if that is
   * known.
   */
  private Dual dual(
      Formula node, double @Nullable [] from, @Nullable Answer known, double tolerance) {
    Formula definition = node instanceof Formula.Named name ? names.definition(name) : null;
    if (definition != null) {
      return dual(definition, from, known, tolerance);
    } else if (node instanceof Formula.Filter filter && filter.kind() != Filters.Kind.COUNT) {
      BitSet among = evaluator.among(filter, checker.demand(tolerance));
      if (among.cardinality() != 1
          || filter.kind().prints()
          || (filter.kind() == Filters.Kind.SUM && !context.count(among).equals(BigInteger.ONE))) {
        throw node.error(
            "derivatives need a filter over one state; choose it there, or a distribution with"
                + " --initial");
      }
      return dual(
          filter.values(),
          Distributions.point(context.states(), among.nextSetBit(0)),
          known,
          tolerance);
    }
    double[] start = start(from, node);
    Demand demand = new Demand(Vectors.support(start), start, tolerance, 0);
    int first = demand.states().nextSetBit(0);
    if (node instanceof Formula.Plain) {
      Term term = names.term(node).orElseThrow();
      if (term.lastVariable() >= 0 && demand.states().cardinality() > 1) {
        throw node.error(
            "derivatives need one initial state where a variable stands outside a query");
      }
      int[] state = new int[context.model.valuations().variables().size()];
      context.model.valuations().read(first, state);
      return plain(term, state);
    }
    Intervals values =
        known == null
            ? evaluator.property(node, demand)
            : Intervals.between(known.lower(), known.upper());
    Ball value = Ball.between(values.least(first), values.most(first));
    if (node instanceof Formula.Measured query && Double.isFinite(value.middle())) {
      double size = value.isZero() ? 1 : value.size();
      return new Dual(
          value,
          new QueryDerivatives(
                  evaluator.operator(demand),
                  parameters,
                  this::plain,
                  size,
                  tolerance,
                  tolerance < firstTolerance())
              .of(query, start)
              .gradient());
    } else if (node instanceof Formula.Calculation) {
      List<Dual> operands =
          node.parts().stream().map(part -> dual(part, start, null, tolerance)).toList();
      return Dual.apply(Operator.written(node.source().text(), operands.size()), operands, value);
    } else if (values.type() != Term.Type.BOOL || value.radius() > 0) {
      throw node.error("this part of it has no derivatives");
    }
    return Dual.constant(value);
  }
}
