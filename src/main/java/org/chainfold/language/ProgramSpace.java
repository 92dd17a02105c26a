package org.chainfold.language;

import java.math.BigInteger;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.DeepStack;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.InputException;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.chain.ModelParts;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.Range;
import org.chainfold.chain.SizeLimits;
import org.chainfold.chain.StateSpace;
import org.chainfold.chain.StateTable;
import org.chainfold.chain.Valuations;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** The states of a program, generated on demand. */
@Internal
public final class ProgramSpace implements StateSpace.Unbuilt {
  private final Program program;
  private final String source;
  private final Compute compute;
  private final Packing packing;
  private final @Nullable Chosen chosen;
  private final List<String> notes;

  /** A start that the user has chosen, by the names of its states, and the one that it replaces. */
  private record Chosen(
      Map<String, Double> shares,
      List<int[]> valuations,
      Program.Label start,
      Program.Label declared) {}

  /** The {@code source} names the program's file in messages. */
  public ProgramSpace(Program program, String source, Compute compute) {
    this(program, source, compute, null, List.of());
  }

  private ProgramSpace(
      Program program,
      String source,
      Compute compute,
      @Nullable Chosen chosen,
      List<String> notes) {
    this.program = program;
    this.source = source;
    this.compute = compute;
    this.chosen = chosen;
    this.notes = notes;
    packing = new Packing(program.variables());
  }

  public Program program() {
    return program;
  }

  /** The space of a rewritten program with the same variables. */
  public ProgramSpace of(Program rewritten) {
    return new ProgramSpace(rewritten, source, compute, chosen, notes);
  }

  /** The same with what its reader has assumed or mended, which every model of it then says. */
  public ProgramSpace noting(List<String> sentences) {
    return new ProgramSpace(program, source, compute, chosen, sentences);
  }

  /** What its reader has assumed or mended. */
  public List<String> notes() {
    return notes;
  }

  /** The same from a distribution over some valuations. */
  public ProgramSpace startingIn(List<int[]> valuations, double[] shares) {
    Map<String, Double> named = new HashMap<>();
    IntStream.range(0, shares.length)
        .filter(i -> shares[i] > 0)
        .forEach(i -> named.put(nameOf(valuations.get(i)), shares[i]));
    List<int[]> support =
        valuations.stream().filter(values -> named.containsKey(nameOf(values))).toList();
    Program started = program.startingIn(support);
    Chosen choice = new Chosen(named, support, started.start(), program.start());
    return new ProgramSpace(started, source, compute, choice, notes);
  }

  /** The same with all states that the declared start reaches, even if a chosen one does not. */
  public ProgramSpace withDeclaredStates() {
    if (chosen == null) {
      return this;
    }
    List<Term> starts = List.of(program.start().test(), chosen.declared.test());
    return of(program.startingWhere(Term.joined(Operator.OR, starts)));
  }

  /** A model of one dummy state, which has the names of all variables, labels and rewards. */
  public Model outline() {
    int[] least = program.variables().stream().mapToInt(Variable::low).toArray();
    Program named = program.absorbingIn(Term.TRUE).blindTo(read -> true);
    return of(named).describe(pack(List.of(least)), MarkovChain.still(type(), 1), new double[] {1});
  }

  /** The number of initial states, if the explorer would find them all in a moment. */
  public OptionalInt fewInitialStates() {
    if (chosen != null && program.start().equals(chosen.start)) {
      return OptionalInt.of(chosen.shares.size());
    }

    StateTable found = new StateTable(words());
    Consumer<int[]> add = values -> found.number(packing.pack(values), 0);
    boolean areAll = placing(() -> InitialValuations.enumerateFew(program, add));
    return areAll ? OptionalInt.of(found.size()) : OptionalInt.empty();
  }

  /** Whether it is known to start in one state. */
  public boolean hasOneStart() {
    return (chosen != null ? chosen.shares.size() : fewInitialStates().orElse(0)) == 1;
  }

  /** Whether the user has set its start. */
  public boolean hasChosenStart() {
    return chosen != null;
  }

  /** A model of the initial states alone, with their probabilities. */
  public Model startAlone() {
    StateTable found = new StateTable(words());
    start((state, share) -> found.number(state, 0));
    ModelParts parts = annotate(found.states(), MarkovChain.still(type(), found.size()));
    parts.initialStates().set(0, found.size());
    return model(parts, List.of());
  }

  /** A fault with the name of the file in front. */
  public InputException placed(InputException fault) {
    return fault.at(source);
  }

  private <T> T placing(Supplier<T> job) {
    try {
      return job.get();
    } catch (InputException e) {
      throw placed(e);
    }
  }

  /** The fault of a program in which no valuation is initial. */
  public InputException withoutStart() {
    return placed(InitialValuations.none());
  }

