package org.chainfold.io.text;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.io.NumberInput;
import com.fasterxml.jackson.core.io.NumberOutput;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.linalg.Internal;
import org.chainfold.solve.Horizon;
import org.jspecify.annotations.Nullable;

/** A JSON object with its fields in order. Streaming it starts far faster than data binding. */
@Internal
public final class Json {
  private final Map<String, @Nullable Object> fields = new LinkedHashMap<>();

  /** Adds a field: null, text, a number, a boolean, an object, or a list or map of these. */
  public Json put(String name, @Nullable Object value) {
    fields.put(name, value);
    return this;
  }

  /** The shortest decimal that reads back as a double, several times sooner than the JDK's. */
  public static String decimal(double value) {
    return NumberOutput.toString(value, true);
  }

  /** The double of a plain decimal, just as much sooner; NaN for any other word. */
  public static double parseDecimal(String word) {
    try {
      return NumberInput.parseDouble(word, true);
    } catch (NumberFormatException other) {
      return Double.NaN;
    }
  }

  /** Adds a horizon, under the name of its kind. */
  public Json put(Horizon horizon) {
    return switch (horizon.kind()) {
      case STEPS -> put("steps", horizon.stepCount());
      case TIME -> put("time", horizon.timePoint());
      case STATIONARY -> put("stationary", true);
    };
  }

  /** Adds a bound and its parts. */
  public Json put(ErrorBound bound) {
    Json parts =
        new Json()
            .put("truncation", bound.truncation())
            .put("rounding", bound.rounding())
            .put("poissonTail", bound.poissonTail());
    return put("bound", bound.total()).put("boundParts", parts);
  }

  /** The text, ending in a line break. A number that is not finite is {@code null}. */
  @Override
  public String toString() {
    StringWriter text = new StringWriter();
    Separators separators =
        Separators.createDefaultInstance()
            .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
            .withObjectEmptySeparator("")
            .withArrayEmptySeparator("");
    DefaultIndenter indenter = new DefaultIndenter("  ", "\n");
    try (JsonGenerator out = new JsonFactory().createGenerator(text)) {
      out.setPrettyPrinter(
          new DefaultPrettyPrinter(separators)
              .withObjectIndenter(indenter)
              .withArrayIndenter(indenter));
      write(this, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text + "\n";
  }

  private static void write(@Nullable Object value, JsonGenerator out) throws IOException {
    if (value instanceof Json object) {
      write(object.fields, out);
    } else if (value instanceof Map<?, ?> map) {
      out.writeStartObject();
      for (Map.Entry<?, ?> field : map.entrySet()) {
        out.writeFieldName(String.valueOf(field.getKey()));
        write(field.getValue(), out);
      }
      out.writeEndObject();
    } else if (value instanceof List<?> list) {
      out.writeStartArray();
      for (Object element : list) {
        write(element, out);
      }
      out.writeEndArray();
    } else if (value instanceof Double number && !Double.isFinite(number)) {
      out.writeNull();
    } else {
      out.writeObject(value);
    }
  }
}
