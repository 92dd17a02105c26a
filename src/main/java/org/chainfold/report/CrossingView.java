package org.chainfold.report;

import java.util.List;
import java.util.Optional;
import org.chainfold.chain.Numbers;
import org.chainfold.check.Answer;
import org.chainfold.check.Crossing;
import org.chainfold.io.text.Json;
import org.chainfold.linalg.Internal;

/** Where a property changes, within a range as it was typed. */
@Internal
public record CrossingView(Crossing crossing, double low, double high) implements Addendum {
  @Override
  public Answer answer() {
    return crossing.answer();
  }

  @Override
  public Optional<String> problem() {
    return crossing.problem();
  }

  private String range() {
    return crossing.constant() + " from " + Numbers.plain(low) + " to " + Numbers.plain(high);
  }

  private String remark() {
    return crossing.isFound()
        ? "One change is found for " + range() + "; there may be others."
        : "No change was found for "
            + range()
            + (answer().kind() == Answer.Kind.TRUTH && problem().isEmpty()
                ? ": it is "
                    + crossing.holdsBelow()
                    + " at both ends, and at all values that were tried between them."
                : ".");
  }

  @Override
  public String text(String title) {
    if (!crossing.isFound()) {
      return "\n" + title + ":\n  " + remark() + "\n";
    }
    Digits digits = Digits.of(crossing.bound(), Math.abs(crossing.value()));
    String place =
        crossing.bound() == 0
            ? Numbers.plain(crossing.value())
            : digits.value(crossing.value()) + " +- " + digits.error(crossing.bound());
    return "\n"
        + title
        + " holds "
        + (crossing.holdsBelow() ? "up to " : "from ")
        + crossing.constant()
        + " = "
        + place
        + "\n  "
        + remark()
        + "\n";
  }

  @Override
  public void addTo(Json json) {
    json.put(
        "found",
        new Json()
            .put("constant", crossing.constant())
            .put(
                "value",
                crossing.isFound() && crossing.bound() == 0
                    ? (Object) (long) crossing.value()
                    : (Object) crossing.value())
            .put("bound", crossing.bound())
            .put("holds", !crossing.isFound() ? null : crossing.holdsBelow() ? "below" : "above")
            .put("note", remark()));
  }

  @Override
  public List<ValueTable.Entry> entries(List<String> place, String title) {
    return List.of(
        entry(
            place,
            crossing.constant() + " where " + title + " changes",
            crossing.value(),
            crossing.bound()));
  }

  @Override
  public Optional<ComparisonPage.Figure> figure(String title) {
    return Optional.empty();
  }
}
