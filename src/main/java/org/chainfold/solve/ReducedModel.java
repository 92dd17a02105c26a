package org.chainfold.solve;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.chainfold.aggregation.AbstractAggregation;
import org.chainfold.aggregation.Aggregation;
import org.chainfold.aggregation.Course;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.aggregation.MatrixAggregation;
import org.chainfold.aggregation.ReducedSystem;
import org.chainfold.chain.Blocks;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.Fingerprint;
import org.chainfold.chain.Lazy;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Measures;
import org.chainfold.chain.Model;
import org.chainfold.chain.RewardStructure;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.SparseSums;
import org.chainfold.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * A reduction that needs the original no more. {@link Solver#of(ReducedModel)} gives its labels,
 * rewards and distributions at any horizon, each with a bound against the original. It is
 * immutable.
 */
public final class ReducedModel {
  /**
   * A label or a reward f as the column A f.
   *
   * @param scale the largest size of f in any state; infinite if that is not known
   */
  @Internal
  public record Column(String name, Kind kind, double[] values, double scale) {
    /** An earning is a reward with what the transitions out of each state earn. */
    public enum Kind {
      LABEL,
      REWARD,
      EARNING
    }

    static Column of(String name, Kind kind, double[] function, UnaryOperator<double[]> project) {
      double scale = Vectors.maxAbs(function);
      return new Column(name, kind, project.apply(Vectors.times(1 / unit(scale), function)), scale);
    }

    /** The same if the size of f is not known. */
    public Column unbounded() {
      return new Column(name, kind, Vectors.times(unit(scale), values), Double.POSITIVE_INFINITY);
    }

    // Near the largest double, A f would overflow.
    private static double unit(double scale) {
      return scale > 1e200 && Double.isFinite(scale) ? 0x1p200 : 1;
    }

    double mean(double[] coordinates) {
      return Math.max(-scale, Math.min(scale, unit(scale) * Vectors.dot(coordinates, values)));
    }
  }

  /**
   * What was reduced, and for which horizon.
   *
   * @param fingerprint of the chain and its start; empty if it is not known
   */
  @Internal
  public record Source(
      ChainType type,
      double rate,
      BigInteger states,
      String fingerprint,
      Method method,
      Horizon horizon) {}

  /**
   * What the coordinates mean, read when it is needed.
   *
   * @param rows A; null if each coordinate is a block, whose states are not known
   * @param described the names and measures of the states, or of those blocks
   */
  @Internal
  public record States(@Nullable Supplier<SparseMatrix> rows, Supplier<Model> described) {}

  private final ReducedSystem system;
  private final Source source;
  private final List<Column> columns;
  private final States states;
  private final Supplier<Course> course;

  /** Takes over its parts. */
  @Internal
  public ReducedModel(ReducedSystem system, Source source, List<Column> columns, States states) {
    this.system = system;
    this.source = source;
    this.columns = columns;
    this.states = states;
    long last = ReducedRun.weighting(source.horizon, source.rate, false).last();
    // A horizon that is too far for single steps was certified by squaring.
    course =
        new Lazy<>(
            () -> new Course(system, Math.min(PodReducer.MOST_STEPS, 1 + last / system.stride())));
  }

  /** That of an aggregation of a model. */
  static ReducedModel of(Model model, Aggregation given, Method method, Horizon horizon) {
    AbstractAggregation aggregation = AbstractAggregation.of(given);
    return new ReducedModel(
        aggregation.system(),
        sourceOf(model, method, horizon),
        columnsOf(model, function -> aggregation.project(new double[][] {function})[0]),
        new States(
            new Lazy<>(() -> SparseMatrix.copyOf(aggregation.disaggregation())), () -> model));
  }

  /** What is noted of a model that is reduced. */
  @Internal
  public static Source sourceOf(Model model, Method method, Horizon horizon) {
    return new Source(
        model.chain().type(),
        model.chain().rate(),
        Blocks.statesBehind(model),
        fingerprint(model),
        method,
        horizon);
  }

  /** A model's labels and rewards, each through a product with A. */
  @Internal
  public static List<Column> columnsOf(Model model, UnaryOperator<double[]> project) {
    List<Column> columns = new ArrayList<>();
    Measures measures = new Measures(model);
    model
        .labelNames()
        .forEach(
            name ->
                columns.add(
                    new Column(
                        name,
                        Column.Kind.LABEL,
                        project.apply(measures.function(columns.size())),
                        1)));
    for (RewardStructure reward : model.rewardStructures()) {
      if (reward.ofStates().length > 0) {
        columns.add(Column.of(reward.name(), Column.Kind.REWARD, reward.ofStates(), project));
      }
      if (reward.fault().isEmpty() && Double.isFinite(Vectors.maxAbs(reward.ofTransitions()))) {
        double[] total = reward.total(model.chain().states());
        columns.add(Column.of(reward.name(), Column.Kind.EARNING, total, project));
      }
    }
    return columns;
  }

  /** Where an error was measured. */
  @Internal
  public static Horizon horizonOf(ReducedSystem.Measurement measured) {
    return Horizon.of(measured.isTime() ? ChainType.CTMC : ChainType.DTMC, measured.at());
  }

  private static String fingerprint(Model model) {
    return new Fingerprint().add(model.chain().weights()).add(model.initial()).toString();
  }

  /** The dimension. */
  public int size() {
    return system.size();
  }

  /** The method that made it. */
  public Method method() {
    return source.method;
  }

  /** The horizon that it was made for; step 0 if none was given. */
  public Horizon horizon() {
    return source.horizon;
  }

  /** The names of its labels. */
  public List<String> labelNames() {
    return columns(Column.Kind.LABEL).stream().map(Column::name).toList();
  }

  /** The names of its state rewards. */
  public List<String> rewardNames() {
    return columns(Column.Kind.REWARD).stream().map(Column::name).toList();
  }

  /** Whether it is known to be made from this chain and start. */
  public boolean isMadeFor(Model model) {
    return source.fingerprint.equals(fingerprint(model));
  }

  /**
   * What the entries of its distributions stand for: the original's states, or the blocks of a
   * lumping that has no way back to them. Its chain says nothing.
   */
  public Model states() {
    return states.described.get();
  }

  /** As many states, for which no file is read. */
  @Internal
  public Model numbered() {
    int count = isOnBlocks() ? size() : source.states.intValueExact();
    return Model.of(MarkovChain.still(source.type, count), Distributions.point(count, 0));
  }

  /**
   * The same from another distribution on those states. The bound then counts how far that start is
   * from those that the aggregation can hold.
   */
  public ReducedModel withInitial(double[] distribution) {
    Supplier<SparseMatrix> known = states.rows;
    SparseMatrix rows = known == null ? null : known.get();
    double[] start = Distributions.checked(distribution, rows == null ? size() : rows.columns());
    double[] coordinates = rows == null ? start : new double[size()];
    ErrorBound error = ErrorBound.of(0, Distributions.STORAGE_ERROR);
    if (rows != null) {
      // A block takes its mass. Other rows are orthogonal, or nearly so, and take their projection.
      SparseSums sums = new SparseSums(size());
      rows.forEach(
          (row, state, value) ->
              sums.add(row, start[state] * (system.isMarkovChain() ? 1 : value)));
      Arrays.setAll(coordinates, sums::get);
      error = MatrixAggregation.errorOf(coordinates, rows, system.norms(), start);
    }
    Source other =
        new Source(source.type, source.rate, source.states, "", source.method, source.horizon);
    return new ReducedModel(system.from(coordinates, error), other, columns, states);
  }

  double[] expand(double[] coordinates) {
    Supplier<SparseMatrix> known = states.rows;
    if (known == null) {
      return coordinates.clone();
    }
    double[] vector = new double[known.get().columns()];
    known.get().addRowTimes(coordinates, vector);
    return vector;
  }

  Course course() {
    return course.get();
  }

  /** Pi, pi_0 and what bounds their error. */
  @Internal
  public ReducedSystem system() {
    return system;
  }

  /** What was reduced. */
  @Internal
  public Source source() {
    return source;
  }

  /** Whether its distributions are over blocks. */
  @Internal
  public boolean isOnBlocks() {
    return states.rows == null;
  }

  /** All its labels and rewards. */
  @Internal
  public List<Column> columns() {
    return columns;
  }

  List<Column> columns(Column.Kind kind) {
    return columns.stream().filter(column -> column.kind == kind).toList();
  }
}
