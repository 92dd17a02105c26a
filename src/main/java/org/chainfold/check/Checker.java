package org.chainfold.check;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.chain.DeepStack;
import org.chainfold.chain.InputException;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.Model;
import org.chainfold.chain.Origin;
import org.chainfold.chain.Phases;
import org.chainfold.chain.StateSpace;
import org.chainfold.language.ProgramSpace;
import org.chainfold.language.PropertyFile;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.solve.Demand;
import org.chainfold.solve.Method;
import org.chainfold.solve.Pass;
import org.chainfold.solve.Settings;
import org.chainfold.solve.Solver;
import org.chainfold.solve.UnbuiltRun;
import org.chainfold.symbolic.Observation;
import org.chainfold.symbolic.SymbolicLumping;
import org.chainfold.symbolic.WholeChain;
import org.jspecify.annotations.Nullable;

/**
 * Answers properties of a model, each with a bound that holds.
 *
 * <pre>{@code
 * Answer answer = Checker.of(model).check("P=? [ F<=10 \"down\" ]");
 * }</pre>
 *
 * <p>A checker is immutable: each setting returns a new one.
 */
public final class Checker {
  private final LazyModel model;
  private final Options options;

  Checker(LazyModel model, Options options) {
    this.model = model;
    this.options = options;
  }

  /** A checker that chooses its own methods, and aims for a bound of 1e-6 times each value. */
  public static Checker of(Model model) {
    return of(LazyModel.of(model));
  }

  /**
   * The same, but it explores only what the properties need, and builds the model only if that
   * pays.
   */
  public static Checker of(LazyModel model) {
    return new Checker(
        model, new Options(Map.of(), Solver.DEFAULT_TOLERANCE, false, new Settings()));
  }

  private Checker with(double tolerance, boolean isAbsolute, Settings settings) {
    return new Checker(model, new Options(options.constants(), tolerance, isAbsolute, settings));
  }

  private Checker with(Consumer<Settings> change) {
    return with(options.tolerance(), options.isAbsolute(), options.settings().with(change));
  }

  /** Sets a constant that the properties declare. */
  public Checker constant(String name, String value) {
    return new Checker(model, options.with(Map.of(name, value)));
  }

  /** Sets the wanted bound, as a share of each value. */
  public Checker tolerance(double wanted) {
    Demand.requireTolerance(wanted);
    return with(wanted, options.isAbsolute(), options.settings());
  }

  /** Makes the tolerance an absolute one. */
  public Checker absolute() {
    return with(options.tolerance(), true, options.settings());
  }

  /** Sets the method for properties with a bound on time; {@link Method#SYMBOLIC} holds for all. */
  public Checker method(Method chosen) {
    return with(copy -> copy.method = chosen);
  }

  /** Builds the model only for a property that nothing else can answer. */
  public Checker lazily() {
    return with(copy -> copy.mode = Settings.Mode.LAZY);
  }

  /** Builds the model whatever its size. */
  public Checker building() {
    return with(copy -> copy.mode = Settings.Mode.BUILD);
  }

  /**
   * Lumps ordinarily before each question with a bound on time, and not only where that should pay.
   */
  public Checker lumped() {
    return with(copy -> copy.lumps = true);
  }

  /** Makes direct computation take every step, as a baseline. */
  @Internal
  public Checker allSteps() {
    return with(copy -> copy.earlyStop = false);
  }

  /** Lets only some strategies run, by their names, so that a test can hold them. */
  @Internal
  public Checker only(Predicate<String> strategies) {
    return with(copy -> copy.allows = strategies);
  }

  /** Ends each call after this long, with the best intervals that are proved by then. */
  public Checker timeLimit(Duration limit) {
    return with(options.tolerance(), options.isAbsolute(), options.settings().within(limit));
  }

  /** Sets the kernels, threads and progress listener. */
  public Checker compute(Compute where) {
    return with(copy -> copy.compute = where);
  }

  /** Answers one property. */
  public Answer check(String property) {
    return check(single(property)).get(0);
  }

