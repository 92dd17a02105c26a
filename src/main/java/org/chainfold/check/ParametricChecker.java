package org.chainfold.check;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.chainfold.chain.DeepStack;
import org.chainfold.chain.InputException;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.Model;
import org.chainfold.chain.StateSpace;
import org.chainfold.language.Constants;
import org.chainfold.language.ParametricChain;
import org.chainfold.language.ProgramSpace;
import org.chainfold.language.Term;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Meter;
import org.chainfold.scheduler.TimeLimit;
import org.chainfold.solve.Method;
import org.chainfold.solve.Settings;
import org.jspecify.annotations.Nullable;

/**
 * Answers some properties for many values of some constants. If those only set rates, probabilities
 * and rewards, the states are explored once, and each value only changes the weights. Otherwise the
 * model's file is read anew for each. One thread uses it at a time.
 *
 * <pre>{@code
 * ParametricChecker queue = Checker.of(model).over("R=? [ S ]", "arrivals", "service");
 * double jobs = queue.at(2.5, 1).get(0).value();
 * }</pre>
 */
public final class ParametricChecker {
  // In nominal nanoseconds. A chain that takes longer waits until single values have shown its
  // worth.
  private static final double FIRST_TRY = 3e8;
  private static final double PER_VALUE = 1e6;
  // A chain may take so many times the work of a value that has built one.
  private static final double WORTH = 4;

  // On fewer transitions, threads gain more from a value each than from sharing a product.
  static final int MOST_SHARED = 1 << 20;

  // About what a fit takes.
  static final int USUAL_VALUES = 100;

  /** Ends an attempt to keep the chain. */
  private static final class TooCostly extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private final LazyModel model;
  private final Properties properties;
  private final Options options;
  private final List<String> constants;
  private final List<String> ofModel;
  private final List<Map<String, String>> settings;
  private final int expected;
  private @Nullable Model fixed;
  private @Nullable ParametricChain kept;
  private @Nullable Context context;
  private double allowance;
  private double lastAllowance;
  private double spent;

  /**
   * With the {@code settings} of further constants of the properties that will be asked for, and
   * about how many values.
   */
  ParametricChecker(
      LazyModel model,
      Properties properties,
      Options options,
      List<String> constants,
      List<Map<String, String>> settings,
      int expected) {
    this.expected = expected;
    this.model = model;
    this.properties = properties;
    this.options = options;
    this.constants = constants;
    this.settings = settings;
    ofModel = constants.stream().filter(name -> !properties.constants().contains(name)).toList();
    Settings given = options.settings();
    boolean mayKeep =
        given.mode != Settings.Mode.LAZY
            && given.method != Method.SYMBOLIC
            && given.method != Method.MATRIX_FREE;
    allowance =
        !mayKeep
            ? 0
            : given.mode == Settings.Mode.BUILD || model.space() instanceof StateSpace.Built
                ? Double.MAX_VALUE
                : given.compute.threshold(FIRST_TRY + PER_VALUE * expected);
    lastAllowance = mayKeep ? 0 : Double.POSITIVE_INFINITY;
  }

  /** The answers to the properties, for a value of each constant in their order. */
  public List<Answer> at(double... values) {
    return at(properties, options, texts(values));
  }

  /** The same with the derivatives by those constants. */
  public List<Sensitivity> sensitivityAt(double... values) {
    Map<String, String> texts = texts(values);
    Options own = options.with(part(texts, false));
    Supplier<List<Sensitivity>> work =
        () -> {
          keep(own);
          return Optional.ofNullable(kept)
              .filter(chain -> ofModel.equals(constants) && allDoubles(chain))
              .flatMap(chain -> chain.at(texts))
              .map(instance -> Sensitivities.on(instance, properties, own))
              .orElseGet(
                  () ->
                      new Sensitivities(model.withConstants(part(texts, true)), properties, own)
                          .by(constants));
        };
    return options.settings().inTime(() -> DeepStack.run(work));
  }

  private static boolean allDoubles(ParametricChain chain) {
    return chain.graph().parameters().stream()
        .allMatch(
            name -> Objects.requireNonNull(chain.constants().get(name)).type() == Term.Type.DOUBLE);
  }

  private Map<String, String> texts(double[] values) {
    if (values.length != constants.size()) {
      throw new InputException(
          "give a value for each of " + constants + ", not " + values.length + " values");
    }
    Map<String, String> texts = new LinkedHashMap<>();
    for (int i = 0; i < values.length; i++) {
      texts.put(constants.get(i), text(finite(constants.get(i), values[i])));
    }
    return texts;
  }

  static double finite(String constant, double value) {
    if (!Double.isFinite(value)) {
      throw new InputException(constant + " is " + value + "; give it a finite value");
    }
    return value;
  }

