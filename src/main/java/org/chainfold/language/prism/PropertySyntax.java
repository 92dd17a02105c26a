package org.chainfold.language.prism;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.Map;
import org.chainfold.chain.DeepStack;
import org.chainfold.chain.InputException;
import org.chainfold.language.Expr;
import org.chainfold.language.PropertyFile;
import org.chainfold.language.Term;
import org.chainfold.language.prism.syntax.PrismLexer;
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
        readConstant();
      } else if (tokens.accept("formula")) {
        define(file.formulas(), PrismLexer.NAME, "a name");
      } else if (tokens.accept("label")) {
        define(file.labels(), PrismLexer.STRING, "a name in quotes");
      } else if (!tokens.accept(";")) {
        readProperty();
      }
    }
    return file;
  }

  private Expr name(int type, String wanted) {
    if (tokens.type(0) != type) {
      throw tokens.unexpected(wanted);
    }
    return tokens.take(Expr.Kind.NAME);
  }

  private void readConstant() {
    Term.Type type =
        tokens.accept("bool")
            ? Term.Type.BOOL
            : tokens.accept("double") || tokens.accept("rate") || tokens.accept("prob")
                ? Term.Type.DOUBLE
                : Term.Type.INT;
    tokens.accept("int");
    Expr name = name(PrismLexer.NAME, "a name");
    file.constants()
        .add(
            new PropertyFile.Constant(
                name.text(),
                type,
                tokens.accept("=") ? new FormulaParser(tokens).formula() : null,
                name.line()));
  }

  private void define(Map<String, Expr> definitions, int type, String wanted) {
    Expr name = name(type, wanted);
    tokens.expect("=");
    if (definitions.put(name.text(), new FormulaParser(tokens).formula()) != null) {
      throw name.error(name.text() + " is defined twice; rename one");
    }
  }

  private void readProperty() {
    String name = "";
    if (tokens.type(0) == PrismLexer.STRING && tokens.peek(1).equals(":")) {
      name = tokens.take(Expr.Kind.NAME).text();
      tokens.expect(":");
    }
    int start = tokens.position();
    try {
      Expr formula = new FormulaParser(tokens).formula();
      if (!tokens.startsLine() && !tokens.peek(0).equals(";")) {
        throw tokens.unexpected("an operator, ';' or a new line");
      }
      file.entries().add(new PropertyFile.Entry(name, tokens.textFrom(start), formula, ""));
    } catch (InputException fault) {
      skipProperty(start, tokens.position());
      file.entries()
          .add(
              new PropertyFile.Entry(
                  name, tokens.textFrom(start), null, String.valueOf(fault.getMessage())));
    }
  }

  // It ends at a semicolon, at a line outside all brackets, or where a named one begins.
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
      tokens.moveTo(tokens.position() + 1);
    } while (!tokens.isAtEnd()
        && !tokens.peek(0).equals(";")
        && !(tokens.startsLine()
            && tokens.position() >= fault
            && (open.isEmpty() || tokens.position() == fault || tokens.peek(1).equals(":"))));
  }
}
