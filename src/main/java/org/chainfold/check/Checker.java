package org.chainfold.check;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.Origin;
import org.chainfold.language.DeepStack;
import org.chainfold.language.Expr;
import org.chainfold.language.PropertyFile;
import org.chainfold.language.Term;
import org.chainfold.linalg.Compute;
import org.chainfold.solve.Method;
import org.chainfold.solve.Solver;

/**
 * Answers properties of a model, each with a bound that holds.
 *
 * <pre>{@code
 * Answer answer = Checker.of(model).check("P=? [ F<=10 \"down\" ]");
 * }</pre>
 *
 * <p>A checker is immutable: each setting returns a new one.
 */
public final class Checker {
  private static final double TIGHTEST = 1e-15;
  private static final int MAX_ROUNDS = 4;
  private static final Intervals NONE =
      Intervals.constant(Term.Type.DOUBLE, Double.NaN, Double.NaN);

  private final Model model;
  private final Map<String, String> constants;
  private final double tolerance;
  private final boolean isAbsolute;
  private final Method method;
  private final Compute compute;

  private Checker(
      Model model,
      Map<String, String> constants,
      double tolerance,
      boolean isAbsolute,
      Method method,
      Compute compute) {
    this.model = model;
    this.constants = constants;
    this.tolerance = tolerance;
    this.isAbsolute = isAbsolute;
    this.method = method;
    this.compute = compute;
  }

  /** A checker that chooses its own methods, and aims for a bound of 1e-6 times each value. */
  public static Checker of(Model model) {
    return new Checker(
        model, Map.of(), Solver.DEFAULT_TOLERANCE, false, Method.AUTO, Compute.standard());
  }

  /** Sets a constant that the properties declare. */
  public Checker constant(String name, String value) {
    Map<String, String> more = new LinkedHashMap<>(constants);
    more.put(name, value);
    return new Checker(model, more, tolerance, isAbsolute, method, compute);
  }

  /** Sets the wanted bound, as a share of each value. */
  public Checker tolerance(double wanted) {
    if (!(wanted > 0 && Double.isFinite(wanted))) {
      throw new InputException(
          "the tolerance must be a positive number, not " + Numbers.plain(wanted));
    }
    return new Checker(model, constants, wanted, isAbsolute, method, compute);
  }

  /** Makes the tolerance an absolute one. */
  public Checker absolute() {
    return new Checker(model, constants, tolerance, true, method, compute);
  }

  /** Sets the method for properties with a bound on time. */
  public Checker method(Method chosen) {
    return new Checker(model, constants, tolerance, isAbsolute, chosen, compute);
  }

  /** Sets the kernels, threads and progress listener. */
  public Checker compute(Compute where) {
    return new Checker(model, constants, tolerance, isAbsolute, method, where);
  }

  /** Answers one property. */
  public Answer check(String property) {
    Properties parsed = Properties.parse(property, "the property");
    if (parsed.size() != 1) {
      throw new InputException("expected one property, but found " + parsed.size());
    }
    return check(parsed).get(0);
  }

  /** Answers properties in their order. One that cannot be answered does not stop the others. */
  public List<Answer> check(Properties properties) {
    return DeepStack.run(
        () -> {
          Context context = new Context(model.chain(), method, compute);
          Evaluator evaluator =
              new Evaluator(context, new Names(model, properties.file(), constants));
          Demand atStart = demand(tolerance / 2);
          properties.asked().stream()
              .map(PropertyFile.Entry::formula)
              .filter(formula -> formula != null && properties.size() > 1)
              .forEach(formula -> evaluator.rehearse(formula, atStart));
          return properties.asked().stream()
              .map(entry -> answer(entry, properties.source(entry), evaluator, context))
              .toList();
        });
  }

  // A model's own initial states each count; a start that the user chose is a distribution.
  private Demand demand(double error) {
    double[] start = model.initial();
    BitSet states = Intervals.exactly(Term.Type.DOUBLE, start).surely(start.length);
    boolean isOneStart = states.cardinality() == 1 || model.origin().start() == Origin.Start.CHOSEN;
    return new Demand(
        states,
        isOneStart ? start : null,
        isAbsolute ? Math.min(error, 1e-6) * 1e-6 : error,
        isAbsolute ? error : 0);
  }

