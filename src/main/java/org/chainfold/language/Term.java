package org.chainfold.language;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import org.chainfold.chain.InputException;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/**
 * A typed expression over the variables, as a whole tree: constants and formulas are resolved. It
 * has one of four forms, and is type-checked and compiled to closures when it is made.
 */
@Internal
public abstract sealed class Term {
  /** The types of the language. */
  public enum Type {
    BOOL,
    INT,
    DOUBLE;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private static final int[] NO_STATE = new int[0];
  private static final BitSet NO_VARIABLE = new BitSet();

  public static final Term TRUE = value(Type.BOOL, 1);
  public static final Term FALSE = value(Type.BOOL, 0);

  private final Code code;
  private final BitSet reads;
  private @Nullable Set<String> constants;

  private Term(Code code, BitSet reads) {
    this.code = code;
    this.reads = reads;
  }

  /** A number, or a bool as 0 or 1; see {@link #constantValue}. */
  public static final class Literal extends Term {
    // What its double is a rounding of, if that is known: a decimal, or a calculation.
    final @Nullable String digits;
    final @Nullable Term calculation;
    // The constant that it is the value of.
    final @Nullable String name;

    private Literal(
        Type type,
        double value,
        @Nullable String digits,
        @Nullable Term calculation,
        @Nullable String name) {
      super(Code.ofValue(type, value), NO_VARIABLE);
      this.digits = digits;
      this.calculation = calculation;
      this.name = name;
    }
  }

  /** The value of a variable; see {@link #plainVariable}. */
  public static final class Read extends Term {
    private Read(Type type, int index, BitSet reads) {
      super(Code.ofVariable(type, index), reads);
    }
  }

  /** An operator on other terms. */
  public static final class Application extends Term {
    private final Operator operator;
    private final List<Term> operands;

    private Application(Operator operator, List<Term> operands, BitSet reads) {
      super(Operators.compile(operator, operands), reads);
      this.operator = operator;
      this.operands = operands;
    }

    public Operator operator() {
      return operator;
    }

    public List<Term> operands() {
      return operands;
    }
  }

  /** An error of the model, wherever it is evaluated. */
  public static final class Fault extends Term {
    public Fault(Type type, String message) {
      super(Code.ofFault(type, message), NO_VARIABLE);
    }
  }

  public static Term value(Type type, double value) {
    return new Literal(type, value, null, null, null);
  }

  /** The double of a decimal as it is written. */
  static Term decimal(String digits) {
    return new Literal(Type.DOUBLE, Double.parseDouble(digits), digits, null, null);
  }

  /**
   * The value of this term, which reads no variable, as a literal; that of a constant has its name.
   */
  Term folded(Type type, @Nullable String name) {
    return new Literal(type, constantValue(), null, this, name);
  }

  /** The terms that it was made of, even if it is folded. */
  public List<Term> parts() {
    return this instanceof Application applied
        ? applied.operands
        : this instanceof Literal literal && literal.calculation != null
            ? List.of(literal.calculation)
            : List.of();
  }

  /** The names of the constants that it depends on, directly or through others. */
  public Set<String> constants() {
    Set<String> known = constants;
    if (known == null) {
      Set<String> all = new HashSet<>();
      for (Term part : parts()) {
        all.addAll(part.constants());
      }
      if (this instanceof Literal literal && literal.name != null) {
        all.add(literal.name);
      }
      known = Set.copyOf(all);
      constants = known;
    }
    return known;
  }

  public boolean dependsOn(Set<String> names) {
    return !Collections.disjoint(names, constants());
  }

  /** The same with other values of some constants; itself if it has none of them. */
  Term with(Map<String, Term> values, IdentityHashMap<Term, Term> done) {
    Term known = dependsOn(values.keySet()) ? done.get(this) : this;
    if (known == null) {
      String name = this instanceof Literal literal ? literal.name : null;
      known = name == null ? null : values.get(name);
      if (known == null) {
        List<Term> parts = parts().stream().map(part -> part.with(values, done)).toList();
        known =
            this instanceof Application applied
                ? apply(applied.operator, parts)
                : parts.get(0) instanceof Literal
                    ? parts.get(0).folded(type(), name)
                    : parts.get(0);
      }
      done.put(this, known);
    }
    return known;
  }

