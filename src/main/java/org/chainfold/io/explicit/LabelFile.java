package org.chainfold.io.explicit;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.chainfold.chain.ModelParts;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.TextFile;

/** A .lab file: PRISM numbers its labels in one line, Storm and MRMC declare them by name. */
final class LabelFile {
  private static final Pattern NUMBERED = Pattern.compile("(\\d+)\\s*=\\s*\"([^\"]*)\"");

  private record Label(String name, BitSet states) {}

  private LabelFile() {}

  static void read(TextFile file, int base, ModelParts parts) {
    boolean isDeclared =
        file.peek(100).stream().anyMatch(line -> line.strip().equalsIgnoreCase("#DECLARATION"));
    Map<String, Label> byKey = isDeclared ? declared(file) : numbered(file);
    for (String line = file.nextData("#"); line != null; line = file.nextData("#")) {
      List<String> words = Fields.words(line.replaceFirst("^(\\d+)\\s*:", "$1 "));
      int state = Fields.state(words.get(0), base, parts.states(), file);
      for (String key : words.subList(1, words.size())) {
        Label label = byKey.get(key);
        if (label == null) {
          throw file.error(
              "the label " + Fields.shown(key) + " is not declared at the top; add it there");
        }
        label.states().set(state);
      }
    }
    byKey.values().forEach(label -> parts.addLabel(label.name(), label.states()));
  }

  private static Map<String, Label> declared(TextFile file) {
    Map<String, Label> byKey = new LinkedHashMap<>();
    for (String line = file.next(); line != null; line = file.next()) {
      if (line.strip().equalsIgnoreCase("#END")) {
        return byKey;
      } else if (!line.strip().startsWith("#")) {
        Fields.words(line).forEach(name -> byKey.put(name, new Label(name, new BitSet())));
      }
    }
    throw file.error("#DECLARATION has no #END; the file looks cut short, so export it again");
  }

  private static Map<String, Label> numbered(TextFile file) {
    Map<String, Label> byKey = new LinkedHashMap<>();
    String line = Objects.requireNonNullElse(file.nextData("#"), "");
    for (Matcher label = NUMBERED.matcher(line); label.find(); ) {
      byKey.put(label.group(1), new Label(label.group(2), new BitSet()));
    }
    if (byKey.isEmpty()) {
      throw file.error(
          "expected labels like 0=\"init\" 1=\"full\", or #DECLARATION, but found "
              + Fields.shown(line));
    }
    return byKey;
  }
}
