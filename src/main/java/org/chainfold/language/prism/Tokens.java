package org.chainfold.language.prism;

import java.util.List;
import java.util.stream.IntStream;
import org.chainfold.chain.InputException;
import org.chainfold.language.Expr;

/** A cursor over the tokens of a text. */
final class Tokens {
  private final Lexer.Lexed all;
  private int next;

  Tokens(String text) {
    all = Lexer.tokens(text);
  }

  int position() {
    return next;
  }

  void moveTo(int position) {
    next = position;
  }

  void skip(int count) {
    next += count;
  }

  private int index(int ahead) {
    return Math.min(next + ahead, all.count() - 1);
  }

  boolean isAtEnd() {
    return type(0) == Lexer.Type.END;
  }

  /** The text of a token ahead, or "" past the end. */
  String peek(int ahead) {
    return all.words()[index(ahead)].text();
  }

  Lexer.Type type(int ahead) {
    return all.words()[index(ahead)].type();
  }

  int line() {
    return all.lines()[index(0)];
  }

  boolean startsLine() {
    return next == 0 || isAtEnd() || line() > all.lines()[index(-1)];
  }

  boolean accept(String text) {
    boolean found = peek(0).equals(text);
    next += found ? 1 : 0;
    return found;
  }

  /** Takes all of some tokens in a row, or none. */
  boolean acceptAll(String... texts) {
    boolean found =
        IntStream.range(0, texts.length).allMatch(ahead -> peek(ahead).equals(texts[ahead]));
    next += found ? texts.length : 0;
    return found;
  }

  void expect(String text) {
    if (!accept(text)) {
      throw unexpected("'" + text + "'");
    }
  }

  /** A node at the next token, which is not taken. */
  Expr here(Expr.Kind kind, String text) {
    return new Expr(kind, text, List.of(), line(), all.columns()[index(0)]);
  }

  /** The next token as a node; a string loses its quotes. */
  Expr take(Expr.Kind kind) {
    String text = peek(0);
    Expr node =
        here(kind, type(0) == Lexer.Type.STRING ? text.substring(1, text.length() - 1) : text);
    next++;
    return node;
  }

  /** The next token, which must be a name, or with the type STRING one in quotes. */
  Expr name(Lexer.Type type) {
    if (type(0) != type) {
      throw unexpected(type == Lexer.Type.STRING ? "a name in quotes" : "a name");
    }
    return take(type == Lexer.Type.STRING ? Expr.Kind.LABEL : Expr.Kind.NAME);
  }

  /** A fault at the next token. */
  InputException error(String message, Object... arguments) {
    return here(Expr.Kind.ABSENT, "").error(message, arguments);
  }

  InputException unexpected(String wanted) {
    String found = isAtEnd() ? "the end of the text" : "'" + peek(0) + "'";
    return error("expected " + wanted + ", but found " + found);
  }

  /**
   * The text from a position up to here, on one line and cut short after about so many characters.
   */
  String textFrom(int position, int most) {
    StringBuilder text = new StringBuilder();
    for (int i = position; i < Math.min(next, all.count()); i++) {
      if (text.length() > most) {
        return text + " ...";
      }
      text.append(i > position && isSpaced(i) ? " " : "").append(all.words()[i].text());
    }
    return text.toString();
  }

  private boolean isSpaced(int token) {
    return all.lines()[token] > all.lines()[token - 1]
        || all.columns()[token] > all.columns()[token - 1] + all.words()[token - 1].text().length();
  }
}
