package org.chainfold.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import org.chainfold.chain.Numbers;
import org.chainfold.compare.Advice;
import org.chainfold.compare.Inquiry;
import org.chainfold.io.PropertySource;
import org.chainfold.io.text.Json;
import org.chainfold.linalg.Internal;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Method;

/** What {@code chainfold advise} shows, with the command that follows the advice. */
@Internal
public record AdviceView(Advice advice, String command) {
  /** If {@code reduces}, the command is one that writes a reduced model. */
  public static AdviceView of(Advice advice, Inquiry inquiry, double tolerance, boolean reduces) {
    PropertySource property = inquiry.property();
    Horizon horizon = inquiry.horizon();
    String verb = reduces ? "reduce" : "solve";
    List<String> words = new ArrayList<>(List.of(property != null ? "check" : verb));
    words.addAll(inquiry.source().arguments());
    if (property != null) {
      words.addAll(property.arguments());
    } else if (horizon.kind() == Horizon.Kind.STEPS) {
      Collections.addAll(words, "--steps", Long.toString(horizon.stepCount()));
    } else {
      Collections.addAll(words, "--time", Numbers.significant(horizon.timePoint(), 17));
    }
    Collections.addAll(
        words, "--tolerance", Numbers.significant(tolerance, 17), "--method", advice.method().id());
    if (advice.method() == Method.AUTO && inquiry.source().maxStates() > 0) {
      // With a limit on the states, auto would refuse a model that passes it.
      words.add("--lazy");
    } else if (reduces) {
      Collections.addAll(words, "--output", "reduced");
    } else if (property == null && advice.method() == Method.EXLUMP) {
      Collections.addAll(words, "--epsilon", "0", "--respect-initial");
    }
    return new AdviceView(advice, Shell.command(words));
  }

  /** For a terminal. */
  public String text() {
    Table table = Table.of(1, "Method", "Time", "Memory", "Size", "Stride", "Tolerance");
    for (Advice.Prediction each : advice.predictions()) {
      table.add(
          each.method().id(),
          Double.isFinite(each.seconds())
              ? Numbers.duration(Double.parseDouble(Numbers.significant(each.seconds(), 2)))
              : "cannot run",
          Numbers.bytes(each.bytes()),
          each.size() == 0 ? "-" : Numbers.count(each.size()),
          Integer.toString(each.stride()),
          each.leastBound() <= advice.tolerance() ? "met" : "missed");
    }
    return "Use "
        + advice.method().id()
        + ".\n"
        + advice.reasons().stream()
            .map(reason -> "  " + reason + "\n")
            .collect(Collectors.joining())
        + (table.rows().isEmpty()
            ? ""
            : "\nPredicted for this machine, without start-up and reading the model:\n"
                + table.text())
        + "\nRun:\n  "
        + command()
        + "\n";
  }

  /** For programs. */
  public Json json() {
    List<Json> predictions =
        advice.predictions().stream()
            .map(
                each ->
                    new Json()
                        .put("method", each.method().id())
                        .put("seconds", each.seconds())
                        .put("bytes", Math.round(each.bytes()))
                        .put("size", each.size())
                        .put("stride", each.stride())
                        .put("meetsTolerance", each.leastBound() <= advice.tolerance()))
            .toList();
    return new Json()
        .put("method", advice.method().id())
        .put("reasons", advice.reasons())
        .put("command", command())
        .put("predictions", predictions);
  }
}