  private Answer answer(
      PropertyFile.Entry entry, String source, Evaluator evaluator, Context context) {
    Expr formula = entry.formula();
    if (formula == null) {
      return new Answer(entry, Answer.Kind.ERROR, NONE, NONE, "", source + ": " + entry.fault());
    }
    context.credited().clear();
    Answer best = undecided(entry, source, formula);
    double error = tolerance / 2;
    for (int round = 0; round < MAX_ROUNDS && error > 0; round++) {
      try {
        Answer answer = attempt(entry, source, formula, evaluator, demand(error), context);
        boolean isBetter =
            best.kind() == Answer.Kind.UNDECIDED || answer.bound() < best.bound() / 2;
        best =
            best.kind() == Answer.Kind.UNDECIDED || answer.bound() < best.bound() ? answer : best;
        if (answer.problem().isEmpty() || !isBetter) {
          return best;
        }
      } catch (Evaluator.Undecided tooClose) {
        best = undecided(entry, source, formula);
      } catch (InputException fault) {
        String message = String.valueOf(fault.getMessage());
        return round > 0
            ? best
            : new Answer(
                entry,
                Answer.Kind.ERROR,
                NONE,
                NONE,
                "",
                source
                    + ": "
                    + (message.startsWith("line ") ? "" : formula.place() + ": ")
                    + message);
      }
      error = error <= TIGHTEST ? 0 : Math.max(TIGHTEST, error * 1e-3);
    }
    return best;
  }

  private static Answer undecided(PropertyFile.Entry entry, String source, Expr formula) {
    return new Answer(
        entry,
        Answer.Kind.UNDECIDED,
        NONE,
        NONE,
        "",
        source
            + ": "
            + formula.place()
            + ": a value is too close to its threshold to decide it; ask for the value with =?");
  }

  private Answer attempt(
      PropertyFile.Entry entry,
      String source,
      Expr formula,
      Evaluator evaluator,
      Demand atStart,
      Context context) {
    boolean isRange = formula.kind() == Expr.Kind.FILTER && formula.text().equals("range");
    Demand demand =
        isRange
            ? new Demand(
                evaluator.among(formula, atStart), null, atStart.relative(), atStart.absolute())
            : atStart;
    Intervals values = evaluator.property(isRange ? formula.operand(0) : formula, demand);
    boolean isTruth = values.type() == Term.Type.BOOL;
    Intervals least =
        Filters.apply(
            formula, isTruth ? "forall" : "min", values, demand.states(), context.states());
    Intervals largest =
        isTruth ? least : Filters.apply(formula, "max", values, demand.states(), context.states());
    String used = context.credited().isEmpty() ? "graph" : String.join("+", context.credited());
    if (isTruth) {
      return least.lower(0) == least.upper(0)
          ? new Answer(entry, Answer.Kind.TRUTH, least, least, used, "")
          : undecided(entry, source, formula);
    } else if (Double.isNaN(least.lower(0)) || Double.isNaN(largest.upper(0))) {
      throw formula.error("its value is not a number, as that of 0/0 is");
    }
    Intervals both = least.hull(largest);
    boolean isOne =
        !isRange
            && (both.lower(0) == both.upper(0)
                || (least.upper(0) >= largest.lower(0) && isPrecise(both))
                || values.isConstant());
    boolean isPrecise = isOne ? isPrecise(both) : isPrecise(least) && isPrecise(largest);
    String problem =
        isPrecise
            ? ""
            : source
                + ": "
                + formula.place()
                + ": the tolerance "
                + Numbers.plain(tolerance)
                + " could not be certified; loosen it"
                + (isAbsolute ? "" : ", or make it --absolute");
    return new Answer(
        entry,
        isOne ? Answer.Kind.NUMBER : Answer.Kind.RANGE,
        isOne ? both : least,
        isOne ? both : largest,
        used,
        problem);
  }

  private boolean isPrecise(Intervals value) {
    return Answer.radius(value) <= tolerance * (isAbsolute ? 1 : Math.abs(Answer.middle(value)))
        && (Double.isFinite(Answer.radius(value)));
  }
}
