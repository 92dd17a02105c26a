package org.chainfold.check;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.InputException;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.language.Expr;
import org.chainfold.language.ProgramSpace;
import org.chainfold.language.PropertyFile;
import org.chainfold.language.Term;
import org.chainfold.linalg.Planning;
import org.chainfold.scheduler.TimeLimit;
import org.chainfold.solve.Intervals;
import org.jspecify.annotations.Nullable;

/**
 * Narrows an interval with a true and a false end. The value that the property compares with its
 * threshold guides the search, but only decided truths move an end.
 */
final class CrossingSearch {
  // A value must be more exact than the place where it crosses.
  private static final double VALUE_SHARE = 0.2;
  private static final int GRID = 16;
  // A search over time begins so far into its range, and grows by so much at most.
  private static final double FIRST_SHARE = 1.0 / 4096;
  private static final double MOST_GROWTH = 8;
  // A pass goes on from an earlier time only, so a long step should end before the change.
  private static final double SHORT_OF = 0.9;
  // A change at 0 has no digits, so it is narrowed to this share of what the tolerance leaves of
  // the range.
  private static final double NEAR_ZERO = 1e-9;

  /** With how far the value lies above the threshold, on a scale that makes that nearly linear. */
  private record Probe(double place, Answer answer, double margin) {
    boolean isDecided() {
      return answer.kind() == Answer.Kind.TRUTH;
    }

    boolean holds() {
      return answer.value() != 0;
    }
  }

  private final Properties property;
  private final PropertyFile.Entry entry;
  private final Options options;
  private final String constant;
  private final double low;
  private final double high;
  private final ParametricChecker checker;
  private final Formula.@Nullable Calculation comparison;
  private final boolean isTime;
  private final boolean isWhole;
  private final List<Probe> probes = new ArrayList<>();

  CrossingSearch(
      LazyModel model,
      Properties property,
      Options options,
      String constant,
      double low,
      double high) {
    this.property = property;
    this.options = options;
    this.constant = constant;
    this.low = low;
    this.high = high;
    entry = property.asked().get(0);
    Model outline = model.space() instanceof ProgramSpace space ? space.outline() : model.build();
    Names names = new Names(outline, null, property.file(), options.constants());
    Formula formula = names.formula(entry);
    Formula.Calculation sides =
        formula instanceof Formula.Calculation test && test.source().text().matches("[<>]=?")
            ? test
            : null;
    comparison = sides;
    // The chain must serve the value, for which a threshold of 0 or 1 would not ask.
    Properties seen =
        sides == null
            ? property
            : property.asking(
                sides.parts().stream()
                    .filter(
                        part ->
                            !(part instanceof Formula.Plain)
                                || part.equals(sides.first())
                                || names
                                    .term(part)
                                    .filter(term -> term.lastVariable() >= 0)
                                    .isPresent())
                    .map(this::asEntry)
                    .toList());
    checker = new ParametricChecker(model, seen, options, List.of(constant), List.of(Map.of()), 1);
    isTime =
        names.within(formula).stream()
            .flatMap(CrossingSearch::ends)
            .anyMatch(end -> end.names().contains(constant));
    Term.Type type = names.typeOf(constant);
    isWhole = type == Term.Type.INT || (isTime && model.type() == ChainType.DTMC);
    if (type == Term.Type.BOOL || !(low < high) || !Double.isFinite(high - low)) {
      throw new InputException(
          type == Term.Type.BOOL
              ? constant + " is true or false, so there is nothing to search; check both"
              : "the range of "
                  + constant
                  + " must go from a number to a larger one, not from "
                  + Numbers.plain(low)
                  + " to "
                  + Numbers.plain(high));
    } else if (isWhole && (low != Math.rint(low) || high != Math.rint(high))) {
      throw new InputException(
          constant + " is a whole number, so the ends of its range must be too");
    }
  }

  private static Stream<Expr> ends(Formula part) {
    Formula.Ends ends =
        part instanceof Formula.Temporal path
            ? path.ends()
            : part instanceof Formula.Earned sum ? sum.ends() : null;
    return ends == null
        ? Stream.empty()
        : Stream.of(ends.from(), ends.to()).filter(Objects::nonNull);
  }

  private PropertyFile.Entry asEntry(Formula part) {
    return new PropertyFile.Entry(entry.name(), entry.text(), part.source(), "");
  }

  private Probe probe(double place) {
    Map<String, String> value = Map.of(constant, ParametricChecker.text(place));
    options
        .settings()
        .compute
        .report("searching at " + constant + "=" + Numbers.significant(place, 7), 0, 0);
    try {
      Probe found = comparison == null ? null : compared(comparison, place, value);
      if (found == null || !found.isDecided()) {
        found =
            new Probe(
                place,
                checker.at(property, options, value).get(0),
                found == null ? Double.NaN : found.margin);
      }
      if (found.answer.kind() == Answer.Kind.ERROR) {
        throw new InputException(found.answer.problem().orElseThrow());
      }
      if (found.answer.kind() == Answer.Kind.NUMBER || found.answer.kind() == Answer.Kind.RANGE) {
        throw new InputException(
            property.about(
                entry,
                "a search needs a property that is true or false; give it a threshold, as in"
                    + " P>=0.99 [ ... ]"));
      }
      probes.add(found);
      return found;
    } catch (InputException fault) {
      throw fault.at("with " + constant + "=" + value.get(constant));
    }
  }

