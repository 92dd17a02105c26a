package org.chainfold.io.format;

import java.util.List;
import org.chainfold.chain.ModelParts;
import org.chainfold.language.ProgramSpace;
import org.chainfold.language.Stage;
import org.chainfold.linalg.Internal;

/** What a file holds: a chain, or a program that is yet to be explored. */
@Internal
public sealed interface Contents {
  /** A chain. */
  record OfChain(ModelParts chain) implements Contents {}

  /** A program that changes at some times. */
  record OfStages(List<Stage> stages) implements Contents {}

  /** A program. */
  record OfProgram(ProgramSpace space) implements Contents {}
}
