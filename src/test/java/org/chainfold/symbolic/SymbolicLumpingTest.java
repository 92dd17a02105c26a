package org.chainfold.symbolic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import java.math.BigInteger;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.Model;
import org.chainfold.chain.SizeLimits;
import org.chainfold.check.Answer;
import org.chainfold.check.Checker;
import org.chainfold.diagram.Budget;
import org.chainfold.diagram.Residues;
import org.chainfold.io.ModelReader;
import org.chainfold.language.DeadVariables;
import org.chainfold.language.ProgramSpace;
import org.chainfold.linalg.Compute;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Method;
import org.chainfold.solve.Result;
import org.chainfold.solve.Solver;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Programs whose answers are known. */
class SymbolicLumpingTest {
  @TempDir Path folder;

  private LazyModel program(String text) {
    return new ModelReader().readLazily(Fixtures.write(folder, "m.prism", text));
  }

  private static LazyModel shipped(String name) {
    return new ModelReader().readLazily(Path.of("models", name + ".prism"));
  }

  @Test
  void autoMeetsTheClosedFormsOfBroadcast() {
    Checker checker = Checker.of(shipped("broadcast"));
    IntToDoubleFunction informed = rounds -> Math.pow(1 - Math.pow(0.3, rounds), 42);
    Answer inFive = checker.check("P=? [ F<=5 \"informed\" ]");
    assertThat(inFive.method()).startsWith("symbolic");
    assertThat(inFive.effort().all()).isEqualTo(BigInteger.TWO.pow(42));
    assertThat(inFive.effort().blocks()).isEqualTo(43);
    assertThat(inFive.value()).isCloseTo(informed.applyAsDouble(5), within(inFive.bound() + 1e-14));
    Answer rounds = checker.check("R{\"rounds\"}=? [ F \"informed\" ]");
    assertThat(rounds.value())
        .isCloseTo(
            IntStream.range(0, 60).mapToDouble(k -> 1 - informed.applyAsDouble(k)).sum(),
            within(rounds.bound() + 1e-13));
  }

  @Test
  void theDistributionOfSensorsIsBinomial() {
    double turns = 0.01 * 150;
    double failed =
        (1 + 2 * Math.exp(-1.5 * turns) * Math.cos(Math.sqrt(3) * turns / 2 - 4 * Math.PI / 3)) / 3;
    Result result =
        Solver.of(shipped("sensors"))
            .method(Method.SYMBOLIC)
            .tolerance(1e-10)
            .solve(Horizon.time(150))
            .result();
    assertThat(result.rewards().get("failed")).isCloseTo(27 * failed, within(27e-10));
    assertThat(result.labels().get("blind"))
        .isCloseTo(
            1 - new BinomialDistribution(27, failed).cumulativeProbability(13), within(1e-10));
  }

  @Test
  void aFaultFarAwayGetsTheExplorersMessage() {
    LazyModel model =
        program("dtmc module m x : [0..40]; [] true -> 0.5 : (x'=x+1) + 0.5 : (x'=0); endmodule");
    Throwable explorers = catchThrowable(model::build);
    assertThat(explorers).hasMessageContaining("(x=40)");
    assertThatThrownBy(() -> Checker.of(model).method(Method.SYMBOLIC).check("S=? [ x=0 ]"))
        .hasMessage(explorers.getMessage());
  }

  @Test
  void weightsThatDifferInTheirTwelfthDigitAreKeptApart() {
    LazyModel model =
        program(
            "dtmc module m x : [0..4]; [] x=0 -> 0.5 : (x'=1) + 0.5 : (x'=2); [] x=1 -> 0.3 :"
                + " (x'=3) + 0.7 : (x'=4); [] x=2 -> 0.300000000001 : (x'=3) + 0.699999999999 :"
                + " (x'=4); endmodule label \"won\" = x=3;");
    assertThat(SymbolicLumping.ordinary(model.build(), Compute.plain())).doesNotHaveDuplicates();
  }

  @Test
  void anUnluckyDrawIsCaughtByTheExactCheck() {
    // States 1 and 2 get one signature if the name of 4 is the mean of those of 3 and 5.
    ProgramSpace space =
        (ProgramSpace)
            program(
                    """
                    dtmc module m x : [0..5];
                      [] x=0 -> 0.5 : (x'=1) + 0.5 : (x'=2);
                      [] x=1 -> 0.5 : (x'=3) + 0.5 : (x'=5);
                      [] x=2 -> (x'=4);
                    endmodule
                    label "a" = x=3; label "b" = x=4; label "c" = x=5;
                    """)
                .space();
    int misled = 0;
    try (Budget budget = new Budget(Compute.plain())) {
      SymbolicChain chain = SymbolicChain.of(space, null, budget, found -> {});
      List<Integer> labels = List.copyOf(chain.labels().values());
      Generator generator = new Generator(chain, chain.states, chain.moving, false, false);
      for (int seed = 0; seed < 100; seed++) {
        Refinement unchecked =
            new Refinement(
                chain.encoding,
                chain.states,
                new Partition.Limits(6, smallNames(seed), Compute.plain()));
        labels.forEach(unchecked::split);
        misled +=
            new Partition(chain, unchecked.stabilise(generator.in(new Residues(chain.fractions))))
                        .size()
                    < 6
                ? 1
                : 0;
        Partition.Limits limits = new Partition.Limits(6, smallNames(seed), Compute.plain());
        assertThat(Partition.coarsest(chain, chain.states, labels, generator, limits).size())
            .isEqualTo(6);
      }
    }
    assertThat(misled).isPositive();
  }

  private static LongSupplier smallNames(int seed) {
    return new SplittableRandom(seed).longs(2, 12).iterator()::nextLong;
  }

  @Test
  void aVariableIsResetWhereItIsDead() {
    ProgramSpace space =
        (ProgramSpace)
            program(
                    """
                    dtmc module m at : [0..2]; coin : [0..1]; won : bool;
                      [] at=0 -> 0.5 : (at'=1)&(coin'=0) + 0.5 : (at'=1)&(coin'=1);
                      [] at=1 -> (at'=2)&(won'=coin=1);
                      [] at=2 -> true;
                    endmodule
                    """)
                .space();
    BitSet location = BitSet.valueOf(new long[] {0b001});
    BitSet outcome = BitSet.valueOf(new long[] {0b101});
    Function<BitSet, Model> reset =
        seen ->
            space
                .of(DeadVariables.reset(space.program(), seen, term -> false))
                .build(new SizeLimits(0));
    assertThat(reset.apply(location).chain().states()).isEqualTo(3);
    Model kept = reset.apply(outcome);
    assertThat(IntStream.range(0, kept.chain().states()).mapToObj(kept::stateName))
        .contains("(at=1,coin=1,won=false)", "(at=2,coin=0,won=true)");
  }

  @Test
  void aVariableWithoutARangeIsNamed() {
    LazyModel model = program("ctmc module m n : int init 0; [] n<3 -> 1 : (n'=n+1); endmodule");
    assertThatThrownBy(() -> Checker.of(model).method(Method.SYMBOLIC).check("T=? [ F n=3 ]"))
        .hasMessageContaining("the variable n has no range");
    assertThat(Checker.of(model).check("T=? [ F n=3 ]").value()).isCloseTo(3, within(1e-9));
  }
}
