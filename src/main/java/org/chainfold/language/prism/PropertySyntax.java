package org.chainfold.language.prism;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.Map;
import org.chainfold.chain.DeepStack;
import org.chainfold.chain.InputException;
import org.chainfold.language.Expr;
import org.chainfold.language.PropertyFile;
import org.chainfold.linalg.Internal;

/** Reads PRISM's property files. A property that cannot be parsed does not stop the others. */
@Internal
public final class PropertySyntax {
  private final Tokens tokens;
  private final PropertyFile file =
      new PropertyFile(
          new ArrayList<>(), new LinkedHashMap<>(), new LinkedHashMap<>(), new ArrayList<>());

  private PropertySyntax(String text) {
    tokens = new Tokens(text);
  }

  /** Parses a file's text. */
  public static PropertyFile parse(String text) {
    return DeepStack.run(() -> new PropertySyntax(text).read());
  }

  private PropertyFile read() {
    while (!tokens.isAtEnd()) {
      if (tokens.accept("const")) {
        file.constants().add(new FormulaParser(tokens).constant());
      } else if (tokens.accept("formula")) {
        define(file.formulas(), Lexer.Type.NAME);
      } else if (tokens.accept("label")) {
        define(file.labels(), Lexer.Type.STRING);
      } else if (!tokens.accept(";")) {
        readProperty();
      }
    }
    return file;
  }

  private void define(Map<String, Expr> definitions, Lexer.Type type) {
    Expr name = tokens.name(type);
    tokens.expect("=");
    if (type == Lexer.Type.STRING && name.text().equals("init")) {
      throw name.error(
          "the label \"init\" is built in, and holds in the initial states; choose another name");
    } else if (definitions.put(name.text(), new FormulaParser(tokens).formula()) != null) {
      throw name.error(name.text() + " is defined twice; rename one");
    }
  }

  private void readProperty() {
    String name = "";
    if (tokens.type(0) == Lexer.Type.STRING && tokens.peek(1).equals(":")) {
      name = tokens.take(Expr.Kind.NAME).text();
      tokens.expect(":");
    }
    int start = tokens.position();
    Expr formula = null;
    String fault = "";
    try {
      formula = new FormulaParser(tokens).formula();
      if (!tokens.startsLine() && !tokens.peek(0).equals(";")) {
        throw tokens.unexpected("an operator, ';' or a new line");
      }
    } catch (InputException e) {
      formula = null;
      fault = String.valueOf(e.getMessage());
      skipProperty(start, tokens.position());
    }
    String text = tokens.textFrom(start, Integer.MAX_VALUE);
    file.entries().add(new PropertyFile.Entry(name, text, formula, fault));
  }

  // A faulty property ends at a semicolon, at a new line outside all brackets, or where a named
  // property begins.
  private void skipProperty(int start, int fault) {
    tokens.moveTo(start);
    StringBuilder open = new StringBuilder();
    do {
      // A bracket also closes those that were left open within it.
      switch (tokens.peek(0)) {
        case "(", "[" -> open.append(tokens.peek(0));
        case ")" -> open.setLength(Math.max(0, open.lastIndexOf("(")));
        case "]" -> open.setLength(Math.max(0, open.lastIndexOf("[")));
        default -> {}
      }
      tokens.skip(1);
    } while (!tokens.isAtEnd()
        && !tokens.peek(0).equals(";")
        && !(tokens.startsLine()
            && tokens.position() >= fault
            && (open.isEmpty() || tokens.position() == fault || tokens.peek(1).equals(":"))));
  }
}
