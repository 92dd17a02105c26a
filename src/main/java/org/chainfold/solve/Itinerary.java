package org.chainfold.solve;

import java.util.ArrayList;
import java.util.List;
import org.chainfold.aggregation.Aggregation;

/** The record of a journey: which legs covered how much, and what was decided on the way. */
final class Itinerary {
  private final List<String> notes = new ArrayList<>();
  private long steppedSteps;
  private long arnoldiSteps;
  private long longestLeg;
  private int arnoldiLegs;
  private int largestBasis;
  private int stride = 1;

  void add(Aggregation aggregation, long steps) {
    if (aggregation.isMarkovChain()) {
      steppedSteps += steps;
      return;
    }
    arnoldiSteps += steps;
    arnoldiLegs++;
    largestBasis = Math.max(largestBasis, aggregation.size());
    if (steps > longestLeg) {
      longestLeg = steps;
      stride = aggregation.stride();
    }
  }

  void note(String sentence) {
    if (!notes.contains(sentence)) {
      notes.add(sentence);
    }
  }

  List<String> notes() {
    return notes;
  }

  boolean isMostlyArnoldi() {
    return arnoldiSteps > steppedSteps;
  }

  /** A few direct steps around Arnoldi's legs do not make the aggregation the chain's size. */
  int reportedSize(int largestUsed) {
    return isMostlyArnoldi() ? largestBasis : largestUsed;
  }

  int stride() {
    return isMostlyArnoldi() ? stride : 1;
  }

  int restarts() {
    return Math.max(0, arnoldiLegs - 1);
  }
}
