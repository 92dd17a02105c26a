package org.chainfold.io.table;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.chainfold.chain.InputException;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.Reading;
import org.chainfold.linalg.Internal;

/** Finds the states that a user names, by name or by position. */
@Internal
public record StateKeys(int states, IntFunction<String> names) {
  private boolean areValuations() {
    return example().startsWith("(") && example().contains("=");
  }

  String example() {
    return names.apply(0);
  }

  /** Whether the states have no names but their numbers from 0. */
  boolean areNameless() {
    return IntStream.range(0, states)
        .allMatch(state -> Fields.wholeOrNegative(names.apply(state)) == state);
  }

  /** For each key the state of that name, or -1. */
  int[] named(List<String> keys) {
    List<String> wanted =
        areValuations() ? keys.stream().map(StateKeys::asValuation).toList() : keys;
    return Spellings.places(
        wanted,
        new AbstractList<>() {
          @Override
          public String get(int state) {
            return names.apply(state);
          }

          @Override
          public int size() {
            return states;
          }
        });
  }

  private static String asValuation(String key) {
    return key.contains("=") ? "(" + key.replaceAll("^\\(|\\)$|\\s", "") + ")" : "";
  }

  /** Whether any of the keys names a state. */
  boolean hasAny(List<String> keys) {
    return Arrays.stream(named(keys)).anyMatch(state -> state >= 0);
  }

  /** Whether a number lies among states that are named by numbers, and so looks like a name. */
  boolean isAmongNames(long number) {
    LongSummaryStatistics numeric =
        IntStream.range(0, states)
            .mapToLong(state -> Kind.whole(names.apply(state)))
            .filter(value -> value >= 0)
            .summaryStatistics();
    return numeric.getMin() < number && number < numeric.getMax();
  }

  /** The state of {@code --initial state:KEY}. A name wins, since states may be called 1, 2, 3. */
  public int one(String key, Reading reading) {
    int named = named(List.of(key))[0];
    long position = Fields.wholeOrNegative(key);
    if (named >= 0) {
      if (position >= 0 && position != named) {
        String number = "number " + named + " when counted from 0";
        reading.note("The start is the state named " + key + ", which is " + number + ".");
      }
      return named;
    } else if (position < 0 || position >= states || isAmongNames(position)) {
      throw new InputException(
          "--initial names the state "
              + Fields.shown(key)
              + ", but there is none, or several that differ in letter case; give "
              + (isAmongNames(position) ? "" : "a number from 0 to " + (states - 1) + " or ")
              + "a name like "
              + example());
    } else if (!areValuations()) {
      String number = "number " + position + " when counted from 0";
      String name = names.apply((int) position);
      reading.note("The start is state " + number + ", which is named " + name + ".");
    }
    return (int) position;
  }
}
