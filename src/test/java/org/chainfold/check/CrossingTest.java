package org.chainfold.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.chainfold.io.ModelReader;
import org.chainfold.linalg.Compute;
import org.chainfold.scheduler.TimeLimit;
import org.chainfold.solve.Method;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Searches that meet ties, are stopped, or go on from an earlier time. */
class CrossingTest {
  private static final String STAGES =
      "ctmc const double pace = 1; const bool on = true; module m n : [0..30]; [] n < 30 & on ->"
          + " pace : (n' = n + 1); endmodule";
  // No bound on it is 0, so it cannot be told from itself.
  private static final String CHANCE = "P=? [ F<=1 n = 1 ]";

  @TempDir Path folder;

  private Checker checker() {
    return Checker.of(new ModelReader().readLazily(Fixtures.write(folder, "m.prism", STAGES)));
  }

  private Crossing aboveOne(String type, String factor, double low, double high) {
    String property = "const %s c; %s * %s > %s".formatted(type, factor, CHANCE, CHANCE);
    return checker().tolerance(1e-3).find(Properties.parse(property, "p"), "c", low, high).get(0);
  }

  private static Crossing quantile(Checker checker, double share) {
    String property = "const double T; P>=" + share + " [ F<=T n = 30 ]";
    return checker.find(Properties.parse(property, "p"), "T", 0, 1000).get(0);
  }

  @Test
  void aStretchOfTiesLiesWithinTheBound() {
    Crossing found = aboveOne("double", "(c < 1 ? c : max(1, c - 0.25))", 0.5, 3);
    assertThat(found.value() - found.bound()).isBetween(0.5, 1.0);
    assertThat(found.value() + found.bound()).isBetween(1.25, 3.0);
    assertThat(found.problem().orElseThrow()).contains("too close to its threshold");
  }

  @Test
  void aTieAtOnePointCostsNoDigits() {
    Crossing found = aboveOne("double", "(c < 2 ? 0.5 : c = 2 ? 1 : 2)", 1, 3);
    assertThat(found.bound()).isBetween(Math.abs(found.value() - 2), 2e-3);
    assertThat(found.problem()).isEmpty();
  }

  @Test
  void aTieAtAWholeNumberWidensTheBoundByOne() {
    Crossing found = aboveOne("int", "c / 9", 1, 40);
    assertThat(List.of(found.value(), found.bound())).containsExactly(10.0, 1.0);
    assertThat(found.problem()).isPresent();
    Crossing clear = aboveOne("int", "c / 9.5", 1, 40);
    assertThat(List.of(clear.value(), clear.bound())).containsExactly(10.0, 0.0);
    assertThat(clear.problem()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"1, 2, true, true", "0.5, 1, false, true", "2, 3, true, false"})
  void aTieAtAnEndIsNoChangeButIsMentioned(double low, double high, boolean holds, boolean ties) {
    Crossing found = aboveOne("double", "c", low, high);
    assertThat(found.isFound()).isFalse();
    assertThat(found.holdsBelow()).isEqualTo(holds);
    assertThat(found.problem().filter(why -> why.contains("too close")).isPresent())
        .isEqualTo(ties);
  }

  @Test
  void aRangeMustHaveALengthAndAConstantANumber() {
    String property = "P>0.5 [ F<=1 n = 1 ]";
    assertThatThrownBy(() -> checker().find(property, "pace", 2, 2))
        .hasMessageContaining("to a larger one");
    assertThatThrownBy(() -> checker().find(property, "pace", -1e308, 1e308))
        .hasMessageContaining("to a larger one");
    assertThatThrownBy(() -> checker().find(property, "on", 0, 1))
        .hasMessageContaining("true or false");
  }

  @ParameterizedTest
  @CsvSource({"0.01", "0.9"})
  void aQuantileOfManyStagesTakesFewValues(double share) {
    List<String> stages = new ArrayList<>();
    Compute watched = Compute.plain().withProgress((stage, done, total) -> stages.add(stage));
    Crossing found = quantile(checker().method(Method.CHEBYSHEV).compute(watched), share);
    double truth = new GammaDistribution(30, 1, 1e-12).inverseCumulativeProbability(share);
    assertThat(found.bound()).isBetween(Math.abs(found.value() - truth), 1e-6 * truth);
    // Halving would take 25.
    assertThat(stages).filteredOn(stage -> stage.startsWith("searching at")).hasSizeBetween(3, 14);
  }

  @ParameterizedTest
  @CsvSource({"2, false", "7, true"})
  void aSearchThatIsStoppedKeepsItsInterval(int values, boolean isFound) {
    int[] left = {values};
    Compute counting =
        Compute.plain()
            .withProgress(
                (stage, done, total) -> left[0] -= stage.startsWith("searching at") ? 1 : 0);
    Checker checker = checker().compute(counting);
    Crossing found = TimeLimit.run(() -> left[0] < 0, () -> quantile(checker, 0.5));
    double truth = new GammaDistribution(30, 1).inverseCumulativeProbability(0.5);
    assertThat(found.problem().orElseThrow()).contains("stopped");
    assertThat(Math.abs(found.value() - truth) <= found.bound()).isEqualTo(isFound);
  }

  @ParameterizedTest
  @CsvSource({"-0.5, 0.9", "0.1, 1.5"})
  void aThresholdOutsideZeroAndOneIsRefused(double low, double high) {
    Properties property = Properties.parse("const double c; P>c [ F<=1 n = 1 ]", "p");
    assertThatThrownBy(() -> checker().find(property, "c", low, high))
        .hasMessageContaining("not from 0 to 1");
  }

  @Test
  void aTieAtTheLowEndOfWholeNumbersEndsTheSearch() {
    Crossing found = aboveOne("int", "c", 1, 5);
    assertThat(found.answer().kind()).isEqualTo(Answer.Kind.UNDECIDED);
  }
}
