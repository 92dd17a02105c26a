package org.chainfold.compare.study;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Weights;
import org.chainfold.io.ModelSource;
import org.chainfold.io.text.Additions;
import org.chainfold.io.text.Flags;
import org.chainfold.io.text.TextFile;
import org.chainfold.linalg.Internal;

/**
 * A study's definition file: Java properties, where {@code quick.KEY} replaces KEY in a quick run.
 */
@Internal
public final class Definition {
  private static final Pattern VARIABLE = Pattern.compile("\\$\\{(\\w+)}");

  private final Path path;
  private final Properties values = new Properties();
  private final boolean quick;

  /** Reads a definition. */
  public Definition(Path path, boolean quick) {
    this.path = path;
    this.quick = quick;
    String text = TextFile.read(path);
    try {
      values.load(new StringReader(text));
    } catch (IOException | IllegalArgumentException badEscape) {
      throw error("a backslash starts an escape here; write paths with /");
    }
  }

  /** The file's name without its extension. */
  public String name() {
    return String.valueOf(path.getFileName()).replaceFirst("\\.[^.]*$", "");
  }

  /** A setting, or the fallback if there is none. */
  public String text(String key, String fallback) {
    return values
        .getProperty(quick && values.containsKey("quick." + key) ? "quick." + key : key, fallback)
        .strip();
  }

  /** A setting that must be there. */
  public String text(String key) {
    String text = text(key, "");
    if (text.isEmpty()) {
      throw error("the setting '" + key + "' is missing; add a line " + key + " = ...");
    }
    return text;
  }

  InputException error(String message) {
    return new InputException(message).at(path.toString());
  }

  /** The settings named prefix.1, prefix.2 and so on. */
  List<String> numbered(String prefix) {
    return IntStream.iterate(1, i -> values.containsKey(prefix + "." + i), i -> i + 1)
        .mapToObj(i -> text(prefix + "." + i))
        .toList();
  }

  List<String> words(String key) {
    return List.of(text(key).split("[\\s,]+"));
  }

  /** A model's own key, such as gene.sizes, if that is set; else the common one. */
  String keyFor(String model, String key) {
    return text(model + "." + key, "").isEmpty() ? key : model + "." + key;
  }

  /** A model's list of numbers and ranges first:step:last. */
  double[] numbers(String model, String key) {
    String own = keyFor(model, key);
    DoubleArrayList numbers = new DoubleArrayList();
    for (String word : words(own)) {
      double[] parts =
          Arrays.stream(word.split(":", -1)).mapToDouble(part -> number(part, own)).toArray();
      if (parts.length == 1) {
        numbers.add(parts[0]);
      } else if (parts.length == 3
          && parts[1] > 0
          && parts[0] <= parts[2]
          && (parts[2] - parts[0]) / parts[1] < 1e5) {
        numbers.add(parts[0]);
        for (int i = 1; parts[0] + i * parts[1] <= parts[2]; i++) {
          numbers.add(parts[0] + i * parts[1]);
        }
      } else {
        throw error("'" + word + "' in " + own + " is no rising range first:step:last");
      }
    }
    return numbers.toDoubleArray();
  }

  double numberOr(String key, String fallback) {
    return number(text(key, fallback), key);
  }

  double number(String word, String key) {
    if (!word.matches("\\d+(\\.\\d+)?([eE][+-]?\\d+)?")) {
      throw error("'" + word + "' in " + key + " is not a number like 100 or 1e-6");
    }
    return Double.parseDouble(word);
  }

  <E extends Enum<E>> E choice(Class<E> type, String word, String key) {
    List<String> known = new ArrayList<>();
    for (E each : type.getEnumConstants()) {
      String name = Flags.word(each).replace('_', '-');
      if (name.equalsIgnoreCase(word)) {
        return each;
      }
      known.add(name);
    }
    throw error("'" + word + "' in " + key + " is none of " + known);
  }

  /** The models by name; their paths are relative to this file and separated by commas. */
  Map<String, ModelSource> models() {
    Map<String, ModelSource> models = new LinkedHashMap<>();
    for (String file : text("models").split("\\s*,\\s*", -1)) {
      Path model = path.resolveSibling(file);
      String name = String.valueOf(model.getFileName()).replaceFirst("\\..*", "");
      Map<String, String> constants = constants(text(name + ".const", ""));
      String rate = text(name + ".rate", "");
      String type = text(name + ".type", "");
      String weights = text(name + ".weights", "");
      Flags flags =
          new Flags(
              type.isEmpty() ? null : choice(ChainType.class, type, "type"),
              weights.isEmpty() ? null : choice(Weights.class, weights, "weights"),
              List.of(),
              false,
              false,
              text(name + ".sheet", ""),
              Additions.NONE);
      Double uniformisation = rate.isEmpty() ? null : number(rate, "rate");
      models.put(name, new ModelSource(model, constants, flags, null, uniformisation, 0));
    }
    return models;
  }

  static Map<String, String> constants(String text) {
    Map<String, String> constants = new LinkedHashMap<>();
    for (Matcher pair = Pattern.compile("(\\w+)\\s*=\\s*([^\\s,]+)").matcher(text); pair.find(); ) {
      constants.put(pair.group(1), pair.group(2));
    }
    return constants;
  }

  /** The environment variables that a text names as ${NAME}, and that have no value. */
  static List<String> unsetVariables(String text) {
    return VARIABLE
        .matcher(text)
        .results()
        .map(match -> match.group(1))
        .filter(name -> System.getenv(name) == null)
        .toList();
  }

  /**
   * A path relative to this file, with variables put in. In it, a folder ** stands for any depth.
   */
  Path file(String written) {
    String[] parts =
        VARIABLE
            .matcher(written)
            .replaceAll(
                match ->
                    Matcher.quoteReplacement(
                        Objects.requireNonNullElse(System.getenv(match.group(1)), match.group())))
            .split("/\\*\\*/", 2);
    Path top = path.resolveSibling(parts[0]);
    if (parts.length == 1) {
      return top;
    }
    try (Stream<Path> all = Files.walk(top, FileVisitOption.FOLLOW_LINKS)) {
      return all.filter(each -> each.endsWith(parts[1]))
          .sorted()
          .findFirst()
          .orElseThrow(() -> error("there is no " + parts[1] + " under " + top));
    } catch (IOException | UncheckedIOException unreadable) {
      throw error("the folder " + top + " cannot be searched for " + parts[1]);
    }
  }

  /** Changes with the settings, and with the age of the files that a part reads. */
  String fingerprint(long age) {
    return Integer.toHexString(List.of(quick, new TreeMap<>(values).toString(), age).hashCode());
  }
}
