package org.chainfold.io.explicit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.chainfold.chain.InputException;
import org.chainfold.chain.ModelParts;
import org.chainfold.chain.SizeLimits;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.TextFile;

/**
 * The rewards of a DRN file. Its header separates their names by single spaces, so an unnamed one
 * is a gap, and only a state's tuple shows how many there are.
 */
final class DrnRewards {
  private final TextFile file;
  private final SizeLimits limits;
  private final boolean lastFirst;
  private String header = "";
  private List<String> names = List.of();
  private double[][] values = new double[0][];
  private double[][] earned = new double[0][];

  /** Looks at the top of the file: PRISM lists the structures in reverse. */
  DrnRewards(TextFile file, SizeLimits limits) {
    this.file = file;
    this.limits = limits;
    lastFirst =
        file.peek(5).stream().anyMatch(line -> line.matches("(?i)//\\s*exported by prism.*"));
  }

  /** Takes the line after {@code @reward_models}, with its spaces. */
  void name(String line) {
    header = line;
  }

  void set(int state, int states, double[] tuple) {
    require(tuple, states);
    for (int i = 0; i < tuple.length; i++) {
      values[i][state] = tuple[i];
    }
  }

  /** Takes the rewards of a state's action, which is taken so often in a step or unit of time. */
  void setEarned(int state, int states, double[] tuple, double frequency) {
    require(tuple, states);
    earned = earned.length == 0 ? new double[tuple.length][states] : earned;
    for (int i = 0; i < tuple.length; i++) {
      earned[i][state] = frequency * tuple[i];
    }
  }

  private void require(double[] tuple, int states) {
    if (values.length == 0) {
      allocate(tuple.length, states);
    }
    if (tuple.length != values.length) {
      throw file.error(
          "the state has %s rewards, but the model has %s; export it again",
          tuple.length, values.length);
    }
  }

  private void allocate(int count, int states) {
    names = Fields.words(header);
    if (names.size() < count) {
      List<String> withGaps = new ArrayList<>(List.of(header.stripTrailing().split(" ", -1)));
      withGaps.addAll(Collections.nCopies(Math.max(0, count - withGaps.size()), ""));
      names = withGaps;
    }
    try {
      limits.require(states, 0, 16.0 * names.size() * states);
    } catch (InputException e) {
      throw file.error(String.valueOf(e.getMessage()));
    }
    values = new double[names.size()][states];
  }

  void addTo(ModelParts parts) {
    if (values.length == 0) {
      allocate(0, parts.states());
    }
    for (int i = 0; i < values.length; i++) {
      int number = lastFirst ? values.length - i : i + 1;
      parts.addReward(names.get(i), number, values[i]);
      if (earned.length > 0) {
        parts.addTransitionReward(names.get(i), number, earned[i]);
      }
    }
  }
}
