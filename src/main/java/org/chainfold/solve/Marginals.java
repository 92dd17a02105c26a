package org.chainfold.solve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Model;
import org.chainfold.chain.Phases;
import org.chainfold.chain.Range;
import org.chainfold.chain.StateSpace;
import org.chainfold.chain.Suggestions;
import org.chainfold.language.ProgramSpace;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/** Reads the course of a variable, or of a reward, off the distributions of a solution. */
@Internal
public final class Marginals {
  private Marginals() {}

  /**
   * One for each result.
   *
   * @param unbuilt all states, if the model has only those of the results
   */
  public static List<Marginal> of(
      String name, Solution solution, Model model, StateSpace.@Nullable Unbuilt unbuilt) {
    Phases phases = model.origin().phases();
    List<Marginal> course = new ArrayList<>();
    double[] function = phases == null ? values(name, model) : null;
    for (Result result : solution.results()) {
      Phases.Phase phase =
          phases == null ? null : phases.phase().apply(phases.at(result.horizon().length()));
      Model then = phase == null ? model : model.during(phase);
      double[] values = function != null ? function : values(name, then);
      StateSpace.Unbuilt beyond =
          phase == null ? unbuilt : phases != null && phases.outside() >= 0 ? phase.space() : null;
      course.add(
          Marginal.of(
              result,
              values,
              beyond instanceof ProgramSpace space ? range(name, then, space) : range(values)));
    }
    return course;
  }

  /** Refuses a name that is neither a variable nor a reward of a model. */
  public static void require(String name, Model model) {
    List<String> known =
        Stream.concat(model.valuations().variables().stream(), model.rewardNames().stream())
            .toList();
    if (!known.contains(name)) {
      throw new InputException(
          "--variable names %s, which is no variable and no reward; %s"
              .formatted(name, Suggestions.of(name, known.stream(), "")));
    }
  }

  private static double[] values(String name, Model model) {
    int[] variable = {model.valuations().variables().indexOf(name)};
    if (variable[0] < 0) {
      return model.reward(name);
    }
    int[] valuation = new int[model.valuations().variables().size()];
    return IntStream.range(0, model.chain().states())
        .mapToDouble(
            state -> {
              model.valuations().read(state, variable, valuation);
              return valuation[variable[0]];
            })
        .toArray();
  }

  private static Range range(double[] values) {
    DoubleSummaryStatistics all = Arrays.stream(values).summaryStatistics();
    return new Range(all.getMin(), all.getMax());
  }

  private static Range range(String name, Model model, ProgramSpace space) {
    int variable = model.valuations().variables().indexOf(name);
    return variable >= 0
        ? space.program().variables().get(variable).range()
        : space.rewardRange(
            model.rewardStructures().stream()
                .filter(reward -> reward.name().equals(name))
                .findFirst()
                .orElseThrow()
                .number(),
            false);
  }
}
