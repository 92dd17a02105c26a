package org.chainfold.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.chainfold.compare.study.Point;
import org.chainfold.compare.study.PointFile;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each kind of study on a small model, against what is known of its methods. */
class StudyTest {
  // A queue beside two switches that are alike: 48 states in 36 blocks.
  private static final String MODEL =
      """
      ctmc const int N;
      module q x:[0..N]; [] x<N -> 0.7 : (x'=x+1); [] x>0 -> 1 : (x'=x-1); endmodule
      module l a:bool; [] true -> (a ? 0.6 : 0.3) : (a'=!a); endmodule
      module r = l [a=b] endmodule
      """;
  private static final String COMMON =
      """
      title = Mine
      models = m.prism
      m.const = N=11
      starts = own
      samples = 2
      seed = 1
      steps = 10
      sizes = 4, 11
      epsilons = 2, 0
      tolerances = 1e-6
      """;

  @TempDir Path folder;
  private List<Point> points;

  @BeforeEach
  void writeTheModel() {
    Fixtures.write(folder, "m.prism", MODEL);
  }

  private Run run(String settings) {
    Path file = Fixtures.write(folder, "mine.properties", COMMON + settings.replace(';', '\n'));
    return Run.of("study", file, "--output", folder.resolve("out"), "--json");
  }

  private void measure(String settings) throws IOException {
    assertThat(run(settings).json().get("studies")).isNotEmpty();
    points = PointFile.read(folder.resolve("out/results/mine/data.csv"));
  }

  private Map<Integer, Double> series(String panel, String name) {
    Map<Integer, Double> values = new TreeMap<>();
    points.stream()
        .filter(point -> point.panel().endsWith(panel) && point.series().equals(name))
        .forEach(point -> values.put((int) point.x(), point.y()));
    assertThat(values).as("%s in %s", name, points).isNotEmpty();
    return values;
  }

  @Test
  void twoPassesKeepABasisOrthogonalAndItsResidualLarge() throws IOException {
    measure("kind = residuals");
    assertThat(series("loss of orthogonality", "CGS2").get(11)).isLessThan(1e-14);
    assertThat(series("loss of orthogonality", "RGS").get(11)).isGreaterThan(1e-6);
    assertThat(series("largest row residual", "CGS2").get(11)).isBetween(0.1, 10.0);
  }

  @Test
  void sizeElevenIsExactForTenStepsFromAnyStart() throws IOException {
    measure("kind = convergence; starts = random");
    assertThat(series("random starts: error", "k=10").get(4)).isGreaterThan(1e-4);
    assertThat(series("random starts: error", "k=10").get(11)).isLessThan(1e-13);
    assertThat(series("error", "criterion").values()).allMatch(value -> value > 0);
  }

  @Test
  void onlyTheExactLumpingHasNoError() throws IOException {
    measure("kind = error-by-size; starts = exact");
    Map<Integer, Double> errors = series("exact starts: error", "Exlump, k=10");
    assertThat(errors).containsOnlyKeys(1, 36);
    assertThat(errors.get(1)).isGreaterThan(0.01);
    assertThat(errors.get(36)).isLessThan(1e-14);
    assertThat(series("error", "Arnoldi, k=10").get(11)).isLessThan(1e-13);
  }

  @Test
  void aBoundIsNeverBelowItsErrorAndSafeScalingDoesNoHarm() throws IOException {
    measure("kind = bound-gap; steps = 1:1:30");
    assertThat(points).hasSize(60).allMatch(point -> point.y() >= 0);
    measure("kind = normalization; steps = 1:1:30; sizes = 3");
    Map<Integer, Double> never = series("", "j=3, never");
    series("", "j=3, safe")
        .forEach((step, error) -> assertThat(error).isLessThanOrEqualTo(never.get(step) + 1e-12));
  }

