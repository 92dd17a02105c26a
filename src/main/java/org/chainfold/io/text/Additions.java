package org.chainfold.io.text;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.chainfold.chain.InputException;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/**
 * What the user adds to a model's file, or picks from it. Each is empty if it is not given.
 *
 * @param states the files with a row for each state
 * @param where conditions like sex=female on the rows of a table
 * @param phases the column that says from when a row holds
 * @param schedule the file with the values of constants over time
 * @param molecules whether the amounts of a reaction network are converted by their units
 */
@Internal
public record Additions(
    List<String> states,
    List<String> where,
    String phases,
    String schedule,
    String period,
    boolean molecules) {
  /** Nothing. */
  public static final Additions NONE = new Additions(List.of(), List.of(), "", "", "", false);

  /** Refuses what cannot hold together. */
  public Additions {
    states = List.copyOf(states);
    where = List.copyOf(where);
    if (!phases.isEmpty() && !schedule.isEmpty()) {
      throw new InputException(
          "--phases is for a table and --schedule for a program; give one of them");
    }
    for (String condition : where) {
      if (condition.indexOf('=') < 1) {
        throw new InputException(
            "--where takes a column and a value, as in strategy=A, not " + Fields.shown(condition));
      }
    }
  }

  /** The same with a further table of states. */
  public Additions withStates(String file) {
    List<String> all = Stream.concat(states.stream(), Stream.of(file)).toList();
    return new Additions(all, where, phases, schedule, period, molecules);
  }

  /** The same with a further condition on the rows. */
  public Additions withWhere(String condition) {
    List<String> all = Stream.concat(where.stream(), Stream.of(condition)).toList();
    return new Additions(states, all, phases, schedule, period, molecules);
  }

  /** The same with other phases, schedule and period. */
  public Additions withTimes(String column, String file, String length) {
    return new Additions(states, where, column, file, length, molecules);
  }

  /** The same with amounts converted. */
  public Additions inMolecules() {
    return new Additions(states, where, phases, schedule, period, true);
  }

  /** The period; null if there is none. */
  public @Nullable BigDecimal repeatsAfter() {
    double value = Fields.valueOrNaN(period.strip());
    if (!period.isEmpty() && !(value > 0 && Double.isFinite(value))) {
      throw new InputException("--period takes a positive number, not " + Fields.shown(period));
    }
    return period.isEmpty() ? null : BigDecimal.valueOf(value).stripTrailingZeros();
  }

  /** As arguments of a command, without the options that have no value. */
  public List<String> arguments() {
    List<String> words = new ArrayList<>();
    states.forEach(file -> words.add("--states=" + file));
    Collections.addAll(words, "--phases=" + phases, "--schedule=" + schedule, "--period=" + period);
    words.add(molecules ? "--molecules" : "");
    where.forEach(condition -> words.add("--where=" + condition));
    return words.stream().filter(word -> word.indexOf('=') < word.length() - 1).toList();
  }
}
