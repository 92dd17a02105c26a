package org.chainfold.io;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.Model;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Progress;
import org.jspecify.annotations.Nullable;

/**
 * A model file with the settings it is read by, in a form that another process can repeat.
 *
 * @param maxStates the limit on states, or 0 for the default
 */
@Internal
public record ModelSource(
    Path path,
    Map<String, String> constants,
    @Nullable ChainType type,
    boolean transpose,
    @Nullable String initial,
    @Nullable Double rate,
    long maxStates) {

  /** A file read with no settings but constants. */
  public static ModelSource of(Path path, Map<String, String> constants) {
    return new ModelSource(path, constants, null, false, null, null, 0);
  }

  /** Reads the model. */
  public Model read(Progress progress) {
    ModelReader reader = new ModelReader().progress(progress);
    for (Map.Entry<String, String> constant : constants.entrySet()) {
      reader = reader.constant(constant.getKey(), constant.getValue());
    }
    reader = type == null ? reader : reader.type(type);
    reader = transpose ? reader.transposed() : reader;
    reader = initial == null ? reader : reader.initial(initial);
    reader = maxStates == 0 ? reader : reader.maxStates(maxStates);
    Model model = reader.read(path);
    return rate == null ? model : model.withRate(rate);
  }

  /** The file and settings as arguments of a command. */
  public List<String> arguments() {
    String file = path.toString();
    List<String> words = new ArrayList<>(List.of(file.startsWith("-") ? "./" + file : file));
    constants.forEach((name, value) -> Collections.addAll(words, "--const", name + "=" + value));
    BiConsumer<String, @Nullable Object> option =
        (name, value) -> words.addAll(value == null ? List.of() : List.of(name, value.toString()));
    option.accept("--type", type == null ? null : type.name().toLowerCase(Locale.ROOT));
    option.accept("--initial", initial);
    option.accept("--rate", rate);
    option.accept("--max-states", maxStates == 0 ? null : maxStates);
    words.addAll(transpose ? List.of("--transpose") : List.of());
    return words;
  }
}
