package org.chainfold.check;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.chainfold.chain.Abstraction;
import org.chainfold.chain.Range;
import org.chainfold.chain.RewardStructure;
import org.chainfold.chain.StateSpace;
import org.chainfold.compare.study.Kind;
import org.chainfold.language.Term;
import org.chainfold.solve.Intervals;

/**
 * The absorbing state that stands for all that lies outside a window. Every condition is undecided
 * in it, so what gets there counts as failure for one end of an interval and as success for the
 * other.
 *
 * @param cap what the mean of the reward that is asked for is known to lie in, on paths that have
 *     left
 * @param unboundedRewards collects the rewards that were asked for and have no known range
 */
record SinkState(int state, StateSpace.Unbuilt space, Range cap, List<String> unboundedRewards)
    implements Abstraction {
  /** Thrown for a value of which a window says nothing. */
  static final class NeedsTheWhole extends RuntimeException {
    private static final long serialVersionUID = 1;

    NeedsTheWhole(String what) {
      super(what);
    }
  }

  SinkState(int state, StateSpace.Unbuilt space) {
    this(state, space, Range.ANY, new ArrayList<>());
  }

  /** The same in another phase. */
  SinkState in(StateSpace.Unbuilt other) {
    return new SinkState(state, other, cap, unboundedRewards);
  }

  @Override
  public Kind kind() {
    return Kind.WINDOW;
  }

  /** Values that depend on the state, with nothing known of them here. */
  Intervals unknownIn(Intervals values) {
    Intervals open = new Intervals(values.type(), values.lower().clone(), values.upper().clone());
    boolean isTruth = values.type() == Term.Type.BOOL;
    open.lower()[state] = isTruth ? 0 : Double.NEGATIVE_INFINITY;
    open.upper()[state] = isTruth ? 1 : Double.POSITIVE_INFINITY;
    return open;
  }

  /** The range of a reward here. One that is not known counts as 0, and voids the bound. */
  Range rangeOf(RewardStructure reward, boolean withTransitions) {
    Range range = space.rewardRange(reward.number(), withTransitions);
    range =
        Double.isFinite(range.size())
            ? range
            : new Range(range.low() >= 0 ? 0 : cap.low(), range.high() <= 0 ? 0 : cap.high());
    if (Double.isFinite(range.size())) {
      return range;
    }
    unboundedRewards.add(reward.name());
    return Range.ZERO;
  }

  /** Whether a reward may be negative here. */
  boolean mayTakeAway(RewardStructure reward) {
    return !(space.rewardRange(reward.number(), true).low() >= 0);
  }

  /** The answer, stripped of its bound if it took a reward whose range is not known. */
  Answer withValidBound(Answer answer, UnaryOperator<String> placed) {
    return answer.kind() == Answer.Kind.ERROR || unboundedRewards.isEmpty()
        ? answer
        : answer.unbounded(
            placed.apply(
                "the range of the reward \""
                    + unboundedRewards.get(0)
                    + "\" is not known, so its value within the window has no bound; give its"
                    + " variables ranges, or cap it with min and max"));
  }
}
