package org.chainfold.symbolic;

import static org.chainfold.diagram.Diagrams.ONE;
import static org.chainfold.diagram.Diagrams.ZERO;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.function.LongBinaryOperator;
import org.chainfold.diagram.Diagrams;
import org.chainfold.diagram.Listing;
import org.chainfold.diagram.Operation;
import org.chainfold.language.Operator;
import org.chainfold.language.Term;
import org.chainfold.linalg.Prices;
import org.jspecify.annotations.Nullable;

/**
 * Terms as diagrams. Sums and comparisons of ints are circuits on bits. All else is evaluated leaf
 * by leaf by the explorer's own code, so both get the same doubles. Where a term has a fault, its
 * value means nothing.
 */
final class TermDiagrams {
  // No arithmetic gives this NaN.
  private static final long FAULT = 0x7FF8_0000_0000_0001L;
  // Past 2^53 an int has a fault, which only the leaves show.
  private static final double MOST_ON_BITS = 0x1p51;
  private static final int LONG_SUM = 8;

  private final Encoding encoding;
  private final Diagrams diagrams;
  private final Circuits circuits;
  private final IdentityHashMap<Term, Integer> sets = new IdentityHashMap<>();
  private final IdentityHashMap<Term, Integer> numbers = new IdentityHashMap<>();
  private final IdentityHashMap<Term, Integer> faults = new IdentityHashMap<>();
  private final IdentityHashMap<Term, Optional<Word>> circuitWords = new IdentityHashMap<>();

  private final IdentityHashMap<Term, List<Term>> halves = new IdentityHashMap<>();
  // A formula is a new term wherever it is used; with one operation the cache still finds it.
  private final Map<List<Enum<?>>, Operation> operations = new HashMap<>();

  TermDiagrams(Encoding encoding) {
    this.encoding = encoding;
    diagrams = encoding.diagrams;
    circuits = new Circuits(diagrams);
  }

  private static <T> T once(Map<Term, T> known, Term term, Function<Term, T> work) {
    T value = known.get(term);
    if (value == null) {
      value = work.apply(term);
      known.put(term, value);
    }
    return value;
  }

  /**
   * The operands of a term. A long sum of ints is cut in the middle, as n parts added one by one
   * take n^3 nodes.
   */
  private List<Term> operands(Term.Application applied) {
    boolean isSum = applied.operator() == Operator.PLUS && applied.type() == Term.Type.INT;
    return isSum ? once(halves, applied, sum -> halved(applied)) : applied.operands();
  }

  private List<Term> halved(Term.Application sum) {
    List<Term> parts = new ArrayList<>();
    Term rest = sum;
    while (rest instanceof Term.Application more && more.operator() == Operator.PLUS) {
      parts.add(more.operands().get(1));
      rest = more.operands().get(0);
    }
    parts.add(rest);
    Collections.reverse(parts);
    // No order may hide or cause an overflow.
    if (parts.size() < LONG_SUM
        || parts.stream().mapToDouble(part -> word(part).size()).sum() >= MOST_ON_BITS) {
      return sum.operands();
    }
    int middle = parts.size() / 2;
    return List.of(sumOf(parts.subList(0, middle)), sumOf(parts.subList(middle, parts.size())));
  }

  private static Term sumOf(List<Term> parts) {
    return parts.stream().reduce((a, b) -> Term.apply(Operator.PLUS, a, b)).orElseThrow();
  }

  /** Where a condition holds. */
  int set(Term term) {
    return once(sets, term, this::newSet);
  }

  private int newSet(Term term) {
    if (!(term instanceof Term.Application applied)) {
      return term instanceof Term.Read
          ? encoding.word(term.plainVariable(), false).bit(0)
          : term instanceof Term.Literal && term.constantValue() != 0 ? ONE : ZERO;
    }
    Term a = applied.operands().get(0);
    Term b = applied.operands().get(applied.operands().size() - 1);
    return switch (applied.operator()) {
      case NOT -> diagrams.not(set(a));
      case AND -> set(a) == ZERO ? ZERO : diagrams.and(set(a), set(b));
      case OR -> diagrams.or(set(a), set(b));
      case IMPLIES -> diagrams.not(diagrams.without(set(a), set(b)));
      case IF -> diagrams.choose(set(a), set(applied.operands().get(1)), set(b));
      default ->
          a.type() == Term.Type.DOUBLE || b.type() == Term.Type.DOUBLE
              ? where(leafByLeaf(applied), value -> value == 1)
              : comparison(applied.operator(), word(a), word(b));
    };
  }

  private int comparison(Operator operator, Word a, Word b) {
    return switch (operator) {
      case LESS -> circuits.less(a, b);
      case GREATER -> circuits.less(b, a);
      case AT_MOST -> diagrams.not(circuits.less(b, a));
      case AT_LEAST -> diagrams.not(circuits.less(a, b));
      case UNEQUAL -> diagrams.not(circuits.equal(a, b));
      default -> circuits.equal(a, b);
    };
  }

  /** Where a diagram of doubles passes a test. */
  int where(int doubles, DoublePredicate test) {
    return diagrams.where(doubles, bits -> test.test(Double.longBitsToDouble(bits)));
  }

  /** An int or a bool. */
  Word word(Term term) {
    return onBits(term).orElseGet(() -> wordOfLeaves(doubles(term)));
  }

  private Optional<Word> onBits(Term term) {
    return once(
        circuitWords,
        term,
        unseen -> Optional.ofNullable(circuit(term)).filter(word -> word.size() < MOST_ON_BITS));
  }

