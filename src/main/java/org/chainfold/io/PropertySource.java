package org.chainfold.io;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.chainfold.chain.InputException;
import org.chainfold.chain.LazyModel;
import org.chainfold.check.Properties;
import org.chainfold.io.text.TextFile;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Where properties come from, in a form that another process can repeat.
 *
 * @param file null for those in the model's own file
 * @param names those to pick; beside texts, a file otherwise only lends its definitions
 */
@Internal
public record PropertySource(
    @Nullable Path file, List<String> names, List<String> texts, Map<String, String> constants) {
  private Optional<Properties> listed() {
    return Optional.ofNullable(file)
        .map(path -> Properties.parse(TextFile.read(path), path.toString()));
  }

  /** The constants that the file and the texts declare, and that so are not the model's. */
  public List<String> declared() {
    return Stream.concat(
            listed().stream(), texts.stream().map(text -> Properties.parse(text, "--property")))
        .flatMap(some -> some.constants().stream())
        .toList();
  }

  /** The same with values for constants. */
  public PropertySource with(Map<String, String> values) {
    return new PropertySource(file, names, texts, values);
  }

  /** Those that are asked for; at least one. */
  public Properties read(LazyModel model, Path modelPath) {
    Properties all = listed().orElseGet(() -> Properties.of(model, modelPath.toString()));
    all =
        names.isEmpty() && texts.isEmpty()
            ? all
            : all.only(names.stream().map(String::strip).toList());
    for (String text : texts) {
      all = all.and(Properties.parse(text, "--property"));
    }
    if (all.size() == 0) {
      throw new InputException(
          (file == null ? "" : file + " holds no property; ")
              + "give a file of properties, or one like --property 'P=? [ F \"done\" ]'");
    }
    return all;
  }

  /** As the arguments that follow a model's. */
  public List<String> arguments() {
    List<String> words =
        new ArrayList<>(
            file == null
                ? List.of()
                : List.of((file.toString().startsWith("-") ? "./" : "") + file));
    names.forEach(name -> Collections.addAll(words, "--name", name));
    texts.forEach(text -> Collections.addAll(words, "--property", text));
    constants.forEach((name, value) -> Collections.addAll(words, "--const", name + "=" + value));
    return words;
  }
}
