package org.chainfold.language;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.chainfold.chain.InputException;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/**
 * A piece of JSON that knows its place, and says so when it is not what was expected.
 *
 * @param value a map, a list, a string, a {@link Numeral}, a boolean, or null
 * @param key the name under which it, or its list, stands
 */
@Internal
public record JsonValue(@Nullable Object value, String key, int line, int column) {
  /** A number as it is written. */
  public record Numeral(String text, boolean isWhole) {}

  /** The value of an object. */
  public record Members(Map<String, JsonValue> map) {}

  /** The value of an array. */
  public record Items(List<JsonValue> list) {}

  public InputException error(String message, Object... arguments) {
    return Expr.errorAt("line " + line + ", column " + column, message, arguments);
  }

  private String inKey() {
    return key.isEmpty() ? "" : " in \"" + key + "\"";
  }

  private InputException isNot(String wanted) {
    return error((key.isEmpty() ? "the text" : "\"" + key + "\"") + " must be " + wanted);
  }

  public Map<String, JsonValue> members() {
    if (value instanceof Members members) {
      return members.map();
    }
    throw isNot("an object");
  }

  public List<JsonValue> items() {
    if (value instanceof Items items) {
      return items.list();
    }
    throw isNot("an array");
  }

  /** The members of an object, or the items of an array; otherwise none. */
  public Collection<JsonValue> parts() {
    return value instanceof Members members
        ? members.map().values()
        : value instanceof Items items ? items.list() : List.of();
  }

  public String text() {
    if (value instanceof String text) {
      return text;
    }
    throw isNot("a string");
  }

  public double number() {
    if (value instanceof Numeral numeral) {
      return Double.parseDouble(numeral.text());
    }
    throw isNot("a number");
  }

  /** A whole number from 0. */
  public int count() {
    if (number() < 0 || number() != (int) number()) {
      throw isNot("a whole number from 0 that fits 32 bits");
    }
    return (int) number();
  }

  /** Whether it is an object with such a member. */
  public boolean has(String name) {
    return value instanceof Members members
        && members.map().containsKey(name)
        && get(name).value != null;
  }

  public JsonValue get(String name) {
    JsonValue member = members().get(name);
    if (member == null) {
      throw error("\"" + name + "\" is missing" + inKey());
    }
    return member;
  }

  /** The items of a member; none if it is absent. */
  public List<JsonValue> list(String name) {
    return members().containsKey(name) && has(name) ? get(name).items() : List.of();
  }

  /** Whether a member is there and true. */
  public boolean isSet(String name) {
    if (has(name) && !(get(name).value instanceof Boolean)) {
      throw get(name).isNot("true or false");
    }
    return has(name) && Boolean.TRUE.equals(get(name).value);
  }

  /** Refuses a member that could change its meaning unseen. Comments and x- extensions cannot. */
  public JsonValue only(String... known) {
    for (Map.Entry<String, JsonValue> member : members().entrySet()) {
      String name = member.getKey();
      if (!Arrays.asList(known).contains(name)
          && !name.equals("comment")
          && !name.startsWith("x-")) {
        String fault = "\"" + name + "\" is not supported" + inKey();
        throw member.getValue().error(fault + "; remove it, or mend its spelling");
      }
    }
    return this;
  }
}
