package org.chainfold.language.prism;

import java.util.List;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.Token;
import org.chainfold.chain.InputException;
import org.chainfold.language.Expr;
import org.chainfold.language.prism.syntax.PrismLexer;

/** A cursor over the tokens of a text. */
final class Tokens {
  private final List<? extends Token> all;
  private int next;

  Tokens(String text) {
    all = new PrismLexer(CharStreams.fromString(text)).getAllTokens();
  }

  int position() {
    return next;
  }

  void moveTo(int position) {
    next = position;
  }

  boolean isAtEnd() {
    return next >= all.size();
  }

  /** The text of a token ahead, or "" past the end. */
  String peek(int ahead) {
    return next + ahead < all.size() ? all.get(next + ahead).getText() : "";
  }

  int type(int ahead) {
    return next + ahead < all.size() ? all.get(next + ahead).getType() : Token.EOF;
  }

  boolean startsLine() {
    return next == 0 || isAtEnd() || all.get(next).getLine() > all.get(next - 1).getLine();
  }

  boolean accept(String text) {
    boolean found = peek(0).equals(text);
    next += found ? 1 : 0;
    return found;
  }

  void expect(String text) {
    if (!accept(text)) {
      throw unexpected("'" + text + "'");
    }
  }

  /** A node at the next token, which is not taken. */
  Expr here(Expr.Kind kind, String text) {
    Token token = all.get(Math.min(next, all.size() - 1));
    return new Expr(kind, text, List.of(), token.getLine(), token.getCharPositionInLine() + 1);
  }

  /** The next token as a node; a string loses its quotes. */
  Expr take(Expr.Kind kind) {
    String text = peek(0);
    Expr node =
        here(kind, type(0) == PrismLexer.STRING ? text.substring(1, text.length() - 1) : text);
    next++;
    return node;
  }

  InputException unexpected(String wanted) {
    return here(Expr.Kind.ABSENT, "")
        .error(
            "expected "
                + wanted
                + ", but found "
                + (isAtEnd() ? "the end of the text" : "'" + peek(0) + "'"));
  }

  /** The text from a position up to here, on one line. */
  String textFrom(int position) {
    StringBuilder text = new StringBuilder();
    for (int i = position; i < Math.min(next, all.size()); i++) {
      text.append(
              i > position && all.get(i).getStartIndex() > all.get(i - 1).getStopIndex() + 1
                  ? " "
                  : "")
          .append(all.get(i).getText());
    }
    return text.toString();
  }
}
