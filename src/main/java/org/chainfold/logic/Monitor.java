package org.chainfold.logic;

import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.math3.fraction.BigFraction;
import org.chainfold.chain.Numbers;

/**
 * Carries along what remains of a formula after each state of a path. That is a disjunction of
 * clauses, each a conjunction of obligations: a NEXT, or an UNTIL or RELEASE that is still going
 * on.
 */
final class Monitor {
  static final int FALSE = 0;
  static final int TRUE = 1;

  private static final int MOST_MEMORIES = 200_000;
  private static final int MOST_CLAUSES = 2_000;
  private static final long MOST_COMPARISONS = 300_000_000;
  private static final List<IntList> NEVER = List.of();
  private static final List<IntList> ALWAYS = List.of(IntList.of());

  private final Formulas formulas;
  private final Steps steps;
  private final int formula;
  private final int beginning;
  // States of one letter lie in the same atoms.
  private final int[] letters;
  private final List<List<IntList>> memories = new ArrayList<>();
  private final Map<List<IntList>, Integer> numbers = new HashMap<>();
  private final Long2IntMap symbols = new Long2IntOpenHashMap();
  private final Long2IntMap moves = new Long2IntOpenHashMap();
  private final Map<Integer, List<IntList>> unfolded = new HashMap<>();
  // For each obligation whose limits have moved, the part of the formula that it comes from.
  private final Int2IntMap origins = new Int2IntOpenHashMap();
  private long comparisons;

  Monitor(Formulas formulas, int formula, Steps steps) {
    this.formulas = formulas;
    this.formula = formula;
    this.steps = steps;
    moves.defaultReturnValue(-1);
    number(NEVER);
    number(ALWAYS);
    beginning = number(List.of(IntList.of(formulas.next(formula))));
    letters = new int[steps.states()];
    formulas.parts(formula).stream()
        .mapToObj(formulas::get)
        .filter(node -> node.kind() == Formulas.Kind.ATOM)
        .forEach(atom -> splitLetters(atom.states()));
  }

  private void splitLetters(BitSet atom) {
    int[] renamed = new int[2 * Arrays.stream(letters).max().orElse(0) + 2];
    int count = 0;
    for (int state = 0; state < letters.length; state++) {
      int pair = 2 * letters[state] + (atom.get(state) ? 1 : 0);
      renamed[pair] = renamed[pair] > 0 ? renamed[pair] : ++count;
      letters[state] = renamed[pair] - 1;
    }
  }

  private int number(List<IntList> clauses) {
    if (memories.size() > MOST_MEMORIES) {
      throw tooLarge("it needs more than " + Numbers.count(MOST_MEMORIES) + " states of memory");
    }
    return numbers.computeIfAbsent(
        clauses,
        unseen -> {
          memories.add(clauses);
          return memories.size() - 1;
        });
  }

  /** Blames the bound that has taken the most values, or else the whole formula. */
  TooLarge tooLarge(String limit) {
    Map<Integer, Integer> variants = new TreeMap<>();
    origins.values().intStream().forEach(origin -> variants.merge(origin, 1, Integer::sum));
    return new TooLarge(
        limit,
        variants.isEmpty()
            ? formula
            : Collections.max(variants.entrySet(), Map.Entry.comparingByValue()).getKey());
  }

  /** What remains after the first state. */
  int first(int state) {
    return next(beginning, Steps.FREE, state);
  }

  /** What remains after one more step, at a price and into a state. */
  int next(int memory, int price, int state) {
    if (state == steps.outside) {
      return steps.isOutsideGood ? TRUE : FALSE;
    }
    int symbol =
        price == Steps.FREE
            ? letters[state]
            : ~symbols.computeIfAbsent(
                (long) price << Integer.SIZE | letters[state], unseen -> symbols.size());
    long key = (long) symbol << Integer.SIZE | memory;
    int known = moves.get(key);
    if (known < 0) {
      unfolded.clear();
      List<IntList> rest = NEVER;
      for (IntList clause : memories.get(memory)) {
        List<IntList> all = ALWAYS;
        for (int obligation : clause.toIntArray()) {
          all = and(all, resumed(obligation, steps.prices.get(price), state));
        }
        rest = or(rest, all);
      }
      known = number(rest);
      moves.put(key, known);
    }
    return known;
  }

  /** Its clauses one by one, as the choices of an automaton that guesses. */
  int[] choices(int memory) {
    List<IntList> clauses = memories.get(memory);
    return clauses.size() < 2
        ? new int[] {memory}
        : clauses.stream().mapToInt(clause -> number(List.of(clause))).toArray();
  }

