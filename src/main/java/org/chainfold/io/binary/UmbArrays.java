package org.chainfold.io.binary;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.BitSet;
import java.util.Map;
import java.util.stream.IntStream;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Numbers;
import org.chainfold.io.text.Fields;
import org.chainfold.language.JsonValue;
import org.jspecify.annotations.Nullable;

/** The headerless, little-endian arrays of a UMB archive. One that is absent is all zeros. */
record UmbArrays(Map<String, byte[]> members) {
  private static final int WORD = 64;

  static InputException damaged(String name, String fault) {
    return new InputException(name + " " + fault + "; export the model again");
  }

  /** Its bytes, if it is there and holds so many items of a size; a bit set may be padded. */
  @Nullable ByteBuffer bytes(String name, long count, long bits) {
    byte[] bytes = members.get(name);
    double needed = Math.ceil((double) count * bits / Byte.SIZE);
    if (bytes != null
        && (bytes.length < needed || bytes.length >= needed + (bits == 1 ? Long.BYTES : 1))) {
      throw damaged(
          name,
          "has %s bytes, but index.json promises %s"
              .formatted(Numbers.count(bytes.length), Numbers.plain(needed)));
    }
    return bytes == null ? null : ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  BitSet bits(String name, int count) {
    ByteBuffer bytes = bytes(name, count, 1);
    return bytes == null ? new BitSet() : BitSet.valueOf(bytes).get(0, count);
  }

  /** Whole numbers below a limit. */
  int[] indices(String name, int count, long limit) {
    ByteBuffer bytes = bytes(name, count, WORD);
    int[] indices = new int[count];
    for (int i = 0; bytes != null && i < count; i++) {
      long value = bytes.getLong(Long.BYTES * i);
      if (value < 0 || value >= limit) {
        throw damaged(
            name, "holds " + Long.toUnsignedString(value) + ", which is not below " + limit);
      }
      indices[i] = (int) value;
    }
    return indices;
  }

  /** Where the parts of each item begin; without the array, each has one. */
  int[] offsets(String name, int items, int parts) {
    int[] offsets =
        members.containsKey(name)
            ? indices(name, items + 1, parts + 1L)
            : IntStream.rangeClosed(0, items).toArray();
    if (offsets[0] != 0
        || offsets[items] != parts
        || IntStream.range(0, items).anyMatch(i -> offsets[i] > offsets[i + 1])) {
      throw damaged(name, "does not rise from 0 to " + parts + ", or is missing");
    }
    return offsets;
  }

  /** Finite numbers, of a type as the index describes it. */
  double[] numbers(String name, int count, JsonValue type) {
    String kind = type.get("type").text();
    int bits =
        type.has("size") ? type.get("size").count() : kind.equals("rational") ? 2 * WORD : WORD;
    if (kind.endsWith("-interval")) {
      throw new InputException(
          "intervals make an interval model, not a Markov chain; choose one value in each");
    } else if (!(kind.equals("rational")
        ? bits > 0 && bits % (2 * WORD) == 0
        : kind.equals("double")
            ? bits == WORD
            : kind.matches("u?int") && bits > 0 && bits % Byte.SIZE == 0)) {
      throw new InputException(
          "numbers of the type %s and %s bits are not supported; export doubles"
              .formatted(Fields.shown(kind), bits));
    }
    ByteBuffer bytes = bytes(name, count, bits);
    double[] values = new double[count];
    int size = bits / Byte.SIZE;
    for (int i = 0; bytes != null && i < count; i++) {
      values[i] =
          switch (kind) {
            case "double" -> bytes.getDouble(size * i);
            case "rational" ->
                quotient(
                    whole(bytes, size * i, size / 2, true),
                    whole(bytes, size * i + size / 2, size / 2, false));
            default -> whole(bytes, size * i, size, kind.equals("int")).doubleValue();
          };
      if (!Double.isFinite(values[i])) {
        throw damaged(name, "holds " + values[i] + " at place " + i);
      }
    }
    return values;
  }

  private static BigInteger whole(ByteBuffer bytes, int from, int length, boolean isSigned) {
    byte[] highFirst = new byte[length];
    for (int i = 0; i < length; i++) {
      highFirst[length - 1 - i] = bytes.get(from + i);
    }
    return isSigned ? new BigInteger(highFirst) : new BigInteger(1, highFirst);
  }

  private static double quotient(BigInteger numerator, BigInteger denominator) {
    return denominator.signum() == 0
        ? Double.NaN
        : new BigDecimal(numerator)
            .divide(new BigDecimal(denominator), MathContext.DECIMAL128)
            .doubleValue();
  }
}
