package org.chainfold.report;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.chain.Numbers;
import org.chainfold.io.text.Csv;
import org.chainfold.linalg.Internal;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Marginal;

/** The distribution of some variables over time, each with its mean and standard deviation. */
@Internal
public record VariableTrace(List<Horizon> horizons, Map<String, List<Marginal>> variables)
    implements Trace {
  private static final int HISTOGRAMS = 5;
  // Values that are never more likely than this share of the likeliest are not drawn.
  private static final double VISIBLE = 1e-3;

  private static TreeSet<Double> values(List<Marginal> course) {
    return course.stream()
        .flatMap(each -> each.probabilities().keySet().stream())
        .collect(Collectors.toCollection(TreeSet::new));
  }

  @Override
  public void csv(Appendable out) throws IOException {
    List<Object> header = new ArrayList<>(List.of(Trace.axis(horizons.get(0)), "bound on P"));
    for (String name : variables.keySet()) {
      Collections.addAll(header, "mean(" + name + ")", "bound on mean(" + name + ")");
      Collections.addAll(header, "sd(" + name + ")", "bound on sd(" + name + ")");
    }
    Map<String, TreeSet<Double>> values = new LinkedHashMap<>();
    variables.forEach((name, course) -> values.put(name, values(course)));
    values.forEach(
        (name, all) ->
            all.forEach(
                value -> header.add("P(" + name + "=" + Numbers.significant(value, 17) + ")")));
    Csv.row(out, header);
    for (int time = 0; time < horizons.size(); time++) {
      List<Object> moments = new ArrayList<>();
      List<Object> chances = new ArrayList<>();
      double bound = 0;
      for (Map.Entry<String, List<Marginal>> variable : variables.entrySet()) {
        Marginal now = variable.getValue().get(time);
        Collections.addAll(
            moments, now.mean(), now.meanBound(), now.deviation(), now.deviationBound());
        Objects.requireNonNull(values.get(variable.getKey()))
            .forEach(value -> chances.add(now.probabilities().getOrDefault(value, 0.0)));
        bound = now.bound();
      }
      Csv.row(
          out,
          Stream.of(List.<Object>of(Trace.place(horizons.get(time)), bound), moments, chances)
              .flatMap(List::stream)
              .toList());
    }
  }

  @Override
  public List<ComparisonPage.Figure> figures() {
    List<ComparisonPage.Figure> figures = new ArrayList<>();
    variables.forEach(
        (name, course) ->
            Collections.addAll(figures, moments(name, course), histograms(name, course)));
    return figures;
  }

  private ComparisonPage.Figure moments(String name, List<Marginal> course) {
    Plot plot =
        new Plot("Mean and deviation of " + name, Trace.axis(horizons.get(0)), name, false)
            .linear();
    IntToDoubleFunction x = time -> Trace.place(horizons.get(time)).doubleValue();
    plot.line("mean", course.size(), x, time -> course.get(time).mean());
    plot.line("standard deviation", course.size(), x, time -> course.get(time).deviation());
    double[] bounds =
        course.stream()
            .mapToDouble(each -> Math.max(each.meanBound(), each.deviationBound()))
            .toArray();
    return Arrays.stream(bounds).allMatch(Double::isFinite)
        ? plot.withBound(Arrays.stream(bounds), "")
        : new ComparisonPage.Figure(plot.draw(), "No bound, as no limit on " + name + " is known.");
  }

  private ComparisonPage.Figure histograms(String name, List<Marginal> course) {
    Plot plot = new Plot("Distribution of " + name, name, "probability", false).linear();
    // The start is mostly one value, which would dwarf the others.
    int[] times =
        IntStream.rangeClosed(1, HISTOGRAMS)
            .map(i -> (int) Math.ceil((course.size() - 1.0) * i / HISTOGRAMS))
            .distinct()
            .toArray();
    for (int time : times) {
      Map<Double, Double> all = course.get(time).probabilities();
      double least = VISIBLE * all.values().stream().mapToDouble(each -> each).max().orElse(0);
      List<Map.Entry<Double, Double>> seen =
          all.entrySet().stream().filter(each -> each.getValue() >= least).toList();
      String title = horizons.get(time).toString();
      plot.line(title, seen.size(), i -> seen.get(i).getKey(), i -> seen.get(i).getValue());
    }
    return plot.withBound(course.stream().mapToDouble(Marginal::bound), "");
  }
}
