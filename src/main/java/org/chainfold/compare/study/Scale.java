package org.chainfold.compare.study;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.check.Answer;
import org.chainfold.check.Checker;
import org.chainfold.compare.Stopwatch;
import org.chainfold.compare.Variant;
import org.chainfold.io.ModelSource;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Method;
import org.chainfold.solve.Solution;
import org.chainfold.solve.Solver;

/**
 * Arnoldi, Exlump and symbolic lumping on a program that grows with its constant N, each until it
 * stops. A point's x is the number of states.
 */
@Internal
public record Scale(String name, ModelSource family, Definition definition, Compute compute) {
  public static final String SIZE = ": size";
  public static final String SECONDS = ": seconds";
  public static final String ERROR = ": error";

  private double setting(String key) {
    return definition.numbers(name, key)[0];
  }

  List<Point> measure() {
    Stopwatch stopwatch = new Stopwatch(compute).warmUp();
    List<Point> points = new ArrayList<>();
    List<Method> going = new ArrayList<>(List.of(Method.ARNOLDI, Method.EXLUMP, Method.SYMBOLIC));
    for (double parts : definition.numbers(name, "parts")) {
      Map<String, String> constants = new LinkedHashMap<>(family.constants());
      constants.put("N", Long.toString((long) parts));
      ModelSource source = new ModelSource(family.path(), constants, family.flags(), null, null, 0);
      double states = source.census(compute).states().doubleValue();
      double truth = truth((long) parts);
      for (Method method : List.copyOf(going)) {
        Optional<Stopwatch.Measured<Solution>> run = run(source, method, stopwatch);
        if (run.isEmpty()) {
          going.remove(method);
          continue;
        }
        Solution solution = run.get().solution();
        int size =
            solution
                .states()
                .map(quotient -> quotient.chain().states())
                .orElse(solution.result().size());
        double error = Math.abs(mean(solution) / truth - 1);
        points.add(new Point(name + SIZE, method.id(), states, size));
        points.add(new Point(name + SECONDS, method.id(), states, run.get().seconds()));
        points.add(new Point(name + ERROR, method.id(), states, error));
      }
    }
    return points;
  }

  /** The mean of the reward, from the definition's formula in N. */
  private double truth(long parts) {
    Model none = Model.of(MarkovChain.still(ChainType.DTMC, 1), new double[] {1});
    Answer answer =
        Checker.of(none).check("const int N = " + parts + "; " + definition.text(name + ".mean"));
    if (answer.kind() != Answer.Kind.NUMBER) {
      throw definition.error(
          name
              + ".mean is no formula for a number: "
              + answer.problem().orElse("it is true or false"));
    }
    return answer.value();
  }

  private double mean(Solution solution) {
    Double mean = solution.result().rewards().get(definition.text(name + ".reward"));
    if (mean == null) {
      throw definition.error(
          name + ".reward must be one of " + solution.result().rewards().keySet());
    }
    return mean;
  }

  /** From the file to the distribution; nothing if that takes too long or does not fit. */
  private Optional<Stopwatch.Measured<Solution>> run(
      ModelSource source, Method method, Stopwatch stopwatch) {
    double horizon = setting("horizon");
    double tolerance = setting("tolerance");
    // Counting its states has shown that the program is sound, so a refusal is a limit of size.
    return stopwatch.attempt(
        watched -> {
          LazyModel program = source.readLazily(watched, false);
          Solver solver =
              method == Method.SYMBOLIC ? Solver.of(program) : Solver.of(program.build());
          return Variant.of(method)
              .configure(solver)
              .tolerance(tolerance)
              .compute(watched)
              .solve(Horizon.of(program.type(), horizon));
        },
        setting("seconds"),
        why -> {});
  }
}