  private static Properties single(String property) {
    Properties parsed = Properties.parse(property, "the property");
    if (parsed.size() != 1) {
      throw new InputException("expected one property, but found " + parsed.size());
    }
    return parsed;
  }

  /**
   * The value of one property, and its derivatives by some constants, or if none is named by all of
   * the model's. Those of a table are by its transitions, named {@code FROM->TO}.
   */
  public Sensitivity sensitivity(String property, String... constants) {
    return sensitivity(single(property), constants).get(0);
  }

  /** The same for several properties, which share their chain. */
  public List<Sensitivity> sensitivity(Properties properties, String... constants) {
    List<String> named = Stream.of(constants).map(String::strip).distinct().toList();
    return options
        .settings()
        .inTime(() -> DeepStack.run(() -> new Sensitivities(model, properties, options).by(named)));
  }

  /** The value of one property in every state, for which the whole model is built. */
  public StateValues values(String property) {
    return values(single(property)).get(0);
  }

  /** The same for several properties. */
  public List<StateValues> values(Properties properties) {
    return options
        .settings()
        .inTime(
            () ->
                DeepStack.run(
                    () -> {
                      Model whole = WholeChain.of(model, options.settings().compute);
                      whole.requireOneChain("the value in every state");
                      ChainChecker checker = new ChainChecker(whole, null, properties, options);
                      return properties.asked().stream().map(checker::inEveryState).toList();
                    }));
  }

  /** A checker of one property for many values of some constants, the model's or the property's. */
  public ParametricChecker over(String property, String... constants) {
    return over(single(property), constants);
  }

  /** The same for several properties. */
  public ParametricChecker over(Properties properties, String... constants) {
    return new ParametricChecker(
        model,
        properties,
        options,
        List.of(constants),
        List.of(Map.of()),
        ParametricChecker.USUAL_VALUES);
  }

  /** The same for constants of the model, and for a list of settings of those of the properties. */
  @Internal
  public ParametricChecker sweeping(
      Properties properties,
      List<String> constants,
      List<Map<String, String>> settings,
      int passes) {
    return new ParametricChecker(model, properties, options, constants, settings, passes);
  }

  /**
   * Where a property that is true or false changes, as a constant goes from one value to another.
   */
  public Crossing find(String property, String constant, double low, double high) {
    return find(single(property), constant, low, high).get(0);
  }

  /** The same for each of several properties. */
  public List<Crossing> find(Properties properties, String constant, double low, double high) {
    Options searching =
        new Options(
            options.constants(),
            options.tolerance(),
            options.isAbsolute(),
            options.settings().with(copy -> copy.resumes = true));
    return options
        .settings()
        .inTime(
            () ->
                properties.asked().stream()
                    .map(
                        entry ->
                            DeepStack.run(
                                () ->
                                    new CrossingSearch(
                                            model,
                                            properties.asking(List.of(entry)),
                                            searching,
                                            constant,
                                            low,
                                            high)
                                        .run()))
                    .toList());
  }

  /** How the value of one property varies if constants or counts are uncertain. */
  public Spread spread(String property, Uncertainty uncertainty) {
    return spread(single(property), uncertainty).get(0);
  }

  /** The same for several properties, on the same samples. */
  public List<Spread> spread(Properties properties, Uncertainty uncertainty) {
    return options
        .settings()
        .inTime(
            () -> DeepStack.run(() -> new Sampler(model, properties, options, uncertainty).run()));
  }

  /** Answers properties in their order. One that cannot be answered does not stop the others. */
  public List<Answer> check(Properties properties) {
    try {
      return checkEach(properties, List.of(Map.of())).get(0);
    } catch (InputException fault) {
      // A fault in a state is the answer of those properties that reach it.
      if (options.settings().mode != Settings.Mode.AUTO
          || options.settings().method == Method.SYMBOLIC
          || options.settings().method == Method.MATRIX_FREE
          || model.space() instanceof StateSpace.Built) {
        throw fault;
      }
      return lazily().check(properties);
    }
  }

