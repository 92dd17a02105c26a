package org.chainfold.io.binary;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.StringJoiner;
import org.chainfold.chain.Valuations;
import org.chainfold.io.packed.Packaging;
import org.chainfold.io.text.Reading;
import org.chainfold.language.JsonValue;

/** The valuations of a UMB file, whose fields are packed from the least significant bit. */
final class UmbValuations {
  private static final String FILE = "valuations/states/valuations.bin";

  private record Field(int bit, int size, boolean isSigned, long offset) {}

  private UmbValuations() {}

  /** None, unless all states have the same variables and each is a bool or a 32-bit int. */
  static Valuations of(JsonValue description, UmbArrays arrays, int states, Reading reading) {
    List<JsonValue> classes = description.list("classes");
    List<String> names = new ArrayList<>();
    List<Field> fields = new ArrayList<>();
    BitSet booleans = new BitSet();
    int bits = 0;
    for (JsonValue item :
        classes.size() == 1 ? classes.get(0).list("variables") : List.<JsonValue>of()) {
      if (item.has("padding")) {
        bits += Math.min(item.get("padding").count(), 1 << 16);
        continue;
      }
      JsonValue type = item.get("type");
      String kind = type.get("type").text();
      int size = type.has("size") ? type.get("size").count() : kind.equals("bool") ? 1 : Long.SIZE;
      String name = item.get("name").text();
      if (!kind.matches("bool|u?int")
          || size > Long.SIZE
          || item.isSet("is-optional")
          || names.contains(name)) {
        return none(reading);
      }
      booleans.set(names.size(), kind.equals("bool"));
      names.add(name);
      long offset = item.has("offset") ? (long) item.get("offset").number() : 0;
      fields.add(new Field(bits, size, kind.equals("int"), offset));
      bits += size;
    }
    if (names.isEmpty()) {
      return none(reading);
    } else if (bits % Byte.SIZE != 0) {
      throw UmbArrays.damaged("index.json", "describes a valuation that fills no whole bytes");
    }
    Packaging.requireRoom(4.0 * states * names.size(), Packaging.mostHeld());
    ByteBuffer bytes = arrays.bytes(FILE, states, bits);
    int[] all = new int[states * names.size()];
    for (int i = 0; i < all.length; i++) {
      Field field = fields.get(i % fields.size());
      long stored = bytes == null ? 0 : read(bytes, (long) bits * (i / fields.size()), field);
      long value =
          booleans.get(i % fields.size()) ? (stored == 0 ? 0 : 1) : stored + field.offset();
      if (value != (int) value || (stored < 0 && !field.isSigned())) {
        return none(reading);
      }
      all[i] = (int) value;
    }
    return new Valuations.Listed(names, booleans, all);
  }

  private static Valuations none(Reading reading) {
    reading.note(
        "The valuations were left out, as only the same bools and 32-bit ints in every state are"
            + " read.");
    return Valuations.NONE;
  }

  private static long read(ByteBuffer bytes, long record, Field field) {
    long value = 0;
    for (int i = 0; i < field.size(); i++) {
      long bit = record + field.bit() + i;
      value |= (long) ((bytes.get((int) (bit >> 3)) >> (bit & 7)) & 1) << i;
    }
    int spare = Long.SIZE - field.size();
    return field.isSigned() ? (value << spare) >> spare : value;
  }

  /** A state as PRISM shows it. */
  static String show(Valuations valuations, int state) {
    int[] values = new int[valuations.variables().size()];
    valuations.read(state, values);
    StringJoiner text = new StringJoiner(",", "(", ")");
    for (int i = 0; i < values.length; i++) {
      String value =
          valuations.isBoolean(i) ? Boolean.toString(values[i] != 0) : Integer.toString(values[i]);
      text.add(valuations.variables().get(i) + "=" + value);
    }
    return text.toString();
  }
}
