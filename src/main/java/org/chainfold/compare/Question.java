package org.chainfold.compare;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.chainfold.chain.InputException;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.Model;
import org.chainfold.check.Answer;
import org.chainfold.check.Checker;
import org.chainfold.check.Properties;
import org.chainfold.io.PropertySource;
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
  /** The kind of candidate that lumps ordinarily, and then takes direct steps. */
  String ORDINARY = "ordinary";

  /**
   * The kinds of {@link Candidate} that can answer it, without auto; all direct steps come first.
   */
  List<String> kinds(Model model);

  /** Sets a builder to look for the quotient that answers it. */
  void aim(Builder builder, ProgramSpace space);

  /** Answers it by a kind of candidate. */
  Outcome answer(Model model, String kind, double tolerance, Compute compute);

  /** The main work of answering it; nothing if that is not the solver's. */
  Optional<Pass> pass(Model model, double tolerance);

  private static Stream<String> usualKinds(Model model) {
    return Stream.concat(
        Stream.of("all-steps"), Method.rivals(model).stream().map(Candidate::kind));
  }

  /** The distribution at a horizon, to a 1-norm error. */
  record Distribution(Horizon horizon) implements Question {
    @Override
    public List<String> kinds(Model model) {
      return usualKinds(model).toList();
    }

    @Override
    public void aim(Builder builder, ProgramSpace space) {
      builder.aimAtDistribution(horizon.kind() == Horizon.Kind.STEPS);
    }

    @Override
    public Outcome answer(Model model, String kind, double tolerance, Compute compute) {
      return Outcome.of(Candidate.of(kind, tolerance).run().on(model, List.of(horizon), compute));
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
    /** Reads it for a model. */
    public static Property of(PropertySource source, Model model, Path modelPath) {
      return of(source, LazyModel.of(model), modelPath);
    }

    /** The same for one that may not be built. */
    public static Property of(PropertySource source, LazyModel model, Path modelPath) {
      Properties properties = source.read(model, modelPath);
      if (properties.size() != 1) {
        throw new InputException(
            "methods are set side by side on one property, not "
                + properties.size()
                + "; pick it with --name");
      }
      return new Property(properties, source.constants());
    }

    @Override
    public List<String> kinds(Model model) {
      return Stream.concat(usualKinds(model), Stream.of(ORDINARY)).toList();
    }

    @Override
    public void aim(Builder builder, ProgramSpace space) {
      builder.aimAt(
          checker(space.outline(), Solver.DEFAULT_TOLERANCE).observation(space, properties));
    }

    private Checker checker(Model model, double tolerance) {
      Checker checker = Checker.of(model).tolerance(tolerance);
      for (Map.Entry<String, String> constant : constants.entrySet()) {
        checker = checker.constant(constant.getKey(), constant.getValue());
      }
      return checker;
    }

    @Override
    public Outcome answer(Model model, String kind, double tolerance, Compute compute) {
      Checker plain = checker(model, tolerance).compute(compute);
      Checker checker =
          switch (kind) {
            case "all-steps" -> plain.method(Method.DIRECT).allSteps();
            case ORDINARY -> plain.lumped().method(Method.DIRECT);
            default -> plain.method(Candidate.method(kind));
          };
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
