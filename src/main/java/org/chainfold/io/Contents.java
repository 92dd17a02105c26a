package org.chainfold.io;

import org.chainfold.chain.ModelParts;
import org.chainfold.io.text.Reading;
import org.chainfold.language.ProgramSpace;

/** What a file holds: a chain, or a program that is yet to be explored. */
sealed interface Contents {
  ModelParts parts(Reading reading);

  record OfChain(ModelParts chain) implements Contents {
    @Override
    public ModelParts parts(Reading reading) {
      return chain;
    }
  }

  record OfProgram(ProgramSpace space) implements Contents {
    @Override
    public ModelParts parts(Reading reading) {
      return space.explore(reading.limits(), reading.notes());
    }
  }
}
