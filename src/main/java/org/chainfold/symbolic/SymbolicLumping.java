package org.chainfold.symbolic;

import java.util.List;
import java.util.function.BiFunction;
import org.chainfold.aggregation.Phase;
import org.chainfold.chain.DeepStack;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Model;
import org.chainfold.chain.Origin;
import org.chainfold.chain.SizeLimits;
import org.chainfold.diagram.Budget;
import org.chainfold.language.ProgramSpace;
import org.chainfold.language.ProgramValuations;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/** Lumping on the diagrams of a program: its quotient, or the blocks of a built model's states. */
@Internal
public final class SymbolicLumping {
  private SymbolicLumping() {}

  static InputException failed(String reason) {
    return new InputException(
        "symbolic lumping was given up, as "
            + reason
            + (reason.contains(";") ? ", or" : ";")
            + " leave the method to auto");
  }

  /** Whether a model has a program that can be lumped so. */
  public static boolean suits(Model model) {
    return ProgramValuations.spaceOf(model, Compute.plain())
        .filter(space -> !space.mayBeInfinite())
        .isPresent();
  }

  /** The program of a model, or an error. */
  public static ProgramSpace spaceOf(Model model, Compute compute) {
    model.requireOneChain("--method symbolic");
    return ProgramValuations.spaceOf(model, compute)
        .orElseThrow(
            () ->
                new InputException(
                    "--method symbolic needs a model in the PRISM language or in JANI; a matrix is"
                        + " lumped by --method exlump"));
  }

  /** The exact quotient of a program from its start, on which a step is one of the whole chain. */
  public static Model exactQuotient(ProgramSpace space, SizeLimits limits, Compute compute) {
    try (Builder builder = new Builder(space, null, limits, compute)) {
      builder.aimAtDistribution(true);
      return builder.lump();
    }
  }

  /** Its ordinary quotient, with some of its labels and rewards, or with all if none is named. */
  public static Model ordinaryQuotient(
      ProgramSpace space, List<String> kept, SizeLimits limits, Compute compute) {
    // Only the whole chain tells whether there is a deadlock.
    Model outline = space.outline().withLabel("deadlock", state -> false);
    try (Builder builder = new Builder(space, null, limits, compute)) {
      builder.aimAt(
          Observation.of(space.program(), kept.isEmpty() ? outline : outline.keeping(kept)));
      Model quotient = builder.lump();
      List<String> present =
          kept.stream()
              .filter(name -> !name.equals("deadlock") || quotient.labelNames().contains(name))
              .toList();
      return kept.isEmpty() ? quotient : quotient.keeping(present);
    }
  }

  /** The blocks of the exact lumping from the model's start. */
  public static int[] exact(Model model, Compute compute) {
    Model chosen = model.origin().start() == Origin.Start.CHOSEN ? model : null;
    return blocks(
        model, chosen, (chain, limits) -> new ExactQuotient(chain, limits).partition, compute);
  }

  /** The blocks of the ordinary lumping that keeps the model's labels and rewards. */
  public static int[] ordinary(Model model, Compute compute) {
    Observation seen = Observation.of(spaceOf(model, compute).program(), model);
    return blocks(
        model,
        null,
        (chain, limits) -> new OrdinaryQuotient(chain, seen).partition(limits),
        compute);
  }

  private static int[] blocks(
      Model model,
      @Nullable Model chosen,
      BiFunction<SymbolicChain, Partition.Limits, Partition> lump,
      Compute compute) {
    ProgramSpace space = spaceOf(model, compute);
    Phase.BUILDING.begin(compute);
    try (Budget budget = new Budget(compute)) {
      Partition.Limits limits =
          new Partition.Limits(model.chain().states(), Partition.draws(), compute);
      Partition partition =
          DeepStack.run(
              () -> lump.apply(SymbolicChain.of(space, chosen, budget, found -> {}), limits));

      return inStateOrder(partition, model);
    } catch (Budget.GivenUp reason) {
      throw failed(String.valueOf(reason.getMessage()));
    }
  }

  private static int[] inStateOrder(Partition partition, Model model) {
    int[] blockOf = new int[model.chain().states()];
    int[] values = new int[model.valuations().variables().size()];
    int[] places = new int[partition.size()];
    int blocks = 0;
    for (int state = 0; state < blockOf.length; state++) {
      model.valuations().read(state, values);
      int block = partition.blockOf(values);
      places[block] = places[block] > 0 ? places[block] : ++blocks;
      blockOf[state] = places[block] - 1;
    }
    return blockOf;
  }
}
