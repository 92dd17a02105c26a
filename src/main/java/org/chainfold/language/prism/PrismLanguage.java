package org.chainfold.language.prism;

import java.util.Map;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.DeepStack;
import org.chainfold.language.Expr;
import org.chainfold.language.Program;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/** The front end for texts in the PRISM language. */
@Internal
public final class PrismLanguage {
  private PrismLanguage() {}

  /**
   * Checks and compiles a model.
   *
   * @param type the type to use if the text names none
   */
  public static Program compile(
      String text, Map<String, String> constants, @Nullable ChainType type) {
    boolean acceptsMdp = type == ChainType.DTMC;
    return DeepStack.run(
        () ->
            new ProgramReader(new ModelParser(text, acceptsMdp).model()).program(constants, type));
  }

  /** Parses the value of a constant. */
  public static Expr expression(String text) {
    Tokens tokens = new Tokens(text);
    Expr value = new ExpressionParser(tokens).formula();
    if (!tokens.isAtEnd()) {
      throw tokens.unexpected("the end");
    }
    return value;
  }
}
