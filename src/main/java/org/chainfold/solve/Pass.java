package org.chainfold.solve;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.chainfold.chain.Model;
import org.chainfold.chain.Need;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/**
 * What a question first asks of the integrators: a chain to a horizon.
 *
 * @param function what is carried backwards; null if the model's start is carried forwards
 */
@Internal
public record Pass(Model model, double @Nullable [] function, Horizon horizon, double tolerance) {
  /** Refuses a tolerance that is none. */
  public Pass(Model model, double @Nullable [] function, Horizon horizon, double tolerance) {
    Solver.of(model).tolerance(tolerance);
    this.model = model;
    this.function = function;
    this.horizon = horizon;
    this.tolerance = tolerance;
  }

  /** That of a distribution. */
  public Pass(Model model, Horizon horizon, double tolerance) {
    this(model, null, horizon, tolerance);
  }

  /** The methods that can take it. */
  public List<Method> methods() {
    return Stream.concat(Method.rivals().stream(), Method.reducers().stream())
        .filter(method -> function == null || Method.integrators().contains(method))
        .toList();
  }

  /** Takes it by a method for about so much work, and says what all would take. */
  public Forecast forecast(Method method, double mostWork, Compute compute) {
    if (Method.reducers().contains(method)) {
      return forecast(Method.AUTO, mostWork, compute).withReduction(model.chain());
    }
    Settings settings = new Settings();
    settings.method = method;
    settings.tolerance = tolerance;
    settings.compute = compute;
    settings.needs = Set.of(function == null ? Need.DISTRIBUTION : Need.VALUES);
    return ChainStrategies.forecast(
        function == null
            ? Problem.of(model, List.of(horizon), settings)
            : List.of(Problem.backwards(model.chain(), function, List.of(horizon), settings)),
        mostWork);
  }
}
