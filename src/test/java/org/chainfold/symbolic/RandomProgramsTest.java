package org.chainfold.symbolic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.chainfold.chain.Census;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.InputException;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.Model;
import org.chainfold.chain.SizeLimits;
import org.chainfold.check.Answer;
import org.chainfold.check.Checker;
import org.chainfold.check.Properties;
import org.chainfold.diagram.Budget;
import org.chainfold.exlump.Exlump;
import org.chainfold.exlump.Lumping;
import org.chainfold.exlump.OrdinaryLumping;
import org.chainfold.io.ModelReader;
import org.chainfold.language.Program;
import org.chainfold.language.ProgramSpace;
import org.chainfold.language.Symmetry;
import org.chainfold.language.Term;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Method;
import org.chainfold.solve.Result;
import org.chainfold.solve.Solver;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The diagrams against the explorer and Exlump. More with -Dcases=N. */
class RandomProgramsTest {
  private static final Compute PLAIN = Compute.plain();
  private static final SizeLimits LIMITS = new SizeLimits(0);

  // The first nine neither count states nor single out a module.
  private static final List<String> QUERIES =
      List.of(
          "P=? [ F \"goal\" ]",
          "P=? [ \"safe\" U<=3 \"goal\" ]",
          "P=? [ G \"safe\" ]",
          "P=? [ X \"goal\" ]",
          "P>=1 [ F \"goal\" ]",
          "P>0 [ F \"deadlock\" ]",
          "R=? [ F \"goal\" ]",
          "R=? [ C<=3 ]",
          "R=? [ S ]",
          "S=? [ at0=1 ]",
          "filter(avg, P=? [ F<=2 \"goal\" ], \"safe\" | \"init\")",
          "filter(count, P>0 [ F \"goal\" ])");

  @TempDir Path folder;

  private void forEachProgram(boolean mayFail, Consumer<ProgramSpace> test) {
    int first = Integer.getInteger("first", 0);
    for (int seed = first; seed < first + Integer.getInteger("cases", 120); seed++) {
      String text = new RandomProgram(seed, mayFail).text();
      try {
        test.accept(
            (ProgramSpace)
                new ModelReader().readLazily(Fixtures.write(folder, "m.prism", text)).space());
      } catch (RuntimeException | AssertionError e) {
        throw new AssertionError("seed " + seed + ": " + e.getMessage() + "\n" + text, e);
      }
    }
  }

  private static <T> T onDiagrams(ProgramSpace space, Function<SymbolicChain, T> use) {
    try (Budget budget = new Budget(PLAIN)) {
      return use.apply(SymbolicChain.of(space, null, budget, found -> {}));
    }
  }

  /** The blocks by their first states. */
  private static int[] canonical(int states, IntUnaryOperator blockOf) {
    Map<Integer, Integer> firsts = new HashMap<>();
    return IntStream.range(0, states)
        .map(state -> firsts.computeIfAbsent(blockOf.applyAsInt(state), block -> state))
        .toArray();
  }

  @Test
  void theCountsAreTheExplorers() {
    forEachProgram(
        false,
        space -> {
          Census built = Census.of(space.build(LIMITS).notingItsStart());
          Census counted =
              onDiagrams(
                  space,
                  chain -> {
                    Survey survey = new Survey(chain);
                    return survey.census(
                        chain.entries(), built.largestExitRate(), survey.closedClasses());
                  });
          assertThat(counted).usingRecursiveComparison().ignoringFields("rate").isEqualTo(built);
          if (space.type() == ChainType.CTMC) {
            assertThat(onDiagrams(space, SymbolicChain::largestExitRate))
                .isCloseTo(built.largestExitRate(), within(1e-12));
          }
        });
  }

  @Test
  void theFilledModelIsTheExploredOne() {
    forEachProgram(
        false,
        space -> {
          Model explored = space.build(LIMITS);
          List<String> notes = new ArrayList<>();
          Model filled =
              space.model(
                  onDiagrams(
                      space,
                      chain ->
                          new Filling(chain, chain.entries().intValueExact(), PLAIN).parts(notes)),
                  notes);
          int states = explored.chain().states();
          assertThat(IntStream.range(0, filled.chain().states()).mapToObj(filled::stateName))
              .containsExactlyElementsOf(
                  IntStream.range(0, states).mapToObj(explored::stateName).toList());
          SparseMatrix weights = explored.chain().weights();
          assertThat(filled.chain().weights().entries()).isEqualTo(weights.entries());
          weights.forEach(
              (from, to, weight) ->
                  assertThat(filled.chain().weights().get(from, to))
                      .isCloseTo(weight, withinPercentage(1e-12)));
          assertThat(filled.initial()).isEqualTo(explored.initial());
          assertThat(filled.notes()).isEqualTo(explored.notes());
          assertThat(filled.labelNames()).isEqualTo(explored.labelNames());
          explored
              .labelNames()
              .forEach(name -> assertThat(filled.label(name)).isEqualTo(explored.label(name)));
          assertThat(filled.rewardStructures().get(0).total(states))
              .containsExactly(explored.rewardStructures().get(0).total(states), within(1e-12));
        });
  }

