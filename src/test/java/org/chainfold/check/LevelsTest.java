package org.chainfold.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.chainfold.chain.LazyModel;
import org.chainfold.io.ModelReader;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Reward bounds with many levels, against the product and against closed forms. */
class LevelsTest {
  @TempDir Path folder;

  private LazyModel read(String program) {
    return new ModelReader().readLazily(Fixtures.write(folder, "m.prism", program));
  }

  @Test
  void theLevelsAgreeWithTheProduct() {
    int byLevels = 0;
    for (int seed = 0; seed < Integer.getInteger("cases", 200); seed++) {
      Random random = new Random(new SplittableRandom(seed).nextLong());
      StringBuilder text = new StringBuilder("dtmc module m s : [0..5];\n");
      for (int i = 0; i < 9; i++) {
        text.append(
            "[a%d] s=%d -> 0.3 : (s'=%d) + 0.7 : (s'=%d);\n"
                .formatted(i % 3, i % 6, random.nextInt(6), random.nextInt(6)));
      }
      text.append(
          "endmodule rewards s<%d : 0.5; [a0] true : 1.5; endrewards rewards [a1] s>%d : 2; endrewards"
              .formatted(random.nextInt(4), random.nextInt(3)));
      String bounds =
          Stream.of("rew{1}", "rew{2}", "steps")
              .limit(1 + random.nextInt(3))
              .map(
                  name ->
                      name
                          + List.of("<=%2$d", "<%2$d", ">=%1$d", ">%1$d", "[%d,%d]")
                              .get(random.nextInt(5))
                              .formatted(random.nextInt(5), 4 + random.nextInt(9)))
              .collect(Collectors.joining(","));
      String path =
          List.of("F^{%s} s=%d", "G^{%s} s!=%d", "s!=4 U^{%s} s=%d", "s=3 R^{%s} s!=%d")
              .get(random.nextInt(4))
              .formatted(bounds, random.nextInt(6));
      Checker checker = Checker.of(read(text.toString()).build());
      Answer found = checker.check("filter(sum, P=? [ " + path + " ])");
      Answer expected = checker.check("filter(sum, P=? [ (" + path + ") & true ])");
      String about = path + " of " + text;
      assertThat(found.problem()).as(about).isEmpty();
      assertThat(expected.method()).doesNotContain("levels");
      assertThat(Math.abs(found.value() - expected.value()))
          .as(about)
          .isLessThanOrEqualTo(found.bound() + expected.bound());
      for (String threshold : List.of("P>0", "P>=1")) {
        assertThat(checker.check("filter(count, " + threshold + " [ " + path + " ])").value())
            .as(about)
            .isEqualTo(
                checker
                    .check("filter(count, " + threshold + " [ (" + path + ") & true ])")
                    .value());
      }
      byLevels += found.method().contains("levels") ? 1 : 0;
    }
    assertThat(byLevels).isGreaterThan(Integer.getInteger("cases", 200) / 2);
  }

  @Test
  @Tag("slow")
  void aMillionLevelsKeepTheirDigits() {
    Checker checker =
        Checker.of(
            read(
                """
                dtmc module m s : [0..2];
                  [] s=0 -> 0.5 : true + 0.5 : (s'=1);
                  [pay] s=1 -> 0.000001 : (s'=2) + 0.999999 : (s'=0);
                endmodule
                rewards [pay] true : 0.01; endrewards
                """));
    Answer answer = checker.check("P=? [ F{1}<=10000 s=2 ]");
    assertThat(answer.method()).isEqualTo("levels");
    assertThat(answer.problem()).isEmpty();
    assertThat(answer.value())
        .isCloseTo(-Math.expm1(1e6 * Math.log1p(-1e-6)), within(answer.bound()));
  }

  @Test
  void aValueThatUnderflowsIsNotTakenForZero() {
    Checker checker =
        Checker.of(
            read(
                "dtmc module m s : [0..1]; [] s=0 -> 0.5 : true + 0.5 : (s'=1); endmodule rewards"
                    + " true : 1; endrewards"));
    assertThat(checker.check("P>0 [ G{1}<=2000 s=0 ] & P<1 [ F{1}<=2000 s=1 ]").value()).isOne();
    Answer tiny = checker.check("P=? [ G{1}<=900 s=0 ]");
    assertThat(tiny.value()).isCloseTo(Math.pow(0.5, 900), withinPercentage(1e-4));
  }
}
