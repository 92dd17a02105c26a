package org.chainfold.check;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.chain.Blocks;
import org.chainfold.chain.GraphSearch;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.Origin;
import org.chainfold.language.PropertyFile;
import org.chainfold.language.Term;
import org.chainfold.linalg.Vectors;
import org.chainfold.scheduler.TimeLimit;
import org.chainfold.solve.Demand;
import org.chainfold.solve.Intervals;
import org.chainfold.solve.Pass;
import org.jspecify.annotations.Nullable;

/** Answers properties on one chain, each with ever tighter demands until the tolerance is met. */
final class ChainChecker {
  private static final double TIGHTEST = 1e-15;
  static final int MAX_ROUNDS = 4;
  private static final int MOST_NAMED = 1000;

  private final Model model;
  private final Properties properties;
  private final Options options;
  final Context context;
  final Names names;
  final Evaluator evaluator;

  /** On a whole model, or on a window if there is an outside. */
  ChainChecker(Model model, @Nullable SinkState outside, Properties properties, Options options) {
    this(new Context(model, outside, options.settings()), model, properties, options);
  }

  private ChainChecker(Context context, Model model, Properties properties, Options options) {
    this.model = model;
    this.properties = properties;
    this.options = options;
    this.context = context;
    names = new Names(model, context.sink, properties.file(), options.constants());
    evaluator = new Evaluator(context, names);
  }

  /** The answers for each of some settings of the constants, which share their passes. */
  static List<List<Answer>> each(Model model, Properties properties, List<Options> settings) {
    return each(new Context(model, null, settings.get(0).settings()), model, properties, settings);
  }

  /**
   * The same in the context of a model that differs at most in constants which only properties use.
   */
  static List<List<Answer>> each(
      Context shared, Model model, Properties properties, List<Options> settings) {
    List<ChainChecker> all =
        settings.stream()
            .map(options -> new ChainChecker(shared, model, properties, options))
            .toList();
    if (properties.size() * all.size() > 1) {
      all.forEach(each -> each.announce(properties.asked()));
    }
    Map<String, String> first = settings.get(0).constants();
    Set<String> varying = new HashSet<>(first.keySet());
    varying.removeIf(
        name ->
            settings.stream()
                .allMatch(other -> Objects.equals(first.get(name), other.constants().get(name))));
    List<List<Answer>> answers =
        Stream.<List<Answer>>generate(ArrayList::new).limit(all.size()).toList();
    for (PropertyFile.Entry entry : properties.asked()) {
      // Fresh names show whether this property depends on what varies.
      ChainChecker probe =
          all.size() == 1
              ? all.get(0)
              : new ChainChecker(shared, model, properties, settings.get(0));
      Answer answer = probe.of(entry);
      for (int i = 0; i < all.size(); i++) {
        boolean differs = i > 0 && probe.names.hasUsedAny(varying);
        answers.get(i).add(differs ? all.get(i).of(entry) : answer);
      }
    }
    return answers;
  }

  /** Lets the properties share their passes. */
  private void announce(List<PropertyFile.Entry> entries) {
    Demand atStart = demand(options.tolerance() / 2);
    if (atStart.start() != null) {
      entries.stream()
          .flatMap(entry -> evaluator.queries(names.formula(entry), atStart))
          .forEach(context.bounded::announce);
    }
  }

  /**
   * The pass of the first query, wherever it stands, that has a bound on time and no inner query.
   */
  Optional<Pass> firstPass() {
    return evaluator.firstPass(
        names.formula(properties.asked().get(0)), demand(options.tolerance() / 2));
  }

  /** The answer on a window, whose last state is its sink, in up to so many rounds. */
  static Answer onWindow(
      Model model,
      SinkState sink,
      Properties properties,
      PropertyFile.Entry entry,
      Options options,
      int rounds) {
    Answer answer =
        new ChainChecker(model, sink, properties, options.besideAWindow()).of(entry, rounds);
    return sink.withValidBound(answer, why -> properties.about(entry, why)).by(sink.kind().id());
  }

  /**
   * The answer in the initial states alone, given the values there of its only query, negated or
   * not.
   */
  static Answer atStart(
      Model alone,
      BiFunction<Boolean, Demand, Intervals> query,
      Properties properties,
      PropertyFile.Entry entry,
      Options options,
      int rounds) {
    ChainChecker checker = new ChainChecker(alone, null, properties, options);
    checker.context.elsewhere = query;

    return checker.of(entry, rounds);
  }

