package org.chainfold.derivative;

import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMaps;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.chainfold.language.ExpressionGraph;
import org.chainfold.language.Operator;
import org.chainfold.linalg.Internal;

/**
 * A value with its derivatives by some numbered parameters (forward automatic differentiation). A
 * parameter is left out if the value stays the same around it, and has {@link Ball#NONE} at a kink
 * or a jump.
 */
@Internal
public record Dual(Ball value, Int2ObjectMap<Ball> gradient) {
  public static Dual constant(Ball value) {
    return new Dual(value, Int2ObjectMaps.emptyMap());
  }

  /** Those of all nodes of a graph, which have some values. */
  public static Dual[] of(ExpressionGraph graph, double[] values) {
    Dual[] all = new Dual[values.length];
    for (int place = 0; place < all.length; place++) {
      ExpressionGraph.Node node = graph.nodes().get(place);
      Operator operator = node.operator();
      double value = values[place];
      // A whole number is as the file has it, and any other has been rounded.
      Ball own = value == Math.rint(value) ? new Ball(value, 0) : Ball.rounded(value, 0);
      all[place] =
          operator != null
              ? apply(
                  operator, node.operands().intStream().mapToObj(part -> all[part]).toList(), own)
              : node.parameter() >= 0
                  ? new Dual(own, Int2ObjectMaps.singleton(node.parameter(), Ball.ONE))
                  : constant(own);
    }
    return all;
  }

  /**
   * An operator on some operands; {@code known} holds its value, which is used unless it is smooth.
   */
  public static Dual apply(Operator operator, List<Dual> operands, Ball known) {
    Dual a = operands.get(0);
    Dual b = operands.get(operands.size() - 1);
    return switch (operator) {
      case NEGATE -> a.negated();
      case PLUS -> a.plus(b);
      case MINUS -> a.plus(b.negated());
      case TIMES -> a.times(b);
      case DIVIDE -> a.times(b.inverse());
      case POWER -> a.power(b);
      case ROOT ->
          a.value.middle() < 0 ? a.negated().power(b.inverse()).negated() : a.power(b.inverse());
      case LOG -> a.log().times(b.log().inverse());
      case IF -> (a.value.middle() != 0 ? operands.get(1) : b).brokenBy(List.of(a));
      case MIN, MAX -> {
        Comparator<Dual> order = Comparator.comparingDouble(each -> each.value.middle());
        Dual best =
            operator == Operator.MIN
                ? Collections.min(operands, order)
                : Collections.max(operands, order);
        List<Dual> tied = operands.stream().filter(best::mayEqual).toList();
        yield tied.size() > 1 ? best.brokenBy(tied) : best;
      }
      case EQUAL, UNEQUAL, LESS, AT_MOST, GREATER, AT_LEAST ->
          constant(known).brokenBy(a.mayEqual(b) ? operands : a.kinks(b));
      case FLOOR, CEIL, ROUND -> {
        double edge =
            operator == Operator.ROUND
                ? Math.floor(a.value.middle()) + 0.5
                : Math.rint(a.value.middle());
        yield constant(known)
            .brokenBy(a.mayEqual(constant(new Ball(edge, 0))) ? operands : a.kinks(a));
      }
      default -> constant(known).brokenBy(operands);
    };
  }

  private boolean mayEqual(Dual other) {
    return value.plus(other.value.negated()).mayBeZero();
  }

  /** This and another, with only the derivatives that do not exist. */
  private List<Dual> kinks(Dual other) {
    return Stream.of(this, other)
        .map(
            each -> {
              Int2ObjectMap<Ball> missing = new Int2ObjectOpenHashMap<>(each.gradient);
              missing.values().removeIf(slope -> !Double.isNaN(slope.middle()));
              return new Dual(each.value, missing);
            })
        .toList();
  }

  /** The same without a derivative by anything that some others depend on. */
  public Dual brokenBy(List<Dual> others) {
    Int2ObjectMap<Ball> all = new Int2ObjectOpenHashMap<>(gradient);
    others.forEach(
        other -> other.gradient.keySet().forEach((int parameter) -> all.put(parameter, Ball.NONE)));
    return new Dual(value, all);
  }

  /** A function of this, with its value and its slope. */
  public Dual chained(Ball result, Ball slope) {
    Int2ObjectMap<Ball> all = new Int2ObjectOpenHashMap<>(gradient.size());
    gradient
        .int2ObjectEntrySet()
        .forEach(each -> all.put(each.getIntKey(), each.getValue().times(slope)));
    return new Dual(result, all);
  }

  public Dual plus(Dual other) {
    Int2ObjectMap<Ball> all = new Int2ObjectOpenHashMap<>(gradient);
    other
        .gradient
        .int2ObjectEntrySet()
        .forEach(each -> all.merge(each.getIntKey(), each.getValue(), Ball::plus));
    return new Dual(value.plus(other.value), all);
  }

  public Dual negated() {
    return chained(value.negated(), Ball.ONE.negated());
  }

  private Dual times(Dual other) {
    Dual product =
        chained(value.times(other.value), other.value).plus(other.chained(Ball.ZERO, value));
    // A factor that is 0 keeps the product so, whatever the other does.
    Stream.of(this, other)
        .filter(factor -> factor.value.isZero())
        .forEach(factor -> product.gradient.keySet().retainAll(factor.gradient.keySet()));
    return product;
  }

  private Dual inverse() {
    Ball inverse = value.inverse();
    return chained(inverse, inverse.times(inverse).negated());
  }

  private Dual log() {
    return chained(value.log(), value.inverse());
  }

  private Dual power(Dual exponent) {
    Ball result = value.power(exponent.value);
    Ball less =
        exponent.value.radius() == 0
                && exponent.value.middle() == Math.rint(exponent.value.middle())
            ? new Ball(exponent.value.middle() - 1, 0)
            : exponent.value.plus(Ball.ONE.negated());
    Dual byBase =
        chained(
            result, exponent.value.isZero() ? Ball.ZERO : exponent.value.times(value.power(less)));
    return result.isZero()
        ? byBase
        : byBase.plus(exponent.chained(Ball.ZERO, result.times(value.log())));
  }
}
