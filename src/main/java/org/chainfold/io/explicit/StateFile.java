package org.chainfold.io.explicit;

import java.util.Locale;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.TextFile;

/** PRISM's .sta: the names of the variables, then each state's values. */
final class StateFile {
  private StateFile() {}

  static IntFunction<String> read(TextFile file, int states) {
    String[] variables = tuple(Objects.requireNonNullElse(file.nextData("#"), ""), file);
    String[] valuations = new String[states];
    int found = 0;
    for (String line = file.nextData("#"); line != null; line = file.nextData("#")) {
      int colon = line.indexOf(':');
      int state =
          Fields.state(colon < 0 ? line : line.substring(0, colon).strip(), 0, states, file);
      String values = line.substring(colon + 1).strip();
      if (tuple(values, file).length != variables.length) {
        throw file.error(
            "%s should hold %s values, one for each variable",
            Fields.shown(values), variables.length);
      }
      found += valuations[state] == null ? 1 : 0;
      valuations[state] = values;
    }
    if (found != states) {
      throw file.error(
          "the file names %s states, but the chain has %s; export the two together", found, states);
    }
    return state -> name(variables, valuations[state]);
  }

  private static String[] tuple(String text, TextFile file) {
    if (!text.startsWith("(") || !text.endsWith(")")) {
      throw file.error("expected a list in brackets, like (x,y), but found " + Fields.shown(text));
    }
    return inside(text);
  }

  private static String[] inside(String text) {
    return text.substring(1, text.length() - 1).split(",", -1);
  }

  private static String name(String[] variables, String valuation) {
    String[] values = inside(valuation);
    return IntStream.range(0, values.length)
        .mapToObj(i -> variables[i].strip() + "=" + values[i].strip().toLowerCase(Locale.ROOT))
        .collect(Collectors.joining(",", "(", ")"));
  }
}
