package org.chainfold.language.sbml;

import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.chainfold.chain.Numbers;

/**
 * What was assumed or mended: one note for each kind, with the first few things that it is about.
 */
final class Notes {
  private static final int MOST_NAMED = 5;

  /** The kinds, each with its sentence. */
  enum Kind {
    UNCONVERTED(
        "Amounts and laws were taken as numbers of molecules, though the file gives them in %s."
            + " --molecules converts moles."),
    MIXED_UNITS(
        "Laws are in other units than their species, and each was converted by its own: %s. Tools"
            + " that ignore units give other results."),
    ROUNDED("Rounded to whole molecules: %s."),
    ROUNDED_AWAY("Rounded to no molecule at all: %s."),
    SPLIT(
        "Reversible laws were split into a forward and a backward reaction: %s. If a difference is"
            + " the rate of one direction, set reversible to false."),
    UNSPLIT(
        "Laws with a difference were taken as the rate of one direction: %s. If one is forward"
            + " minus backward, write it as two reactions."),
    WAITING(
        "Reactions wait for species that they use up, though their laws do not read them: %s. If"
            + " one is only a source or a sink, set its boundaryCondition to true."),
    IDLE(
        "Events whose triggers hold from the start never happen, as a trigger must turn true: %s."
            + " In level 3, set its initialValue to false."),
    NO_MEAN(
        "Rules that may have no finite value in some state give no reward: %s. To ask for the mean"
            + " of one, make it piecewise, with a value for those states."),
    RENAMED("Local parameters whose usual names are taken go by others: %s."),
    CONSTRAINT(
        "The model's constraints are not checked, and states that break them are kept: %s. To"
            + " see how likely that is, ask it as a property.");

    private final String sentence;

    Kind(String sentence) {
      this.sentence = sentence;
    }
  }

  private final Map<Kind, Map<String, String>> subjects = new EnumMap<>(Kind.class);

  void add(Kind kind, String subject) {
    add(kind, subject, "");
  }

  /** Of the details on one subject, the first is kept. */
  void add(Kind kind, String subject, String detail) {
    subjects
        .computeIfAbsent(kind, unseen -> new LinkedHashMap<>())
        .putIfAbsent(subject, detail.isEmpty() ? subject : subject + " (" + detail + ")");
  }

  List<String> sentences() {
    return subjects.entrySet().stream()
        .map(entry -> entry.getKey().sentence.replace("%s", listed(entry.getValue())))
        .toList();
  }

  private static String listed(Map<String, String> all) {
    return all.values().stream().limit(MOST_NAMED).collect(Collectors.joining(", "))
        + (all.size() > MOST_NAMED
            ? " and " + Numbers.count(all.size() - MOST_NAMED) + " more"
            : "");
  }
}
