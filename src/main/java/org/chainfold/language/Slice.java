package org.chainfold.language;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.chainfold.chain.ChainType;
import org.chainfold.linalg.Internal;

/**
 * The cone of influence of some variables in a CTMC: the commands that can change them, directly or
 * through others. In a DTMC the other commands would still take a share of the steps.
 */
@Internal
public final class Slice {
  private Slice() {}

  /**
   * The sliced space, or the given one if all commands matter. Variables that only dropped commands
   * set keep their initial values.
   */
  public static ProgramSpace of(ProgramSpace space, BitSet observed, List<Program.Reward> rewards) {
    Program program = space.program();
    BitSet cone = (BitSet) observed.clone();
    Set<String> earning = new HashSet<>();
    for (Program.Reward reward : rewards) {
      cone.or(reward.variables());
      reward.items().stream()
          .map(Program.RewardItem::action)
          .filter(Objects::nonNull)
          .forEach(earning::add);
    }
    List<Program.Action> idle = new ArrayList<>(program.actions());
    for (int before = -1; before != idle.size(); ) {
      before = idle.size();
      idle.removeIf(
          action -> {
            boolean matters = earning.contains(action.name()) || action.written().intersects(cone);
            cone.or(matters ? action.variables() : cone);
            return matters;
          });
    }
    BitSet frozen = new BitSet();
    idle.forEach(action -> frozen.or(action.written()));
    if (program.type() != ChainType.CTMC || frozen.isEmpty()) {
      return space;
    }
    List<Program.Action> kept = new ArrayList<>(program.actions());
    kept.removeAll(new HashSet<>(idle));
    String names =
        frozen.stream()
            .limit(4)
            .mapToObj(variable -> program.variables().get(variable).name())
            .collect(Collectors.joining(", "));
    String note =
        "Left out, as the properties do not depend on them: the commands that change "
            + names
            + (frozen.cardinality() > 4 ? " and more" : "")
            + ". States and deadlocks are counted without those.";
    return space
        .of(program.acting(kept))
        .noting(Stream.concat(space.notes().stream(), Stream.of(note)).toList());
  }
}