  Answer of(PropertyFile.Entry entry) {
    return of(entry, MAX_ROUNDS).took(Answer.Effort.of(model));
  }

  // A model's own initial states each count; a start that the user chose is a distribution.
  Demand demand(double error) {
    double[] start = model.initial();
    BitSet states = Vectors.support(start);
    boolean isOneStart = states.cardinality() == 1 || model.origin().start() == Origin.Start.CHOSEN;
    return new Demand(
        states,
        isOneStart ? start : null,
        options.isAbsolute() ? Math.min(error, 1e-6) * 1e-6 : error,
        options.isAbsolute() ? error : 0);
  }

  /** The best answer of up to so many rounds. */
  private Answer of(PropertyFile.Entry entry, int rounds) {
    Formula formula = names.formula(entry);
    context.credited.clear();
    Blocks blocks = model.origin().blocks();
    if (blocks != null) {
      context.credited.add(blocks.kind().id());
    }
    evaluator.decideTies(false);
    Answer best = inRounds(entry, formula, rounds);
    if (best.problem().isPresent()
        && best.kind() != Answer.Kind.ERROR
        && evaluator.hasMetTie()
        && rounds > 1) {
      evaluator.decideTies(true);
      best = inRounds(entry, formula, rounds);
    }
    List<Answer> shown = new ArrayList<>();
    for (Evaluator.Printed printed : evaluator.printed()) {
      Arrays.stream(printed.states()).forEach(state -> shown.add(inState(state, printed.values())));
    }
    return best.printing(Collections.unmodifiableList(shown));
  }

  /** Its value in every state, in rounds until each meets the tolerance. */
  StateValues inEveryState(PropertyFile.Entry entry) {
    Formula formula = names.formula(entry);
    Intervals best = null;
    String problem = "";
    try {
      double error = options.tolerance() / 2;
      for (int round = 0;
          round < MAX_ROUNDS && (best == null || (!problem.isEmpty() && error >= TIGHTEST));
          round++, error *= 1e-3) {
        evaluator.decideTies(evaluator.hasMetTie());
        Intervals values = evaluator.property(formula, demand(error).at(context.all(), null));
        Intervals met = best == null ? values : best.meet(values);
        best = met;
        long open =
            IntStream.range(0, context.states())
                .filter(
                    state ->
                        met.type() == Term.Type.BOOL
                            ? met.lower(state) != met.upper(state)
                            : !options.isMetBy(met.at(state))
                                && !(met.lower(state) >= 0 && met.upper(state) < Intervals.TINY))
                .count();
        problem =
            open == 0
                ? ""
                : properties.about(
                    entry,
                    met.type() == Term.Type.BOOL
                        ? "it is too close to its threshold to decide in "
                            + Numbers.count(open)
                            + " states"
                        : "in "
                            + Numbers.count(open)
                            + " states, "
                            + options.shortfall(Intervals.between(0, 1)));
      }
    } catch (InputException fault) {
      throw new InputException(properties.about(entry, String.valueOf(fault.getMessage())));
    } catch (Evaluator.Undecided tooClose) {
      throw new InputException(undecided(entry).problem().orElseThrow());
    }
    return new StateValues(model, Objects.requireNonNull(best), problem);
  }

  private Answer inState(int state, Intervals values) {
    Intervals value = values.at(state);
    Answer.Kind kind =
        values.type() != Term.Type.BOOL
            ? Answer.Kind.NUMBER
            : value.isExact() ? Answer.Kind.TRUTH : Answer.Kind.UNDECIDED;
    return new Answer(
        new PropertyFile.Entry(model.stateName(state), "", null, ""), kind, value, value, "", "");
  }

  private Answer inRounds(PropertyFile.Entry entry, Formula formula, int rounds) {
    Answer best = undecided(entry);
    double error = options.tolerance() / 2;
    for (int round = 0; round < rounds && error > 0; round++) {
      try {
        Answer answer = attempt(entry, formula, demand(error));
        boolean isBetter =
            best.kind() == Answer.Kind.UNDECIDED || answer.bound() < best.bound() / 2;
        best =
            best.kind() == Answer.Kind.UNDECIDED || answer.bound() < best.bound() ? answer : best;
        if (answer.problem().isEmpty() || !isBetter || answer.isTiny()) {
          return best;
        }
      } catch (Evaluator.Undecided tooClose) {
        best = undecided(entry);
      } catch (TimeLimit.Reached stopped) {
        return best;
      } catch (InputException fault) {
        return round > 0
            ? best
            : properties.unanswered(entry, Answer.Kind.ERROR, String.valueOf(fault.getMessage()));
      }
      // What a window has lost is not won back by asking for more.
      error =
          error <= TIGHTEST || (context.sink != null && evaluator.hasMissedDemand())
              ? 0
              : Math.max(TIGHTEST, error * 1e-3);
    }
    return best;
  }

