package org.chainfold.report;

import java.util.List;
import java.util.Optional;
import org.chainfold.check.Answer;
import org.chainfold.io.text.Json;
import org.chainfold.linalg.Internal;

/**
 * What is shown beside the answer to a property: its derivatives, where it changes, or its spread.
 */
@Internal
public sealed interface Addendum permits SensitivityView, CrossingView, SpreadView {
  Answer answer();

  Optional<String> problem();

  /** For a terminal. */
  String text(String title);

  /** Adds its fields to those of the answer. */
  void addTo(Json json);

  /** Its numbers, as rows at a place in a sweep. */
  List<ValueTable.Entry> entries(List<String> place, String title);

  /** Its plot, if it has one. */
  Optional<ComparisonPage.Figure> figure(String title);

  /** One such row. */
  default ValueTable.Entry entry(List<String> place, String quantity, double value, double bound) {
    return new ValueTable.Entry(
        place,
        quantity,
        value,
        Double.NaN,
        bound,
        problem().isEmpty() ? ValueTable.Status.OK : ValueTable.Status.IMPRECISE,
        problem().orElse(""));
  }
}
