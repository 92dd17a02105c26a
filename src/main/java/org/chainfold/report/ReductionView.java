package org.chainfold.report;

import org.chainfold.aggregation.ReducedSystem;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.Numbers;
import org.chainfold.io.text.Flags;
import org.chainfold.io.text.Json;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;
import org.chainfold.solve.ReducedModel;
import org.chainfold.solve.Result;
import org.chainfold.solve.Solver;

/**
 * What {@code info} shows of a reduction.
 *
 * @param result at the horizon that it was made for
 */
@Internal
public record ReductionView(ReducedModel small, Result result) {
  /** Reads all its files, so that any damage shows. */
  public static ReductionView of(ReducedModel small, Compute compute) {
    small.states();
    return new ReductionView(
        small, Solver.of(small).compute(compute).solve(small.horizon()).result());
  }

  /** For a terminal. */
  public String text() {
    ReducedModel.Source source = small.source();
    ReducedSystem system = small.system();
    Table table =
        Table.of(2)
            .add(
                "Reduction of",
                "a " + source.type() + " with " + Numbers.count(source.states()) + " states");
    table.add("Method", small.method().id());
    table.add(
        "Size",
        Numbers.count(small.size())
            + (system.stride() > 1 ? ", at stride " + system.stride() : ""));
    table.add("Markov chain", system.isMarkovChain() ? "yes" : "no");
    if (source.type() == ChainType.CTMC) {
      table.add("Uniformisation rate", Numbers.plain(source.rate()) + " steps per unit of time");
    }
    table.add("Largest residual", Numbers.significant(Vectors.maxAbs(system.residuals()), 2));
    table.add(
        "Bound at " + result.horizon(),
        result.diverged() ? "none, it has diverged" : Numbers.bound(result.bound().total()));
    table.add(
        "Labels", small.labelNames().isEmpty() ? "none" : String.join(", ", small.labelNames()));
    table.add(
        "Rewards", small.rewardNames().isEmpty() ? "none" : String.join(", ", small.rewardNames()));
    Table measured = Table.of(1, "Measured at", "Bound");
    system
        .measured()
        .forEach(
            each ->
                measured.add(ReducedModel.horizonOf(each).toString(), Numbers.bound(each.bound())));
    return table.text() + (measured.rows().isEmpty() ? "" : "\n" + measured.text());
  }

  /** For programs. */
  public Json json() {
    ReducedModel.Source source = small.source();
    ReducedSystem system = small.system();
    return new Json()
        .put("type", Flags.word(source.type()))
        .put("states", source.states())
        .put("rate", source.type() == ChainType.CTMC ? source.rate() : null)
        .put("method", small.method().id())
        .put("size", small.size())
        .put("stride", system.stride())
        .put("markovChain", system.isMarkovChain())
        .put("largestResidual", Vectors.maxAbs(system.residuals()))
        .put("checkedAt", new Json().put(result.horizon()).put(result.bound()))
        .put("labels", small.labelNames())
        .put("rewards", small.rewardNames())
        .put(
            "measured",
            system.measured().stream()
                .map(
                    each -> new Json().put(ReducedModel.horizonOf(each)).put("bound", each.bound()))
                .toList());
  }
}