  private Answer undecided(PropertyFile.Entry entry) {
    String why = "a value is too close to its threshold to decide it; ask for the value with =?";
    return properties.unanswered(entry, Answer.Kind.UNDECIDED, why);
  }

  private Answer attempt(PropertyFile.Entry entry, Formula formula, Demand atStart) {
    Formula.Filter range =
        formula instanceof Formula.Filter filter && filter.kind() == Filters.Kind.RANGE
            ? filter
            : null;
    boolean isRange = range != null;
    Demand demand = range != null ? atStart.at(evaluator.among(range, atStart), null) : atStart;
    Intervals values = evaluator.property(range != null ? range.values() : formula, demand);
    boolean isTruth = values.type() == Term.Type.BOOL;
    Filters.Kind lowest = isTruth ? Filters.Kind.FORALL : Filters.Kind.MIN;
    Intervals least = Filters.apply(formula, lowest, values, demand.states(), context);
    Intervals largest =
        isTruth
            ? least
            : Filters.apply(formula, Filters.Kind.MAX, values, demand.states(), context);
    String used = context.credited.isEmpty() ? "graph" : String.join("+", context.credited);
    if (isTruth && isRange && context.count(demand.states()).compareTo(BigInteger.ONE) > 0) {
      return truthsIn(demand.states(), values, entry, used);
    } else if (isTruth) {
      return least.lower(0) == least.upper(0)
          ? new Answer(entry, Answer.Kind.TRUTH, least, least, used, "")
              .shownBy(path(formula, least.lower(0) > 0, demand))
          : undecided(entry);
    } else if (Double.isNaN(least.lower(0)) || Double.isNaN(largest.upper(0))) {
      throw formula.error("its value is not a number, as that of 0/0 is");
    }
    Intervals both = least.hull(largest);
    boolean isOne =
        !isRange
            && (both.lower(0) == both.upper(0)
                || (least.upper(0) >= largest.lower(0) && options.isMetBy(both))
                || values.isConstant());
    boolean isPrecise =
        isOne ? options.isMetBy(both) : options.isMetBy(least) && options.isMetBy(largest);

    String problem =
        isPrecise
            ? ""
            : properties.about(entry, options.shortfall(options.isMetBy(least) ? largest : least));
    return isOne
        ? new Answer(entry, Answer.Kind.NUMBER, both, both, used, problem)
        : new Answer(entry, Answer.Kind.RANGE, least, largest, used, problem);
  }

  /** The witness of an E that holds, or the counterexample to an A that does not. */
  private Answer.@Nullable Path path(Formula formula, boolean holds, Demand demand) {
    if (formula instanceof Formula.Quantified node && holds == node.isExistential()) {
      return evaluator.witness(node, demand).flatMap(path -> Paths.named(path, model)).orElse(null);
    }
    return null;
  }

  private Answer truthsIn(BitSet among, Intervals values, PropertyFile.Entry entry, String used) {
    BitSet holds = GraphSearch.and(values.surely(context.states()), among);
    if (among.stream().anyMatch(state -> values.lower(state) != values.upper(state))) {
      return undecided(entry);
    }
    double least = holds.equals(among) ? 1 : 0;
    double largest = holds.isEmpty() ? 0 : 1;
    Answer.Kind kind = least == largest ? Answer.Kind.TRUTH : Answer.Kind.RANGE;
    Intervals inAll = Intervals.constant(Term.Type.BOOL, least, least);
    Intervals inSome = Intervals.constant(Term.Type.BOOL, largest, largest);
    List<String> named = holds.stream().limit(MOST_NAMED).mapToObj(model::stateName).toList();
    return new Answer(entry, kind, inAll, inSome, used, "")
        .holdingIn(new Answer.States(context.count(holds), context.count(among), named));
  }
}