  private Probe compared(Formula.Calculation test, double place, Map<String, String> value) {
    BiFunction<Formula, Options, Answer> side =
        (part, how) -> checker.at(property.asking(List.of(asEntry(part))), how, value).get(0);
    double share = Math.max(1e-12, VALUE_SHARE * Math.min(1e-3, options.tolerance()));
    Options relative = new Options(options.constants(), share, false, options.settings());
    Answer b = side.apply(test.last(), relative);
    boolean isProbability = test.first() instanceof Formula.Measured query && query.isProbability();
    Answer a = side.apply(test.first(), against(b.value(), isProbability, relative));
    boolean isApart =
        a.kind() == Answer.Kind.NUMBER
            && b.kind() == Answer.Kind.NUMBER
            && (a.upper() < b.lower() || b.upper() < a.lower())
            && !(isProbability && (b.value() < 0 || b.value() > 1));
    double truth = (a.value() < b.value()) == test.source().text().startsWith("<") ? 1 : 0;
    Intervals known = Intervals.constant(Term.Type.BOOL, truth, truth);
    return new Probe(
        place,
        isApart
            ? new Answer(entry, Answer.Kind.TRUTH, known, known, a.method(), "").took(a.effort())
            : Answer.none(entry, Answer.Kind.UNDECIDED, ""),
        margin(a, b.value(), isProbability));
  }

  /**
   * Values far below a threshold need few digits, and those near 1 need those of their complement.
   */
  @Planning
  private static Options against(double threshold, boolean isProbability, Options relative) {
    double distance = isProbability ? Math.min(threshold, 1 - threshold) : Math.abs(threshold);
    return distance > 0 && Double.isFinite(distance)
        ? new Options(
            relative.constants(), relative.tolerance() * distance, true, relative.settings())
        : relative;
  }

  @Planning
  private static double margin(Answer found, double threshold, boolean isProbability) {
    DoubleUnaryOperator scale =
        isProbability
            ? p -> Math.log(p) - Math.log1p(-p)
            : threshold > 0 && found.value() >= 0 ? Math::log : x -> x;
    boolean hasDigits =
        found.bound() < Math.abs(found.value()) / 4 + Double.MIN_VALUE
            && !(isProbability && found.bound() > (1 - found.value()) / 4);
    return hasDigits
        ? scale.applyAsDouble(found.value()) - scale.applyAsDouble(threshold)
        : Double.NaN;
  }

  /** Where the last probes put the change, by inverse interpolation; NaN if they do not. */
  @Planning
  private double estimate() {
    List<Probe> near =
        probes.stream()
            .filter(each -> Double.isFinite(each.margin))
            .sorted(Comparator.comparingDouble(each -> Math.abs(each.margin)))
            .limit(3)
            .toList();
    boolean isPositive = near.stream().allMatch(each -> each.place > 0);
    double sum = 0;
    for (Probe own : near) {
      double term = isPositive ? Math.log(own.place) : own.place;
      for (Probe other : near) {
        term *= other.equals(own) ? 1 : other.margin / (other.margin - own.margin);
      }
      sum += term;
    }
    return near.size() < 2 ? Double.NaN : isPositive ? Math.exp(sum) : sum;
  }

  Crossing run() {
    Probe first = probe(low);
    // The low end may sit on the threshold, as the probability 0 does at time 0.
    first = first.isDecided() || isWhole ? first : probe(low + allowed(low, low));
    Probe below = first;
    Probe above = null;
    try {
      for (int step = 1;
          above == null && first.isDecided() && below.place < high && step < 200;
          step++) {
        Probe next = probe(outwards(probes.get(probes.size() - 1).place));
        above = next.isDecided() && next.holds() != first.holds() ? next : null;
        below = above == null && (next.isDecided() || next.place == high) ? next : below;
      }
      // Equal ends do not show that nothing changes between them.
      for (int step = 1; above == null && first.isDecided() && step < GRID; step++) {
        double place = whole(low + (high - low) * step / GRID);
        Probe next = probes.stream().anyMatch(each -> each.place == place) ? first : probe(place);
        above = next.isDecided() && next.holds() != first.holds() ? next : null;
      }
    } catch (TimeLimit.Reached stopped) {
      return none(first, "the run was stopped before a change was found; give it more time");
    }
    return above != null
        ? narrowed(above)
        : none(
            first,
            TimeLimit.isReached()
                ? "the run was stopped before a change was found; give it more time"
                : probes.stream().allMatch(Probe::isDecided)
                    ? ""
                    : "no change was found, but it is too close to its threshold to decide at some"
                        + " values");
  }

