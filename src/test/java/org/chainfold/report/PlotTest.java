package org.chainfold.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.report.Styles.Style;
import org.junit.jupiter.api.Test;

class PlotTest {
  /** Straight lines from x = 0 to 10, each by its two values. */
  private static Drawing drawn(double... ends) {
    Plot plot = new Plot("title", "x", "y", false).linear();
    for (int i = 0; i < ends.length; i += 2) {
      plot.add("line " + i, 0, ends[i]);
      plot.add("line " + i, 10, ends[i + 1]);
    }
    return plot.draw();
  }

  private static List<String> lines(Drawing drawing) {
    return drawing.strokes().stream()
        .map(Drawing.Stroke::path)
        .filter(path -> path.matches("M[0-9. ]+L[0-9. ]+"))
        .toList();
  }

  private static long remarks(Drawing drawing) {
    return drawing.words().stream().filter(each -> each.text().endsWith("coincide")).count();
  }

  @Test
  void equalLinesAreDrawnAtTheirValueAndTheLegendSaysSo() {
    String alone = lines(drawn(0, 10, 3.4, 3.4)).get(1);
    Drawing thrice = drawn(0, 10, 3.4, 3.4, 3.4, 3.4, 3.4, 3.4);
    assertThat(lines(thrice).subList(1, 4)).containsExactly(alone, alone, alone);
    assertThat(remarks(thrice)).isEqualTo(1);
  }

  @Test
  void eachGroupHasItsRemarkAndCrossingLinesHaveNone() {
    assertThat(remarks(drawn(0, 10, 10, 0, 5, 5))).isZero();
    assertThat(remarks(drawn(0, 10, 10, 0, 0, 10, 10, 0))).isEqualTo(2);
  }

  private static List<String> texts(Drawing drawing) {
    return drawing.words().stream().map(Drawing.Words::text).toList();
  }

  @Test
  void aMethodLooksTheSameInEveryPlotOfAPage() {
    Styles page = new Styles(Stream.of());
    Map<String, Style> one = Legend.of(List.of("First", "Second", "Third"), page).lines();
    Map<String, Style> other =
        Legend.of(
                List.of(
                    "Third (size 9), error",
                    "Third (size 9), bound",
                    "Second, error",
                    "Second, bound"),
                page)
            .lines();
    assertThat(one.values().stream().map(Style::colour)).doesNotHaveDuplicates();
    assertThat(other.get("Third (size 9), bound")).isEqualTo(one.get("Third").variant(1));
    assertThat(other.get("Second, error")).isEqualTo(one.get("Second").variant(0));
    assertThat(new Styles(Stream.of("Exlump, k=10")).of("Exlump"))
        .isEqualTo(new Styles(Stream.of("arnoldi", "other", "exlump")).of("exlump"));
  }

  @Test
  void twelveLinesOfSixMethodsNeedEightEntries() {
    List<String> names =
        IntStream.range(0, 12)
            .mapToObj(i -> "m" + i / 2 + (i % 2 == 0 ? ", error" : ", bound"))
            .toList();
    Legend legend = Legend.of(names, new Styles(Stream.of()));
    assertThat(legend.entries().keySet())
        .containsExactly("m0", "m1", "m2", "m3", "m4", "m5", "error", "bound");
    assertThat(legend.lines().values()).hasSize(12).doesNotHaveDuplicates();
  }

  @Test
  void anErrorAxisEndsAtTwoAndSaysWhatLiesBeyondItsEnds() {
    Plot plot = new Plot("title", "x", "y", false).ofErrors();
    double[] errors = {0, 1e-9, 1.5, 3, 900};
    IntStream.range(0, errors.length).forEach(i -> plot.add("line", 100 + i, errors[i]));
    assertThat(texts(plot.draw()))
        .contains("1", "above 2", "Values below 1e-17, such as 0, are drawn at that height.")
        .doesNotContain("10", "1e3");
    Axis axis = Axis.over(DoubleStream.of(1e-9, 1.5), true, 100, 0, 7).upTo(2);
    assertThat(axis.place(2)).isLessThan(1e-9);
    assertThat(axis.place(1.5)).isGreaterThan(1);
  }
}
