package org.chainfold.io.text;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.chainfold.chain.DeepStack;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Numbers;
import org.chainfold.language.JsonValue;
import org.chainfold.linalg.Internal;

/** Parses JSON with Jackson, which is optional: ask {@link OptionalJar#JSON} first. */
@Internal
public final class JsonText {
  // A long sum nests an object for each term.
  private static final int MAX_DEPTH = 10_000;

  private JsonText() {}

  public static JsonValue parse(String text) {
    return DeepStack.run(() -> whole(text));
  }

  private static JsonValue whole(String text) {
    JsonFactory factory =
        JsonFactory.builder()
            .streamReadConstraints(
                StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
            .build();
    try (JsonParser parser = factory.createParser(text.replace('\u001a', ' '))) {
      parser.nextToken();
      JsonValue all = value(parser, "");
      if (parser.nextToken() != null) {
        throw value(parser, "").error("the JSON goes on after its end; remove the rest");
      }
      return all;
    } catch (IOException e) {
      JsonLocation place = e instanceof JsonProcessingException fault ? fault.getLocation() : null;
      if (place == null) {
        throw new InputException(
            "the JSON nests deeper than the limit of %s, or has an endless value"
                .formatted(Numbers.count(MAX_DEPTH)));
      }
      throw new InputException(
              "this is no valid JSON; look for a missing comma, quote or bracket, or export the"
                  + " file again")
          .at("line " + place.getLineNr() + ", column " + place.getColumnNr());
    }
  }

  private static JsonValue value(JsonParser parser, String key) throws IOException {
    JsonLocation place = parser.currentTokenLocation();
    JsonToken token = Objects.requireNonNullElse(parser.currentToken(), JsonToken.VALUE_NULL);
    Object value =
        switch (token) {
          case START_OBJECT -> {
            Map<String, JsonValue> members = new LinkedHashMap<>(4);
            for (String name = parser.nextFieldName();
                name != null;
                name = parser.nextFieldName()) {
              parser.nextToken();
              JsonValue member = value(parser, name);
              if (members.put(name, member) != null) {
                throw member.error("\"" + name + "\" is given twice; keep one");
              }
            }
            yield new JsonValue.Members(members);
          }
          case START_ARRAY -> {
            List<JsonValue> items = new ArrayList<>();
            while (parser.nextToken() != JsonToken.END_ARRAY) {
              items.add(value(parser, key));
            }
            yield new JsonValue.Items(items);
          }
          case VALUE_STRING -> parser.getText();
          case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT ->
              new JsonValue.Numeral(parser.getText(), token == JsonToken.VALUE_NUMBER_INT);
          case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
          default -> null;
        };
    return new JsonValue(value, key, place.getLineNr(), place.getColumnNr());
  }
}
