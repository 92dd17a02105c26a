package org.chainfold.check;

import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.chain.InputException;
import org.chainfold.language.Expr;
import org.jspecify.annotations.Nullable;

/** A property, or a part of one, by its shape. Its source gives its text and its place. */
sealed interface Formula {
  Expr source();

  /** The formulas within it. */
  default List<Formula> parts() {
    return List.of();
  }

  /** Whether it speaks of a path, and not of one state. */
  default boolean isTemporal() {
    return this instanceof Path;
  }

  default InputException error(String message) {
    return source().error(message);
  }

  /** A temporal operator. */
  sealed interface Path extends Formula {
    /** Whether it has at most a bound on time, and no other temporal operator within it. */
    default boolean isSimple() {
      return parts().stream().noneMatch(Formula::isTemporal);
    }
  }

  /** An operator whose only part is the path formula that it encloses. */
  sealed interface Enclosing extends Formula {
    Formula path();

    @Override
    default List<Formula> parts() {
      return List.of(path());
    }
  }

  /** A property that could not be parsed. */
  record Fault(Expr source, String message) implements Formula {}

  /** An expression over constants and variables. */
  record Plain(Expr source) implements Formula {}

  /** A name in quotes: a label, a state, or another property. */
  record Named(Expr source) implements Formula {}

  /** An operator or a function, of formulas that are not all plain. */
  record Calculation(Expr source, List<Formula> parts, boolean isTemporal) implements Formula {
    static Calculation of(String symbol, Formula... parts) {
      Expr source =
          Expr.operator(symbol, Stream.of(parts).map(Formula::source).toArray(Expr[]::new));
      return new Calculation(
          source, List.of(parts), Stream.of(parts).anyMatch(Formula::isTemporal));
    }

    boolean isNegation() {
      return source.text().equals("!");
    }

    /** Whether it compares a query with something. */
    boolean isThreshold() {
      return source.text().matches("[<>]=?") && first() instanceof Measured;
    }

    Formula first() {
      return parts.get(0);
    }

    Formula last() {
      return parts.get(parts.size() - 1);
    }
  }

  /** What a query measures: P, S, R and T. */
  enum Measure {
    PROBABILITY,
    LONG_RUN,
    REWARD,
    TIME
  }

  /** An operator with a number for its value; {@code given} is a path that it is conditioned on. */
  record Measured(Expr source, Measure measure, Formula path, @Nullable Formula given)
      implements Formula {
    @Override
    public List<Formula> parts() {
      return given == null ? List.of(path) : List.of(path, given);
    }

    boolean isProbability() {
      return measure == Measure.PROBABILITY || measure == Measure.LONG_RUN;
    }
  }

  /** E or A. */
  record Quantified(Expr source, boolean isExistential, Formula path) implements Enclosing {}

  /** A filter, which makes one value of those in some states. */
  record Filter(Expr source, Filters.Kind kind, Formula values, Formula states) implements Formula {
    @Override
    public List<Formula> parts() {
      return List.of(values, states);
    }

    boolean isAtTheStart() {
      return states instanceof Named && states.source().text().equals("init");
    }
  }

  /** The ends of a bound as they are written; one that is left out is null. */
  record Ends(@Nullable Expr from, boolean isFromStrict, @Nullable Expr to, boolean isToStrict) {
    private static Ends of(Expr from, Expr to) {
      return new Ends(
          value(from), from.kind() == Expr.Kind.STRICT, value(to), to.kind() == Expr.Kind.STRICT);
    }

    private static @Nullable Expr value(Expr end) {
      return end.kind() == Expr.Kind.ABSENT
          ? null
          : end.kind() == Expr.Kind.STRICT ? end.operand(0) : end;
    }

    boolean isPoint() {
      return from != null && from.equals(to);
    }
  }

  /** X. */
  record NextState(Expr source, Ends ends, Formula path) implements Path, Enclosing {}

  /** The operators that reduce to U, by their letters. */
  enum Modality {
    F,
    G,
    U,
    W,
    R
  }

  /** A temporal operator that reduces to U. The one operand of F and G is both a and b. */
  record Temporal(Expr source, Modality modality, Ends ends, Formula a, Formula b) implements Path {
    @Override
    public List<Formula> parts() {
      return isUnary() ? List.of(b) : List.of(a, b);
    }

    boolean isUnary() {
      return modality == Modality.F || modality == Modality.G;
    }

    /** Whether it is the negation of an until. */
    boolean isDual() {
      return modality != Modality.F && modality != Modality.U;
    }
  }

  /** C, I or S within R. */
  record Earned(Expr source, Accumulation.Kind kind, Ends ends) implements Path {}

  /** A path with a discount on its rewards. */
  record Discounted(Expr source, Expr factor, Formula path) implements Path, Enclosing {}

  /** A path with a bound on a reward, or if that is null on its steps. */
  record Budgeted(Expr source, @Nullable Expr reward, Ends ends, Formula path)
      implements Path, Enclosing {}

  /** The formula of an expression. The map remembers each, as expressions may share parts. */
  static Formula of(Expr node, Map<Expr, Formula> known) {
    Formula formula = known.get(node);
    if (formula == null) {
      formula = shape(node, place -> of(node.operand(place), known));
      known.put(node, formula);
    }
    return formula;
  }

  private static Formula shape(Expr node, IntFunction<Formula> part) {
    String text = node.text();
    return switch (node.kind()) {
      case LABEL -> new Named(node);
      case QUANTIFIER -> new Quantified(node, text.equals("E"), part.apply(0));
      case DISCOUNT -> new Discounted(node, node.operand(0), part.apply(1));
      case REWARD_BOUND ->
          new Budgeted(
              node,
              text.equals("rew") ? node.operand(0) : null,
              Ends.of(node.operand(1), node.operand(2)),
              part.apply(3));
      case FILTER -> Filters.of(node, part.apply(0), part.apply(1));
      case QUERY -> {
        Formula path = part.apply(0);
        Measure measure = Measure.values()["PSRT".indexOf(text)];
        yield node.operand(0).kind() == Expr.Kind.CONDITIONAL
            ? new Measured(node, measure, path.parts().get(0), path.parts().get(1))
            : new Measured(node, measure, path, null);
      }
      case TEMPORAL -> {
        Ends ends = Ends.of(node.operand(0), node.operand(1));
        yield switch (text) {
          case "X" -> new NextState(node, ends, part.apply(2));
          case "C" -> new Earned(node, Accumulation.Kind.CUMULATIVE, ends);
          case "I" -> new Earned(node, Accumulation.Kind.INSTANT, ends);
          case "S" -> new Earned(node, Accumulation.Kind.LONG_RUN, ends);
          default ->
              new Temporal(
                  node,
                  Modality.valueOf(text),
                  ends,
                  part.apply(2),
                  part.apply(node.operands().size() - 1));
        };
      }
      default -> {
        List<Formula> parts = IntStream.range(0, node.operands().size()).mapToObj(part).toList();
        yield node.kind() != Expr.Kind.CONDITIONAL
                && parts.stream().allMatch(Plain.class::isInstance)
            ? new Plain(node)
            : new Calculation(
                node,
                parts,
                node.kind() == Expr.Kind.OPERATOR && parts.stream().anyMatch(Formula::isTemporal));
      }
    };
  }
}
