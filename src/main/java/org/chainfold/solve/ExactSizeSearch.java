package org.chainfold.solve;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.fraction.BigFraction;
import org.chainfold.chain.Blocks;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.Rationals;
import org.chainfold.chain.RewardStructure;
import org.chainfold.diagram.Residues;
import org.chainfold.equations.ExactChain;
import org.chainfold.exlump.CoarsestLumping;
import org.chainfold.exlump.Lumping;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;
import org.chainfold.smallest.ModularChain;
import org.chainfold.smallest.Wiedemann;
import org.jspecify.annotations.Nullable;

/** Finds an {@link ExactSize}, on the lumped chain if that holds in fractions. */
final class ExactSizeSearch {
  // The draws need only be independent of the model, and a fixed seed repeats the result.
  private static final long SEED = 0x5eed;

  private final Model model;
  private final Compute compute;
  private ExactNumbers numbers;
  private final Map<Double, BigFraction> meant = new HashMap<>();
  private final Set<String> reasons = new LinkedHashSet<>();
  private final Lumping lumping;
  private boolean isAsWritten = true;
  private boolean readsTerms = true;

  ExactSizeSearch(Model model, Compute compute) {
    model.requireOneChain("the least exact size");
    this.model = model;
    this.compute = compute;
    numbers = new ExactNumbers(model, -1);
    lumping = CoarsestLumping.lump(model.chain(), model.initial(), 0, compute);
  }

  /** The lumping in doubles, which fractions may not bear out. */
  Lumping lumping() {
    return lumping;
  }

  /** For all states, or for some labels and rewards. Past {@code most} the search ends early. */
  ExactSize find(List<String> kept, int most) {
    Model seen = kept.isEmpty() ? null : model.keeping(kept);
    while (true) {
      try {
        return find(seen, most);
      } catch (ExactChain.OutOfReach irrational) {
        // First only the irrational parts of a program's terms are rounded, and then whole weights.
        readsTerms = isAsWritten;
        isAsWritten = false;
        numbers = new ExactNumbers(model, -1, true);
        reasons.clear();
      }
    }
  }

  private ExactSize find(@Nullable Model seen, int most) {
    int states = model.chain().states();
    Map<Integer, BigFraction> start = new HashMap<>();
    double[] initial = model.initial();
    Vectors.support(initial).stream().forEach(state -> start.put(state, meant(initial[state])));
    ModularChain chain =
        ModularChain.of(
                IntStream.range(0, states).map(lumping::blockOf).toArray(),
                this::row,
                start,
                compute)
            .orElseGet(
                () -> {
                  reasons.add(
                      "Exlump's "
                          + Numbers.count(lumping.blocks())
                          + " blocks agree only up to rounding, so the whole chain was used.");
                  return ModularChain.of(
                          IntStream.range(0, states).toArray(), this::row, start, compute)
                      .orElseThrow();
                });
    SplittableRandom random = new SplittableRandom(SEED);
    long[] function =
        chain.project(
            seen == null ? state -> random.nextLong(Residues.PRIME) : mixed(seen, chain, random));
    int size = Wiedemann.dimension(chain, function, most, compute);
    List<String> all = new ArrayList<>();
    all.add(
        !isAsWritten
            ? "That is not proved, as not every number of the model is a plain fraction. It is the"
                + " size with those numbers rounded, which can hide that some are multiples of"
                + " others."
            : size == chain.size()
                ? "Both are proved: none is smaller, and the "
                    + Numbers.count(size)
                    + (size < states
                        ? " blocks of exact lumping that the start reaches"
                        : " states themselves")
                    + " are one."
                : "That none is smaller is proved. That this size is enough is only very likely: it"
                    + " rests on a random draw, and on arithmetic modulo the prime 2^61 - 1.");
    all.addAll(reasons);
    return new ExactSize(size, isAsWritten && size == chain.size(), chain.size(), List.copyOf(all));
  }

  private BigFraction meant(double value) {
    return meant.computeIfAbsent(value, Rationals::meant);
  }

  private Map<Integer, BigFraction> row(int state) {
    Map<Integer, BigFraction> row = readsTerms ? numbers.row(state) : new HashMap<>();
    SparseMatrix weights =
        Objects.requireNonNullElse(model.chain().givenWeights(), model.chain().weights());
    for (int entry = weights.start(state);
        !readsTerms && entry < weights.start(state + 1);
        entry++) {
      row.put(weights.column(entry), meant(weights.value(entry)));
    }
    return ExactChain.scaled(row, model.chain().type());
  }

  /** A random combination needs a recurrence that serves each of its parts. */
  private IntToLongFunction mixed(Model seen, ModularChain chain, SplittableRandom random) {
    List<IntToLongFunction> parts = new ArrayList<>();
    Blocks blocks = model.origin().blocks();
    for (String name : seen.labelNames()) {
      BitSet holds = seen.label(name);
      double[] shares = blocks == null ? null : blocks.shares().get(name);
      parts.add(
          state -> shares != null ? chain.residue(meant(shares[state])) : holds.get(state) ? 1 : 0);
    }
    for (RewardStructure reward : seen.rewardStructures()) {
      boolean ofStates = reward.ofStates().length > 0;
      double[] values = ofStates ? reward.ofStates() : reward.total(model.chain().states());
      parts.add(
          state ->
              chain.residue(
                  readsTerms && blocks == null
                      ? numbers.earned(reward, state, !ofStates)
                      : meant(values[state])));
    }
    long[] factors = random.longs(parts.size(), 1, Residues.PRIME).toArray();
    return state ->
        IntStream.range(0, factors.length)
            .mapToLong(i -> Residues.times(factors[i], parts.get(i).applyAsLong(state)))
            .reduce(0, Residues::plus);
  }
}