  /** The note on so many states with no enabled command. */
  public static String deadlockNote(BigInteger count) {
    return "States with no enabled command were made absorbing ("
        + Numbers.count(count)
        + ", labelled deadlock).";
  }

  /** Valuations as states in a row. */
  public long[] pack(List<int[]> valuations) {
    return valuations.size() == 1
        ? packing.pack(valuations.get(0))
        : valuations.stream().map(packing::pack).flatMapToLong(Arrays::stream).toArray();
  }

  /** A chain on some states, with their names, labels and state rewards. */
  public ModelParts annotate(long[] states, MarkovChain chain) {
    return placing(() -> new Annotator(packing, states).annotate(program, chain));
  }

  /** The valuation of one of some states in a row. */
  public int[] unpack(long[] states, int index) {
    return packing.unpack(states, index, packing.newValuation());
  }

  /** The valuations of some states in a row, each made when it is asked for. */
  public List<int[]> unpack(long[] states) {
    return new AbstractList<>() {
      @Override
      public int[] get(int index) {
        return unpack(states, index);
      }

      @Override
      public int size() {
        return states.length / words();
      }
    };
  }

  /** The name of a state. */
  public String nameOf(int[] values) {
    return packing.show(values);
  }

  private double share(Supplier<String> name) {
    return chosen == null ? 1 : chosen.shares.getOrDefault(name.get(), 0.0);
  }

  @Override
  public ChainType type() {
    return program.type();
  }

  @Override
  public int words() {
    return packing.words();
  }

  @Override
  public double price() {
    return Explorer.price(program, words());
  }

  @Override
  public boolean mayBeInfinite() {
    return program.variables().stream().anyMatch(Variable::isUnbounded);
  }

  @Override
  public void start(Sink sink) {
    Consumer<int[]> emit = values -> sink.accept(packing.pack(values), share(() -> nameOf(values)));
    try {
      if (chosen == null) {
        InitialValuations.enumerate(program, emit);
      } else {
        chosen.valuations.forEach(emit);
      }
    } catch (InputException e) {
      throw placed(e);
    }
  }

  @Override
  public Generator generator(Sink sink) {
    Successors successors = new Successors(program, packing, sink);
    return (states, index) -> expand(successors, states, index);
  }

  private boolean expand(Successors successors, long[] states, int index) {
    try {
      successors.moveTo(states, index);
      return successors.generate();
    } catch (InputException e) {
      throw placed(e);
    }
  }

  @Override
  public Valuations valuations(long[] states) {
    return new ProgramValuations(program, packing, states);
  }

  @Override
  public Model describe(long[] states, MarkovChain chain, double[] start) {
    Successors successors = new Successors(program, packing, null);
    Earnings earnings = new Earnings(program);
    BitSet deadlocks = new BitSet();
    for (int state = 0; state < chain.states(); state++) {
      deadlocks.set(
          state, expand(successors, states, state) && Vectors.maxAbs(successors.totals()) == 0);
      earnings.add(successors);
    }
    List<String> all = new ArrayList<>(notes);
    Successors.noteRescaling(successors.rescaled(), all);
    ModelParts parts = annotate(states, chain);
    parts.initialStates().or(Vectors.support(start));
    earnings.addTo(parts, IntStream.range(0, chain.states()).toArray());
    parts.addLabel("deadlock", deadlocks);
    return parts.model(start, hasChosenStart(), all);
  }

  @Override
  public BitSet labelled(long[] states, int count) {
    return annotate(states, MarkovChain.still(type(), count))
        .model(Distributions.point(count, 0), false, List.of())
        .label(program.labels().get(0).name());
  }

  @Override
  public Range rewardRange(int number, boolean withTransitions) {
    return DeepStack.run(
        () -> new Ranges(program).of(program.rewards().get(number - 1), withTransitions));
  }

  /** An explorer that has not begun. */
  public Explorer explorer(SizeLimits limits, Compute where) {
    return new Explorer(program, null, limits, where);
  }

  @Override
  public Model build(SizeLimits limits) {
    return build(null, limits);
  }

  /** With a symmetry, the model of its orbits, with one state of each. */
  public Model build(@Nullable Symmetry symmetry, SizeLimits limits) {
    List<String> mended = new ArrayList<>();
    Supplier<ModelParts> exploring =
        () -> new Explorer(program, symmetry, limits, compute).finish(mended);
    return placing(() -> model(DeepStack.run(exploring), mended));
  }

  /** The model of all that was found, from its start. */
  public Model model(ModelParts parts, List<String> mended) {
    double[] start = new double[parts.states()];
    parts.initialStates().stream()
        .forEach(state -> start[state] = share(() -> parts.names().apply(state)));
    Vectors.divide(start, Vectors.sum(start));
    return parts.model(start, hasChosenStart(), notes).noting(mended);
  }
}
