package org.chainfold.io.explicit;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.chainfold.chain.ModelParts;
import org.chainfold.chain.Valuations;
import org.chainfold.io.text.Fields;

/** Reads valuations such as (x=1,on=true) or Storm's (x=1,!off) from the states' names. */
final class ListedValuations {
  private ListedValuations() {}

  /** None, unless every state gives the same variables a whole number or a truth value. */
  static Valuations of(ModelParts parts) {
    List<String> variables = new ArrayList<>();
    BitSet booleans = new BitSet();
    IntArrayList all = new IntArrayList();
    for (int state = 0; state < parts.states(); state++) {
      String name = parts.names().apply(state);
      String[] items =
          name.startsWith("(") && name.endsWith(")")
              ? name.substring(1, name.length() - 1).split(",", -1)
              : new String[0];
      if (items.length == 0 || (state > 0 && items.length != variables.size())) {
        return Valuations.NONE;
      }
      for (int i = 0; i < items.length; i++) {
        int equals = items[i].indexOf('=');
        boolean negated = items[i].startsWith("!");
        String variable =
            (equals < 0 ? items[i].substring(negated ? 1 : 0) : items[i].substring(0, equals))
                .strip();
        String value =
            equals < 0 ? Boolean.toString(!negated) : items[i].substring(equals + 1).strip();
        boolean isBoolean = value.equals("true") || value.equals("false");
        long size =
            isBoolean
                ? value.equals("true") ? 1 : 0
                : Fields.wholeOrNegative(value.substring(value.startsWith("-") ? 1 : 0));
        if (state == 0 && !variables.contains(variable)) {
          variables.add(variable);
          booleans.set(i, isBoolean);
        }
        if (size < 0
            || size > Integer.MAX_VALUE
            || i >= variables.size()
            || !variable.equals(variables.get(i))) {
          return Valuations.NONE;
        }
        all.add((int) (value.startsWith("-") ? -size : size));
      }
    }
    return new Valuations.Listed(variables, booleans, all.toIntArray());
  }
}
