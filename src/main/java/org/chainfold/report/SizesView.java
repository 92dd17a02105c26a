package org.chainfold.report;

import java.util.ArrayList;
import java.util.List;
import org.chainfold.chain.Numbers;
import org.chainfold.io.text.Json;
import org.chainfold.linalg.Internal;
import org.chainfold.solve.ExactSize;
import org.chainfold.solve.Floor;
import org.chainfold.solve.Horizon;
import org.jspecify.annotations.Nullable;

/**
 * How small an aggregation of a model can be, as far as that was asked.
 *
 * @param kept the labels and rewards that the exact size is for; empty if it is for all states
 */
@Internal
public record SizesView(
    @Nullable ExactSize exact,
    List<String> kept,
    @Nullable Floor floor,
    @Nullable Horizon horizon,
    double tolerance) {
  /** Where nothing was asked. */
  public static final SizesView NONE = new SizesView(null, List.of(), null, null, 0);

  String text() {
    List<String> lines = new ArrayList<>();
    if (exact != null) {
      String what =
          kept.isEmpty()
              ? "an exact aggregation from this start"
              : "an exact linear model of " + String.join(", ", kept);
      lines.add(
          "\nThe least size of "
              + what
              + " is "
              + Numbers.count(exact.size())
              + ". Exact lumping needs "
              + Numbers.count(exact.lumpedSize())
              + ".\n");
      exact.reasons().forEach(reason -> lines.add("  " + reason + "\n"));
    }
    if (floor != null) {
      lines.add(
          "\nThe floor is %s: no smaller aggregation keeps the distribution within %s up to %s. That is proved.\n"
              .formatted(Numbers.count(floor.size()), Numbers.plain(tolerance), horizon));
    }
    return String.join("", lines);
  }

  Json addTo(Json json) {
    if (exact != null) {
      json.put("smallestExactSize", exact.size())
          .put("smallestExactSizeProved", exact.isProved())
          .put("lumpedSize", exact.lumpedSize())
          .put("reasons", exact.reasons());
    }
    return floor == null ? json : json.put("floor", floor.size());
  }
}