  public static Term variable(Type type, int index) {
    BitSet reads = new BitSet();
    reads.set(index);
    return new Read(type, index, reads);
  }

  public static Term apply(Operator operator, Term... operands) {
    return apply(operator, List.of(operands));
  }

  /** Checks the operands' types. A constant term becomes a literal, unless evaluating it fails. */
  public static Term apply(Operator operator, List<Term> operands) {
    BitSet reads = new BitSet();
    for (Term operand : operands) {
      reads.or(operand.reads);
    }
    Term term = new Application(operator, operands, reads);
    try {
      return reads.isEmpty() ? term.folded(term.type(), null) : term;
    } catch (ArithmeticException onlyIfEvaluated) {
      return term;
    }
  }

  /**
   * Terms joined by AND, OR, PLUS or, if there are any, another associative operator. The tree is
   * balanced, so that it may join thousands.
   */
  public static Term joined(Operator operator, List<Term> terms) {
    int half = terms.size() / 2;
    if (half == 0) {
      return terms.isEmpty()
          ? value(
              operator == Operator.PLUS ? Type.INT : Type.BOOL, operator == Operator.AND ? 1 : 0)
          : terms.get(0);
    }
    return apply(
        operator,
        joined(operator, terms.subList(0, half)),
        joined(operator, terms.subList(half, terms.size())));
  }

  /** The reverse: the parts that an operator joins at its top, in their order. */
  public List<Term> split(Operator operator) {
    List<Term> parts = new ArrayList<>();
    addParts(operator, parts);
    return parts;
  }

  private void addParts(Operator operator, List<Term> parts) {
    if (this instanceof Application applied && applied.operator == operator) {
      for (Term operand : applied.operands) {
        operand.addParts(operator, parts);
      }
    } else {
      parts.add(this);
    }
  }

  public Type type() {
    return code.type();
  }

  /** The highest variable that it reads, or -1 if it is constant. */
  public int lastVariable() {
    return reads.length() - 1;
  }

  /** The variables that its value depends on, not to be changed. */
  public BitSet variables() {
    return reads;
  }

  /** The variable that it is, or -1 if it is anything else. */
  public int plainVariable() {
    return this instanceof Read ? lastVariable() : -1;
  }

  /** Whether it is a literal that its type can hold. */
  public boolean isValue() {
    return this instanceof Literal
        && (type() != Type.INT || constantValue() == (int) constantValue());
  }

  /** Whether it is the literal 0 or false. */
  public boolean isZero() {
    return isValue() && constantValue() == 0;
  }

  /** Whether it is the literal true, or a literal number other than 0. */
  public boolean isNonZero() {
    return isValue() && constantValue() != 0;
  }

  public double constantValue() {
    return code.doubles().applyAsDouble(NO_STATE);
  }

  public Predicate<int[]> bools() {
    return code.bools();
  }

  public ToIntFunction<int[]> ints() {
    return code.ints();
  }

  public ToDoubleFunction<int[]> doubles() {
    return code.doubles();
  }

  /** This term, if it has the wanted type; an int passes for a double. */
  public Term as(Type wanted, String role) {
    Type type = type();
    if (type != wanted && !(type == Type.INT && wanted == Type.DOUBLE)) {
      String hint =
          type == Type.DOUBLE && wanted == Type.INT
              ? "; note that / gives a double, and floor() makes an int"
              : "";
      String kind = wanted == Type.DOUBLE ? "a number" : "of type " + wanted;
      throw new InputException(role + " must be " + kind + ", but is of type " + type + hint);
    }
    return this;
  }
}
