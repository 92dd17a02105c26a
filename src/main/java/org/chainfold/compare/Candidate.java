package org.chainfold.compare;

import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.chainfold.aggregation.Aggregation;
import org.chainfold.aggregation.Phase;
import org.chainfold.arnoldi.Arnoldi;
import org.chainfold.arnoldi.Criterion;
import org.chainfold.arnoldi.Orthogonalizer;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Memory;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.exlump.Exlump;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Method;
import org.chainfold.solve.Solution;
import org.chainfold.solve.Solver;

/**
 * One way to get a distribution.
 *
 * @param id how to make it again in another process, or empty if it cannot be
 */
@Internal
public record Candidate(String method, String setting, String id, Run run) {
  /** Direct steps, none left out. */
  public static final String ALL_STEPS = "Direct, all steps";

  /** Direct steps until the chain has provably settled. */
  public static final String EARLY_STOP = "Direct, early stop";

  /** Arnoldi at a fixed size. */
  public static final String THESIS = "Thesis Arnoldi";

  /** Exlump at a fixed epsilon. */
  public static final String EXLUMP = "Exlump";

  // The thesis checks at every size. Doubling sizes cost a third more than the last check alone.
  private static final int FIRST_CHECK = 10;

  /** Solves. */
  @FunctionalInterface
  public interface Run {
    /** Solves for the horizons. */
    Solution on(Model model, List<Horizon> horizons, Compute compute);
  }

  /** A built-in candidate, by an id such as {@code size=50} or {@code hybrid=1e-6}. */
  public static Candidate of(String id) {
    String kind = id.substring(0, id.indexOf('='));
    double value = Double.parseDouble(id.substring(kind.length() + 1));
    String tolerance = "tolerance " + Numbers.plain(value);
    return switch (kind) {
      case "size" ->
          new Candidate(
              THESIS,
              "size " + (int) value,
              id,
              fixed((model, compute) -> thesis(model, (int) value, compute)));
      case "epsilon" ->
          new Candidate(
              EXLUMP,
              "epsilon " + Numbers.plain(value),
              id,
              fixed(
                  (model, compute) ->
                      Exlump.lump(model.chain(), model.initial(), value, false, compute)
                          .aggregation()));
      case "all-steps" ->
          new Candidate(
              ALL_STEPS,
              "",
              id,
              solving(solver -> solver.method(Method.DIRECT).tolerance(value).earlyStop(false)));
      case "direct" ->
          new Candidate(
              EARLY_STOP,
              tolerance,
              id,
              solving(solver -> solver.method(Method.DIRECT).tolerance(value)));
      case Question.ORDINARY ->
          new Candidate(
              "Ordinary lumping",
              tolerance,
              id,
              (model, horizons, compute) -> {
                throw new InputException("ordinary lumping gives no distribution");
              });
      case "lumped" ->
          new Candidate(
              "Exact lumping",
              tolerance,
              id,
              solving(solver -> solver.epsilon(0).respectInitial(true).tolerance(value)));
      default -> {
        Method method = method(kind);
        yield new Candidate(
            method == Method.ARNOLDI ? "Automatic Arnoldi" : method.title(),
            tolerance,
            id,
            solving(solver -> solver.method(method).tolerance(value)));
      }
    };
  }

  /** The built-in candidate of a kind with a size, epsilon or tolerance. */
  public static Candidate of(String kind, double value) {
    return of(kind + "=" + Numbers.significant(value, 17));
  }

  /** The candidate that carries out advice to use a method. */
  public static Candidate of(Method method, double tolerance) {
    return of(kind(method), tolerance);
  }

  /** The beginning of the id of that candidate. */
  public static String kind(Method method) {
    return method == Method.EXLUMP ? "lumped" : method.id();
  }

  static Method method(String kind) {
    return kind.equals("lumped")
        ? Method.EXLUMP
        : Method.valueOf(kind.toUpperCase(Locale.ROOT).replace('-', '_'));
  }

  /** The same under another setting. */
  Candidate described(String other) {
    return new Candidate(method, other, id, run);
  }

  /** Whether it is direct computation, with or without early stop. */
  public boolean isDirect() {
    return method.equals(ALL_STEPS) || method.equals(EARLY_STOP);
  }

  static Candidate of(AggregationMethod method, AggregationMethod.Setting setting) {
    return new Candidate(method.name(), setting.label(), "", fixed(setting.build()));
  }

  private static Aggregation thesis(Model model, int size, Compute compute) {
    Memory.require(
        model.chain(),
        Math.min(size, model.chain().states()),
        "an Arnoldi basis of size " + Numbers.count(size));
    Arnoldi iteration =
        Arnoldi.start(model.chain(), model.initial(), Orthogonalizer.CGSIR, 1, compute)
            .growTo(size);
    Phase.CHECKING.begin(compute);
    for (int checked = iteration.size(); checked >= FIRST_CHECK; checked /= 2) {
      Criterion.at(iteration, checked, Criterion.Route.INVERSE_ITERATION);
    }
    return iteration.aggregation();
  }

  private static Run fixed(BiFunction<Model, Compute, Aggregation> build) {
    return (model, horizons, compute) -> {
      Phase.BUILDING.begin(compute);
      Aggregation aggregation = build.apply(model, compute);
      return Solver.of(model).compute(compute).earlyStop(false).evaluate(aggregation, horizons);
    };
  }

  /** A run of a solver with the given settings. */
  public static Run solving(UnaryOperator<Solver> settings) {
    return (model, horizons, compute) ->
        settings.apply(Solver.of(model).compute(compute)).solve(horizons);
  }

  /** A method's name for people. The JSON and CSV keep the names that they were released with. */
  public static String named(String method) {
    return method
        .replaceFirst("^Exlump\\b", "Start-blind Exlump")
        .replaceFirst("^Exact lumping", "Start-aware Exlump");
  }

  /** The method and its setting in words. */
  public String title() {
    return setting.isEmpty() ? method : method + ", " + setting;
  }
}
