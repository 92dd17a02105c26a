package org.chainfold.check;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.chainfold.chain.InputException;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.Model;
import org.chainfold.chain.StateSpace;
import org.chainfold.language.Constants;
import org.chainfold.language.ExpressionGraph;
import org.chainfold.language.ParametricChain;
import org.chainfold.language.Program;
import org.chainfold.language.ProgramSpace;
import org.chainfold.language.ProgramValuations;
import org.chainfold.language.Term;
import org.chainfold.solve.Method;
import org.chainfold.solve.Settings;
import org.chainfold.symbolic.Builder;
import org.chainfold.symbolic.Observation;
import org.chainfold.symbolic.WholeChain;

/**
 * Explores a model once for some properties, with some constants left open, for about so many
 * solves.
 */
record ParametricChains(
    LazyModel model, Properties properties, List<Options> variants, int solves) {
  private Settings settings() {
    return variants.get(0).settings();
  }

  /** The program of the model, unless it is a table or changes over time. */
  Optional<ProgramSpace> space() {
    return model.space() instanceof ProgramSpace space
        ? Optional.of(space)
        : ProgramValuations.spaceOf(model.build(), settings().compute);
  }

  Relevance relevance(ProgramSpace space) {
    return Relevance.of(space, space.hasOneStart(), properties, variants);
  }

  /** For each constant that must keep its value, where it stands. */
  Map<String, String> structural(ProgramSpace space) {
    Map<String, String> places = new Constants(space.program()).structural();
    relevance(space).conditionConstants().forEach(name -> places.putIfAbsent(name, "a condition"));
    return places;
  }

  /** The chain as it is, or its quotient; see {@link #of}. */
  Model fixed(ProgramSpace given, boolean mayNarrow) {
    Relevance relevance = relevance(given);
    try (Builder builder =
        new Builder(
            mayNarrow ? relevance.space() : given.withDeclaredStates(),
            null,
            model.limits(),
            settings().compute)) {
      if (mayNarrow && settings().mode != Settings.Mode.BUILD) {
        // A goal lets decided states merge, but one for a threshold of 0 or 1 keeps no numbers.
        Observation first = relevance.observations().get(0);
        Observation.Goal goal = properties.size() == 1 ? first.goal() : null;
        builder.aimAt(
            goal != null && goal.measure() != Observation.Measure.CERTAINTY
                ? first
                : relevance.together());
      }
      return builder.model();
    }
  }

  /**
   * The chain for constants that are not structural; a quotient if that comes sooner.
   *
   * @param isForOtherValues whether it will be reweighted, or else differentiated as it is
   * @param mayNarrow whether the conditions of the properties stay as they are
   */
  ParametricChain of(
      ProgramSpace given, List<String> names, boolean isForOtherValues, boolean mayNarrow) {
    Supplier<ExpressionGraph> graph = () -> new ExpressionGraph(names, !isForOtherValues);
    if (model.space() instanceof StateSpace.Built built) {
      return new ParametricChain(given.program(), built.model(), graph.get(), false);
    }
    Relevance relevance = relevance(given);
    ProgramSpace space = mayNarrow ? relevance.space() : given.withDeclaredStates();
    Constants constants = new Constants(space.program());
    Map<String, Term> values = constants.values();
    List<String> zeros =
        names.stream().filter(name -> values.getOrDefault(name, Term.TRUE).isZero()).toList();
    // A constant that is 0 has another sign than the values around it.
    boolean isGeneric =
        constants.areSmooth(Set.copyOf(names))
            && names.stream()
                .allMatch(
                    name ->
                        !values.containsKey(name) || values.get(name).type() == Term.Type.DOUBLE)
            && (isForOtherValues
                || (!relevance.seesReachability()
                    && zeros.stream().noneMatch(constants::isTested)));
    if (isGeneric) {
      Program generic = constants.with(constants.generic(names));
      try (Builder builder =
          new Builder(space.of(generic), null, model.limits(), settings().compute)) {
        // A transition within a block may be switched off unseen.
        if (mayNarrow && settings().mode != Settings.Mode.BUILD && !relevance.seesReachability()) {
          builder.aimAt(relevance.together());
        }
        return new ParametricChain(
            isForOtherValues ? generic : space.program(),
            builder.modelWithMembers(
                settings().allows,
                settings().method == Method.SYMBOLIC ? Double.POSITIVE_INFINITY : solves),
            graph.get(),
            false);
      } catch (InputException | ArithmeticException fault) {
        // Any other fault may be that of the values around the true ones.
        if (fault instanceof InputException refusal && refusal.isTooLarge() && zeros.isEmpty()) {
          throw refusal;
        }
      }
    }
    return new ParametricChain(
        space.program(),
        WholeChain.of(new LazyModel(space, model.limits()), settings().compute),
        graph.get(),
        false);
  }
}
