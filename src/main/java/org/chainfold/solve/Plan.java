package org.chainfold.solve;

import java.util.List;
import org.chainfold.linalg.Internal;

/**
 * What the automatic choice starts with.
 *
 * @param reasons sentences that say why
 * @param lumpedShare the share of states that exact lumping is expected to leave
 */
@Internal
public record Plan(Method method, List<String> reasons, double lumpedShare) {}
