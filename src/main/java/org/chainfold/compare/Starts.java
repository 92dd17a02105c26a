package org.chainfold.compare;

import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.Model;
import org.chainfold.exlump.Lumping;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;

/** The initial distributions that errors are averaged over. */
@Internal
public enum Starts {
  /** The model's own. */
  OWN,
  /** An independent uniform value for each state. */
  RANDOM,
  /** An independent uniform value for each block of the exact lumping. */
  EXACT;

  /** The model from each of so many starts, drawn with the seeds from {@code seed} on. */
  public IntFunction<Model> of(Model model, long seed, Compute compute) {
    int states = model.chain().states();
    if (this != EXACT) {
      return sample ->
          this == OWN ? model : model.withInitial(Distributions.random(states, seed + sample));
    }
    Lumping lumping = Candidate.startBlind(model, 0, compute);
    return sample -> {
      double[] values = Distributions.random(lumping.blocks(), seed + sample);
      double[] start =
          IntStream.range(0, states).mapToDouble(state -> values[lumping.blockOf(state)]).toArray();
      Vectors.divide(start, Vectors.sum(start));
      return model.withInitial(start);
    };
  }
}
