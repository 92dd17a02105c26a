package org.chainfold.solve;

import org.chainfold.linalg.Internal;
import java.util.List;
/**
 * What the automatic choice starts with.
 *
 * @param reasons sentences that say why
 * @param lumpedShare the share of states that exact lumping is expected to leave
 */
@Internal
public record Plan(Method method, List<String> reasons, double lumpedShare) {}
