package org.chainfold.compare;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.chainfold.chain.Blocks;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.Origin;
import org.chainfold.language.ProgramSpace;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.solve.Method;
import org.chainfold.solve.Pass;
import org.chainfold.symbolic.Builder;
import org.chainfold.symbolic.SymbolicLumping;
import org.jspecify.annotations.Nullable;

/**
 * Sets symbolic lumping beside the methods that need the built chain. It alone is left for a
 * program that is too large to be built.
 */
@Internal
public final class ProgramAdvisor {
  // In nominal nanoseconds: what diagrams take to get going in a fresh process, and their longest
  // pilot.
  private static final double START_UP = 2e8;
  private static final double MOST_PILOT = 3e9;

  /** A quotient, with the nominal nanoseconds that it took. */
  private record Lumped(Model quotient, double work) {}

  private final LazyModel source;
  private final Question question;
  private final double tolerance;
  private final Compute compute;

  /** For a model that may be a program. */
  public ProgramAdvisor(LazyModel source, Question question, double tolerance, Compute compute) {
    this.source = source;
    this.question = question;
    this.tolerance = tolerance;
    this.compute = compute;
  }

  /**
   * Gives the advice, as {@link Advisor#advise} does.
   *
   * @param whole the built model; null if it is too large
   */
  public Advice advise(@Nullable Model whole, boolean needsChain, long starts) {
    if (whole == null) {
      Lumped lumped =
          lump((ProgramSpace) source.space(), null, Double.POSITIVE_INFINITY).orElse(null);
      if (lumped == null) {
        return new Advice(
            Method.AUTO,
            List.of(
                "The model is too large to be built, and symbolic lumping finds no quotient for"
                    + " this question. Auto is left with a window on the states that hold the"
                    + " mass."),
            List.of(),
            0,
            tolerance);
      }
      List<String> reasons =
          List.of(
              "The model is too large to be built, which the other methods need.", sizes(lumped));
      return new Advice(
          Method.SYMBOLIC, reasons, predict(lumped, starts).stream().toList(), 0, tolerance);
    }
    Advice usual = explicit(whole, needsChain, starts);
    return usual.predictions().isEmpty() || !SymbolicLumping.suits(whole)
        ? usual
        : beside(usual, whole, needsChain, starts);
  }

  private Advice explicit(Model model, boolean needsChain, long starts) {
    return question instanceof Question.Distribution asked
        ? new Advisor(new Pass(model, asked.horizon(), tolerance), compute)
            .advise(needsChain, starts)
        : Advisor.onProperty(model, question, tolerance, compute);
  }

  private Advice beside(Advice usual, Model whole, boolean needsChain, long starts) {
    ProgramSpace unbuilt = source.space() instanceof ProgramSpace space ? space : null;
    // A start or a rate that needs the built chain leaves nothing to be saved there.
    double building = unbuilt == null ? 0 : Builder.leastWork(whole.chain());
    Advice.Prediction best = usual.chosen().orElseThrow();
    double toBeat = building + 1e9 * best.seconds();
    Lumped lumped =
        lump(
                unbuilt != null ? unbuilt : SymbolicLumping.spaceOf(whole, compute),
                unbuilt == null && whole.origin().start() == Origin.Start.CHOSEN ? whole : null,
                Math.min(MOST_PILOT, Math.max(START_UP, toBeat)))
            .orElse(null);
    Advice.Prediction symbolic = lumped == null ? null : predict(lumped, starts).orElse(null);
    List<String> reasons = new ArrayList<>(usual.reasons());
    List<Advice.Prediction> predictions = new ArrayList<>(usual.predictions());
    boolean wins = false;
    if (lumped == null) {
      reasons.add("Symbolic lumping found no quotient in its pilot run.");
    } else if (symbolic != null) {
      predictions.add(symbolic);
      wins =
          !needsChain
              && lumped.quotient.chain().states() < whole.chain().states()
              && symbolic.leastBound() <= Math.max(usual.tolerance(), best.leastBound())
              && START_UP + 1e9 * symbolic.seconds() < toBeat;
      reasons =
          wins
              ? List.of(
                  "With the time to build the model counted, it is expected to need the least"
                      + " work.",
                  sizes(lumped))
              : reasons;
    }
    return new Advice(
        wins ? Method.SYMBOLIC : usual.method(),
        reasons,
        predictions,
        usual.directSeconds(),
        usual.tolerance());
  }

  private Optional<Lumped> lump(ProgramSpace space, @Nullable Model chosen, double mostWork) {
    try (Builder builder = new Builder(space, chosen, source.limits(), compute)) {
      question.aim(builder, space);
      return builder.lumpWithin(mostWork).map(quotient -> new Lumped(quotient, builder.work()));
    }
  }

  /** The lumping, and then the best method on the quotient; nothing if none can be priced. */
  private Optional<Advice.Prediction> predict(Lumped lumped, long starts) {
    return explicit(lumped.quotient, false, starts)
        .chosen()
        .map(
            rest ->
                new Advice.Prediction(
                    Method.SYMBOLIC,
                    lumped.work / 1e9 + rest.seconds(),
                    rest.bytes(),
                    lumped.quotient.chain().states(),
                    rest.stride(),
                    rest.leastBound()));
  }

  private static String sizes(Lumped lumped) {
    return "Symbolic lumping takes its "
        + Numbers.count(Blocks.statesBehind(lumped.quotient))
        + " states to "
        + Numbers.count(lumped.quotient.chain().states())
        + " blocks without listing them.";
  }
}
