package org.chainfold.language;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Numbers;
import org.chainfold.language.PropertyFile.Constant;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/**
 * The one namespace of constants, formulas and variables, and the compiling of expressions in it. A
 * formula is expanded before a module's renaming applies; a constant's definition is never renamed.
 */
@Internal
public final class Scope {
  // Formulas are inlined, so nested ones can make an expression grow exponentially.
  private static final int MAX_NODES = 2_000_000;
  private static final int MAX_DEPTH = 10_000;

  private final Set<String> declared = new HashSet<>();
  private final Map<String, Constant> constants = new LinkedHashMap<>();
  private final Map<String, Expr> formulas = new HashMap<>();
  private final Map<String, Expr> overridden = new HashMap<>();
  private final Map<String, Term> values = new HashMap<>();
  private final Map<String, Term> constantFormulas = new HashMap<>();
  private final Map<String, Term> integers = new HashMap<>();
  private final Set<String> used = new HashSet<>();
  private final Set<String> expanding = new LinkedHashSet<>();
  private final long maxNodes = Math.min(MAX_NODES, Runtime.getRuntime().maxMemory() / 500);
  // What has been taken as a plain number, such as the end of a range.
  private final List<Term> evaluated = new ArrayList<>();
  private int nodes;
  private int depth;

  /** A scope with the same names, to which more can be added. */
  public Scope copy() {
    Scope copy = new Scope();
    copy.declared.addAll(declared);
    copy.constants.putAll(constants);
    copy.formulas.putAll(formulas);
    copy.values.putAll(values);
    return copy;
  }

  /** All that is declared. */
  public Set<String> names() {
    return Collections.unmodifiableSet(declared);
  }

  /** Makes it usable again after a fault, and starts the count of operators anew. */
  public void recover() {
    expanding.clear();
    depth = 0;
    nodes = 0;
  }

  private void declare(String name, int line) {
    if (!declared.add(name)) {
      throw Expr.error(
          line, "the name %s is declared twice; in a copied module, rename every variable", name);
    }
  }

  public void addConstant(String name, Term.Type type, @Nullable Expr definition, int line) {
    declare(name, line);
    constants.put(name, new Constant(name, type, definition, line));
  }

  public void addFormula(String name, Expr body) {
    declare(name, body.line());
    formulas.put(name, body);
  }

  public void addVariable(String name, Term.Type type, int index, int line) {
    declare(name, line);
    values.put(name, Term.variable(type, index));
  }

  /** Lets a label in quotes stand in later expressions. */
  public void addLabel(String name, Term test) {
    values.put(quoted(name), test);
  }

  public void addLabel(String name, Expr body) {
    formulas.put(quoted(name), body);
  }

  private static String quoted(String name) {
    return '"' + name + '"';
  }

  public @Nullable Expr formula(String name) {
    return formulas.get(name);
  }

  /** Evaluates all constants. */
  public void resolveConstants() {
    List<String> open =
        constants.values().stream()
            .filter(
                constant -> constant.definition() == null && !values.containsKey(constant.name()))
            .map(Constant::name)
            .toList();
    if (!open.isEmpty()) {
      throw Expr.error(
          Objects.requireNonNull(constants.get(open.get(0))).line(),
          "no value for %s; give it with --const %s=..."
              .formatted(String.join(", ", open), String.join("=...,", open)));
    }
    constants.forEach((name, constant) -> named(name, constant.line()));
  }

  /** Whether an expression compiled here has named any of these. */
  public boolean hasUsedAny(Set<String> names) {
    return !Collections.disjoint(used, names);
  }

  /** Takes out the open constants that nothing has used, each with any value that it was given. */
  public List<Constant> releaseUnusedConstants() {
    List<Constant> released = new ArrayList<>();
    constants.forEach(
        (name, constant) -> {
          if (constant.definition() == null && !used.contains(name)) {
            values.remove(name);
            released.add(
                new Constant(name, constant.type(), overridden.get(name), constant.line()));
            declared.remove(name);
          }
        });
    constants.keySet().retainAll(declared);
    return released;
  }

  /** The constants that have a value, in their order. */
  public Map<String, Term> constants() {
    Map<String, Term> known = new LinkedHashMap<>();
    constants.keySet().stream()
        .filter(values::containsKey)
        .forEach(name -> known.put(name, values.get(name)));
    return known;
  }

  /** Takes over a constant of another scope, with all that it depends on. */
  public void addConstant(String name, Term value, int line) {
    addConstant(name, value.type(), null, line);
    values.put(name, value);
  }

  /** Takes over what another scope has evaluated. */
  public void follow(Scope other) {
    evaluated.addAll(other.evaluated);
  }

  /** The constants that went into plain numbers, and so cannot be changed afterwards. */
  Set<String> fixedConstants() {
    return evaluated.stream()
        .flatMap(term -> term.constants().stream())
        .collect(Collectors.toSet());
  }

  /** A copy in which every value is rewritten. */
  Scope rewritten(UnaryOperator<Term> change) {
    Scope copy = copy();
    copy.follow(this);
    copy.values.replaceAll((name, value) -> change.apply(value));
    return copy;
  }

