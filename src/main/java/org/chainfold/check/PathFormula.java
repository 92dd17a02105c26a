package org.chainfold.check;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.Rationals;
import org.chainfold.chain.RewardStructure;
import org.chainfold.equations.ExactChain;
import org.chainfold.language.Expr;
import org.chainfold.language.ExprText;
import org.chainfold.logic.Formulas;
import org.chainfold.logic.Levels;
import org.chainfold.logic.Limit;
import org.chainfold.logic.PathSearch;
import org.chainfold.logic.Product;
import org.chainfold.logic.PrunedUntils;
import org.chainfold.logic.Steps;
import org.chainfold.logic.TooLarge;

/** A formula over paths, in the form that is paired with a chain. */
final class PathFormula {
  // The product is tried first, with one transition for so many nominal nanoseconds of levels.
  private static final double WORTH_OF_A_TRANSITION = 20_000;
  private static final double MOST_IN_FRACTIONS = 200_000;

  private final Context context;
  private final Queries queries;
  private final Formula whole;
  private final Formulas formulas = new Formulas();
  private final List<RewardStructure> rewards = new ArrayList<>();
  private final IdentityHashMap<Formula, int[]> translated = new IdentityHashMap<>();
  private final Map<Integer, Formula> sources = new HashMap<>();

  private final int formula;

  /** Translates a path, or with {@code value} false its negation. */
  PathFormula(Formula path, boolean value, Queries queries) {
    this.queries = queries;
    context = queries.context();
    whole = path;

    formula = of(path, value);
    if (!rewards.isEmpty() && !formulas.isSafe(formula) && !isCoSafe()) {
      throw path.error(
          "a reward bound needs a formula that a finite path can prove, as F and U are, or one that"
              + " it can refute, as G is; this one is neither");
    }
  }

  boolean boundsRewards() {
    return !rewards.isEmpty();
  }

  boolean isCoSafe() {
    return formulas.isCoSafe(formula);
  }

  private int of(Formula node, boolean value) {
    int[] both = translated.computeIfAbsent(node, unseen -> new int[] {-1, -1});
    int side = value ? 1 : 0;
    if (both[side] < 0) {
      both[side] =
          !node.isTemporal()
              ? formulas.atom(queries.conditions().where(node, value))
              : node instanceof Formula.Calculation logic
                  ? connective(logic, value)
                  : bounded(node, value, new ArrayList<>());
      sources.putIfAbsent(both[side], node);
    }
    return both[side];
  }

  private int joined(boolean isAnd, int left, int right) {
    return formulas.of(isAnd ? Formulas.Kind.AND : Formulas.Kind.OR, left, right, List.of());
  }

  private int connective(Formula.Calculation node, boolean value) {
    Formula first = node.first();
    Formula last = node.last();
    return switch (node.source().text()) {
      case "!" -> of(first, !value);
      case "&" -> joined(value, of(first, value), of(last, value));
      case "|" -> joined(!value, of(first, value), of(last, value));
      case "=>" -> joined(!value, of(first, !value), of(last, value));
      case "<=>", "=" -> choice(first, of(last, value), of(last, !value));
      case "!=" -> choice(first, of(last, !value), of(last, value));
      case "?" -> choice(first, of(node.parts().get(1), value), of(last, value));
      default ->
          throw node.error(
              "a temporal operator is true or false, and cannot be an operand of "
                  + node.source().text()
                  + "; put it in a P=? [ ] of its own");
    };
  }

  private int choice(Formula condition, int then, int otherwise) {
    return joined(
        false,
        joined(true, of(condition, true), then),
        joined(true, of(condition, false), otherwise));
  }

  private int bounded(Formula node, boolean value, List<Limit> limits) {
    if (node instanceof Formula.Budgeted budgeted) {
      requireSteps(
          node, "bounds on rewards or steps are not supported in continuous time; bound the time");
      addLimits(budgeted, limits);
      return bounded(budgeted.path(), value, limits);
    } else if (node instanceof Formula.NextState next) {
      Bounds bounds = bounds(node, next.ends());
      if (!limits.isEmpty()) {
        throw node.error("X takes no reward bound; write F with the bound steps=1 beside it");
      }
      return bounds.contains(1) ? formulas.next(of(next.path(), value)) : constant(!value);
    }
    if (!(node instanceof Formula.Temporal path)) {
      throw node.error("only a reward can be discounted; use R");
    }
    Bounds bounds = bounds(node, path.ends());
    if (bounds.from() > 0) {
      limits.add(new Limit(Limit.STEPS, false, false, Rationals.meant(bounds.from())));
    }
    if (Double.isFinite(bounds.to())) {
      limits.add(new Limit(Limit.STEPS, true, false, Rationals.meant(bounds.to())));
    }
    return binary(path, value, List.copyOf(limits), bounds.isFromOpen());
  }

  private Bounds bounds(Formula node, Formula.Ends ends) {
    Bounds bounds = queries.bounds(node, ends);
    if (!bounds.isNone()) {
      requireSteps(
          node,
          "in continuous time, a bound within LTL, E or A is not supported; put that operator in a"
              + " P[ ] of its own");
    }
    return bounds;
  }

