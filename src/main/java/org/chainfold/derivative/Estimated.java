package org.chainfold.derivative;

import org.chainfold.linalg.Internal;

/** A distribution within an error in the 1-norm, or a function within one in every state. */
@Internal
public record Estimated(double[] vector, double error) {}
