package org.chainfold.bench;

import java.lang.invoke.MethodType;
import java.lang.reflect.RecordComponent;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.chainfold.solve.Horizon;
import org.jspecify.annotations.Nullable;

/**
 * Nested records of settings as one word without spaces. It goes by their components, so an option
 * that is added to a model's source reaches the forks by itself. Lists and maps must hold strings.
 */
final class RecordText {
  // URL encoding never leaves this character as it is.
  private static final String NULL = "!";

  private RecordText() {}

  static String write(@Nullable Object value) {
    List<@Nullable Object> parts = new ArrayList<>();
    if (value instanceof Record) {
      for (RecordComponent component : value.getClass().getRecordComponents()) {
        try {
          parts.add(component.getAccessor().invoke(value));
        } catch (ReflectiveOperationException e) {
          throw new IllegalStateException(e);
        }
      }
    } else if (value instanceof Horizon horizon) {
      Collections.addAll(parts, horizon.kind(), horizon.stepCount(), horizon.timePoint());
    } else if (value instanceof List<?> list) {
      parts.addAll(list);
    } else if (value instanceof Map<?, ?> map) {
      map.forEach((name, text) -> Collections.addAll(parts, name, text));
    } else {
      return value == null ? NULL : URLEncoder.encode(value.toString(), StandardCharsets.UTF_8);
    }
    return parts.size()
        + parts.stream().map(part -> "&" + write(part)).collect(Collectors.joining());
  }

  static <T> T read(Class<T> type, String text) {
    Iterator<String> words = List.of(text.split("&", -1)).iterator();
    try {
      return type.cast(Objects.requireNonNull(read(type, words)));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  private static @Nullable Object read(Class<?> type, Iterator<String> words)
      throws ReflectiveOperationException {
    String word = words.next();
    if (word.equals(NULL)) {
      return null;
    } else if (type.isRecord()) {
      Class<?>[] types =
          Arrays.stream(type.getRecordComponents())
              .map(RecordComponent::getType)
              .toArray(Class<?>[]::new);
      @Nullable Object[] parts = new Object[types.length];
      for (int i = 0; i < types.length; i++) {
        parts[i] = read(types[i], words);
      }
      return type.getConstructor(types).newInstance(parts);
    } else if (type == Horizon.class) {
      boolean isTime = Horizon.Kind.valueOf(words.next()) == Horizon.Kind.TIME;
      long steps = Long.parseLong(words.next());
      double time = Double.parseDouble(words.next());
      return isTime ? Horizon.time(time) : Horizon.steps(steps);
    } else if (type == List.class) {
      List<String> list = new ArrayList<>();
      while (list.size() < Integer.parseInt(word)) {
        list.add(decoded(words.next()));
      }
      return list;
    } else if (type == Map.class) {
      Map<String, String> map = new LinkedHashMap<>();
      for (int i = 0; i < Integer.parseInt(word); i += 2) {
        map.put(decoded(words.next()), decoded(words.next()));
      }
      return map;
    } else if (type == Path.class) {
      return Path.of(decoded(word));
    } else if (type == String.class) {
      return decoded(word);
    }
    // Numbers, booleans and enums.
    Class<?> boxed = MethodType.methodType(type).wrap().returnType();
    return boxed.getMethod("valueOf", String.class).invoke(null, decoded(word));
  }

  private static String decoded(String word) {
    return URLDecoder.decode(word, StandardCharsets.UTF_8);
  }
}
