package org.chainfold.check;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.chainfold.chain.DeepStack;
import org.chainfold.chain.InputException;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.language.ProgramSpace;
import org.chainfold.linalg.Compute;
import org.chainfold.solve.Method;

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
  private final BiFunction<Properties, Options, List<Answer>> answering;
  private final Options options;

  private Checker(BiFunction<Properties, Options, List<Answer>> answering, Options options) {
    this.answering = answering;
    this.options = options;
  }

  /** A checker that chooses its own methods, and aims for a bound of 1e-6 times each value. */
  public static Checker of(Model model) {
    return new Checker(
        (properties, options) -> new Answering(model, null, properties, options).all(),
        Options.usual());
  }

  /** The same, but it explores only what a property needs, and builds the model only if it must. */
  public static Checker of(LazyModel model) {
    return model.space() instanceof ProgramSpace space
        ? new Checker(
            (properties, options) ->
                new LazyAnswering(space, model.limits(), properties, options).all(),
            Options.usual())
        : of(model.build());
  }

  private Checker with(Map<String, String> constants, double tolerance, boolean isAbsolute) {
    return new Checker(
        answering,
        new Options(constants, tolerance, isAbsolute, options.method(), options.compute()));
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

  /** Sets the method for properties with a bound on time. */
  public Checker method(Method chosen) {
    return new Checker(answering, options.by(chosen, options.compute()));
  }

  /** Sets the kernels, threads and progress listener. */
  public Checker compute(Compute where) {
    return new Checker(answering, options.by(options.method(), where));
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
    return DeepStack.run(() -> answering.apply(properties, options));
  }
}
