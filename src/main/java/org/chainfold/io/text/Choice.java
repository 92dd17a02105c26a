package org.chainfold.io.text;

import java.util.List;
import java.util.stream.Collectors;
import org.chainfold.chain.InputException;
import org.chainfold.linalg.Internal;

/** The user's choice among the sheets or arrays of a file. */
@Internal
public final class Choice {
  private Choice() {}

  /** The place of a name, which may be given in another letter case or as a number from 1. */
  public static int of(String wanted, List<String> names, String kind) {
    List<String> alike =
        names.stream().filter(name -> name.strip().equalsIgnoreCase(wanted.strip())).toList();
    long index =
        names.contains(wanted)
            ? names.indexOf(wanted)
            : alike.size() == 1 ? names.indexOf(alike.get(0)) : Fields.wholeOrNegative(wanted) - 1;
    if (index < 0 || index >= names.size()) {
      throw new InputException(
          "there is no " + kind + " " + Fields.shown(wanted) + "; choose among " + listed(names));
    }
    return (int) index;
  }

  /** The refusal of a file in which none or several could be meant. */
  public static InputException isOpen(List<String> names, String fault, boolean isStart) {
    String option = isStart ? "--initial FILE#NAME" : "--sheet NAME";
    return new InputException(fault + "; choose among " + listed(names) + " with " + option);
  }

  /** Notes which one was taken, if there were others. */
  public static void note(String taken, List<String> names, String kind, Reading reading) {
    if (names.size() > 1) {
      String others = listed(names.stream().filter(name -> !name.equals(taken)).toList());
      reading.note(
          "Read the " + kind + " " + Fields.shown(taken) + ", and left out " + others + ".");
    }
  }

  private static String listed(List<String> names) {
    return names.stream().map(Fields::shown).collect(Collectors.joining(", "));
  }
}