  /** Sets a constant from outside. */
  public void override(String name, String text, Function<String, Expr> parser) {
    Constant constant = constants.get(name);
    if (constant == null) {
      throw new InputException(
          "the model has no constant " + name + "; its constants are " + constants.keySet());
    }
    try {
      // As an int, a whole number would have to fit 32 bits.
      boolean isLong = constant.type() == Term.Type.DOUBLE && text.matches("-?\\d{10,}");
      Expr given = parser.apply(isLong ? text + ".0" : text);
      values.put(name, new Scope().literal(given, Map.of(), constant.type(), name, name));
      overridden.put(name, given);
    } catch (InputException e) {
      throw new InputException(
          "--const %s=%s is no %s value, and %s needs one"
              .formatted(name, text, constant.type(), name));
    }
  }

  /** The value of an expression that must not depend on the state. */
  public double evaluate(Expr expr, Map<String, String> renaming, Term.Type type, String role) {
    Term value = literal(expr, renaming, type, role, null);
    evaluated.add(value);
    return value.constantValue();
  }

  private Term literal(
      Expr expr, Map<String, String> renaming, Term.Type type, String role, @Nullable String name) {
    Term term = compile(expr, renaming, type, role);
    if (term.lastVariable() >= 0) {
      throw Expr.error(expr.line(), role + " must be constant, but depends on a variable");
    }
    try {
      if (type == Term.Type.INT) {
        Code.narrow(term.constantValue());
      }
      return term.folded(type, name);
    } catch (ArithmeticException e) {
      throw Expr.error(expr.line(), role + " cannot be evaluated: " + e.getMessage());
    }
  }

  /** Compiles an expression that must have a type; {@code role} says what it is for. */
  public Term compile(Expr expr, Map<String, String> renaming, Term.Type type, String role) {
    Term term = compile(expr, renaming);
    try {
      return term.as(type, role);
    } catch (InputException e) {
      throw e.at(expr.place());
    }
  }

  /** Compiles an expression of any type. */
  public Term compile(Expr expr, Map<String, String> renaming) {
    if (++depth > MAX_DEPTH) {
      throw Expr.error(
          expr.line(),
          "the expression is deeper than the limit of %s operators; group its parts with brackets",
          Numbers.count(MAX_DEPTH));
    } else if (++nodes > maxNodes) {
      throw Expr.error(
          expr.line(),
          "with its formulas expanded, the model is past the limit of %s operators; simplify them",
          Numbers.count(maxNodes));
    }
    String text = expr.text();
    Term term =
        switch (expr.kind()) {
          case INTEGER -> integer(expr);
          case DECIMAL -> Term.decimal(text);
          case BOOLEAN -> Term.value(Term.Type.BOOL, text.equals("true") ? 1 : 0);
          case NAME -> resolved(text, renaming, expr.line());
          case LABEL -> resolved(quoted(text), renaming, expr.line());
          case OPERATOR, CALL -> applied(expr, renaming);
          case FAULT -> new Term.Fault(compile(expr.operand(0), renaming).type(), text);
          default ->
              throw expr.error(
                  "only constants, formulas and variables may stand here, not operators");
        };
    depth--;
    return term;
  }

  private Term integer(Expr expr) {
    Term known = integers.get(expr.text());
    if (known != null) {
      return known;
    }
    double value = Double.parseDouble(expr.text());
    if (value > Integer.MAX_VALUE) {
      throw Expr.error(
          expr.line(), expr.text() + " does not fit a 32-bit int; write it as a double, with .0");
    }
    Term term = Term.value(Term.Type.INT, value);
    integers.put(expr.text(), term);
    return term;
  }

  private Term applied(Expr expr, Map<String, String> renaming) {
    List<Term> operands = new ArrayList<>();
    for (Expr operand : expr.operands()) {
      operands.add(compile(operand, renaming));
    }
    try {
      String text = expr.text();
      String written = expr.kind() == Expr.Kind.CALL ? renaming.getOrDefault(text, text) : text;
      return Term.apply(Operator.written(written, operands.size()), operands);
    } catch (InputException e) {
      throw e.at(expr.place());
    }
  }

  private Term resolved(String name, Map<String, String> renaming, int line) {
    Expr body = formulas.get(name);
    if (body == null) {
      return named(renaming.getOrDefault(name, name), line);
    }
    Term known = renaming.isEmpty() ? constantFormulas.get(name) : null;
    if (known != null) {
      return known;
    }
    enter(name, line);
    Term term = compile(body, renaming);
    expanding.remove(name);
    if (renaming.isEmpty() && term.isValue()) {
      constantFormulas.put(name, term);
    }
    return term;
  }

  private Term named(String name, int line) {
    used.add(name);
    Term known = values.get(name);
    if (known != null) {
      return known;
    }
    Constant constant = constants.get(name);
    if (constant == null) {
      throw Expr.error(
          line, name + " is no constant, formula or variable; declare it, or mend its spelling");
    } else if (constant.definition() == null) {
      throw Expr.error(line, "no value for " + name + "; give it with --const " + name + "=...");
    }
    enter(name, line);
    Term value =
        literal(constant.definition(), Map.of(), constant.type(), "the value of " + name, name);
    expanding.remove(name);
    values.put(name, value);
    return value;
  }

  private void enter(String name, int line) {
    if (!expanding.add(name)) {
      throw Expr.error(
          line,
          "%s is defined in terms of itself: %s -> %s"
              .formatted(name, String.join(" -> ", expanding), name));
    }
  }
}
