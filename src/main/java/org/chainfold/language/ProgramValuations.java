package org.chainfold.language;

import java.util.List;
import java.util.Optional;
import org.chainfold.chain.Model;
import org.chainfold.chain.Valuations;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;

/** The valuations of an explored program, with its constants and formulas. */
@Internal
public record ProgramValuations(Program program, Packing packing, long[] states)
    implements Valuations {

  /** The properties that came in one file with these states. */
  public static PropertyFile propertiesOf(Valuations valuations) {
    return valuations instanceof ProgramValuations explored
        ? explored.program.properties()
        : PropertyFile.NONE;
  }

  /** The program that a model was built from, unless it has none or is not all of it. */
  public static Optional<ProgramSpace> spaceOf(Model model, Compute compute) {
    return model.valuations() instanceof ProgramValuations explored
            && model.origin().blocks() == null
            && model.origin().phases() == null
        ? Optional.of(new ProgramSpace(explored.program, "the model", compute))
        : Optional.empty();
  }

  /** A new scope with all that expressions about these states may name. */
  public static Scope scopeOf(Valuations valuations) {
    if (valuations instanceof ProgramValuations explored) {
      return explored.program.scope().copy();
    }
    Scope scope = new Scope();
    for (int index = 0; index < valuations.variables().size(); index++) {
      Term.Type type = valuations.isBoolean(index) ? Term.Type.BOOL : Term.Type.INT;
      scope.addVariable(valuations.variables().get(index), type, index, 1);
    }
    return scope;
  }

  @Override
  public List<String> variables() {
    return program.variables().stream().map(Variable::name).toList();
  }

  @Override
  public boolean isBoolean(int variable) {
    return program.variables().get(variable).type() == Term.Type.BOOL;
  }

  @Override
  public void read(int state, int[] values) {
    packing.unpack(states, state, values);
  }

  @Override
  public void read(int state, int[] some, int[] values) {
    packing.unpack(states, state, some, values);
  }
}
