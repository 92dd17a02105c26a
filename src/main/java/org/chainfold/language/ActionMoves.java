package org.chainfold.language;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjDoubleConsumer;
import org.chainfold.chain.InputException;
import org.chainfold.linalg.Internal;

/**
 * The transitions of single actions out of any valuation, reachable or not. It serves one thread.
 */
@Internal
public final class ActionMoves {
  private final Packing packing;
  private final Successors successors;
  private final int[] target;
  private ObjDoubleConsumer<int[]> sink = (values, weight) -> {};

  /** For some actions over the variables of a program. */
  public ActionMoves(Program program, List<Program.Action> actions) {
    packing = new Packing(program.variables());
    target = packing.newValuation();
    successors =
        new Successors(
            program.acting(actions),
            packing,
            (state, weight) -> sink.accept(packing.unpack(state, 0, target), weight));
  }

  /** Hands over each target with its weight, and returns false if the action has a fault there. */
  public boolean of(int action, int[] values, ObjDoubleConsumer<int[]> moves) {
    sink = moves;
    try {
      successors.moveTo(packing.pack(values), 0);
      successors.interpret(action);
      return true;
    } catch (InputException fault) {
      return false;
    }
  }

  /** The note on probabilities that it has rescaled so far, if any. */
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    Successors.noteRescaling(successors.rescaled(), notes);
    return notes;
  }
}
