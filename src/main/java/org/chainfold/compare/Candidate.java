package org.chainfold.compare;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.chainfold.aggregation.Aggregation;
import org.chainfold.aggregation.Phase;
import org.chainfold.arnoldi.Arnoldi;
import org.chainfold.arnoldi.Criterion;
import org.chainfold.arnoldi.Orthogonalizer;
import org.chainfold.chain.Memory;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.exlump.Exlump;
import org.chainfold.exlump.Lumping;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Method;
import org.chainfold.solve.Solution;
import org.chainfold.solve.Solver;

/**
 * A {@link Variant} at one setting.
 *
 * @param value the size, epsilon or tolerance
 * @param setting the same in words
 */
@Internal
public record Candidate(Variant variant, double value, String setting, Run run) {
  // The thesis checks at every size. Doubling sizes cost a third more than the last check alone.
  private static final int FIRST_CHECK = 10;

  /** Solves. */
  @FunctionalInterface
  public interface Run {
    /** Solves for the horizons. */
    Solution on(Model model, List<Horizon> horizons, Compute compute);
  }

  /** A built-in variant with its size, epsilon or tolerance. */
  public static Candidate of(Variant variant, double value) {
    if (variant.equals(Variant.THESIS)) {
      Run run = fixed((model, compute) -> thesis(model, (int) value, compute));
      return new Candidate(variant, value, "size " + (int) value, run);
    } else if (variant.equals(Variant.START_BLIND)) {
      Run run = fixed((model, compute) -> startBlind(model, value, compute).aggregation());
      return new Candidate(variant, value, "epsilon " + Numbers.plain(value), run);
    }
    String setting = variant.equals(Variant.ALL_STEPS) ? "" : "tolerance " + Numbers.plain(value);
    return new Candidate(
        variant, value, setting, solving(solver -> variant.configure(solver).tolerance(value)));
  }

  /** The candidate that carries out advice to use a method. */
  public static Candidate of(Method method, double tolerance) {
    return of(Variant.of(method), tolerance);
  }

  static Candidate of(AggregationMethod method, AggregationMethod.Setting setting) {
    Variant own = Variant.of("", method.name(), Method.AUTO);
    return new Candidate(own, Double.NaN, setting.label(), fixed(setting.build()));
  }

  /** Reads an {@link #id}. */
  public static Candidate parse(String id) {
    String[] parts = id.split("=", 2);
    return of(Variant.withId(parts[0]), Double.parseDouble(parts[1]));
  }

  /** Its name for a JMH fork, such as {@code size=50}; empty if no fork can repeat it. */
  public String id() {
    return variant.id().isEmpty() ? "" : variant.id() + "=" + Numbers.significant(value, 17);
  }

  /** The same with its setting in other words. */
  Candidate described(String words) {
    return new Candidate(variant, value, words, run);
  }

  /** The lumping of the chain alone, which may blur the start. */
  public static Lumping startBlind(Model model, double epsilon, Compute compute) {
    return Exlump.lump(model.chain(), model.initial(), epsilon, false, compute);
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

  /** The method and its setting, as JSON has them. */
  public String title() {
    return variant.name() + (setting.isEmpty() ? "" : ", " + setting);
  }

  /** The same for people. */
  public String shownTitle() {
    return variant.shownName() + (setting.isEmpty() ? "" : ", " + setting);
  }
}
