package org.chainfold.check;

import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.UnaryOperator;
import org.chainfold.chain.Blocks;
import org.chainfold.chain.Model;
import org.chainfold.language.PropertyFile;
import org.chainfold.linalg.Internal;
import org.chainfold.scheduler.TimeLimit;
import org.chainfold.solve.Intervals;
import org.chainfold.solve.Method;
import org.jspecify.annotations.Nullable;

/** The answer to one property. The true value lies within the bound of the value given. */
public final class Answer {
  /** What kind of answer it is. */
  public enum Kind {
    /** A number, which may be infinite. */
    NUMBER,
    /** The least and the largest of the values in several states; of truth values, 0 and 1. */
    RANGE,
    /** True or false. */
    TRUTH,
    /** A threshold lies too close to the value to be decided. */
    UNDECIDED,
    /** The property has a fault, or is of a kind that is not supported. */
    ERROR
  }

  /**
   * The states that an answer took.
   *
   * @param all those of the model as it was built or counted; 0 if it was neither
   * @param blocks those of its quotient, if it was lumped without being built; otherwise 0
   * @param explored those whose transitions were generated for a window
   * @param notes what was assumed or mended in the model that was built
   */
  @Internal
  public record Effort(BigInteger all, int blocks, long explored, List<String> notes) {
    static Effort ofWindow(long explored, List<String> notes) {
      return new Effort(BigInteger.ZERO, 0, explored, notes);
    }

    static Effort of(Model model) {
      int blocks = model.origin().blocks() == null ? 0 : model.chain().states();
      return new Effort(Blocks.statesBehind(model), blocks, 0, model.notes());
    }
  }

  /**
   * Where a condition holds, among the states of a filter.
   *
   * @param names those of the first such states; after symbolic lumping, of one in each block
   */
  public record States(BigInteger count, BigInteger among, List<String> names) {}

  /**
   * A path from an initial state, by the names of its states.
   *
   * @param loop the place, from 0, that follows the last state for ever; empty if any continuation
   *     will do
   */
  public record Path(List<String> states, OptionalInt loop) {}

  private final PropertyFile.Entry entry;
  private @Nullable Path path;
  private @Nullable States holding;
  private List<Answer> printed = List.of();
  private Effort effort = Effort.ofWindow(0, List.of());
  private boolean isUnproved;
  private final Kind kind;
  private final Intervals least;
  private final Intervals largest;
  private final String method;
  private final String problem;

  Answer(
      PropertyFile.Entry entry,
      Kind kind,
      Intervals least,
      Intervals largest,
      String method,
      String problem) {
    this.entry = entry;
    this.kind = kind;
    this.least = least;
    this.largest = largest;
    this.method = method;
    this.problem = problem;
  }

  /** An answer without a value, for an error or an undecided threshold. */
  static Answer none(PropertyFile.Entry entry, Kind kind, String problem) {
    Intervals none = Intervals.between(Double.NaN, Double.NaN);
    return new Answer(entry, kind, none, none, "", problem);
  }

  /** All that is known before any work. Its problem is worded by whoever has stopped the run. */
  static Answer unknown(PropertyFile.Entry entry, Formula formula) {
    Intervals chance = Intervals.between(0, 1);
    return formula instanceof Formula.Measured query && query.isProbability()
        ? new Answer(entry, Kind.NUMBER, chance, chance, "", "stopped")
        : none(entry, Kind.UNDECIDED, "stopped");
  }

  /** Completes a new answer. */
  Answer took(Effort states) {
    effort = states;
    return this;
  }

  /** Completes a new answer. */
  Answer holdingIn(@Nullable States states) {
    holding = states;
    return this;
  }

  /** Completes a new answer. */
  Answer shownBy(@Nullable Path evidence) {
    path = evidence;
    return this;
  }

  /** Completes a new answer. */
  Answer printing(List<Answer> inStates) {
    printed = inStates;
    return this;
  }

  /** What its filters print and printall show: an answer for each state, by the state's name. */
  public List<Answer> printed() {
    return printed;
  }

