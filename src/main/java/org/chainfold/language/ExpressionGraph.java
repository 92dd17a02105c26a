package org.chainfold.language;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.DoubleSupplier;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Expressions over some constants, the parameters, in which all else is a number. Equal ones are
 * one node, so the million weights of a chain mostly take a few dozen. Nodes are numbered from 0,
 * each after its operands.
 */
@Internal
public final class ExpressionGraph {
  /** An operator on earlier nodes; or without one, a parameter by its place, or for -1 a number. */
  public record Node(
      @Nullable Operator operator,
      IntList operands,
      Term.Type type,
      int parameter,
      double number) {}

  private static final List<Operator> ARITHMETIC =
      List.of(Operator.PLUS, Operator.TIMES, Operator.DIVIDE);

  private final List<String> parameters;
  private final Set<String> names;
  private final boolean keepsDefinitions;
  private final List<Node> nodes = new ArrayList<>();
  private final DoubleArrayList values = new DoubleArrayList();
  private final Map<Node, Integer> numbers = new HashMap<>();
  private final Long2IntOpenHashMap[] arithmetic = new Long2IntOpenHashMap[ARITHMETIC.size()];
  private final IdentityHashMap<Term, Integer> constantTerms = new IdentityHashMap<>();
  final int zero = number(0);
  final int one = number(1);

  /**
   * Has only the numbers 0 and 1 at first.
   *
   * @param keepsDefinitions whether a parameter that is defined by others follows them; it then
   *     stands for what is added to its definition
   */
  public ExpressionGraph(List<String> parameters, boolean keepsDefinitions) {
    this.parameters = parameters;
    this.keepsDefinitions = keepsDefinitions;
    names = Set.copyOf(parameters);
    Arrays.setAll(arithmetic, operator -> new Long2IntOpenHashMap());
  }

  public List<String> parameters() {
    return parameters;
  }

  public boolean keepsDefinitions() {
    return keepsDefinitions;
  }

  public List<Node> nodes() {
    return nodes;
  }

  boolean varies(Term term) {
    return term.dependsOn(names);
  }

  boolean isNumber(int node) {
    return nodes.get(node).operator == null && nodes.get(node).parameter < 0;
  }

  /** Its value where the parameters are as in the terms that it came from. */
  double value(int node) {
    return values.getDouble(node);
  }

  private int add(Node node, double value) {
    Integer known = numbers.putIfAbsent(node, nodes.size());
    if (known != null) {
      return known;
    }
    nodes.add(node);
    values.add(value);
    return nodes.size() - 1;
  }

  int number(double value) {
    return number(Term.Type.DOUBLE, value);
  }

  private int number(Term.Type type, double value) {
    return add(new Node(null, IntList.of(), type, -1, value + 0.0), value);
  }

  /** A term in a state. A fault in it is NaN. */
  public int of(Term term, int[] state) {
    if (term.lastVariable() >= 0) {
      return specialised(term, state);
    }
    Integer known = constantTerms.get(term);
    if (known == null) {
      known = specialised(term, state);
      constantTerms.put(term, known);
    }
    return known;
  }

  private int specialised(Term term, int[] state) {
    if (!varies(term)) {
      return number(term.type(), orNaN(() -> term.doubles().applyAsDouble(state)));
    }
    List<Term> parts = term.parts();
    if (term instanceof Term.Application applied) {
      if (applied.operator() == Operator.IF && isNumber(of(parts.get(0), state))) {
        double test = value(of(parts.get(0), state));
        return Double.isNaN(test) ? number(test) : of(parts.get(test != 0 ? 1 : 2), state);
      }
      int[] operands = new int[parts.size()];
      Arrays.setAll(operands, i -> of(parts.get(i), state));
      return apply(applied.operator(), term.type(), operands);
    }
    int place = parameters.indexOf(Objects.requireNonNullElse(((Term.Literal) term).name, ""));
    boolean follows = keepsDefinitions && varies(parts.get(0));
    if (place < 0) {
      return of(parts.get(0), state);
    }
    int own =
        add(
            new Node(null, IntList.of(), Term.Type.DOUBLE, place, 0),
            follows ? 0 : term.constantValue());
    return follows ? apply(Operator.PLUS, of(parts.get(0), state), own) : own;
  }

  private static double orNaN(DoubleSupplier value) {
    try {
      return value.getAsDouble();
    } catch (ArithmeticException fault) {
      return Double.NaN;
    }
  }

  /** A sum, a product or a quotient. */
  int apply(Operator operator, int a, int b) {
    Long2IntOpenHashMap known = arithmetic[ARITHMETIC.indexOf(operator)];
    int node = known.getOrDefault((long) a << Integer.SIZE | b, -1);
    if (node < 0) {
      node = apply(operator, Term.Type.DOUBLE, new int[] {a, b});
      known.put((long) a << Integer.SIZE | b, node);
    }
    return node;
  }

  private boolean is(int node, double number) {
    return isNumber(node) && value(node) == number;
  }

  private int apply(Operator operator, Term.Type type, int[] operands) {
    int a = operands[0];
    int b = operands[operands.length - 1];
    Node node = new Node(operator, IntList.of(operands), type, -1, 0);
    double value = calculated(node, values.elements());
    boolean vanishes =
        switch (operator) {
          case TIMES -> is(a, 0) || is(b, 0);
          case DIVIDE -> is(a, 0);
          default -> false;
        };
    if (Arrays.stream(operands).allMatch(this::isNumber) || (vanishes && value == 0)) {
      return number(type, value);
    }
    int simpler =
        switch (operator) {
          case PLUS -> is(a, 0) ? b : is(b, 0) ? a : -1;
          case TIMES -> is(a, 1) ? b : is(b, 1) ? a : -1;
          case DIVIDE -> is(b, 1) ? a : -1;
          case AND -> is(a, 0) || is(b, 1) ? a : is(a, 1) || is(b, 0) ? b : -1;
          case OR -> is(a, 1) || is(b, 0) ? a : is(a, 0) || is(b, 1) ? b : -1;
          default -> -1;
        };
    return simpler >= 0 ? simpler : add(node, value);
  }

  private double calculated(Node node, double[] known) {
    Operator operator = Objects.requireNonNull(node.operator);
    double a = known[node.operands.getInt(0)];
    double b = known[node.operands.getInt(node.operands.size() - 1)];
    return switch (operator) {
      case PLUS -> a + b;
      case MINUS -> a - b;
      case TIMES -> a * b;
      case DIVIDE -> a / b;
      case IF -> Double.isNaN(a) ? a : a != 0 ? known[node.operands.getInt(1)] : b;
      default ->
          orNaN(
              () ->
                  Term.apply(
                          operator,
                          node.operands
                              .intStream()
                              .mapToObj(part -> literal(node, part, known))
                              .toList())
                      .constantValue());
    };
  }

  // Simplifying may have left an int where the language has a double.
  private Term literal(Node user, int node, double[] known) {
    Term.Type own = nodes.get(node).type;
    return Term.value(
        own == Term.Type.INT && user.type == Term.Type.DOUBLE ? user.type : own, known[node]);
  }

  /** The values of all nodes, where the parameters are as in the terms. */
  public double[] values() {
    return values.toDoubleArray();
  }

  /** The same for other values of the parameters. */
  double[] values(double[] point) {
    double[] all = new double[nodes.size()];
    for (int place = 0; place < all.length; place++) {
      Node node = nodes.get(place);
      all[place] =
          node.operator != null
              ? calculated(node, all)
              : node.parameter >= 0 ? point[node.parameter] : node.number;
    }
    return all;
  }
}
