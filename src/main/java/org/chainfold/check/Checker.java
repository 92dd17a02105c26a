package org.chainfold.check;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.chainfold.chain.DeepStack;
import org.chainfold.chain.InputException;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.Origin;
import org.chainfold.chain.Phases;
import org.chainfold.chain.StateSpace;
import org.chainfold.language.ProgramSpace;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.solve.Exploration;
import org.chainfold.solve.Method;
import org.chainfold.solve.Pass;
import org.chainfold.solve.Preferences;
import org.chainfold.symbolic.Observation;
import org.chainfold.symbolic.SymbolicLumping;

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

  private Checker(LazyModel model, Options options) {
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
    return new Checker(model, Options.usual());
  }

  private Checker with(Map<String, String> constants, double tolerance, boolean isAbsolute) {
    return new Checker(model, options.asking(constants, tolerance, isAbsolute));
  }

  /** Sets a constant that the properties declare. */
  public Checker constant(String name, String value) {
    Map<String, String> more = new LinkedHashMap<>(options.constants());
    more.put(name, value);
    return with(more, options.tolerance(), options.isAbsolute());
  }

  /** Sets the wanted bound, as a share of each value. */
  public Checker tolerance(double wanted) {
    if (!(wanted > 0 && Double.isFinite(wanted))) {
      throw new InputException(
          "the tolerance must be a positive number, not " + Numbers.plain(wanted));
    }
    return with(options.constants(), wanted, options.isAbsolute());
  }

  /** Makes the tolerance an absolute one. */
  public Checker absolute() {
    return with(options.constants(), options.tolerance(), true);
  }

  /** Sets the method for properties with a bound on time; {@link Method#SYMBOLIC} holds for all. */
  public Checker method(Method chosen) {
    Preferences usual = options.preferences();
    return with(new Preferences(chosen, usual.lumps(), usual.earlyStop(), usual.compute()));
  }

  private Checker with(Preferences preferences) {
    return new Checker(model, options.by(preferences, options.mode()));
  }

  /** Builds the model only for a property that nothing else can answer. */
  public Checker lazily() {
    return new Checker(model, options.by(options.preferences(), Exploration.Mode.LAZY));
  }

  /** Builds the model whatever its size. */
  public Checker building() {
    return new Checker(model, options.by(options.preferences(), Exploration.Mode.BUILD));
  }

  /**
   * Lumps ordinarily before each question with a bound on time, and not only where that should pay.
   */
  public Checker lumped() {
    Preferences usual = options.preferences();
    return with(new Preferences(usual.method(), true, usual.earlyStop(), usual.compute()));
  }

  /** Makes direct computation take every step, as a baseline. */
  @Internal
  public Checker allSteps() {
    Preferences usual = options.preferences();
    return with(new Preferences(usual.method(), usual.lumps(), false, usual.compute()));
  }

  /** Sets the kernels, threads and progress listener. */
  public Checker compute(Compute where) {
    return with(options.preferences().on(where));
  }

  /** Answers one property. */
  public Answer check(String property) {
    Properties parsed = Properties.parse(property, "the property");
    if (parsed.size() != 1) {
      throw new InputException("expected one property, but found " + parsed.size());
    }
    return check(parsed).get(0);
  }

  /** Answers properties in their order. One that cannot be answered does not stop the others. */
  public List<Answer> check(Properties properties) {
    try {
      return checkEach(properties, List.of(Map.of())).get(0);
    } catch (InputException fault) {
      // A fault in a state is the answer of those properties that reach it.
      if (options.mode().with(options.preferences().method()) != Exploration.Mode.AUTO
          || model.space() instanceof StateSpace.Built) {
        throw fault;
      }
      return lazily().check(properties);
    }
  }

  /** The answers for each of some further values of constants, which share their work. */
  @Internal
  public List<List<Answer>> checkEach(Properties properties, List<Map<String, String>> values) {
    List<Options> settings = new ArrayList<>();
    for (Map<String, String> more : values) {
      Map<String, String> all = new LinkedHashMap<>(options.constants());
      all.putAll(more);
      settings.add(options.asking(all, options.tolerance(), options.isAbsolute()));
    }
    return DeepStack.run(() -> checkWith(properties, settings));
  }

  private List<List<Answer>> checkWith(Properties properties, List<Options> settings) {
    Model built = model.space() instanceof ProgramSpace ? null : model.build();
    Phases phases = built == null ? null : built.origin().phases();
    if (built != null && phases != null && phases.outside() >= 0) {
      return settings.stream()
          .map(
              each ->
                  properties.asked().stream()
                      .map(entry -> PhasedWindows.answer(built, properties, entry, each))
                      .toList())
          .toList();
    } else if (built != null && options.preferences().method() != Method.SYMBOLIC) {
      return ChainChecker.each(built, properties, settings);
    } else if (built != null && built.origin().isAmended()) {
      throw new InputException(
          "symbolic lumping knows only the labels and rewards of the model's file; use another"
              + " method");
    }
    ProgramSpace space =
        built == null
            ? (ProgramSpace) model.space()
            : SymbolicLumping.spaceOf(built, options.preferences().compute());
    space = properties.mayFilterAllStates() ? space.withDeclaredStates() : space;
    Model chosen = built != null && built.origin().start() == Origin.Start.CHOSEN ? built : null;
    try (ProgramChecker checker =
        new ProgramChecker(space, chosen, model.limits(), properties, settings)) {
      return checker.each();
    }
  }

  /** What one property sees of a program, if a quotient can serve it. */
  @Internal
  public Optional<Observation> observation(ProgramSpace space, Properties properties) {
    Names names = new Names(space.outline(), null, properties.file(), options.constants());
    return DeepStack.run(
        () ->
            Observer.of(
                properties.asked().get(0).formula(), List.of(names), space, space.hasOneStart()));
  }

  /** What the properties would first ask of the solver, if that can be told beforehand. */
  @Internal
  public Optional<Pass> firstPass(Properties properties) {
    return DeepStack.run(
        () -> new ChainChecker(model.build(), null, properties, options).firstPass());
  }
}
