package org.chainfold.io.reduction;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.chainfold.aggregation.Aggregation;
import org.chainfold.aggregation.ReducedSystem;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.exlump.Lumping;
import org.chainfold.exlump.OrdinaryLumping;
import org.chainfold.io.text.Json;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;
import org.chainfold.solve.ExactSize;
import org.chainfold.solve.Floor;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Method;
import org.chainfold.solve.ReducedModel;
import org.chainfold.solve.Reduction;
import org.chainfold.solve.Result;

/** Fills the folder of {@code reduce}, for each kind of reduction. */
@Internal
public final class ReductionFiles {
  private ReductionFiles() {}

  /** Of an aggregation, whose matrix A leads back to the states. */
  public static ReductionWriter of(Path path, Reduction reduction) {
    Model model = reduction.model();
    Aggregation aggregation = reduction.aggregation();
    ReducedModel small = reduction.reducedModel();
    ReductionWriter folder = new ReductionWriter(path, small);
    folder.add(
        "A.mtx", "A: from aggregated coordinates back to states", aggregation.disaggregation());
    Lumping lumping = reduction.lumping().orElse(null);
    boolean isWeighted = small.method() == Method.WEIGHTED;
    String kind = null;
    if (lumping != null) {
      MarkovChain steps = lumping.quotient();
      MarkovChain quotient =
          model.chain().type() == ChainType.DTMC
              ? steps
              : MarkovChain.ofSteps(steps.stepMatrix(), model.chain().rate());
      new QuotientFiles(
              model,
              quotient,
              lumping::blockOf,
              isWeighted ? lumping::shareOf : state -> 1,
              aggregation.initial())
          .addTo(folder);
      kind =
          isWeighted
              ? "weighted"
              : Vectors.maxAbs(aggregation.residuals()) < 1e-13 ? "exact" : "almost exact";
    }
    String meaning =
        "pi_0 Pi^k A approximates the distribution after "
            + (aggregation.stride() == 1 ? "k" : aggregation.stride() + " k")
            + " steps. "
            + (aggregation.isMarkovChain()
                ? "Pi is a Markov chain."
                : "It is not a Markov chain: Pi and A have negative entries, it is made for its own"
                    + " start, and entries of the result near 0 can come out slightly negative,"
                    + " within the bound.");
    Result result = reduction.solution().result();
    folder
        .describe(kind, meaning)
        .put("checkedAt", new Json().put(result.horizon()).put(result.bound()))
        .put("floor", reduction.floor().map(Floor::size).orElse(null))
        .put("smallestExactSize", reduction.exactSize().map(ExactSize::size).orElse(null))
        .put("exact", reduction.isExact());
    if (!result.horizon().equals(Horizon.steps(0))) {
      String error = " the 1-norm error is at most " + Numbers.bound(result.bound().total());
      folder.remark(
          "At " + result.horizon() + (result.diverged() ? " it has diverged" : error) + ".");
    }
    if (aggregation.stride() > 1) {
      folder.remark(
          "That bound needs the original between the strides. The folder alone knows only the steps"
              + " that are multiples of "
              + aggregation.stride()
              + ", and no time.");
    } else if ("almost exact".equals(kind) && result.horizon().equals(Horizon.steps(0))) {
      folder.remark(
          "Its error was not measured, so its bound soon says nothing; give --steps or --time for"
              + " that.");
    }
    if (small.method() != Method.ARNOLDI) {
      reduction.solution().reasons().forEach(folder::remark);
    } else {
      folder.remark(exactness(reduction));
    }
    if (lumping != null && isWeighted) {
      new LikeliestStates(model, lumping, result.distribution()).addTo(folder);
    }
    return folder;
  }

  private static String exactness(Reduction reduction) {
    String residual =
        "the largest residual is "
            + Numbers.significant(Vectors.maxAbs(reduction.aggregation().residuals()), 2)
            + ".";
    String least =
        reduction
            .exactSize()
            .map(found -> "The least exact size is " + Numbers.count(found.size()) + ". ")
            .orElse("");
    return least
        + (reduction.isExact()
            ? "It is exact but for rounding: "
            : least.isEmpty()
                ? "It is not exact: "
                : "Rounding has kept this one from being exact: ")
        + residual;
  }

  /** Of an ordinary lumping, which gives only the probabilities of blocks. */
  public static ReductionWriter of(Path path, Model model, OrdinaryLumping lumping, Method method) {
    MarkovChain quotient = lumping.quotient();
    double[] initial = lumping.reduce(model.initial());
    double rate =
        Math.max(
            model.chain().rate(),
            quotient.type() == ChainType.CTMC ? quotient.largestExitRate() : 1);
    MarkovChain uniformised =
        quotient.type() == ChainType.CTMC ? quotient.withRate(rate) : quotient;
    QuotientFiles files = new QuotientFiles(model, quotient, lumping::blockOf, state -> 1, initial);

    List<ReducedModel.Column> columns =
        ReducedModel.columnsOf(
            model, function -> Vectors.pick(function, lumping.representatives()));
    ReductionWriter folder =
        new ReductionWriter(
            path,
            onBlocks(
                uniformised,
                initial,
                lumping.errorPerStep(),
                ReducedModel.sourceOf(model, method, Horizon.steps(0)),
                columns,
                files.captions()));
    files.addTo(folder);
    String meaning =
        "pi_0 Pi^k gives the probability of each block after k steps, from any start, to a 1-norm"
            + " error of at most "
            + Numbers.bound(lumping.errorPerStep())
            + " a step. Pi is a Markov chain. There is no way back from a block to its states.";
    folder.describe("ordinary", meaning);
    return folder;
  }

  /** Of the quotient of a program that was never built, and whose states cannot be listed. */
  public static ReductionWriter ofQuotient(Path path, Model quotient, boolean isExact) {
    QuotientFiles files =
        new QuotientFiles(
            quotient, quotient.chain(), block -> block, block -> 1, quotient.initial());
    ReducedModel.Source source = ReducedModel.sourceOf(quotient, Method.SYMBOLIC, Horizon.steps(0));
    // The quotient has only the mean of a reward in each block, and its error is in the blocks'
    // masses.
    List<ReducedModel.Column> columns = ReducedModel.columnsOf(quotient, function -> function);
    ReductionWriter folder =
        new ReductionWriter(
            path,
            onBlocks(quotient.chain(), quotient.initial(), 0, source, columns, files.captions()));
    files.addTo(folder);
    String meaning =
        "pi_0 Pi^k gives the probability of each block after k steps"
            + (isExact
                ? " from this start, and the states of a block share it evenly."
                : ", from any start.")
            + " The blocks were verified in exact fractions, and the weights then rounded. Pi is a"
            + " Markov chain. The states are too many to be listed.";
    folder.describe(isExact ? "exact" : "ordinary", meaning);
    return folder;
  }

  private static ReducedModel onBlocks(
      MarkovChain chain,
      double[] initial,
      double residual,
      ReducedModel.Source source,
      List<ReducedModel.Column> columns,
      IntFunction<String> names) {
    ReducedSystem system = ReducedSystem.ofBlocks(chain.stepMatrix(), initial, residual);
    Model blocks =
        StateList.named(source.type(), initial.length, names).model(initial, true, List.of());
    return new ReducedModel(system, source, columns, new ReducedModel.States(null, () -> blocks));
  }

  /** A start over the original's states, as one over the blocks of a reduction that has no A. */
  public static double[] onBlocks(
      Path folder, ReducedModel small, Function<Model, double[]> start) {
    return new ReductionReader(folder).onBlocks(small, start);
  }
}