  /** The answers for each of some further values of constants, which share their work. */
  @Internal
  public List<List<Answer>> checkEach(Properties properties, List<Map<String, String>> values) {
    List<Options> variants = values.stream().map(options::with).toList();
    return inTime(properties, () -> checkWith(properties, variants));
  }

  /** Does the work within the time limit, and marks the answers that it has cut short. */
  List<List<Answer>> inTime(Properties properties, Supplier<List<List<Answer>>> work) {
    return options
        .settings()
        .inTime(
            () -> {
              List<List<Answer>> all = DeepStack.run(work);
              return all.stream().map(answers -> orStopped(answers, properties)).toList();
            });
  }

  private static List<Answer> orStopped(List<Answer> answers, Properties properties) {
    return IntStream.range(0, answers.size())
        .mapToObj(i -> answers.get(i).orStopped(properties, properties.asked().get(i)))
        .toList();
  }

  private List<List<Answer>> checkWith(Properties properties, List<Options> variants) {
    if (model.space() instanceof ProgramSpace space) {
      return onProgram(space, null, properties, variants);
    }
    Model built = model.build();
    Phases phases = built.origin().phases();
    if (phases != null
        && phases.unchangedUntil(horizon(built, properties, variants))
            instanceof ProgramSpace first) {
      // No property looks beyond the first phase.
      return onProgram(first, null, properties, variants);
    } else if (phases != null && phases.outside() >= 0) {
      return variants.stream().map(each -> PhasedChecker.answers(built, properties, each)).toList();
    } else if (options.settings().method != Method.SYMBOLIC
        && options.settings().method != Method.MATRIX_FREE) {
      return ChainChecker.each(built, properties, variants);
    } else if (built.origin().isAmended()) {
      throw new InputException(
          "--method "
              + options.settings().method.id()
              + " knows only the labels and rewards of the model's file; use another method");
    }
    Model chosen = built.origin().start() == Origin.Start.CHOSEN ? built : null;
    return options.settings().method == Method.MATRIX_FREE
        ? onProgram(
            UnbuiltRun.spaceOf(built, options.settings().compute), null, properties, variants)
        : onProgram(
            SymbolicLumping.spaceOf(built, options.settings().compute),
            chosen,
            properties,
            variants);
  }

  private List<List<Answer>> onProgram(
      ProgramSpace space, @Nullable Model chosen, Properties properties, List<Options> variants) {
    try (ProgramChecker checker =
        new ProgramChecker(space, chosen, model.limits(), properties, variants)) {
      return checker.each();
    }
  }

  /** A time past which no property looks. */
  private static double horizon(Model built, Properties properties, List<Options> variants) {
    double horizon = 0;
    for (Options each : variants) {
      Names names = new Names(built, null, properties.file(), each.constants());
      for (PropertyFile.Entry entry : properties.asked()) {
        horizon = Math.max(horizon, Foresight.sure(names.formula(entry), names));
      }
    }
    return horizon;
  }

  /** What one property sees of a program. */
  @Internal
  public Observation observation(ProgramSpace space, Properties properties) {
    Names names = new Names(space.outline(), null, properties.file(), options.constants());
    return DeepStack.run(
        () ->
            Observer.of(
                List.of(new Absorption(names.formula(properties.asked().get(0)), names, space)),
                space.hasOneStart()));
  }

  /**
   * The horizon of one property, infinite if it has none; nothing unless it can be answered without
   * a matrix.
   */
  @Internal
  public Optional<Double> horizonWithoutMatrix(ProgramSpace space, Properties properties) {
    Names names = new Names(space.outline(), null, properties.file(), options.constants());
    return DeepStack.run(
        () ->
            FlatQuery.of(new Absorption(names.formula(properties.asked().get(0)), names, space))
                .map(FlatQuery::horizon));
  }

  /** What the properties would first ask of the solver, if that can be told beforehand. */
  @Internal
  public Optional<Pass> firstPass(Properties properties) {
    return DeepStack.run(
        () -> new ChainChecker(model.build(), null, properties, options).firstPass());
  }
}
