package org.chainfold.cli;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.chainfold.chain.InputException;
import org.chainfold.compare.Inquiry;
import org.chainfold.io.PropertySource;
import org.chainfold.solve.Horizon;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/**
 * A command that asks a model for a distribution at a horizon, or for one property. It is no mixin,
 * because picocli lets no mixin have the second parameter without the first.
 */
abstract class QuestionCommand implements Callable<Integer> {
  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "PROPERTIES",
      description = PropertyOptions.FILE)
  @Nullable Path file;

  @Mixin HorizonOptions when;

  @Mixin PropertyOptions properties;

  /** Whether a property stands in place of a horizon; both are refused. */
  boolean isProperty() {
    boolean isGiven = file != null || !properties.texts.isEmpty() || !properties.names.isEmpty();
    if (isGiven && when.isGiven()) {
      throw new InputException("a property has its own horizon; leave out --steps and --time");
    }
    return isGiven;
  }

  /** The inquiry for a model; {@code horizon} is asked only if there is no property. */
  Inquiry inquiry(Path model, ModelOptions reading, Supplier<Horizon> horizon) {
    if (!isProperty()) {
      Horizon at = horizon.get();
      return Inquiry.of(reading.source(model), at);
    }
    // This takes the property's constants out of the model's options, so it must come first.
    PropertySource property = properties.source(file, reading);
    return Inquiry.of(reading.source(model), property);
  }
}
