package org.chainfold.check;

import java.util.BitSet;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.chainfold.chain.Abstraction;
import org.chainfold.chain.Model;
import org.chainfold.chain.Need;
import org.chainfold.language.Operator;
import org.chainfold.language.ProgramSpace;
import org.chainfold.language.Slice;
import org.chainfold.language.Term;
import org.chainfold.solve.Settings;
import org.chainfold.symbolic.Observation;

/**
 * What of a program can make a difference to some properties, for some settings of their constants.
 *
 * @param absorptions by property, and then by setting
 * @param observations by property
 * @param filtersAll whether one has a filter over other states than the initial ones
 * @param space without the modules that none sees, and absorbing where all are decided
 */
record Relevance(
    List<List<Absorption>> absorptions,
    List<Observation> observations,
    boolean filtersAll,
    ProgramSpace space) {
  static Relevance of(
      ProgramSpace given, boolean hasOneStart, Properties properties, List<Options> variants) {
    Model outline = given.outline();
    List<Names> names =
        variants.stream()
            .map(each -> new Names(outline, null, properties.file(), each.constants()))
            .toList();
    List<List<Absorption>> absorptions =
        properties.asked().stream()
            .map(
                entry ->
                    names.stream()
                        .map(each -> new Absorption(each.formula(entry), each, given))
                        .toList())
            .toList();
    List<Observation> observations =
        absorptions.stream().map(each -> Observer.of(each, hasOneStart)).toList();
    boolean filtersAll =
        absorptions.stream()
            .flatMap(each -> names.get(0).within(each.get(0).formula()).stream())
            .anyMatch(part -> part instanceof Formula.Filter filter && !filter.isAtTheStart());
    ProgramSpace space =
        filtersAll
            ? given.withDeclaredStates()
            : variants.get(0).settings().mode == Settings.Mode.BUILD
                ? given
                : sliced(given, observations);
    List<Term> absorbing = observations.stream().map(Observation::absorbing).toList();
    return new Relevance(
        absorptions,
        observations,
        filtersAll,
        space.of(space.program().absorbingIn(Term.joined(Operator.AND, absorbing))));
  }

  private static ProgramSpace sliced(ProgramSpace space, List<Observation> observations) {
    BitSet observed = new BitSet();
    observations.forEach(seen -> observed.or(seen.variables()));
    return observations.stream().allMatch(seen -> Abstraction.Kind.SLICE.keeps(seen.needs()))
        ? Slice.of(
            space,
            observed,
            observations.stream()
                .flatMap(seen -> seen.rewardsOf(space.program()).stream())
                .toList())
        : space;
  }

  /** The constants that the conditions of the properties depend on. */
  Set<String> conditionConstants() {
    return observations.stream()
        .flatMap(seen -> Stream.concat(Stream.of(seen.absorbing()), seen.terms().stream()))
        .flatMap(term -> term.constants().stream())
        .collect(Collectors.toSet());
  }

  /** Whether it matters which states are reached at all, or which have no transition. */
  boolean seesReachability() {
    return filtersAll
        || observations.stream()
            .anyMatch(
                seen ->
                    seen.needs().contains(Need.DEADLOCKS) || seen.needs().contains(Need.STATES));
  }

  /**
   * What one quotient for all of them must keep, so that each of its blocks has a state to stand
   * for it.
   */
  Observation together() {
    Set<Need> needs = EnumSet.of(Need.STATES);
    observations.forEach(seen -> needs.addAll(seen.needs()));
    return new Observation(
        space.program().absorbing(),
        observations.stream().flatMap(seen -> seen.terms().stream()).toList(),
        observations.stream().flatMap(seen -> seen.rewards().stream()).collect(Collectors.toSet()),
        needs,
        null);
  }
}
