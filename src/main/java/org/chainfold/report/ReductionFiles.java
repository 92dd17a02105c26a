package org.chainfold.report;

import java.nio.file.Path;
import org.chainfold.aggregation.Aggregation;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.exlump.Lumping;
import org.chainfold.exlump.OrdinaryLumping;
import org.chainfold.io.MatrixWriter;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Method;
import org.chainfold.solve.Reduction;
import org.chainfold.solve.Result;

/** Fills the folder of {@code reduce}, for each kind of reduction. */
@Internal
public final class ReductionFiles {
  private ReductionFiles() {}

  /** Of an aggregation, whose matrix A leads back to the states. */
  public static ReductionFolder of(Path path, Model model, Reduction reduction) {
    Aggregation aggregation = reduction.aggregation();
    ReductionFolder folder =
        new ReductionFolder(path, aggregation.stepMatrix(), aggregation.initial());
    folder.add(
        "A.mtx",
        "A: from aggregated coordinates back to states",
        out -> MatrixWriter.matrixMarket(out, aggregation.disaggregation()));
    double residual = Vectors.maxAbs(aggregation.residuals());
    String kind = null;
    if (reduction.lumping().isPresent()) {
      Lumping lumping = reduction.lumping().get();
      MarkovChain quotient = inOwnTime(model.chain(), lumping.quotient());
      new QuotientFiles(model, quotient, lumping::blockOf, aggregation.initial()).addTo(folder);
      kind = residual < 1e-13 ? "exact" : "almost exact";
    }
    String meaning =
        "pi_0 Pi^k A approximates the distribution after "
            + (aggregation.stride() == 1 ? "k" : aggregation.stride() + " k")
            + " steps. "
            + (aggregation.isMarkovChain()
                ? "Pi is a Markov chain."
                : "An Arnoldi aggregation is not a Markov chain: Pi and A have negative entries, it"
                    + " holds for this start only, and entries of the result near 0 can come out"
                    + " slightly negative, within the bound.");
    Result result = reduction.solution().result();
    Json horizon = SolutionView.withHorizon(new Json(), result.horizon());
    folder
        .describe(model, aggregation.size(), reduction.solution().method(), kind, meaning)
        .put("stride", aggregation.stride())
        .put("markovChain", aggregation.isMarkovChain())
        .put("initialError", aggregation.initialError())
        .put("largestResidual", residual)
        .put("checkedAt", SolutionView.withBound(horizon, result.bound()));
    if (!result.horizon().equals(Horizon.steps(0))) {
      String error = " the 1-norm error is at most " + Numbers.bound(result.bound().total());
      folder.remark(
          "At " + result.horizon() + (result.diverged() ? " it has diverged" : error) + ".");
    }
    return folder;
  }

  /** Of an ordinary lumping, which gives only the probabilities of blocks. */
  public static ReductionFolder of(Path path, Model model, OrdinaryLumping lumping, Method method) {
    MarkovChain quotient = lumping.quotient();
    double[] initial = lumping.reduce(model.initial());
    MarkovChain uniformised =
        quotient.type() == ChainType.CTMC
            ? quotient.withRate(Math.max(model.chain().rate(), quotient.largestExitRate()))
            : quotient;
    ReductionFolder folder = new ReductionFolder(path, uniformised.stepMatrix(), initial);
    new QuotientFiles(model, quotient, lumping::blockOf, initial).addTo(folder);
    String meaning =
        "pi_0 Pi^k gives the probability of each block after k steps, from any start, to a 1-norm"
            + " error of at most "
            + Numbers.bound(lumping.errorPerStep())
            + " a step. Pi is a Markov chain. There is no way back from a block to its states.";
    folder
        .describe(model, lumping.blocks(), method, "ordinary", meaning)
        .put("largestResidual", lumping.errorPerStep());
    return folder;
  }

  /** Of the quotient of a program that was never built, and whose states cannot be listed. */
  public static ReductionFolder ofQuotient(Path path, Model quotient, boolean isExact) {
    ReductionFolder folder =
        new ReductionFolder(path, quotient.chain().stepMatrix(), quotient.initial());
    new QuotientFiles(quotient, quotient.chain(), block -> block, quotient.initial()).addTo(folder);
    String meaning =
        "pi_0 Pi^k gives the probability of each block after k steps"
            + (isExact
                ? " from this start, and the states of a block share it evenly."
                : ", from any start.")
            + " The blocks were verified in exact fractions, and the weights then rounded. Pi is a"
            + " Markov chain. The states are too many to be listed.";
    String kind = isExact ? "exact" : "ordinary";
    folder.describe(quotient, quotient.chain().states(), Method.SYMBOLIC, kind, meaning);
    return folder;
  }

  /** The quotient of a CTMC as a CTMC, so that times mean the same in both. */
  private static MarkovChain inOwnTime(MarkovChain whole, MarkovChain steps) {
    if (whole.type() == ChainType.DTMC) {
      return steps;
    }
    SparseMatrix.Builder rates = SparseMatrix.builder(steps.states(), steps.states());
    steps
        .stepMatrix()
        .forEach(
            (from, to, probability) ->
                rates.add(from, to, from == to ? 0 : probability * whole.rate()));
    return MarkovChain.ctmc(rates.build());
  }
}