  /** The witness of an E that holds, or the counterexample to an A that does not. */
  public Optional<Path> path() {
    return Optional.ofNullable(path);
  }

  /** The states in which it holds, if it is the range of a condition over several. */
  public Optional<States> states() {
    return Optional.ofNullable(holding);
  }

  /** The same, credited to one method. */
  Answer by(String other) {
    return changed(least, method.isEmpty() ? "" : other, problem);
  }

  /** The same with another problem. */
  Answer because(String other) {
    return changed(least, method, other);
  }

  private Answer changed(Intervals value, String by, String why) {
    Answer other = new Answer(entry, kind, value, kind == Kind.NUMBER ? value : largest, by, why);
    other.isUnproved = isUnproved;
    return other.holdingIn(holding).shownBy(path).printing(printed).took(effort);
  }

  /** Whether no more work can improve it. */
  boolean isFinal() {
    return problem.isEmpty() || kind == Kind.ERROR || isTiny();
  }

  /** What it and an earlier answer prove together. */
  Answer meet(@Nullable Answer earlier) {
    if (earlier == null
        || isFinal()
        || earlier.kind != Kind.NUMBER
        || !Double.isFinite(earlier.bound())) {
      return this;
    }
    return kind == Kind.NUMBER && Double.isFinite(bound())
        ? changed(
            least.meet(earlier.least), bound() < earlier.bound() ? method : earlier.method, problem)
        : earlier;
  }

  /** Whether no method could give it more digits, as it is too near to 0 for a double. */
  boolean isTiny() {
    return least.lower(0) >= 0 && largest.upper(0) < Intervals.TINY;
  }

  /** The same value without a bound. */
  Answer unbounded(String why) {
    UnaryOperator<Intervals> open =
        value -> Intervals.between(middle(value), Double.POSITIVE_INFINITY);
    Answer other =
        kind == Kind.NUMBER || kind == Kind.RANGE
            ? new Answer(
                entry, kind, open.apply(least), open.apply(largest), Method.WINDOW.id(), why)
            : none(entry, Kind.UNDECIDED, why);
    other.isUnproved = true;
    return other;
  }

  /** The states that it took. */
  @Internal
  public Effort effort() {
    return effort;
  }

  /** The property's name; empty if it has none. */
  public String name() {
    return entry.name();
  }

  /** The property's text. */
  public String property() {
    return entry.text();
  }

  /** What kind of answer it is. */
  public Kind kind() {
    return kind;
  }

  /** The number, the least of a range, or 1 for true and 0 for false; NaN without an answer. */
  public double value() {
    return middle(least);
  }

  /** The largest of a range; otherwise the value. */
  public double largest() {
    return middle(largest);
  }

  /** The most that {@link #value} and {@link #largest} are off. */
  public double bound() {
    return Math.max(radius(least), radius(largest));
  }

  /** The true value is at least this; of a range, the least one is. */
  public double lower() {
    return isUnproved ? Double.NEGATIVE_INFINITY : least.least(0);
  }

  /** The true value is at most this; of a range, the largest one is. */
  public double upper() {
    return largest.most(0);
  }

  static double middle(Intervals value) {
    return value.lower(0) == value.upper(0) || Double.isInfinite(value.upper(0))
        ? value.lower(0)
        : value.lower(0) / 2 + value.upper(0) / 2;
  }

  static double radius(Intervals value) {
    double upper = value.most(0);
    double lower = value.least(0);
    return lower == upper ? 0 : Math.nextUp(Math.max(upper - middle(value), middle(value) - lower));
  }

  /** The methods that gave it, joined by +; {@code graph} if no numbers were needed. */
  public String method() {
    return method;
  }

  /** Why there is no answer, or why its bound misses the tolerance. */
  public Optional<String> problem() {
    return problem.isEmpty() ? Optional.empty() : Optional.of(problem);
  }

  /** Blames the time limit, if that has cut it short. */
  Answer orStopped(Properties properties, PropertyFile.Entry asked) {
    String why = "the run was stopped before the tolerance was met; give it more time";
    return isFinal() || !TimeLimit.isReached() ? this : because(properties.about(asked, why));
  }
}