  /** A value as a constant of either numeric type reads it. */
  @Internal
  public static String text(double value) {
    return value == (int) value ? Integer.toString((int) value) : Double.toString(value);
  }

  private Map<String, String> part(Map<String, String> values, boolean isOfModel) {
    Map<String, String> part = new LinkedHashMap<>(values);
    part.keySet().removeIf(name -> ofModel.contains(name) != isOfModel);
    return part;
  }

  /** For properties that see no more than its own do. */
  List<Answer> at(Properties asked, Options how, Map<String, String> values) {
    return each(asked, how, part(values, true), List.of(part(values, false))).get(0);
  }

  /**
   * The answers for values of the model's constants, and for some of the settings, which share
   * their passes.
   */
  @Internal
  public List<List<Answer>> each(
      Map<String, String> values, List<Map<String, String>> some, Compute compute) {
    return each(properties, options.on(compute), values, some);
  }

  /** Whether it keeps a chain, and further values may be asked for on several threads. */
  @Internal
  public boolean isShareable() {
    return kept != null && !kept.isConstant() && kept.entries() < MOST_SHARED;
  }

  private List<List<Answer>> each(
      Properties asked, Options how, Map<String, String> values, List<Map<String, String>> some) {
    List<Options> variants = some.stream().map(how::with).toList();
    return new Checker(model, how)
        .inTime(
            asked,
            () -> {
              TimeLimit.orBest(() -> keep(variants.get(0)), () -> false);
              List<List<Answer>> found =
                  onKept(values)
                      .map(
                          chain -> ChainChecker.each(contextOf(chain, how), chain, asked, variants))
                      .orElse(null);
              // Fractions may decide a tie on the model itself.
              return found != null
                      && found.stream()
                          .flatMap(List::stream)
                          .noneMatch(
                              answer ->
                                  answer.kind() == Answer.Kind.UNDECIDED && !TimeLimit.isReached())
                  ? found
                  : anew(asked, how, values, some);
            });
  }

  private Optional<Model> onKept(Map<String, String> values) {
    return kept == null
        ? Optional.ofNullable(fixed)
        : kept.at(values).map(ParametricChain.Instance::model);
  }

  private Context contextOf(Model chain, Options how) {
    if (kept != null && !kept.isConstant()) {
      return new Context(chain, null, how.settings());
    }
    context = context != null ? context : new Context(chain, null, how.settings());
    return context;
  }

  private synchronized List<List<Answer>> anew(
      Properties asked, Options how, Map<String, String> values, List<Map<String, String>> some) {
    Meter meter = new Meter();
    List<List<Answer>> found =
        meter.run(() -> new Checker(model.withConstants(values), how).checkEach(asked, some));
    spent += meter.spent();
    boolean hasBuilt = found.get(0).stream().anyMatch(answer -> answer.effort().all().signum() > 0);
    // Beside windows, attempts that fail take less than a third of the work.
    double worth =
        hasBuilt
            ? WORTH * meter.spent()
            : model.space() instanceof ProgramSpace space && space.mayBeInfinite() ? 0 : spent / 4;
    allowance = worth > (hasBuilt ? 2 : 8) * lastAllowance ? worth : 0;
    return found;
  }

  /** Tries to get one chain for all values, if there is an allowance for that. */
  private synchronized boolean keep(Options first) {
    if (allowance == 0) {
      return false;
    }
    double most = allowance;
    Meter counter = new Meter();
    allowance = 0;
    lastAllowance = Double.POSITIVE_INFINITY;
    try {
      return counter.run(
          () ->
              new Meter(
                      () -> {
                        if (counter.spent() > most) {
                          throw new TooCostly();
                        }
                      },
                      forecast -> {})
                  .run(() -> explore(first)));
    } catch (TooCostly later) {
      lastAllowance = most;
      return false;
    } catch (InputException | ArithmeticException leftToSingleValues) {
      return false;
    }
  }

  private boolean explore(Options first) {
    ParametricChains chains =
        new ParametricChains(
            model, properties, settings.stream().map(first::with).toList(), expected);
    if (model.space() instanceof StateSpace.Built built
        && (ofModel.isEmpty() || built.model().origin().phases() != null)) {
      fixed = built.model().origin().phases() == null ? built.model() : null;
      return fixed != null;
    }
    ProgramSpace space = chains.space().orElse(null);
    if (space == null) {
      return false;
    }
    Set<String> structural = chains.structural(space).keySet();
    boolean mayNarrow = Collections.disjoint(structural, constants);
    if (ofModel.isEmpty()) {
      fixed = chains.fixed(space, mayNarrow);
    } else if (Collections.disjoint(structural, ofModel)
        && new Constants(space.program()).values().keySet().containsAll(ofModel)) {
      kept = chains.of(space, ofModel, true, mayNarrow);
    }
    return fixed != null || kept != null;
  }
}