  /** In a memory of one clause, the obligations that could be put off for ever, and must not be. */
  IntStream promises(int memory) {
    return memories.get(memory).stream()
        .flatMapToInt(IntList::intStream)
        .filter(each -> formulas.get(each).kind() == Formulas.Kind.UNTIL)
        .filter(each -> formulas.get(each).limits().isEmpty());
  }

  private List<IntList> resumed(int obligation, List<BigFraction> price, int state) {
    Formulas.Node node = formulas.get(obligation);
    if (node.kind() == Formulas.Kind.NEXT) {
      return unfold(node.left(), state);
    }
    List<Limit> limits = new ArrayList<>();
    for (Limit before : node.limits()) {
      Limit limit = before.after(price);
      boolean isSettled = limit.isMet() != limit.isUpper() && steps.onlyGrows(limit.dimension());
      if (!isSettled) {
        limits.add(limit);
      } else if (limit.isUpper()) {
        return node.kind() == Formulas.Kind.UNTIL ? NEVER : ALWAYS;
      }
    }
    int moved = formulas.of(node.kind(), node.left(), node.right(), List.copyOf(limits));
    if (moved != obligation) {
      origins.putIfAbsent(moved, origins.getOrDefault(obligation, obligation));
    }
    return unfold(moved, state);
  }

  /** What a formula asks of the later states of a path that begins in a state. */
  private List<IntList> unfold(int part, int state) {
    List<IntList> rest = unfolded.get(part);
    if (rest == null) {
      Formulas.Node node = formulas.get(part);
      List<IntList> later = List.of(IntList.of(part));
      boolean counts = node.limits().stream().allMatch(Limit::isMet);
      boolean ends =
          node.limits().stream()
              .anyMatch(limit -> limit.isDeadline() && !limit.after(List.of()).isMet());
      rest =
          switch (node.kind()) {
            case ATOM -> node.states().get(state) ? ALWAYS : NEVER;
            case AND -> and(unfold(node.left(), state), unfold(node.right(), state));
            case OR -> or(unfold(node.left(), state), unfold(node.right(), state));
            case NEXT -> later;
            case UNTIL ->
                or(
                    counts ? unfold(node.right(), state) : NEVER,
                    ends ? NEVER : and(unfold(node.left(), state), later));
            case RELEASE ->
                and(
                    counts ? unfold(node.right(), state) : ALWAYS,
                    ends ? ALWAYS : or(unfold(node.left(), state), later));
          };
      unfolded.put(part, rest);
    }
    return rest;
  }

  private List<IntList> or(List<IntList> some, List<IntList> others) {
    if (some.isEmpty() || others.isEmpty()) {
      return some.isEmpty() ? others : some;
    }
    List<IntList> kept = new ArrayList<>(some);
    others.forEach(clause -> add(kept, clause));
    return canonical(kept);
  }

  private List<IntList> and(List<IntList> some, List<IntList> others) {
    if (some.equals(ALWAYS) || others.equals(ALWAYS)) {
      return some.equals(ALWAYS) ? others : some;
    }
    List<IntList> kept = new ArrayList<>();
    for (IntList one : some) {
      for (IntList other : others) {
        add(kept, joined(one, other));
      }
    }
    return canonical(kept);
  }

  private IntList joined(IntList one, IntList other) {
    IntList both = new IntArrayList(one);
    for (int obligation : other.toIntArray()) {
      if (!implies(both, obligation)) {
        both.removeIf(weaker -> formulas.implies(obligation, weaker));
        both.add(obligation);
      }
    }
    both.sort(null);
    return both;
  }

  // A clause that implies another adds nothing to their disjunction.
  private void add(List<IntList> clauses, IntList clause) {
    if (clauses.stream().noneMatch(other -> implies(clause, other))) {
      clauses.removeIf(other -> implies(other, clause));
      clauses.add(clause);
    }
    if (clauses.size() > MOST_CLAUSES || comparisons > MOST_COMPARISONS) {
      throw tooLarge("what remains of it has too many cases to be kept apart");
    }
  }

  private boolean implies(IntList clause, IntList other) {
    for (int i = 0; i < other.size(); i++) {
      if (!implies(clause, other.getInt(i))) {
        return false;
      }
    }
    return true;
  }

  private boolean implies(IntList clause, int obligation) {
    comparisons += clause.size();
    for (int i = 0; i < clause.size(); i++) {
      if (formulas.implies(clause.getInt(i), obligation)) {
        return true;
      }
    }
    return false;
  }

  private static List<IntList> canonical(List<IntList> clauses) {
    clauses.sort(Comparator.naturalOrder());
    return List.copyOf(clauses);
  }
}
