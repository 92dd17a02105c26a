package org.chainfold.chain;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/**
 * How a chain changes over time, on one set of states.
 *
 * @param starts the rising steps or times at which the phases begin, the first of them 0
 * @param period after which they begin again; null if the last one lasts
 * @param outside the state that stands for all that were not explored, or -1
 * @param larger gives the model on more states for a horizon, if there are more and they fit
 * @param origin what a table calls the time 0, such as the age of a cohort
 */
@Internal
public record Phases(
    List<BigDecimal> starts,
    @Nullable BigDecimal period,
    IntFunction<Phase> phase,
    int outside,
    DoubleFunction<Optional<Model>> larger,
    BigDecimal origin) {
  /** The most rows of a schedule, or events of a model: each is compiled by itself. */
  public static final int MOST_STAGES = 100_000;

  private static final DoubleFunction<Optional<Model>> FIXED = horizon -> Optional.empty();
  private static final int MOST_STRETCHES = 2_000_000;

  /**
   * One phase. What its model lacks of names, labels and rewards is the same in all phases.
   *
   * @param jump the state to which each is moved as it begins; empty if none is
   * @param space its program, if it has one
   */
  public record Phase(Model model, int[] jump, StateSpace.@Nullable Unbuilt space) {}

  /** A span of time within one phase; {@code entersPhase} if the phase begins with it. */
  public record Stretch(int phase, BigDecimal from, BigDecimal to, boolean entersPhase) {
    public double length() {
      return to.subtract(from).doubleValue();
    }
  }

  /** Phases whose time counts from 0, as in a program. */
  public Phases(
      List<BigDecimal> starts,
      @Nullable BigDecimal period,
      IntFunction<Phase> phase,
      int outside,
      DoubleFunction<Optional<Model>> larger) {
    this(starts, period, phase, outside, larger, BigDecimal.ZERO);
  }

  /** Phases that begin at the times of a table, of which the first is taken as 0. */
  public static Phases ofTable(
      SortedSet<BigDecimal> times, @Nullable BigDecimal period, IntFunction<Model> models) {
    return new Phases(
        times.stream().map(time -> time.subtract(times.first())).toList(),
        period,
        place -> new Phase(models.apply(place), new int[0], null),
        -1,
        FIXED,
        times.first());
  }

  /** Refuses times that do not suit a type of chain, or each other. */
  public Phases checked(ChainType type) {
    BigDecimal last = starts.get(starts.size() - 1);
    if (period != null && period.compareTo(last) <= 0) {
      throw new InputException(
          "--period is %s, but the last phase begins at %s; make it longer"
              .formatted(period.toPlainString(), last.toPlainString()));
    }
    for (BigDecimal time : Stream.concat(starts.stream(), Stream.ofNullable(period)).toList()) {
      if (type == ChainType.DTMC && time.stripTrailingZeros().scale() > 0) {
        throw new InputException(
            "a phase begins at %s, but a DTMC moves in steps; count its phases in whole steps"
                .formatted(time.toPlainString()));
      }
    }
    return this;
  }

  /** The same for a model that was changed afterwards, and so cannot be explored further. */
  Phases fixed() {
    return new Phases(starts, period, phase, outside, FIXED, origin);
  }

  /** The same with a change to the model of each phase. */
  Phases changed(UnaryOperator<Model> change) {
    IntFunction<Phase> changed =
        place -> {
          Phase own = phase.apply(place);
          return new Phase(change.apply(own.model), own.jump, own.space);
        };
    return new Phases(starts, period, changed, outside, larger, origin);
  }

  /**
   * The program of the first phase, if that lasts past a time and only a part of it is explored.
   */
  public StateSpace.@Nullable Unbuilt unchangedUntil(double time) {
    boolean lasts = starts.size() > 1 && time < starts.get(1).doubleValue();
    return lasts && outside >= 0 && !larger.equals(FIXED) ? phase.apply(0).space() : null;
  }

  /** When the phase begins that lasts for ever; nothing if they repeat. */
  public Optional<BigDecimal> lastStart() {
    return period == null ? Optional.of(starts.get(starts.size() - 1)) : Optional.empty();
  }

  private int placeAt(BigDecimal time) {
    int place = Collections.binarySearch(starts, period == null ? time : time.remainder(period));
    return place >= 0 ? place : -place - 2;
  }

  /** The phase at a time, after any change just then. */
  public int at(double time) {
    return placeAt(BigDecimal.valueOf(time));
  }

  /**
   * Visits the stretches between two times, each with how many are left, and the jumps before them.
   */
  public void cross(
      BigDecimal from,
      BigDecimal to,
      boolean isBackward,
      Compute compute,
      Consumer<int[]> jump,
      ObjIntConsumer<Stretch> visit) {
    List<Stretch> all = between(from, to);
    for (int done = 0; done < all.size(); done++) {
      compute.report("crossing phases", done, all.size());
      Stretch stretch = all.get(isBackward ? all.size() - 1 - done : done);
      int[] targets = stretch.entersPhase ? phase.apply(stretch.phase).jump : new int[0];
      if (targets.length > 0 && !isBackward) {
        jump.accept(targets);
      }
      visit.accept(stretch, all.size() - done);
      if (targets.length > 0 && isBackward) {
        jump.accept(targets);
      }
    }
  }

  /**
   * The stretches between two times. If a phase begins at its end, the last stretch has no length.
   */
  public List<Stretch> between(BigDecimal from, BigDecimal to) {
    if (period != null
        && to.subtract(from).doubleValue() / period.doubleValue() * starts.size()
            > MOST_STRETCHES) {
      throw new InputException(
          "the horizon lies more than "
              + Numbers.count(MOST_STRETCHES)
              + " phases ahead, which is the limit; ask for an earlier one");
    }
    List<Stretch> stretches = new ArrayList<>();
    BigDecimal round = period == null ? BigDecimal.ZERO : from.subtract(from.remainder(period));
    BigDecimal now = from;
    for (int place = placeAt(from); ; place = (place + 1) % starts.size()) {
      BigDecimal end = place + 1 < starts.size() ? starts.get(place + 1) : period;
      if (end == null || round.add(end).compareTo(to) > 0) {
        stretches.add(new Stretch(place, now, to, !stretches.isEmpty()));
        return stretches;
      }
      stretches.add(new Stretch(place, now, round.add(end), !stretches.isEmpty()));
      now = round.add(end);
      round = place + 1 < starts.size() ? round : now;
    }
  }
}