  private void requireSteps(Formula node, String otherwise) {
    if (!context.isDiscrete()) {
      throw node.error(otherwise);
    }
  }

  private int constant(boolean value) {
    return formulas.atom(value ? context.all() : new BitSet());
  }

  /** With {@code waits}, time 0 does not count, so the first state must let the formula go on. */
  private int binary(Formula.Temporal node, boolean value, List<Limit> limits, boolean waits) {
    Formula a = node.a();
    boolean isUntil = node.isDual() != value;
    boolean isWeak = node.modality() == Formula.Modality.W;
    int b = of(node.b(), value);
    int left =
        node.isUnary()
            ? constant(isUntil)
            : !isWeak
                ? of(a, value)
                : limits.stream().allMatch(Limit::isUpper) && rewards.isEmpty() && !waits
                    ? b
                    : joined(!value, of(a, !value), b);
    int whole =
        formulas.of(
            isUntil ? Formulas.Kind.UNTIL : Formulas.Kind.RELEASE,
            left,
            isWeak ? joined(!value, of(a, value), b) : b,
            limits);
    return waits ? joined(isUntil, left, whole) : whole;
  }

  private void addLimits(Formula.Budgeted bound, List<Limit> limits) {
    int dimension =
        bound.reward() == null
            ? Limit.STEPS
            : dimension(queries.names().reward(bound.reward(), bound));
    for (boolean isUpper : List.of(false, true)) {
      Expr end = isUpper ? bound.ends().to() : bound.ends().from();
      if (end != null) {
        boolean isStrict = isUpper ? bound.ends().isToStrict() : bound.ends().isFromStrict();
        double value = queries.names().constant(end, "a reward bound");
        if (!Double.isFinite(value)) {
          throw end.error(
              "the bound is " + Numbers.plain(value) + "; make it finite, or leave it out");
        }
        limits.add(new Limit(dimension, isUpper, isStrict, Rationals.meant(value)));
      }
    }
  }

  /** The place of a reward among those that are bounded, to which it is added if it is new. */
  private int dimension(RewardStructure reward) {
    for (int place = 0; place < rewards.size(); place++) {
      if (rewards.get(place).number() == reward.number()) {
        return place;
      }
    }
    rewards.add(reward);
    return rewards.size() - 1;
  }

  private Steps steps(BitSet from) {
    SinkState sink = context.sinkFrom(from);
    Steps.Outside outside =
        sink == null
            ? Steps.Outside.NONE
            : new Steps.Outside(sink.state(), queries.conditions().doubt(), sink::mayTakeAway);
    return new Steps(context.model, rewards, outside);
  }

  private <T> T orRefused(Supplier<T> pair) {
    try {
      return pair.get();
    } catch (TooLarge limit) {
      Formula culprit = sources.getOrDefault(limit.culprit(), whole);
      String why = "%s is too large a formula, as %s; lower its bounds, or ask for its parts";
      throw culprit.error(why.formatted(ExprText.brief(culprit.source()), limit.getMessage()));
    }
  }

  /** Its product, in which it holds on the paths that get to true. For a co-safe formula. */
  Product product(BitSet from) {
    return orRefused(() -> Product.of(steps(from), formulas, formula, from, context.compute));
  }

  /** Its probability, from some states. */
  Quantity probability(BitSet from) {
    Steps steps = steps(from);
    Levels levels =
        Levels.of(steps, formulas, formula, context.reach.from(from), context.compute).orElse(null);
    Supplier<Quantity> onProduct = () -> onProduct(steps, from, Double.POSITIVE_INFINITY);
    if (levels == null) {
      return orRefused(onProduct);
    }
    try {
      // Few of the levels may ever be reached.
      return onProduct(steps, from, levels.work() / WORTH_OF_A_TRANSITION);
    } catch (TooLarge slower) {
      return new Quantity(
          demand -> orRefused(() -> new ByLevels(context, levels, onProduct).of(demand)),
          states -> {
            try {
              return onProduct(steps, from, MOST_IN_FRACTIONS).exactly(states);
            } catch (TooLarge tooMany) {
              throw new ExactChain.OutOfReach();
            }
          });
    }
  }

  private Quantity onProduct(Steps steps, BitSet from, double worth) {
    int hopeful =
        new PrunedUntils(steps, formulas, context.reach, from, context.compute)
            .withoutVainWaits(formula, this::standsFor);
    Product product = Product.within(worth, steps, formulas, hopeful, from, context.compute);
    return Until.eventually(
            context.on(product), product.decided(isCoSafe()), Bounds.NONE, !isCoSafe())
        .from(product, from, context.states());
  }

  private void standsFor(int rewritten, int original) {
    sources.putIfAbsent(rewritten, sources.getOrDefault(original, whole));
  }

  /** The search for the paths on which it holds, from some states. */
  PathSearch search(BitSet from) {
    return orRefused(() -> new PathSearch(steps(from), formulas, formula, from, context.compute));
  }
}
