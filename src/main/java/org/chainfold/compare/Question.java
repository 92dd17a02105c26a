package org.chainfold.compare;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Model;
import org.chainfold.check.Answer;
import org.chainfold.check.Checker;
import org.chainfold.check.Properties;
import org.chainfold.language.ProgramSpace;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Method;
import org.chainfold.solve.Pass;
import org.chainfold.solve.Solver;
import org.chainfold.symbolic.Builder;

/** What the methods are compared on: a distribution, or the value of a property. */
@Internal
public sealed interface Question {
  /** The variants that can answer it, without auto; all direct steps come first. */
  default List<Variant> variants(Model model) {
    List<Variant> all = new ArrayList<>(List.of(Variant.ALL_STEPS));
    Method.rivals(model).forEach(method -> all.add(Variant.of(method)));
    if (this instanceof Property) {
      all.add(Variant.ORDINARY);
    } else {
      Method.reducers().forEach(method -> all.add(Variant.of(method)));
    }
    return all;
  }

  /** Sets a builder to look for the quotient that answers it. */
  void aim(Builder builder, ProgramSpace space);

  /** Its horizon, infinite if it has none; nothing unless it can be answered without a matrix. */
  Optional<Double> horizonWithoutMatrix(ProgramSpace space);

  /** Answers it by a candidate. */
  Outcome answer(Model model, Candidate candidate, Compute compute);

  /** The main work of answering it; nothing if that is not the solver's. */
  Optional<Pass> pass(Model model, double tolerance);

  /** The distribution at a horizon, to a 1-norm error. */
  record Distribution(Horizon horizon) implements Question {

    @Override
    public void aim(Builder builder, ProgramSpace space) {
      builder.aimAtDistribution(horizon.kind() == Horizon.Kind.STEPS);
    }

    @Override
    public Optional<Double> horizonWithoutMatrix(ProgramSpace space) {
      return Optional.of(horizon)
          .filter(given -> given.kind() == Horizon.Kind.STEPS)
          .map(Horizon::length);
    }

    @Override
    public Outcome answer(Model model, Candidate candidate, Compute compute) {
      return Outcome.of(candidate.run().on(model, List.of(horizon), compute));
    }

    @Override
    public Optional<Pass> pass(Model model, double tolerance) {
      return Optional.of(new Pass(model, horizon, tolerance));
    }

    @Override
    public String toString() {
      return "at " + horizon;
    }
  }

  /** One property, to a relative error. */
  record Property(Properties properties, Map<String, String> constants) implements Question {

    @Override
    public void aim(Builder builder, ProgramSpace space) {
      builder.aimAt(
          checker(space.outline(), Solver.DEFAULT_TOLERANCE).observation(space, properties));
    }

    @Override
    public Optional<Double> horizonWithoutMatrix(ProgramSpace space) {
      return checker(space.outline(), Solver.DEFAULT_TOLERANCE)
          .horizonWithoutMatrix(space, properties);
    }

    private Checker checker(Model model, double tolerance) {
      Checker checker = Checker.of(model).tolerance(tolerance);
      for (Map.Entry<String, String> constant : constants.entrySet()) {
        checker = checker.constant(constant.getKey(), constant.getValue());
      }
      return checker;
    }

    @Override
    public Outcome answer(Model model, Candidate candidate, Compute compute) {
      Variant variant = candidate.variant();
      Checker checker = checker(model, candidate.value()).compute(compute).method(variant.method());
      if (variant.equals(Variant.ALL_STEPS)) {
        checker = checker.allSteps();
      } else if (variant.equals(Variant.ORDINARY)) {
        checker = checker.lumped();
      }
      Answer answer = checker.check(properties).get(0);
      if (answer.kind() == Answer.Kind.ERROR) {
        throw new InputException(answer.problem().orElseThrow());
      }
      // Of a range, the largest value stands for both ends.
      double size = Math.abs(answer.largest());
      return new Outcome(
          new double[] {answer.largest()},
          answer.bound(),
          size > 0 && Double.isFinite(size) ? size : 1,
          answer.problem().isEmpty(),
          answer.method());
    }

    @Override
    public Optional<Pass> pass(Model model, double tolerance) {
      return checker(model, tolerance).firstPass(properties);
    }

    @Override
    public String toString() {
      return "for " + properties.texts().get(0);
    }
  }
}