  @Test
  void theSearchFindsHarmOnlyUnderTheControl() throws IOException {
    measure("kind = conjectures; states = 2, 3; samples = 50");
    assertThat(series("", "control: norm >= 1").get(3)).isGreaterThan(0.01);
    assertThat(points)
        .filteredOn(point -> !point.series().startsWith("control"))
        .hasSize(6)
        .allMatch(point -> point.y() < 1e-12);
  }

  @Test
  void timesAreSharesOfOneRunBesideTheirErrors() throws IOException {
    measure("kind = run-time; criterion-interval = 2; criterion-up-to = 11");
    assertThat(series("time over direct", "criterion, Schur")).containsOnlyKeys(4, 11);
    assertThat(series("time over direct", "Exlump")).containsOnlyKeys(1, 36);
    assertThat(series("error", "Arnoldi").get(11)).isCloseTo(0, within(1e-13));
    assertThat(series("error", "automatic Arnoldi").values()).allMatch(error -> error < 1e-8);

    measure("kind = contributions");
    assertThat(points).hasSize(6).allMatch(point -> point.x() == 10 && point.y() > 0);

    measure("kind = advice; least-seconds = 0");
    assertThat(series("advised over fastest", "m, 1e-6").get(10)).isGreaterThanOrEqualTo(1);
    assertThat(series("auto over fastest", "m, 1e-6")).containsOnlyKeys(10);
  }

  @Test
  void aCorpusFindsItsFilesAtAnyDepthAndLeavesOutWhatIsUnset() throws IOException {
    Path deep = Files.createDirectories(folder.resolve("set/a/b"));
    Files.move(folder.resolve("m.prism"), deep.resolve("m.prism"));
    Fixtures.write(deep, "m.props", "const double T; \"soon\": P=? [ F<=T x=N ];");
    Run run =
        run(
            "kind = corpus; tolerance = 1e-6; seconds = 5; cell.1 = set/**/m.prism | N=3,T=2 |"
                + " set/**/m.props # soon; cell.2 = ${NO_SUCH_FOLDER}/m.prism | | time 1");
    assertThat(run.err()).contains("cells under ${NO_SUCH_FOLDER} are left out");
    assertThat(folder.resolve("out/results/mine/data.csv")).content().contains("m N=3,T=2, soon");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      textBlock =
          """
          kind = residual ~ 'residual' in kind is none of [residuals,
          kind = residuals; sizes = 9:1:4 ~ '9:1:4' in sizes is no rising range
          kind = residuals; sizes = ten ~ 'ten' in sizes is not a number
          kind = run-time ~ add a line criterion-up-to
          kind = residuals; models = C:\\users\\m.prism ~ write paths with /
          kind = corpus; cell.1 = m.prism | time 1 ~ expected path | constants | question
          kind = corpus; cell.1 = ./**/other.prism | | time 1 ~ there is no other.prism under
          kind = corpus ~ there is no cell to run
          """)
  void aFaultInADefinitionIsNamed(String settings, String message) {
    Run run = run(settings);
    assertThat(run.code()).isEqualTo(2);
    assertThat(run.err()).contains("mine.properties", message);
  }

  @Test
  void onlySymbolicLumpingFollowsAFamilyPastWhatCanBeBuilt() throws IOException {
    Files.copy(Path.of("models/sensors.prism"), folder.resolve("s.prism"));
    measure(
        "kind = scale; models = s.prism; parts = 3, 16; horizon = 100; tolerance = 1e-9; seconds ="
            + " 2; s.reward = failed; s.mean = N * 0.18701451580993636");
    assertThat(series("size", "exlump")).isEqualTo(Map.of(27, 10.0));
    assertThat(series("size", "symbolic")).isEqualTo(Map.of(27, 10.0, 43_046_721, 153.0));
    assertThat(series("size", "arnoldi")).containsOnlyKeys(27);
    assertThat(points)
        .filteredOn(point -> point.panel().endsWith("error"))
        .allMatch(point -> point.y() < 1e-8);
    assertThat(folder.resolve("out/README.md"))
        .content()
        .contains("| s | symbolic | 4.3e7 | 153 |", "| s | exlump | 27 | 10 |");
  }
}
