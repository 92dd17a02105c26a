package org.chainfold.io.explicit;

import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.chainfold.chain.InputException;
import org.chainfold.chain.ModelParts;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.TextFile;

/** A .lab file: PRISM numbers its labels in one line, Storm and MRMC declare them by name. */
final class LabelFile {
  private static final Pattern NUMBERED = Pattern.compile("(\\d+)\\s*=\\s*\"([^\"]*)\"");

  private final TextFile file;
  private final int base;
  private final ModelParts parts;
  private final Map<String, String> nameOfKey = new LinkedHashMap<>();
  private final Map<String, BitSet> statesOfKey = new HashMap<>();

  LabelFile(TextFile file, int base, ModelParts parts) {
    this.file = file;
    this.base = base;
    this.parts = parts;
  }

  ModelParts read() {
    if (file.peek(100).stream().anyMatch(line -> line.strip().equalsIgnoreCase("#DECLARATION"))) {
      readDeclaration();
    } else {
      readNumbering();
    }
    for (String line = file.nextData("#"); line != null; line = file.nextData("#")) {
      List<String> words = Fields.words(line.replaceFirst("^(\\d+)\\s*:", "$1 "));
      int state = Fields.state(words.get(0), base, parts.states(), file);
      for (String key : words.subList(1, words.size())) {
        BitSet states = statesOfKey.get(key);
        if (states == null) {
          throw file.error(
              "the label " + Fields.shown(key) + " is not declared at the top; add it there");
        }
        states.set(state);
      }
    }
    try {
      nameOfKey.forEach(
          (key, name) -> parts.addLabel(name, Objects.requireNonNull(statesOfKey.get(key))));
    } catch (InputException e) {
      throw e.at(file.path().toString());
    }
    return parts;
  }

  private void declare(String key, String name) {
    nameOfKey.put(key, name);
    statesOfKey.put(key, new BitSet());
  }

  private void readDeclaration() {
    for (String line = file.next(); line != null; line = file.next()) {
      if (line.strip().equalsIgnoreCase("#END")) {
        return;
      } else if (!line.strip().startsWith("#")) {
        Fields.words(line).forEach(name -> declare(name, name));
      }
    }
    throw file.error("#DECLARATION has no #END; the file looks cut short, so export it again");
  }

  private void readNumbering() {
    String line = Objects.requireNonNullElse(file.nextData("#"), "");
    for (Matcher label = NUMBERED.matcher(line); label.find(); ) {
      declare(label.group(1), label.group(2));
    }
    if (nameOfKey.isEmpty()) {
      throw file.error(
          "expected labels like 0=\"init\" 1=\"full\", or #DECLARATION, but found "
              + Fields.shown(line));
    }
  }
}