  private @Nullable Word circuit(Term term) {
    if (term.type() == Term.Type.BOOL) {
      return new Word(0, new int[] {set(term)}, 1);
    }
    if (!(term instanceof Term.Application applied)) {
      return term instanceof Term.Read
          ? encoding.word(term.plainVariable(), false)
          : Word.constant(term instanceof Term.Literal ? (long) term.constantValue() : 0);
    }
    Term a = applied.operands().get(0);
    Term b = applied.operands().get(applied.operands().size() - 1);
    return switch (applied.operator()) {
      case PLUS -> folded(applied, circuits::plus);
      case MINUS -> circuits.plus(word(a), circuits.negated(word(b)));
      case NEGATE -> circuits.negated(word(a));
      case TIMES -> a.isValue() ? multiple(b, a) : b.isValue() ? multiple(a, b) : null;
      case IF -> circuits.choose(set(a), word(applied.operands().get(1)), word(b));
      case MIN -> folded(applied, (x, y) -> circuits.choose(circuits.less(x, y), x, y));
      case MAX -> folded(applied, (x, y) -> circuits.choose(circuits.less(x, y), y, x));
      default -> null;
    };
  }

  private Word folded(Term.Application applied, BinaryOperator<Word> circuit) {
    return operands(applied).stream().map(this::word).reduce(circuit).orElseThrow();
  }

  private @Nullable Word multiple(Term term, Term factor) {
    Word word = word(term);
    return word.size() * Math.abs(factor.constantValue()) < MOST_ON_BITS
        ? circuits.times(word, (long) factor.constantValue())
        : null;
  }

  private static long whole(long bits) {
    double value = Double.longBitsToDouble(bits);
    return Math.abs(value) < 0x1p53 ? (long) value : 0;
  }

  private Word wordOfLeaves(int doubles) {
    Listing listing = diagrams.list(doubles);
    LongSummaryStatistics range =
        Arrays.stream(listing.values()).map(TermDiagrams::whole).summaryStatistics();
    range.accept(0);
    long span = range.getMax() - range.getMin();
    int[] bits = new int[Word.width(span)];
    Arrays.setAll(bits, place -> listing.map(leaf -> (whole(leaf) - range.getMin()) >> place & 1));
    return new Word(range.getMin(), bits, span);
  }

  private int constant(double value) {
    return diagrams.leaf(Double.doubleToLongBits(value));
  }

  /** Its value, with the bits of a double at each leaf. */
  int doubles(Term term) {
    return once(numbers, term, this::newDoubles);
  }

  private int newDoubles(Term term) {
    if (term.type() == Term.Type.BOOL) {
      return diagrams.and(constant(1), set(term));
    } else if (term instanceof Term.Application applied) {
      List<Term> parts = applied.operands();
      return applied.operator() == Operator.IF
          ? diagrams.choose(set(parts.get(0)), doubles(parts.get(1)), doubles(parts.get(2)))
          : leafByLeaf(applied);
    } else if (term instanceof Term.Read) {
      Word word = word(term);
      return values(word, word.bits().length - 1, word.offset());
    }
    return term instanceof Term.Literal ? constant(term.constantValue()) : ZERO;
  }

  private int values(Word variable, int place, long least) {
    diagrams.budget().spend(Prices.DIAGRAM_STEP / 2);
    return place < 0
        ? constant((double) least)
        : diagrams.node(
            diagrams.level(variable.bit(place)),
            values(variable, place - 1, least),
            values(variable, place - 1, least + (1L << place)));
  }

  private int leafByLeaf(Term.Application applied) {
    List<Term> parts = operands(applied);
    Operator operator = applied.operator();
    Term.Type first = parts.get(0).type();
    int result = doubles(parts.get(0));
    if (parts.size() == 1) {
      return diagrams.map(result, a -> evaluate(operator, literal(first, a)));
    }
    for (Term part : parts.subList(1, parts.size())) {
      LongBinaryOperator ofLeaves =
          (a, b) -> evaluate(operator, literal(first, a), literal(part.type(), b));
      Operation operation =
          operations.computeIfAbsent(
              List.of(operator, first, part.type()),
              unseen -> new Operation(diagrams, Operation.NO_LAWS, ofLeaves));
      result = diagrams.apply(operation, result, doubles(part));
    }
    return result;
  }

  private static Term literal(Term.Type type, long bits) {
    return Term.value(type, Double.longBitsToDouble(bits));
  }

  private long evaluate(Operator operator, Term... literals) {
    diagrams.budget().spend(4 * Prices.DIAGRAM_STEP);
    Term value = Term.apply(operator, literals);
    return value instanceof Term.Literal ? Double.doubleToLongBits(value.constantValue()) : FAULT;
  }

  /** Where evaluating it throws. An operand counts only where it is looked at. */
  int faults(Term term) {
    return once(faults, term, this::newFaults);
  }

  private int newFaults(Term term) {
    if (!(term instanceof Term.Application applied)) {
      return term instanceof Term.Fault ? ONE : ZERO;
    }
    Operator operator = applied.operator();
    List<Term> parts = operands(applied);
    int all = faults(parts.get(0));
    for (int i = 1; i < parts.size(); i++) {
      int own = faults(parts.get(i));
      if (own != ZERO && (operator == Operator.OR || (operator == Operator.IF && i == 2))) {
        own = diagrams.without(own, set(parts.get(0)));
      } else if (own != ZERO
          && (operator == Operator.AND
              || operator == Operator.IMPLIES
              || operator == Operator.IF)) {
        own = diagrams.and(own, set(parts.get(0)));
      }
      all = diagrams.or(all, own);
    }
    return term.type() == Term.Type.INT && onBits(term).isEmpty()
        ? diagrams.or(all, diagrams.where(doubles(term), bits -> bits == FAULT))
        : all;
  }
}
