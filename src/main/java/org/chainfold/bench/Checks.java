package org.chainfold.bench;

import org.chainfold.chain.Model;
import org.chainfold.chain.Stepper;
import org.chainfold.compare.Candidate;
import org.chainfold.compare.Outcome;
import org.chainfold.compare.Question;
import org.chainfold.compare.Row;
import org.chainfold.linalg.Compute;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Method;
import org.chainfold.solve.Result;
import org.chainfold.solve.Solver;

/** Makes a benchmark fail, and not report a time, if what it computed is wrong. */
final class Checks {
  private Checks() {}

  /** The threads that the run was started with. */
  static Compute compute() {
    return Compute.standard()
        .withThreads(Integer.getInteger("chainfold.threads", Compute.standard().threads()));
  }

  static void close(double difference, double allowed, String what) {
    if (!(difference <= allowed)) {
      throw new IllegalStateException(
          what + " is off by " + difference + ", and at most " + allowed + " is allowed");
    }
  }

  /** Holds an answer against one by another method: direct steps if those are quick. */
  static void withinBound(Model model, Question question, Outcome outcome) {
    Outcome reference =
        question instanceof Question.Distribution at
            ? reference(model, at.horizon())
            : question.answer(model, Candidate.of(Method.AUTO, 1e-5), compute());
    close(outcome.distance(reference), outcome.bound() + reference.bound(), "the answer");
  }

  static void withinBound(Model model, Result result) {
    Outcome reference = reference(model, result.horizon());
    close(
        Row.distance(result, reference.values()),
        result.bound().total() + reference.bound(),
        "the distribution");
  }

  private static Outcome reference(Model model, Horizon horizon) {
    double nanos =
        horizon.meanSteps(model.chain())
            * new Stepper(model.chain(), compute()).product().nominalNanos();
    Solver other = Solver.of(model).compute(compute()).tolerance(1e-7);
    return Outcome.of(
        (nanos < 3e8 ? other.method(Method.DIRECT) : other.method(Method.ARNOLDI).stride(101))
            .solve(horizon));
  }
}
