package org.chainfold.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.chainfold.chain.Numbers;
import org.chainfold.check.Answer;
import org.chainfold.check.Derivative;
import org.chainfold.check.Sensitivity;
import org.chainfold.io.text.Json;
import org.chainfold.linalg.Internal;

/** The derivatives of a value, ranked by their elasticities. */
@Internal
public record SensitivityView(Sensitivity sensitivity) implements Addendum {
  private static final int MOST_LISTED = 20;
  private static final int MOST_DRAWN = 12;

  @Override
  public Answer answer() {
    return sensitivity.answer();
  }

  @Override
  public Optional<String> problem() {
    return sensitivity.problem();
  }

  private List<Derivative> existing() {
    return sensitivity.ranked().stream().filter(Derivative::exists).toList();
  }

  @Override
  public String text(String title) {
    List<Derivative> some = existing();
    Table table = Table.of(5, "  By", "At", "Derivative", "", "Elasticity");
    for (Derivative each : some.subList(0, Math.min(some.size(), MOST_LISTED))) {
      Digits digits = Digits.of(each.bound(), Math.abs(each.value()));
      boolean isBounded = Double.isFinite(each.bound());
      boolean isSwamped = isBounded && each.bound() >= Math.abs(each.value());
      table.add(
          "  " + each.name(),
          Numbers.significant(each.at(), 7),
          isSwamped
              ? "0"
              : isBounded ? digits.value(each.value()) : Numbers.significant(each.value(), 7),
          !isBounded
              ? "no bound"
              : each.bound() == 0
                  ? "exact"
                  : "+- "
                      + (isSwamped
                          ? Numbers.bound(Math.nextUp(each.bound() + Math.abs(each.value())))
                          : digits.error(each.bound())),
          Double.isNaN(each.elasticity())
              ? ""
              : isSwamped ? "0" : Numbers.significant(each.elasticity(), 4));
    }
    StringBuilder text = new StringBuilder(some.isEmpty() ? "" : table.text());
    if (some.size() > MOST_LISTED) {
      text.append(
          "  and "
              + Numbers.count(some.size() - MOST_LISTED)
              + " more; --json and --csv have them all\n");
    }
    sensitivity.ranked().stream()
        .filter(each -> !each.exists())
        .collect(
            Collectors.groupingBy(
                Derivative::reason,
                LinkedHashMap::new,
                Collectors.mapping(Derivative::name, Collectors.joining(", "))))
        .forEach(
            (reason, names) -> text.append("  No derivative by " + names + ": " + reason + ".\n"));
    return text.isEmpty() ? "" : "\nDerivatives of " + title + ":\n" + text;
  }

  @Override
  public void addTo(Json json) {
    Json all = new Json();
    for (Derivative each : sensitivity.ranked()) {
      Json own =
          new Json()
              .put("at", each.at())
              .put("value", each.value())
              .put("bound", each.bound())
              .put("elasticity", each.elasticity());
      all.put(each.name(), each.exists() ? own : own.put("reason", each.reason()));
    }
    json.put("derivatives", all);
  }

  @Override
  public List<ValueTable.Entry> entries(List<String> place, String title) {
    return existing().stream()
        .flatMap(
            each ->
                Stream.of(
                    entry(
                        place,
                        "derivative of " + title + " by " + each.name(),
                        each.value(),
                        each.bound()),
                    entry(
                        place,
                        "elasticity of " + title + " by " + each.name(),
                        each.elasticity(),
                        Double.NaN)))
        .toList();
  }

  @Override
  public Optional<ComparisonPage.Figure> figure(String title) {
    List<Derivative> shown = existing().stream().limit(MOST_DRAWN).toList();
    boolean isRelative = shown.stream().noneMatch(each -> Double.isNaN(each.elasticity()));
    Plot plot =
        new Plot(
                title,
                isRelative ? "elasticity: % of the value for 1% of each" : "derivative",
                "",
                false)
            .withCategories(shown.stream().map(Derivative::name).toList());
    for (int place = 0; place < shown.size(); place++) {
      double size = isRelative ? shown.get(place).elasticity() : shown.get(place).value();
      plot.bar(size < 0 ? "lowers it" : "raises it", 0, place - 0.35, size, place + 0.35);
    }
    int more = existing().size() - shown.size();
    return shown.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new ComparisonPage.Figure(
                plot.draw(),
                "The largest effect comes first."
                    + (more > 0 ? " Left out: " + Numbers.count(more) + " smaller ones." : "")));
  }
}
