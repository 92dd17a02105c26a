package org.chainfold.compare;

import org.chainfold.chain.InputException;
import org.chainfold.chain.LazyModel;
import org.chainfold.check.Properties;
import org.chainfold.io.ModelSource;
import org.chainfold.io.PropertySource;
import org.chainfold.linalg.Internal;
import org.chainfold.solve.Horizon;
import org.jspecify.annotations.Nullable;

/**
 * A model file and what is asked of it, before either is read.
 *
 * @param horizon not used if there is a property
 */
@Internal
public record Inquiry(ModelSource source, Horizon horizon, @Nullable PropertySource property) {
  /** Asks for the distribution at a horizon. */
  public static Inquiry of(ModelSource source, Horizon horizon) {
    return new Inquiry(source, horizon, null);
  }

  /** Asks for the value of one property. */
  public static Inquiry of(ModelSource source, PropertySource property) {
    return new Inquiry(source, Horizon.steps(0), property);
  }

  /** The question, once the model is read. */
  public Question question(LazyModel model) {
    if (property == null) {
      return new Question.Distribution(horizon);
    }
    Properties properties = property.read(model, source.path());
    if (properties.size() != 1) {
      throw new InputException(
          "methods are set side by side on one property, not %s; pick it with --name"
              .formatted(properties.size()));
    }
    return new Question.Property(properties, property.constants());
  }
}
