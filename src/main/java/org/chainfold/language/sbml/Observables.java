package org.chainfold.language.sbml;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.chainfold.chain.InputException;
import org.chainfold.language.Program;
import org.chainfold.language.Scope;
import org.chainfold.language.Term;
import org.chainfold.language.Variable;

/**
 * The rewards of a network: each species, and then whatever else a rule sets. A reward must be
 * finite in every state even if nobody asks for it, so a rule that may not be is left out.
 *
 * @param first the counts at the start
 * @param changes for each reaction, what it adds to each species
 */
record Observables(
    Symbols symbols, List<Variable> variables, int[] first, List<int[]> changes, Notes notes) {

  /** The rewards, for the values that the constants have in a scope. */
  List<Program.Reward> rewards(Scope scope) {
    List<Program.Reward> rewards = new ArrayList<>();
    for (Element each : symbols.declared().values()) {
      if (each.name().equals("species")) {
        add(rewards, each, value(each, scope));
      }
    }
    symbols
        .declared()
        .forEach(
            (id, each) -> {
              if (symbols.hasRule(id) && each.name().matches("parameter|compartment")) {
                finiteValue(each, scope)
                    .ifPresentOrElse(
                        value -> add(rewards, each, value),
                        () -> notes.add(Notes.Kind.NO_MEAN, id));
              }
            });
    return rewards;
  }

  private static void add(List<Program.Reward> rewards, Element named, Term value) {
    Program.RewardItem item = new Program.RewardItem(null, Term.TRUE, value, named.line(), null);
    rewards.add(new Program.Reward(named.id(), rewards.size() + 1, List.of(item)));
  }

  private static Term value(Element named, Scope scope) {
    return scope.compile(Symbols.name(named.id(), named.line()), Map.of());
  }

  private Optional<Term> finiteValue(Element named, Scope scope) {
    try {
      return Optional.of(value(named, scope)).filter(this::isFiniteAtTheEdges);
    } catch (InputException onlyIfUsed) {
      scope.recover();
      return Optional.empty();
    }
  }

  // Poles mostly lie where species run out or are at their limit, so only those states are tried.
  // A pole elsewhere is reported once exploration reaches it.
  private boolean isFiniteAtTheEdges(Term value) {
    int[] most = new int[first.length];
    Arrays.setAll(
        most,
        i -> variables.get(i).isUnbounded() ? Math.max(1, first[i]) : variables.get(i).high());
    BitSet read = value.variables();
    List<BitSet> absences = new ArrayList<>(List.of(new BitSet(), read));
    for (int species : read.stream().toArray()) {
      BitSet one = new BitSet();
      one.set(species);
      BitSet others = (BitSet) read.clone();
      others.clear(species);
      absences.addAll(List.of(one, others));
    }
    for (BitSet absent : absences) {
      int[] state = most.clone();
      absent.stream().forEach(species -> state[species] = 0);
      if (!Double.isFinite(Dependence.valueIn(state, value)) && !neverRunOut(absent)) {
        return false;
      }
    }
    return Double.isFinite(Dependence.valueIn(first, value));
  }

  /**
   * Whether the species cannot all be 0 at once, as they contain a marked trap: a set that starts
   * with a molecule, and to which every reaction that takes from it also gives.
   */
  private boolean neverRunOut(BitSet species) {
    int[] trap =
        species.stream().filter(i -> !symbols.isSetByEvents(variables.get(i).name())).toArray();
    for (int size = -1; size != trap.length; ) {
      size = trap.length;
      for (int[] change : changes) {
        if (Arrays.stream(trap).noneMatch(i -> change[i] > 0)) {
          trap = Arrays.stream(trap).filter(i -> change[i] == 0).toArray();
        }
      }
    }
    return Arrays.stream(trap).anyMatch(i -> first[i] > 0);
  }
}
