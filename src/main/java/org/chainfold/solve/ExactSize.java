package org.chainfold.solve;

import java.util.List;

/**
 * The least size of an exact aggregation from a start, or of any linear model of some labels and
 * rewards.
 *
 * @param size no exact one is smaller; that is proved if all numbers of the model are fractions
 * @param isProved whether it is also proved that one of this size exists; otherwise that is only
 *     very likely
 * @param lumpedSize the blocks of the exact lumping that the start reaches
 * @param reasons what the size rests on, as sentences
 */
public record ExactSize(int size, boolean isProved, int lumpedSize, List<String> reasons) {}