  @Test
  void bothPartitionsAreExlumpsBlockForBlock() {
    int[] merged = {0, 0};
    forEachProgram(
        false,
        space -> {
          Model model = space.build(LIMITS);
          int states = model.chain().states();
          Lumping exact = Exlump.lump(model.chain(), model.initial(), 0, true, PLAIN);
          assertThat(canonical(states, at(SymbolicLumping.exact(model, PLAIN))))
              .isEqualTo(canonical(states, exact::blockOf));

          List<double[]> functions = new ArrayList<>();
          model.labelNames().stream()
              .map(model::label)
              .forEach(
                  set ->
                      functions.add(
                          IntStream.range(0, states)
                              .mapToDouble(state -> set.get(state) ? 1 : 0)
                              .toArray()));
          model
              .rewardStructures()
              .forEach(
                  reward ->
                      Collections.addAll(functions, reward.ofStates(), reward.ofTransitions()));
          OrdinaryLumping ordinary =
              OrdinaryLumping.of(model.chain(), functions, true, states, PLAIN).orElseThrow();
          assertThat(canonical(states, at(SymbolicLumping.ordinary(model, PLAIN))))
              .isEqualTo(canonical(states, ordinary::blockOf));
          merged[0] += exact.blocks() < states ? 1 : 0;
          merged[1] += ordinary.blocks() < states ? 1 : 0;
        });
    assertThat(Math.min(merged[0], merged[1])).as("programs that lump").isGreaterThan(20);
  }

  private static IntUnaryOperator at(int[] blocks) {
    return state -> blocks[state];
  }

  private static void assertAgree(List<Answer> found, List<Answer> expected) {
    for (int i = 0; i < expected.size(); i++) {
      Answer one = expected.get(i);
      Answer other = found.get(i);
      assertThat(other.problem()).as(QUERIES.get(i)).isEmpty();
      for (ToDoubleFunction<Answer> end :
          List.<ToDoubleFunction<Answer>>of(Answer::value, Answer::largest)) {
        double a = end.applyAsDouble(one);
        double b = end.applyAsDouble(other);
        assertThat(a == b ? 0 : Math.abs(a - b))
            .as("%s: %s, %s", QUERIES.get(i), a, b)
            .isLessThanOrEqualTo(one.bound() + other.bound());
      }
    }
  }

  @Test
  void aQuotientAnswersAsTheBuiltModelDoes() {
    Properties properties = Properties.parse(String.join(";\n", QUERIES), "p.props");
    forEachProgram(
        false,
        space ->
            assertAgree(
                Checker.of(new LazyModel(space, LIMITS)).method(Method.SYMBOLIC).check(properties),
                Checker.of(space.build(LIMITS)).check(properties)));
  }

  @Test
  void soDoTheOrbitsOfASymmetry() {
    Properties properties = Properties.parse(String.join(";\n", QUERIES.subList(0, 9)), "p.props");
    int[] smaller = {0};
    forEachProgram(
        false,
        space -> {
          Program program = space.program();
          List<Term> labels = program.labels().stream().map(Program.Label::test).toList();
          Symmetry.of(program, labels, program.rewards(), 1e9)
              .ifPresent(
                  symmetry -> {
                    Model orbits = space.build(symmetry, LIMITS);
                    Model whole = space.build(LIMITS);
                    assertAgree(
                        Checker.of(orbits).check(properties), Checker.of(whole).check(properties));
                    smaller[0] += orbits.chain().states() < whole.chain().states() ? 1 : 0;
                  });
        });
    assertThat(smaller[0]).isGreaterThan(10);
  }

  @Test
  void theExactQuotientGivesEveryLabelItsProbability() {
    forEachProgram(
        false,
        space -> {
          Horizon horizon = Horizon.steps(7);
          Result built = Solver.of(space.build(LIMITS)).tolerance(1e-10).solve(horizon).result();
          Result lumped =
              Solver.of(new LazyModel(space, LIMITS))
                  .method(Method.SYMBOLIC)
                  .tolerance(1e-10)
                  .solve(horizon)
                  .result();
          for (String label : List.of("goal", "safe")) {
            assertThat(lumped.labels().get(label))
                .isCloseTo(built.labels().get(label), within(2e-10));
          }
          assertThat(lumped.rewards().get("cost"))
              .isCloseTo(built.rewards().get("cost"), within(1e-9));
        });
  }

  @Test
  void aFaultCountsOnlyWhereItIsReached() {
    int[] faults = {0, 0};
    forEachProgram(
        true,
        space -> {
          Throwable explorers = catchThrowable(() -> space.build(LIMITS));
          Throwable found = catchThrowable(() -> onDiagrams(space, SymbolicChain::entries));
          faults[explorers == null ? 0 : 1]++;
          if (explorers == null) {
            assertThat(found).isNull();
          } else {
            assertThat(found).isInstanceOf(InputException.class).hasMessageContaining("in state (");
          }
        });
    assertThat(Math.min(faults[0], faults[1])).isGreaterThan(10);
  }
}
