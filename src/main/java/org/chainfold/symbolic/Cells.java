package org.chainfold.symbolic;

import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.function.LongBinaryOperator;
import org.chainfold.diagram.Diagrams;
import org.chainfold.diagram.Listing;
import org.chainfold.diagram.Operation;
import org.chainfold.linalg.Prices;

/** The blocks of a partition, cut by the values of a function where that is not 0. */
final class Cells {
  /** Has the number of its cell in each such state. */
  final Listing listing;

  /** By the place of a cell in the listing: its number, its block and its value. */
  final long[] numbers;

  final long[] blocks;
  final long[] values;

  Cells(Diagrams diagrams, int partition, int function) {
    Long2ObjectMap<Long2LongMap> byBlock = new Long2ObjectOpenHashMap<>();
    LongArrayList found = LongArrayList.of(0, 0);
    LongBinaryOperator number =
        (block, value) -> {
          diagrams.budget().spend(Prices.DIAGRAM_STEP);
          Long2LongMap known =
              byBlock.computeIfAbsent(block, unseen -> new Long2LongOpenHashMap(2));
          if (known.putIfAbsent(value, found.size() / 2) == 0) {
            found.add(block);
            found.add(value);
          }
          return known.get(value);
        };
    Operation numbering = new Operation(diagrams, Operation.WITHIN_BOTH, number);
    listing = diagrams.list(diagrams.apply(numbering, partition, function));
    numbers = listing.values();
    blocks = new long[numbers.length];
    values = new long[numbers.length];
    for (int cell = 0; cell < numbers.length; cell++) {
      blocks[cell] = found.getLong(2 * (int) numbers[cell]);
      values[cell] = found.getLong(2 * (int) numbers[cell] + 1);
    }
  }
}