  private Crossing none(Probe first, String why) {
    return new Crossing(
        constant,
        Double.NaN,
        Double.NaN,
        first.holds(),
        first.answer,
        why.isEmpty() ? "" : property.about(entry, why));
  }

  private double whole(double place) {
    return isWhole ? Math.rint(place) : place;
  }

  /** Large times and counts cost the most, so those are approached from below. */
  @Planning
  private double outwards(double last) {
    if (!isTime && !isWhole) {
      return high;
    }
    double gone = last - low;
    double most =
        low
            + Math.max(
                isTime ? FIRST_SHARE * (high - low) : 0,
                isTime ? MOST_GROWTH * gone : 2 * gone + 1);
    double guess = estimate();
    double aimed =
        guess > last
            ? (SHORT_OF * guess > 1.2 * last
                ? SHORT_OF * guess
                : Math.max(guess + (guess - last) / 4, last + 4 * allowed(last, last)))
            : most;
    return Math.min(
        high,
        isWhole
            ? Math.max(last + 1, Math.rint(Math.min(most, aimed)))
            : Math.min(most, probes.size() > GRID ? most : aimed));
  }

  private double allowed(double from, double to) {
    return Math.max(
        options.allowed(Math.min(Math.abs(from), Math.abs(to))),
        Math.max(NEAR_ZERO * options.tolerance() * Math.min(1, high - low), 4 * Math.ulp(to)));
  }

  private Crossing narrowed(Probe firstAbove) {
    Probe above = firstAbove;
    Probe below =
        probes.stream()
            .filter(each -> each.isDecided() && each.place < firstAbove.place)
            .max(Comparator.comparingDouble(Probe::place))
            .orElseThrow();
    String problem = "";
    double[] widths = {
      Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY
    };
    try {
      for (int step = 0;
          problem.isEmpty()
              && above.place - below.place
                  > (isWhole ? 1 : 1.9 * allowed(below.place, above.place));
          step++) {
        double width = above.place - below.place;
        Probe next = probe(inwards(below, above, width > widths[step % widths.length] / 2));
        widths[step % widths.length] = width;
        for (Probe each :
            next.isDecided() ? List.of(next) : beside(next.place, below.place, above.place)) {
          boolean isInside = below.place < each.place && each.place < above.place;
          above = isInside && each.holds() == above.holds() ? each : above;
          below = isInside && each.holds() == below.holds() ? each : below;
        }
        boolean isStuck =
            !next.isDecided()
                && below.place < next.place
                && next.place < above.place
                && above.place - below.place
                    > (isWhole ? 1 : 1.9 * allowed(below.place, above.place));
        problem =
            isStuck
                ? "near the change it is too close to its threshold to decide, so the tolerance"
                    + " could not be certified"
                : "";
      }
    } catch (TimeLimit.Reached stopped) {
      problem = "stopped";
    }
    problem =
        !problem.isEmpty() && TimeLimit.isReached()
            ? "the run was stopped before the tolerance was met; give it more time"
            : problem;
    Probe holding = below.holds() ? below : above;
    double middle = below.place / 2 + above.place / 2;
    return new Crossing(
        constant,
        isWhole ? holding.place : middle,
        isWhole
            ? above.place - below.place - 1
            : Math.nextUp(Math.max(above.place - middle, middle - below.place)),
        below.holds(),
        holding.answer,
        problem.isEmpty() ? "" : property.about(entry, problem));
  }

  /** A little past the estimate from the nearer end, so that both ends close in; or the middle. */
  @Planning
  private double inwards(Probe below, Probe above, boolean halves) {
    double guess = estimate();
    double step = isWhole ? 1 : allowed(below.place, above.place);
    if (halves || !(guess >= below.place - step && guess <= above.place + step)) {
      guess =
          below.place >= 0 && above.place > 4 * below.place && !isWhole
              ? Math.max(Math.sqrt(below.place * above.place), above.place / 64)
              : below.place / 2 + above.place / 2;
    } else if (!isWhole) {
      guess += (guess - below.place < above.place - guess ? 0.6 : -0.6) * step;
    }
    return Math.max(
        below.place + (isWhole ? 1 : step / 2),
        Math.min(above.place - (isWhole ? 1 : step / 2), whole(guess)));
  }

  /** The nearest decided probes on each side of one that is not. */
  private List<Probe> beside(double place, double from, double to) {
    List<Probe> found = new ArrayList<>();
    for (int side : new int[] {-1, 1}) {
      for (double step = isWhole ? 1 : 0.9 * allowed(from, to);
          from < place + side * step && place + side * step < to;
          step *= 8) {
        Probe next = probe(place + side * step);
        if (next.isDecided()) {
          found.add(next);
          break;
        }
      }
    }
    return found;
  }
}
