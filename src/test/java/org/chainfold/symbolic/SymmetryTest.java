package org.chainfold.symbolic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.SizeLimits;
import org.chainfold.check.Answer;
import org.chainfold.check.Checker;
import org.chainfold.io.ModelReader;
import org.chainfold.language.Program;
import org.chainfold.language.ProgramSpace;
import org.chainfold.language.Symmetry;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SymmetryTest {
  private static final SizeLimits LIMITS = new SizeLimits(0);

  @TempDir Path folder;

  private static String joined(int count, String separator, IntFunction<String> part) {
    return IntStream.range(0, count).mapToObj(part).collect(Collectors.joining(separator));
  }

  /** Lamps that go on faster if the next one is on. */
  private ProgramSpace ring(int lamps, int range, String more) {
    String text =
        "ctmc\n"
            + joined(
                lamps,
                "",
                i ->
                    "module m%1$d x%1$d : [0..%3$d]; [on%1$d] x%1$d=0 -> 1+x%2$d : (x%1$d'=1); [] x%1$d=1 -> 3 : (x%1$d'=0); endmodule\n"
                        .formatted(i, (i + 1) % lamps, range))
            + "label \"half\" = "
            + joined(lamps, "+", i -> "x" + i)
            + ">="
            + lamps / 2
            + ";\n"
            + more;
    return (ProgramSpace)
        new ModelReader().readLazily(Fixtures.write(folder, "m.prism", text)).space();
  }

  private static Optional<Symmetry> symmetry(ProgramSpace space) {
    Program program = space.program();
    return Symmetry.of(
        program,
        program.labels().stream().map(Program.Label::test).toList(),
        program.rewards(),
        1e9);
  }

  // The wide range spreads a state over four words.
  @ParameterizedTest
  @ValueSource(ints = {1, 1_000_000})
  void theOrbitsOfARingAreItsNecklaces(int range) {
    ProgramSpace space = ring(12, range, "");
    Symmetry rotations = symmetry(space).orElseThrow();
    assertThat(rotations.order()).isEqualTo(12);
    int necklaces =
        IntStream.rangeClosed(1, 12).map(turn -> 1 << ArithmeticUtils.gcd(turn, 12)).sum() / 12;
    assertThat(space.build(rotations, LIMITS).chain().states()).isEqualTo(necklaces);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          label "one" = x0=1;                             # 1
          label "far" = x0=1 & x3=1;                      # 2
          label "far" = x0>x3;                            # 1
          rewards x0=1 : 2; x2=1 : 2; x4=1 : 2; endrewards # 3
          rewards [on0] true : 1; [on3] true : 1; endrewards # 2
          rewards [on0] true : 1; [on3] true : 2; endrewards # 1
          module brake [on1] true -> 0.5 : true; endmodule # 1
          """)
  void onlyRotationsThatKeepEverythingCount(String more, int order) {
    assertThat(symmetry(ring(6, 1, more)).map(Symmetry::order).orElse(1)).isEqualTo(order);
  }

  @Test
  void autoTakesTheOrbitsUnlessAPropertyCountsStates() {
    ProgramSpace space = ring(13, 1, "");
    Checker small = Checker.of(new LazyModel(space, new SizeLimits(1000)));
    Answer found = small.check("S=? [ \"half\" ]");
    Answer expected = Checker.of(space.build(LIMITS)).check("S=? [ \"half\" ]");
    assertThat(found.method()).startsWith("symmetry");
    assertThat(found.value()).isCloseTo(expected.value(), within(found.bound() + expected.bound()));
    assertThat(small.check("filter(count, \"half\")").method()).doesNotContain("symmetry");
  }
}
