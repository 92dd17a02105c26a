package org.chainfold.bench;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.Model;
import org.chainfold.chain.Weights;
import org.chainfold.compare.Question;
import org.chainfold.compare.Starts;
import org.chainfold.io.ModelSource;
import org.chainfold.io.PropertySource;
import org.chainfold.io.text.Additions;
import org.chainfold.io.text.FileNames;
import org.chainfold.io.text.Flags;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.solve.Horizon;
import org.jspecify.annotations.Nullable;

/** A model, start and horizon or one property, which a JMH parameter carries to a fork as text. */
@Internal
public record Case(
    ModelSource source,
    Horizon horizon,
    @Nullable PropertySource property,
    Starts starts,
    long seed) {
  /** A shipped model, by a name such as {@code gene} or {@code cluster:N=80}. */
  static ModelSource shipped(String name) {
    String[] parts = name.split("[:=]", -1);
    Path file = Path.of(System.getProperty("chainfold.home", "."), "models", parts[0] + ".prism");
    return ModelSource.of(file, parts.length == 3 ? Map.of(parts[1], parts[2]) : Map.of());
  }

  /**
   * Reads what {@link #encode} wrote, or a shipped model with steps from a random start ({@code
   * gene@1e5}), a time from its own ({@code gene@t300}), or one of its properties ({@code
   * rsvp#blocked}).
   */
  static Case decode(String text) {
    if (!text.contains("&")) {
      String[] parts = text.split("[@#]", -1);
      ModelSource model = shipped(parts[0]);
      if (text.contains("#")) {
        Path file = model.path().resolveSibling(FileNames.stem(model.path()) + ".props");
        PropertySource named = new PropertySource(file, List.of(parts[1]), List.of(), Map.of());
        return new Case(model, Horizon.steps(0), named, Starts.OWN, 0);
      }
      return parts[1].startsWith("t")
          ? new Case(
              model, Horizon.time(Double.parseDouble(parts[1].substring(1))), null, Starts.OWN, 0)
          : new Case(
              model, Horizon.steps((long) Double.parseDouble(parts[1])), null, Starts.RANDOM, 1);
    }
    List<String> words = split(text);
    ModelSource source =
        new ModelSource(
            Path.of(words.get(0)),
            pairs(words, 16),
            new Flags(
                words.get(1).isEmpty() ? null : ChainType.valueOf(words.get(1)),
                words.get(10).isEmpty() ? null : Weights.valueOf(words.get(10)),
                words.get(11).isEmpty() ? List.of() : List.of(words.get(11).split(",", -1)),
                Boolean.parseBoolean(words.get(2)),
                Boolean.parseBoolean(words.get(12)),
                words.get(13),
                additions(split(words.get(15)))),
            words.get(3).isEmpty() ? null : words.get(3),
            words.get(4).isEmpty() ? null : Double.valueOf(words.get(4)),
            Long.parseLong(words.get(5)));
    Horizon horizon =
        words.get(7).isEmpty()
            ? Horizon.steps(Long.parseLong(words.get(6)))
            : Horizon.time(Double.parseDouble(words.get(7)));
    return new Case(
        source,
        horizon,
        words.get(14).isEmpty() ? null : property(words.get(14)),
        Starts.valueOf(words.get(8)),
        Long.parseLong(words.get(9)));
  }

  String encode() {
    List<@Nullable Object> words = new ArrayList<>();
    Collections.addAll(
        words,
        source.path(),
        source.flags().type(),
        source.flags().transpose(),
        source.initial(),
        source.rate(),
        source.maxStates(),
        horizon.stepCount(),
        horizon.kind() == Horizon.Kind.TIME ? horizon.timePoint() : null,
        starts,
        seed,
        source.flags().weights(),
        String.join(",", source.flags().columns()),
        source.flags().rescale(),
        source.flags().sheet(),
        property == null ? null : encode(property),
        encode(source.flags().additions()));
    source.constants().forEach((name, value) -> Collections.addAll(words, name, value));
    return join(words);
  }

  private static String encode(Additions more) {
    List<@Nullable Object> words =
        new ArrayList<>(
            List.of(
                join(new ArrayList<>(more.states())),
                more.phases(),
                more.schedule(),
                more.period(),
                more.molecules()));
    words.addAll(more.where());
    return join(words);
  }

  private static Additions additions(List<String> words) {
    return new Additions(
        words.get(0).isEmpty() ? List.of() : split(words.get(0)),
        words.subList(5, words.size()),
        words.get(1),
        words.get(2),
        words.get(3),
        Boolean.parseBoolean(words.get(4)));
  }

  private static String encode(PropertySource property) {
    List<@Nullable Object> words = new ArrayList<>();
    Collections.addAll(
        words,
        property.file(),
        String.join("", property.names()),
        String.join("", property.texts()));
    property.constants().forEach((name, value) -> Collections.addAll(words, name, value));
    return join(words);
  }

  private static PropertySource property(String text) {
    List<String> words = split(text);
    return new PropertySource(
        words.get(0).isEmpty() ? null : Path.of(words.get(0)),
        words.get(1).isEmpty() ? List.of() : List.of(words.get(1)),
        words.get(2).isEmpty() ? List.of() : List.of(words.get(2)),
        pairs(words, 3));
  }

  private static Map<String, String> pairs(List<String> words, int from) {
    Map<String, String> pairs = new LinkedHashMap<>();
    for (int i = from; i < words.size(); i += 2) {
      pairs.put(words.get(i), words.get(i + 1));
    }
    return pairs;
  }

  private static List<String> split(String text) {
    return Arrays.stream(text.split("&", -1))
        .map(word -> URLDecoder.decode(word, StandardCharsets.UTF_8))
        .toList();
  }

  /** What is asked of the model, once that is read. */
  public Question question(Model model) {
    return property == null
        ? new Question.Distribution(horizon)
        : Question.Property.of(property, model, source.path());
  }

  private static String join(List<@Nullable Object> words) {
    return words.stream()
        .map(word -> URLEncoder.encode(Objects.toString(word, ""), StandardCharsets.UTF_8))
        .collect(Collectors.joining("&"));
  }

  Model model() {
    return starts.of(source.read(Compute.plain()), seed, Compute.standard()).apply(0);
  }
}
