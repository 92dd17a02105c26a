package org.chainfold.language.prism;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.chainfold.language.Expr;

/**
 * Parses a system block into a tree. Its leaves are modules and named systems; its operators are
 * ||, |||, |[ with the shared actions after its two sides, and { with pairs of old and new actions
 * after its one.
 */
final class SystemParser extends ExpressionParser {
  SystemParser(Tokens tokens) {
    super(tokens);
  }

  /** What follows the word system. */
  ModelText.Definition block() {
    boolean isNamed =
        tokens.type(0) == Lexer.Type.STRING
            && !List.of("|", "/", "{", "endsystem").contains(tokens.peek(1));
    Expr name = isNamed ? tokens.take(Expr.Kind.LABEL) : absent();
    return new ModelText.Definition(name, formulaUntil("endsystem"));
  }

  /** Takes exactly so many bars. */
  private boolean bars(int count) {
    boolean found =
        IntStream.range(0, count).allMatch(ahead -> tokens.peek(ahead).equals("|"))
            && !tokens.peek(count).equals("|");
    tokens.skip(found ? count : 0);
    return found;
  }

  // PRISM reads A ||| B || C with || first, and refuses A || B ||| C.
  @Override
  Expr whole() {
    List<Expr> interleaved = new ArrayList<>(List.of(restricted()));
    while (bars(3)) {
      interleaved.add(restricted());
    }
    List<Expr> parallel = new ArrayList<>(List.of(interleaved.remove(interleaved.size() - 1)));
    while (bars(2)) {
      parallel.add(restricted());
    }
    if (bars(3)) {
      throw tokens.error("|| before ||| has no agreed meaning; add brackets");
    }
    interleaved.add(Expr.operator("||", parallel.toArray(Expr[]::new)));
    return Expr.operator("|||", interleaved.toArray(Expr[]::new));
  }

  private Expr restricted() {
    Expr left = relabelled();
    if (!tokens.peek(1).equals("[") || !bars(1)) {
      return left;
    }
    tokens.expect("[");
    List<Expr> parts = new ArrayList<>();
    do {
      parts.add(tokens.name(Lexer.Type.NAME));
    } while (tokens.accept(","));
    tokens.expect("]");
    tokens.expect("|");
    parts.addAll(0, List.of(left, relabelled()));
    return Expr.operator("|[", parts.toArray(Expr[]::new));
  }

  private Expr relabelled() {
    Lexer.Type leaf = tokens.type(0) == Lexer.Type.STRING ? Lexer.Type.STRING : Lexer.Type.NAME;
    Expr tree = tokens.accept("(") ? formulaUntil(")") : tokens.name(leaf);
    int changes = 0;
    for (; tokens.peek(0).equals("/") || tokens.peek(0).equals("{"); changes++) {
      nest(1);
      boolean hides = tokens.accept("/");
      tokens.expect("{");
      List<Expr> parts = new ArrayList<>(List.of(tree));
      do {
        parts.add(tokens.name(Lexer.Type.NAME));
        if (!hides) {
          tokens.expect("<");
          tokens.expect("-");
        }
        parts.add(hides ? absent() : tokens.name(Lexer.Type.NAME));
      } while (tokens.accept(","));
      tokens.expect("}");
      tree = Expr.operator("{", parts.toArray(Expr[]::new));
    }
    nest(-changes);
    return tree;
  }
}
