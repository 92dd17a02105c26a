package org.chainfold.matrixfree;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.chainfold.language.ModuleCommands;
import org.chainfold.language.Program;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.Prices;

/**
 * An order in which the modules of an action can update their variables one after another, so that
 * each still reads the old values. Where they read each other in a cycle, some old values must be
 * <i>kept</i>.
 */
@SuppressWarnings("ReferenceEquality")
record ModuleOrder(List<ModuleCommands> modules, BitSet kept) {
  /** Always takes the module next that leaves the fewest values to keep. */
  static ModuleOrder of(Program.Action action, ToDoubleFunction<BitSet> valuations) {
    List<ModuleCommands> left = new ArrayList<>(List.of(action.modules()));
    List<ModuleCommands> order = new ArrayList<>();
    BitSet kept = new BitSet();
    while (!left.isEmpty()) {
      Meter.spend(Prices.VISITED_STATE * left.size() * left.size());
      ModuleCommands next =
          Collections.min(
              left,
              Comparator.comparingDouble(
                  module -> valuations.applyAsDouble(readByOthers(module, left))));
      kept.or(readByOthers(next, left));
      order.add(next);
      left.removeIf(module -> module == next);
    }
    return new ModuleOrder(order, kept);
  }

  private static BitSet readByOthers(ModuleCommands module, List<ModuleCommands> all) {
    BitSet read = new BitSet();
    all.stream().filter(other -> other != module).forEach(other -> read.or(other.variables()));
    read.and(module.written());
    return read;
  }
}
