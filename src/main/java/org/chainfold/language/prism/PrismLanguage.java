package org.chainfold.language.prism;

import java.util.List;
import java.util.Map;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.ModelParts;
import org.chainfold.chain.SizeLimits;
import org.chainfold.language.DeepStack;
import org.chainfold.language.Explorer;
import org.chainfold.language.Expr;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/** Builds the chain that a text in the PRISM language describes. */
@Internal
public final class PrismLanguage {
  private PrismLanguage() {}

  /**
   * Builds the chain, with its states in PRISM's order.
   *
   * @param type the type to use if the text names none
   * @param notes receives what was mended or left out
   */
  public static ModelParts build(
      String text,
      Map<String, String> constants,
      @Nullable ChainType type,
      SizeLimits limits,
      Compute compute,
      List<String> notes) {
    return DeepStack.run(
        () ->
            new Explorer(
                    new ProgramReader(Syntax.model(text), constants, type).program(),
                    limits,
                    compute)
                .explore(notes));
  }

  /** Parses the value of a constant. */
  public static Expr expression(String text) {
    return Syntax.expression(text);
  }
}
