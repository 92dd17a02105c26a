package org.chainfold.io.table;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.IntFunction;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Model;
import org.chainfold.chain.Phases;
import org.chainfold.io.table.StatesFile.Measure;
import org.chainfold.io.text.Additions;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.Reading;
import org.chainfold.linalg.Internal;

/** Adds the tables that {@code --states} names to a model, each with its times if it has any. */
@Internal
public final class StatesFiles {
  private StatesFiles() {}

  /** The model with their rewards and labels. */
  public static Model addTo(Model model, Reading reading) {
    Additions additions = reading.flags().additions();
    List<Cells> tables =
        additions.states().stream().map(file -> Sheets.read(file, reading)).toList();
    noteIdleConditions(tables, model, reading);
    List<StateRows> rows = new ArrayList<>();
    Map<String, Measure> measures = new LinkedHashMap<>();
    for (Cells cells : tables) {
      StatesFile file =
          new StatesFile(KeyColumn.picked(cells, additions.where(), true), model, reading);
      rows.add(file.rows());
      merge(measures, file.measures(), reading);
    }
    noteSharedNames(measures, model, reading);
    NavigableSet<BigDecimal> times = new TreeSet<>();
    rows.forEach(each -> times.addAll(each.times()));
    Phases own = model.origin().phases();
    if (times.isEmpty() && own == null && !additions.phases().isEmpty()) {
      throw new InputException(
          "--phases names "
              + Fields.shown(additions.phases())
              + ", which is the title of no column in the model or in a table of states; mend its"
              + " spelling");
    } else if (times.isEmpty()) {
      return with(model, measures.values(), BigDecimal.ZERO);
    }
    BigDecimal origin = own == null ? times.first() : own.origin();
    rows.forEach(each -> each.requireFrom(origin, reading));
    TimeColumn.noteOrigin(origin, reading);
    times.headSet(origin).clear();
    if (own != null) {
      own.starts().forEach(start -> times.add(origin.add(start)));
    }
    List<BigDecimal> starts = List.copyOf(times);
    IntFunction<Model> phase =
        place ->
            with(
                during(model, starts.get(place).subtract(origin)),
                measures.values(),
                starts.get(place));
    return phase.apply(0).changing(Phases.ofTable(times, additions.repeatsAfter(), phase));
  }

  private static Model during(Model model, BigDecimal time) {
    Phases own = model.origin().phases();
    return own == null
        ? model
        : model.during(own.phase().apply(own.between(time, time).get(0).phase()));
  }

  private static Model with(Model model, Collection<Measure> measures, BigDecimal time) {
    Model amended = model;
    for (Measure measure : measures) {
      amended = measure.addTo(amended, time);
    }
    return amended;
  }

  // A column keeps its place, and so its number, unless a whole table is replaced.
  private static void merge(Map<String, Measure> all, Map<String, Measure> later, Reading reading) {
    for (String title : later.keySet()) {
      if (all.containsKey(title)) {
        reading.noteEach(
            "Several tables of states have ",
            Fields.shown(title),
            "; the last that is given holds.");
      }
    }
    if (later.keySet().containsAll(all.keySet())) {
      all.clear();
    }
    all.putAll(later);
  }

  private static void noteSharedNames(Map<String, Measure> measures, Model model, Reading reading) {
    for (Measure measure : measures.values()) {
      String title = measure.title();
      if (!measure.isLabel()
          && model.rewardStructures().stream().anyMatch(reward -> reward.name().equals(title))) {
        reading.noteEach(
            "The states and the list both have ",
            Fields.shown(title),
            "; the name means the reward of states, and the list's has _transitions after it.");
      }
    }
  }

  // A model that is a table has refused such a condition already.
  private static void noteIdleConditions(List<Cells> tables, Model model, Reading reading) {
    for (String condition : reading.flags().additions().where()) {
      String title = condition.substring(0, condition.indexOf('='));
      if (model.origin().table() == null
          && tables.stream().allMatch(cells -> KeyColumn.find(cells, title).isEmpty())) {
        reading.noteEach(
            "--where picked nothing, as no table has the column ", Fields.shown(title), ".");
      }
    }
  }
}
