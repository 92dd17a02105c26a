package org.chainfold.symbolic;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.chainfold.chain.Abstraction;
import org.chainfold.chain.Blocks;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Model;
import org.chainfold.chain.Need;
import org.chainfold.chain.Origin;
import org.chainfold.chain.SizeLimits;
import org.chainfold.language.Program;
import org.chainfold.language.ProgramSpace;
import org.chainfold.language.Symmetry;

/**
 * The quotient of a counted chain by a symmetry, for blocks that have no small diagram.
 *
 * @param space the program, with the states absorbing that decide the question
 */
record Orbits(Counted whole, ProgramSpace space, Symmetry symmetry, List<String> notes) {
  /** Nothing if a question counts states, or if no symmetry keeps it. */
  static Optional<Orbits> of(Counted whole, Observation seen, double mostWork) {
    SymbolicChain chain = whole.chain();
    if (!Abstraction.Kind.SYMMETRY.keeps(seen.needs())
        || chain.startKind() == Origin.Start.CHOSEN) {
      return Optional.empty();
    }
    Program program = chain.space.program().absorbingIn(seen.absorbing());
    if (seen.needs().contains(Need.EVEN_REWARDS)
        && !seen.rewardsOf(program).stream()
            .allMatch(reward -> new RewardDiagrams(chain, reward).isEven())) {
      return Optional.empty();
    }
    return Symmetry.of(program, seen.terms(), seen.rewardsOf(program), mostWork)
        .map(symmetry -> new Orbits(whole, chain.space.of(program), symmetry, chain.notes()));
  }

  /** In nominal nanoseconds. */
  double exploring() {
    return (whole.exploring() + whole.entries().doubleValue() * symmetry.work()) / symmetry.order();
  }

  double solving() {
    return Counted.solving(whole.entries().doubleValue() / symmetry.order());
  }

  /** Whether the orbits may be few enough for the limits. */
  boolean fit(SizeLimits limits) {
    try {
      whole.requireRoom(symmetry.order(), limits);
      return true;
    } catch (InputException tooLarge) {
      return false;
    }
  }

  /** Nothing if they are too many after all. The diagrams have ruled out every other fault. */
  Optional<Model> model(SizeLimits limits) {
    Blocks blocks =
        new Blocks(
            Abstraction.Kind.SYMMETRY, whole.states(), List.of(), Map.of(), Set.of(), null, null);
    try {
      return Optional.of(
          space.build(symmetry, limits).ofBlocks(blocks, notes, Origin.Start.DECLARED));
    } catch (InputException tooLarge) {
      return Optional.empty();
    }
  }
}
