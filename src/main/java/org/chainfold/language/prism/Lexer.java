package org.chainfold.language.prism;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.chainfold.language.Expr;

/** Cuts a text in the PRISM language into tokens. What is no token becomes a symbol of its own. */
final class Lexer {
  /** Keywords are symbols. */
  enum Type {
    NAME,
    PRIMED,
    INTEGER,
    DECIMAL,
    STRING,
    SYMBOL,
    END
  }

  /** With its place; {@code isSpaced} if something was skipped before it. */
  record Token(Type type, String text, int line, int column, boolean isSpaced) {}

  // A token and its share of the compiled model take about this much.
  private static final int BYTES_PER_TOKEN = 400;
  private static final Set<String> KEYWORDS =
      Set.of(
          """
          const int double bool rate prob formula label global init endinit module endmodule
          rewards endrewards system endsystem true false func dtmc probabilistic ctmc stochastic
          mdp nondeterministic pomdp observables observable pta popta clock invariant
          """
              .split("\\s+"));
  private static final String[] LONG_SYMBOLS = {"<=>", "=>", "->", "<=", ">=", "!=", ".."};

  private final String text;
  private final Map<String, String> known = new HashMap<>();
  private int at;

  private Lexer(String text) {
    this.text = text;
  }

  /** All tokens, and last one of the type END. */
  static List<Token> tokens(String text) {
    return new Lexer(text).all();
  }

  private List<Token> all() {
    List<Token> tokens = new ArrayList<>();
    long most = Runtime.getRuntime().maxMemory() / BYTES_PER_TOKEN;
    int line = 1;
    int lineStart = 0;
    int lastEnd = 0;
    while (at < text.length()) {
      char c = text.charAt(at);
      if (c == '\n') {
        line++;
        lineStart = ++at;
      } else if (c == ' ' || c == '\t' || c == '\r' || c == '\f' || c == '\u00a0') {
        at++;
      } else if (c == '/' && peek(1) == '/') {
        while (at < text.length() && peek(0) != '\n' && peek(0) != '\r') {
          at++;
        }
      } else if (tokens.size() >= most) {
        throw Expr.error(
            line, "the model's text is too long for the heap; raise it with JAVA_OPTS=-Xmx<size>");
      } else {
        tokens.add(token(line, at - lineStart + 1, at > lastEnd));
        lastEnd = at;
      }
    }
    Token last =
        tokens.isEmpty() ? new Token(Type.END, "", 1, 1, false) : tokens.get(tokens.size() - 1);
    tokens.add(new Token(Type.END, "", last.line(), last.column() + last.text().length(), false));
    return tokens;
  }

  private Token token(int line, int column, boolean isSpaced) {
    int start = at;
    Type type =
        isLetter(peek(0))
            ? name()
            : isDigit(peek(0)) || (peek(0) == '.' && isDigit(peek(1))) ? number() : other();
    String word = text.substring(start, at);
    // Most words recur, so tokens share one string for each to save memory.
    word = Objects.requireNonNullElse(known.putIfAbsent(word, word), word);
    boolean isKeyword = type == Type.NAME && KEYWORDS.contains(word);
    return new Token(isKeyword ? Type.SYMBOL : type, word, line, column, isSpaced);
  }

  private char peek(int ahead) {
    return at + ahead < text.length() ? text.charAt(at + ahead) : '\n';
  }

  private static boolean isLetter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  private Type name() {
    while (isLetter(peek(0)) || isDigit(peek(0))) {
      at++;
    }
    // Word processors turn the prime into a curly quote.
    boolean isPrimed = peek(0) == '\'' || peek(0) == '\u2019';
    at += isPrimed ? 1 : 0;
    return isPrimed ? Type.PRIMED : Type.NAME;
  }

  private void digits(int skipped) {
    at += skipped;
    while (isDigit(peek(0))) {
      at++;
    }
  }

  // As in PRISM, 007 is a decimal.
  private Type number() {
    boolean isPadded = peek(0) == '0' && isDigit(peek(1));
    digits(0);
    int wholeEnd = at;
    if (peek(0) == '.' && isDigit(peek(1))) {
      digits(1);
    }
    int sign = peek(1) == '+' || peek(1) == '-' ? 1 : 0;
    if ((peek(0) == 'e' || peek(0) == 'E') && isDigit(peek(1 + sign))) {
      digits(1 + sign);
    }
    return at == wholeEnd && !isPadded ? Type.INTEGER : Type.DECIMAL;
  }

  private Type other() {
    if (peek(0) == '"') {
      int length = 1;
      while ("\"\r\n".indexOf(peek(length)) < 0) {
        length++;
      }
      if (peek(length) == '"') {
        at += length + 1;
        return Type.STRING;
      }
    }
    for (String symbol : LONG_SYMBOLS) {
      if (symbol.charAt(0) == peek(0) && text.startsWith(symbol, at)) {
        at += symbol.length();
        return Type.SYMBOL;
      }
    }
    at += Character.charCount(text.codePointAt(at));
    return Type.SYMBOL;
  }
}
