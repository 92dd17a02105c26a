package org.chainfold.report;

import java.math.BigInteger;
import java.util.List;
import java.util.stream.Collectors;
import org.chainfold.chain.Census;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.Origin;
import org.chainfold.io.text.Flags;
import org.chainfold.io.text.Json;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/** What {@code info} shows of a model. */
@Internal
public record ModelView(Census census, SizesView sizes) {
  private static final String UNKNOWN = "not found in good time";

  /** For a terminal. */
  public String text() {
    Table table =
        Table.of(2).add("Type", census.type().name()).add("States", Numbers.count(census.states()));
    table.add("Transitions", Numbers.count(census.transitions()));
    if (census.type() == ChainType.CTMC && Double.isNaN(census.rate())) {
      table.add("Largest exit rate", UNKNOWN);
    } else if (census.type() == ChainType.CTMC) {
      table.add("Largest exit rate", Numbers.plain(census.largestExitRate()));
      table.add("Uniformisation rate", Numbers.plain(census.rate()) + " steps per unit of time");
    }
    table.add("Initial states", listed(census.initial()));
    table.add(
        "Reachable from there",
        Numbers.count(census.reachable()) + " of " + Numbers.count(census.states()) + " states");
    table.add("Absorbing states", listed(census.absorbing()));
    table.add("Closed classes", closedClasses());
    census.labels().forEach((label, count) -> table.add("Label " + label, states(count)));
    census
        .rewards()
        .forEach(
            (reward, range) ->
                table.add(
                    "Reward " + reward,
                    "from " + Numbers.plain(range.low()) + " to " + Numbers.plain(range.high())));
    Origin.TableReading read = census.origin().table();
    if (read != null) {
      table.add("Table", read.cells() + "; " + read.layout()).add("Names", read.names());
      table.add("Weights", read.weights()).add("Read as", read.meaning());
      table.add("Direction", read.direction());
      table.add("Left out", read.leftOut().isEmpty() ? "nothing" : read.leftOut().get(0));
      read.leftOut().stream().skip(1).forEach(item -> table.add("", item));
    }
    return table.text() + sizes.text();
  }

  private String closedClasses() {
    Census.Classes classes = census.closedClasses();
    if (classes == null) {
      return UNKNOWN;
    }
    String counts = Numbers.count(classes.count()) + " (" + Numbers.count(classes.reachable());
    String largest = classes.sizes().stream().map(Numbers::count).collect(Collectors.joining(", "));
    return counts + " reachable), of size " + largest + more(classes.count());
  }

  private static String states(BigInteger count) {
    return Numbers.count(count) + (count.equals(BigInteger.ONE) ? " state" : " states");
  }

  private static String more(BigInteger count) {
    return count.doubleValue() > Census.LISTED ? ", ..." : "";
  }

  private static String listed(Census.Sample states) {
    return states.names().isEmpty()
        ? "none"
        : Numbers.count(states.count())
            + ": "
            + String.join(", ", states.names())
            + more(states.count());
  }

  /** For programs. */
  public Json json() {
    boolean continuous = census.type() == ChainType.CTMC;
    Census.Classes classes = census.closedClasses();
    return sizes.addTo(
        new Json()
            .put("type", Flags.word(census.type()))
            .put("states", census.states())
            .put("transitions", census.transitions())
            .put("largestExitRate", continuous ? census.largestExitRate() : null)
            .put("rate", continuous ? census.rate() : null)
            .put("initialStates", census.initial().count())
            .put("reachableStates", census.reachable())
            .put("absorbingStates", census.absorbing().count())
            .put("deadlocks", census.labels().getOrDefault("deadlock", BigInteger.ZERO))
            .put("closedClasses", classes == null ? null : classes.count())
            .put("reachableClosedClasses", classes == null ? null : classes.reachable())
            .put("labels", List.copyOf(census.labels().keySet()))
            .put("labelStates", census.labels())
            .put("rewards", List.copyOf(census.rewards().keySet()))
            .put("notes", census.origin().notes())
            .put("table", tableJson()));
  }

  private @Nullable Json tableJson() {
    Origin.TableReading read = census.origin().table();
    return read == null
        ? null
        : new Json()
            .put("cells", read.cells())
            .put("layout", read.layout())
            .put("names", read.names())
            .put("weights", read.weights())
            .put("meaning", read.meaning())
            .put("direction", read.direction())
            .put("leftOut", read.leftOut());
  }
}
