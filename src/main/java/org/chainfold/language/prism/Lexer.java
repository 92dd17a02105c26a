package org.chainfold.language.prism;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.chainfold.language.Expr;
import org.jspecify.annotations.Nullable;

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

  /** What all tokens with the same text share. */
  record Word(Type type, String text) {}

  /**
   * The tokens of a text, and last one of the type END. Generated models have millions, so a token
   * is an index into arrays, not an object.
   */
  record Lexed(int count, Word[] words, int[] lines, int[] columns) {}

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
  private final Map<String, Word> known = new HashMap<>();
  // Most tokens are one character, and need no string to be looked up.
  private final @Nullable Word[] single = new Word[128];
  private Word[] words = new Word[64];
  private int[] lines = new int[words.length];
  private int[] columns = new int[words.length];
  private int count;
  private int at;

  private Lexer(String text) {
    this.text = text;
  }

  static Lexed tokens(String text) {
    return new Lexer(text).all();
  }

  private Lexed all() {
    long most = Runtime.getRuntime().maxMemory() / BYTES_PER_TOKEN;
    int line = 1;
    int lineStart = 0;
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
      } else if (count >= most) {
        throw Expr.error(
            line, "the model's text is too long for the heap; raise it with JAVA_OPTS=-Xmx<size>");
      } else {
        add(line, at - lineStart + 1, word(c));
      }
    }
    int last = count - 1;
    add(
        last < 0 ? 1 : lines[last],
        last < 0 ? 1 : columns[last] + words[last].text().length(),
        new Word(Type.END, ""));
    return new Lexed(count, words, lines, columns);
  }

  private void add(int line, int column, Word word) {
    if (count == words.length) {
      words = Arrays.copyOf(words, 2 * count);
      lines = Arrays.copyOf(lines, 2 * count);
      columns = Arrays.copyOf(columns, 2 * count);
    }
    words[count] = word;
    lines[count] = line;
    columns[count++] = column;
  }

  private Word word(char first) {
    int start = at;
    Type type =
        isLetter(first)
            ? name()
            : isDigit(first) || (first == '.' && isDigit(peek(1))) ? number() : other();
    boolean isSingle = at == start + 1 && first < single.length;
    Word word = isSingle ? single[first] : known.get(text.substring(start, at));
    if (word == null) {
      String letters = text.substring(start, at);
      word = new Word(KEYWORDS.contains(letters) ? Type.SYMBOL : type, letters);
      if (isSingle) {
        single[first] = word;
      } else {
        known.put(letters, word);
      }
    }
    return word;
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
