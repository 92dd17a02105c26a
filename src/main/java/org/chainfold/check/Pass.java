package org.chainfold.check;

import org.chainfold.chain.Model;
import org.chainfold.linalg.Internal;
import org.chainfold.solve.Horizon;

/**
 * What a property first asks of the solver: its chain with some states made absorbing, to a
 * horizon.
 */
@Internal
public record Pass(Model model, Horizon horizon, double tolerance) {}
