package org.chainfold.io.table;

import java.util.List;
import org.chainfold.io.matrix.Title;

/**
 * The second stage of reading a table: where its names, its weights and the rest are.
 *
 * @param isDirectionTitled whether the table's own words gave the direction
 */
record Layout(
    List<String> states,
    Places places,
    Title title,
    boolean isDirectionTitled,
    List<ListReward> rewards,
    LeftOut leftOut,
    Texts texts) {
  /** What the user is told about it. */
  record Texts(String shape, String names, String weights, String direction) {}

  void forEach(boolean zeros, Visitor visitor) {
    places.forEach(zeros, visitor);
  }

  Layout with(Places others) {
    return new Layout(states, others, title, isDirectionTitled, rewards, leftOut, texts);
  }

  /** Where the weights stand. */
  interface Places {
    /** Visits every weight that is not 0, and with {@code zeros} those that are too. */
    void forEach(boolean zeros, Visitor visitor);
  }

  /** Receives a weight with its two states, as they would be without {@code --transpose}. */
  interface Visitor {
    void visit(int from, int to, String cell, double weight, int line);
  }
}
