package org.chainfold.check;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Numbers;
import org.chainfold.language.Expr;
import org.chainfold.language.Term;
import org.chainfold.linalg.Vectors;
import org.chainfold.solve.Intervals;

/** PRISM's filters, which make one value of those in a set of states. */
final class Filters {
  /** The filters, by their names. */
  enum Kind {
    MIN,
    MAX,
    ARGMIN,
    ARGMAX,
    COUNT,
    SUM,
    AVG,
    FIRST,
    RANGE,
    FORALL,
    EXISTS,
    STATE,
    PRINT,
    PRINTALL;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }

    boolean prints() {
      return this == PRINT || this == PRINTALL;
    }
  }

  private static final Map<String, String> ALIASES =
      Map.of("+", "sum", "&", "forall", "|", "exists");

  private Filters() {}

  static Formula of(Expr filter, Formula values, Formula states) {
    String name = ALIASES.getOrDefault(filter.text(), filter.text());
    List<String> all = Stream.of(Kind.values()).map(Kind::toString).toList();
    if (!all.contains(name)) {
      String message = "%s: there is no filter %s; choose among %s";
      return new Formula.Fault(
          filter, message.formatted(filter.place(), name, String.join(", ", all)));
    }
    return new Formula.Filter(filter, Kind.values()[all.indexOf(name)], values, states);
  }

  static Intervals apply(
      Formula filter, Kind name, Intervals values, BitSet among, Context context) {
    boolean needsTruth = Set.of(Kind.COUNT, Kind.FORALL, Kind.EXISTS).contains(name);
    BigInteger count = context.count(among);
    if (needsTruth != (values.type() == Term.Type.BOOL)
        && name != Kind.FIRST
        && name != Kind.STATE) {
      String needed = needsTruth ? "true or false" : "a number";
      throw filter.error("the filter " + name + " needs " + needed + " in each state");
    } else if ((among.isEmpty() && !needsTruth && name != Kind.SUM)
        || (count.compareTo(BigInteger.ONE) > 0 && name == Kind.STATE)) {
      throw filter.error(
          "the filter %s needs %s one state, but has %s"
              .formatted(name, name == Kind.STATE ? "exactly" : "at least", Numbers.count(count)));
    }
    DoubleStream lower = among.stream().mapToDouble(values::lower);
    DoubleStream upper = among.stream().mapToDouble(values::upper);
    return switch (name) {
      case MIN, FORALL ->
          Intervals.constant(values.type(), lower.min().orElse(1), upper.min().orElse(1));
      case MAX, EXISTS ->
          Intervals.constant(values.type(), lower.max().orElse(0), upper.max().orElse(0));
      case COUNT -> sum(Term.Type.INT, values, among, context, 1);
      case SUM -> sum(values.type(), values, among, context, 1);
      case AVG -> sum(Term.Type.DOUBLE, values, among, context, count.doubleValue());
      case ARGMIN, ARGMAX ->
          extremes(filter, name == Kind.ARGMIN ? Kind.MIN : Kind.MAX, values, among, context);
      default -> values.at(among.nextSetBit(0));
    };
  }

  private static Intervals sum(
      Term.Type type, Intervals values, BitSet among, Context context, double divisor) {
    double count = context.count(among).doubleValue();
    if (Double.isInfinite(count)) {
      throw new InputException(
          "the filter has more states than a double can count; use min or max");
    }
    double[] lower =
        among.stream()
            .mapToDouble(state -> values.least(state) * context.size(state).doubleValue())
            .toArray();
    double[] upper =
        among.stream()
            .mapToDouble(state -> values.most(state) * context.size(state).doubleValue())
            .toArray();
    boolean isOfBlocks = count > among.cardinality();
    boolean isExact =
        type == Term.Type.INT
            ? Vectors.norm1(upper) + Vectors.norm1(lower) < 0x1p53
            : Arrays.equals(lower, upper) && !isOfBlocks;
    double slack = isExact || Double.isInfinite(Vectors.sum(lower)) ? 0 : 8 * Vectors.ROUNDOFF;
    double low = (Vectors.sum(lower) - (slack == 0 ? 0 : slack * Vectors.norm1(lower))) / divisor;
    double high = (Vectors.sum(upper) + (slack == 0 ? 0 : slack * Vectors.norm1(upper))) / divisor;
    // A mean may underflow, where no share of it covers its rounding.
    if (slack != 0 && divisor != 1) {
      low = low == 0 ? 0 : Math.nextDown(low);
      high = Vectors.norm1(upper) == 0 ? 0 : Math.nextUp(high);
    }
    return Intervals.constant(type, low, high);
  }

  // A state has the extreme value for sure if that is exact, or if no other state may have it.
  private static Intervals extremes(
      Formula filter, Kind which, Intervals values, BitSet among, Context context) {
    int states = context.states();
    Intervals extreme = apply(filter, which, values, among, context);
    Intervals equal = Arithmetic.apply("=", Term.Type.BOOL, List.of(values, extreme));
    Intervals within =
        Arithmetic.apply("&", Term.Type.BOOL, List.of(equal, Intervals.of(among, states)));
    BitSet candidates = within.possibly(states);
    return candidates.cardinality() == 1 ? Intervals.of(candidates, states) : within;
  }
}
