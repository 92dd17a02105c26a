package org.chainfold.language.sbml;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.chainfold.chain.Numbers;
import org.chainfold.language.Expr;
import org.chainfold.language.Scope;
import org.chainfold.language.Term;
import org.jspecify.annotations.Nullable;

/**
 * Reads the events that happen at fixed times.
 *
 * @param start has the values at the start
 */
record Events(Symbols symbols, Scope start, Notes notes) {
  // Stands for the time in a trigger. It cannot clash with an id, as no id has a space.
  private static final String TIME = "the time";

  /** One of an event's assignments, with the time at which its value is computed. */
  record Assignment(Element event, Element setting, Expr value, BigDecimal computedAt) {
    String variable() {
      return setting.get("variable");
    }
  }

  /** Their assignments, by the time at which they are made. */
  NavigableMap<BigDecimal, List<Assignment>> byTime(List<Element> events) {
    NavigableMap<BigDecimal, List<Assignment>> all = new TreeMap<>();
    for (Element event : events) {
      Element trigger = event.requiredChild("trigger", "has no trigger; give it one");
      BigDecimal triggered = triggered(event, trigger);
      double delay = triggered == null ? 0 : delay(event, triggered);
      // Of all these triggers, only time = t turns false again.
      boolean lapses = delay > 0 && trigger.isNot("persistent") && relation(trigger).equals("eq");
      if (triggered != null && Double.isFinite(delay) && !lapses) {
        BigDecimal time = triggered.add(BigDecimal.valueOf(delay)).stripTrailingZeros();
        BigDecimal computedAt = event.isNot("useValuesFromTriggerTime") ? time : triggered;
        List<Assignment> simultaneous = all.computeIfAbsent(time, unseen -> new ArrayList<>());
        for (Element setting : event.listOf("EventAssignments")) {
          simultaneous.add(new Assignment(event, setting, at(computedAt, setting), computedAt));
        }
      }
    }
    all.values().forEach(this::requireNoOrder);
    return all;
  }

  private Expr at(BigDecimal time, Element holder) {
    return symbols.of(holder.math(), MathMl.number(time.doubleValue(), holder.line()));
  }

  /** How a trigger compares the time, as if that stood on the left; empty if it does not. */
  private static String relation(Element trigger) {
    List<Element> parts = trigger.math().children();
    if (parts.size() != 3) {
      return "";
    }
    String written = parts.get(0).name();
    return isTime(parts.get(1))
        ? written
        : isTime(parts.get(2))
            ? Map.of("leq", "geq", "lt", "gt", "eq", "eq").getOrDefault(written, "")
            : "";
  }

  private static boolean isTime(Element node) {
    return MathMl.symbol(node).equals("time");
  }

  /** When its trigger turns true; null if it never does. */
  private @Nullable BigDecimal triggered(Element event, Element trigger) {
    String relation = relation(trigger);
    boolean isTimed = relation.matches("geq|gt|eq");
    List<Element> parts = trigger.math().children();
    Expr formula =
        symbols.of(
            isTimed ? parts.get(isTime(parts.get(1)) ? 2 : 1) : trigger.math(),
            Symbols.name(TIME, trigger.line()));
    if (formula.names().contains(TIME) || !symbols.isFixed(formula)) {
      throw trigger.error(
          "the trigger of %s is no fixed time, and only events like time >= 25 are supported;"
              + " write it so, or replace the event by an ordinary reaction with a high rate",
          event.describe());
    }
    double value = start.evaluate(formula, Map.of(), Term.Type.DOUBLE, "the trigger of an event");
    double time = isTimed ? value : value != 0 ? 0 : Double.POSITIVE_INFINITY;
    if (!(time < Double.POSITIVE_INFINITY) || (time < 0 && relation.equals("eq"))) {
      return null;
    }
    boolean holdsAtOnce = time < 0 || (time == 0 && !relation.equals("gt"));
    // Before the start, a trigger counts as true unless it says otherwise.
    if (holdsAtOnce && !trigger.isNot("initialValue")) {
      notes.add(Notes.Kind.IDLE, event.id().isEmpty() ? "line " + event.line() : event.id());
      return null;
    }
    return BigDecimal.valueOf(Math.max(0, time));
  }

  private double delay(Element event, BigDecimal triggered) {
    Expr formula = event.child("delay").map(delay -> at(triggered, delay)).orElse(null);
    if (formula == null) {
      return 0;
    }
    String what = "the delay of " + event.describe();
    if (!symbols.isFixed(formula)) {
      throw formula.error(what + " reads something that changes; make it a constant");
    }
    double delay = start.evaluate(formula, Map.of(), Term.Type.DOUBLE, what);
    if (!(delay >= 0)) {
      throw formula.error(what + " is " + Numbers.plain(delay) + "; make it 0 or more");
    }
    return delay;
  }

  private void requireNoOrder(List<Assignment> simultaneous) {
    Map<String, Element> setters = new HashMap<>();
    simultaneous.forEach(each -> setters.putIfAbsent(each.variable(), each.event()));
    for (Assignment each : simultaneous) {
      Element event = each.event();
      Expr late =
          event.isNot("useValuesFromTriggerTime") ? each.value() : MathMl.number(0, event.line());
      List<String> touched = new ArrayList<>(symbols.readBy(symbols.held(each.variable(), late)));
      touched.add(each.variable());
      for (String name : touched) {
        Element other = setters.getOrDefault(name, event);
        if (!other.equals(event)) {
          throw event.error(
              "%s and %s happen at one time, and their order matters; make them one event",
              event.describe(), other.describe());
        }
      }
    }
  }
}
