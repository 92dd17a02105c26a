package org.chainfold.report;

import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.chainfold.chain.ChainStructure;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.Origin;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** What {@code info} shows of a model. */
@Internal
public final class ModelView {
  private static final int MAX_LISTED = 5;

  private final Model model;
  private final MarkovChain chain;
  private final BitSet initial;
  private final BitSet absorbing;
  private final BitSet reachable;
  private final List<int[]> closedClasses;

  /** Analyses the model's graph. */
  public ModelView(Model model) {
    this.model = model;
    chain = model.chain();
    double[] start = model.initial();
    initial = Vectors.support(start);
    ChainStructure structure = new ChainStructure(chain);
    absorbing = structure.absorbing();
    reachable = structure.reachable(start);
    closedClasses = structure.closedClasses();
  }

  static String typeId(MarkovChain chain) {
    return chain.type().name().toLowerCase(Locale.ROOT);
  }

  private long reachableClasses() {
    return closedClasses.stream().filter(members -> reachable.get(members[0])).count();
  }

  /** For a terminal. */
  public String text() {
    Table table =
        Table.of(2).add("Type", chain.type().name()).add("States", Numbers.count(chain.states()));
    table.add("Transitions", Numbers.count(chain.weights().entries()));
    if (chain.type() == ChainType.CTMC) {
      table.add("Largest exit rate", Numbers.plain(chain.largestExitRate()));
      table.add("Uniformisation rate", Numbers.plain(chain.rate()) + " steps per unit of time");
    }
    table.add("Initial states", listed(initial));
    table.add(
        "Reachable from there",
        Numbers.count(reachable.cardinality())
            + " of "
            + Numbers.count(chain.states())
            + " states");
    table.add("Absorbing states", listed(absorbing));
    String sizes =
        closedClasses.stream()
            .limit(MAX_LISTED)
            .map(members -> Numbers.count(members.length))
            .collect(Collectors.joining(", "));
    table.add(
        "Closed classes",
        Numbers.count(closedClasses.size())
            + " ("
            + Numbers.count(reachableClasses())
            + " reachable), of size "
            + sizes
            + more(closedClasses.size()));
    for (String label : model.labelNames()) {
      table.add("Label " + label, Numbers.count(model.label(label).cardinality()) + " states");
    }
    for (String reward : model.rewardNames()) {
      DoubleSummaryStatistics range = Arrays.stream(model.reward(reward)).summaryStatistics();
      table.add(
          "Reward " + reward,
          "from " + Numbers.plain(range.getMin()) + " to " + Numbers.plain(range.getMax()));
    }
    Origin.TableReading read = model.origin().table();
    if (read != null) {
      table.add("Table", read.cells() + "; " + read.layout()).add("Names", read.names());
      table
          .add("Weights", read.weights())
          .add("Read as", read.meaning())
          .add("Direction", read.direction());
      table.add("Left out", read.leftOut().isEmpty() ? "nothing" : read.leftOut().get(0));
      read.leftOut().stream().skip(1).forEach(item -> table.add("", item));
    }
    return table.text();
  }

  private static String more(int count) {
    return count > MAX_LISTED ? ", ..." : "";
  }

  private List<String> firstNames(BitSet states) {
    return states.stream().limit(MAX_LISTED).mapToObj(model::stateName).toList();
  }

  private String listed(BitSet states) {
    int count = states.cardinality();
    return count == 0
        ? "none"
        : Numbers.count(count) + ": " + String.join(", ", firstNames(states)) + more(count);
  }

  /** For programs. */
  public Json json() {
    boolean continuous = chain.type() == ChainType.CTMC;
    return new Json()
        .put("type", typeId(chain))
        .put("states", chain.states())
        .put("transitions", chain.weights().entries())
        .put("largestExitRate", continuous ? chain.largestExitRate() : null)
        .put("rate", continuous ? chain.rate() : null)
        .put("initialStates", initial.cardinality())
        .put("reachableStates", reachable.cardinality())
        .put("absorbingStates", absorbing.cardinality())
        .put("closedClasses", closedClasses.size())
        .put("reachableClosedClasses", reachableClasses())
        .put("labels", model.labelNames())
        .put("rewards", model.rewardNames())
        .put("notes", model.notes())
        .put("table", tableJson());
  }

  private @Nullable Json tableJson() {
    Origin.TableReading read = model.origin().table();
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
