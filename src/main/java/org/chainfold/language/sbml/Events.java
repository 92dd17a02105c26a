package org.chainfold.language.sbml;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.chainfold.language.Expr;
import org.chainfold.language.Scope;
import org.chainfold.language.Term;

/** Reads the events that happen at fixed times. */
final class Events {
  private Events() {}

  /**
   * Their assignments by time, given a scope with the values at the start and the names that never
   * change.
   */
  static NavigableMap<BigDecimal, List<Element>> byTime(
      Element model, Symbols symbols, Scope start) {
    NavigableMap<BigDecimal, List<Element>> all = new TreeMap<>();
    for (Element event : model.listOf("Events")) {
      if (event.child("delay").isPresent()) {
        throw event.error(
            event.describe()
                + " has a delay, which has no meaning in a Markov chain; put its time into the"
                + " trigger");
      }
      Element trigger =
          event
              .child("trigger")
              .orElseThrow(() -> event.error(event.describe() + " has no trigger; give it one"));
      List<Element> parts = trigger.math().children();
      int side =
          parts.size() != 3
              ? 0
              : MathMl.symbol(parts.get(1)).equals("time")
                  ? 1
                  : MathMl.symbol(parts.get(2)).equals("time") ? 2 : 0;
      Expr when =
          side > 0 && parts.get(0).name().matches(side == 1 ? "geq|gt|eq" : "leq|lt|eq")
              ? symbols.of(parts.get(3 - side), null)
              : null;
      if (when == null || !symbols.isFixed(when)) {
        throw trigger.error(
            "the trigger of "
                + event.describe()
                + " is no fixed time, and only events like time >= 25 are supported; model it as a"
                + " fast reaction");
      }
      double time = start.evaluate(when, Map.of(), Term.Type.DOUBLE, "the time of an event");
      boolean holdsAtOnce = time < 0 || (time == 0 && !parts.get(0).name().matches("gt|lt"));
      // An event needs its trigger to turn true, and before the start that counts as true unless it
      // says otherwise.
      if (Double.isFinite(time)
          && (!holdsAtOnce || trigger.get("initialValue").matches("false|0"))
          && !(time < 0 && parts.get(0).name().equals("eq"))) {
        add(
            all.computeIfAbsent(
                BigDecimal.valueOf(Math.max(0, time)).stripTrailingZeros(),
                unseen -> new ArrayList<>()),
            event);
      }
    }
    all.replaceAll(
        (time, events) ->
            events.stream().flatMap(event -> event.listOf("EventAssignments").stream()).toList());
    return all;
  }

  private static void add(List<Element> simultaneous, Element event) {
    for (Element other : simultaneous) {
      boolean setsTheSame =
          other.listOf("EventAssignments").stream()
              .anyMatch(
                  one ->
                      event.listOf("EventAssignments").stream()
                          .anyMatch(two -> two.get("variable").equals(one.get("variable"))));
      if (setsTheSame
          || Stream.of(event, other)
              .anyMatch(each -> each.get("useValuesFromTriggerTime").matches("false|0"))) {
        throw event.error(
            event.describe()
                + " and "
                + other.describe()
                + " happen at one time, and their order matters; make them one event");
      }
    }
    simultaneous.add(event);
  }
}
