package org.chainfold.compare.study;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.chainfold.compare.Inquiry;
import org.chainfold.io.ModelSource;
import org.chainfold.io.PropertySource;
import org.chainfold.io.text.FileNames;
import org.chainfold.solve.Horizon;

/**
 * One question about one model. In a definition it is {@code cell.N = path | constants | question},
 * where the question is {@code time T}, {@code steps K}, a property, or {@code FILE # NAME}.
 */
record Cell(int number, String name, Inquiry inquiry) {
  /** Those of a definition whose files can be found; the others are reported. */
  static List<Cell> of(Definition definition, Consumer<String> log) {
    List<Cell> cells = new ArrayList<>();
    Set<String> unset = new TreeSet<>();
    List<String> lines = definition.numbered("cell");
    int most = (int) definition.numberOr("cells", Integer.toString(lines.size()));
    for (int i = 0; i < Math.min(most, lines.size()); i++) {
      List<String> missing = Definition.unsetVariables(lines.get(i));
      unset.addAll(missing);
      if (missing.isEmpty()) {
        cells.add(parse(definition, i + 1, lines.get(i)));
      }
    }
    for (String name : unset) {
      log.accept(
          "%s: cells under ${%s} are left out; set that variable to their folder"
              .formatted(definition.name(), name));
    }
    if (cells.isEmpty()) {
      throw definition.error(
          "there is no cell to run; add a line like cell.1 = model.prism | N=4 | time 10");
    }
    return cells;
  }

  private static Cell parse(Definition definition, int number, String line) {
    String[] parts = line.split("\\s*\\|\\s*", 3);
    if (parts.length != 3) {
      throw definition.error("expected path | constants | question, but found '" + line + "'");
    }
    Path model = definition.file(parts[0]);
    Map<String, String> constants = Definition.constants(parts[1]);
    String[] words = parts[2].split("\\s+", -1);
    String subject =
        FileNames.stem(model)
            + (constants.isEmpty() ? "" : " " + constants.toString().replaceAll("[{} ]", ""))
            + ", ";
    if (words.length == 2 && words[0].matches("time|steps")) {
      double value = definition.number(words[1], "cell." + number);
      Horizon horizon = words[0].equals("time") ? Horizon.time(value) : Horizon.steps((long) value);
      return new Cell(
          number, subject + parts[2], Inquiry.of(ModelSource.of(model, constants), horizon));
    }
    String[] named = parts[2].split("\\s*#\\s*", -1);
    PropertySource property =
        named.length == 2 && !parts[2].contains("[")
            ? new PropertySource(
                named[0].isEmpty() ? null : definition.file(named[0]),
                List.of(named[1]),
                List.of(),
                Map.of())
            : new PropertySource(null, List.of(), List.of(parts[2]), Map.of());
    Map<String, String> own = new LinkedHashMap<>(constants);
    own.keySet().retainAll(property.declared());
    constants.keySet().removeAll(own.keySet());
    Inquiry inquiry = Inquiry.of(ModelSource.of(model, constants), property.with(own));
    return new Cell(number, subject + (property.names().isEmpty() ? parts[2] : named[1]), inquiry);
  }

  /** A number that changes when one of its files does. */
  long age() {
    Path file = inquiry.property() == null ? null : inquiry.property().file();
    return inquiry.source().path().toFile().lastModified()
        + (file == null ? 0 : file.toFile().lastModified());
  }
}
