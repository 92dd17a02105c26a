package org.chainfold.io.binary;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Numbers;

/** One array in NumPy's .npy format, of real or whole numbers or of text. */
final class NpyArray {
  private static final Pattern TYPE =
      Pattern.compile("'descr'\\s*:\\s*'([<>|=])([a-zA-Z])(\\d{0,4})[^']*'");
  private static final Pattern SHAPE = Pattern.compile("'shape'\\s*:\\s*\\(([\\dL,\\s]*)\\)");
  private static final Pattern ORDER = Pattern.compile("'fortran_order'\\s*:\\s*(True|False)");
  private static final int MAX_DIGITS = 9;

  private final String name;
  private final ByteBuffer data;
  private final char kind;
  private final int width;
  private final int[] shape;
  private final boolean isColumnMajor;

  /** Reads the header; the name is for messages. */
  NpyArray(String name, byte[] bytes) {
    this.name = name;
    ByteBuffer all = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    if (bytes.length < 12
        || !new String(bytes, 0, 6, StandardCharsets.ISO_8859_1).equals("\u0093NUMPY")) {
      throw damaged();
    }
    int start = bytes[6] == 1 ? 10 : 12;
    int length = bytes[6] == 1 ? Short.toUnsignedInt(all.getShort(8)) : all.getInt(8);
    if (length < 0 || length > bytes.length - start) {
      throw damaged();
    }
    String header = new String(bytes, start, length, StandardCharsets.ISO_8859_1);
    Matcher type = TYPE.matcher(header);
    Matcher sizes = SHAPE.matcher(header);
    Matcher order = ORDER.matcher(header);
    if (!sizes.find() || !order.find()) {
      throw damaged();
    }
    boolean isPlain = type.find();
    kind = isPlain ? type.group(2).charAt(0) : 'V';
    width = isPlain && !type.group(3).isEmpty() ? Integer.parseInt(type.group(3)) : 0;
    isColumnMajor = order.group(1).equals("True");
    shape =
        Arrays.stream(sizes.group(1).split("[L,\\s]+", -1))
            .filter(size -> !size.isEmpty())
            .mapToInt(
                size -> size.length() > MAX_DIGITS ? Integer.MAX_VALUE : Integer.parseInt(size))
            .toArray();
    ByteOrder endianness =
        isPlain && type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    data = all.position(start + length).slice().order(endianness);
    if (isNumeric()
        && Arrays.stream(shape).asDoubleStream().reduce(width, (a, b) -> a * b) != data.limit()) {
      throw damaged();
    }
  }

  InputException damaged() {
    return new InputException(name + " is damaged or cut short; save it again");
  }

  boolean isNumeric() {
    return kind == 'f'
        ? width == 4 || width == 8
        : (kind == 'i' || kind == 'u') && width <= 8 && Integer.bitCount(width) == 1;
  }

  boolean isText() {
    return kind == 'S' || kind == 'U';
  }

  /** This array, if it holds numbers. */
  NpyArray numeric() {
    if (!isNumeric()) {
      String held =
          switch (kind) {
            case 'O' -> "Python objects, which are never unpickled";
            case 'c' -> "complex numbers";
            case 'b' -> "truth values";
            case 'S', 'U' -> "text";
            default -> "no plain numbers of 32 or 64 bits";
          };
      throw new InputException(
          name
              + " holds "
              + held
              + "; save it with dtype float64, or a sparse matrix with scipy.sparse.save_npz");
    }
    return this;
  }

  int[] shape() {
    return shape;
  }

  int length() {
    return data.limit() / width;
  }

  /** The text of a scalar. */
  String text() {
    return StandardCharsets.ISO_8859_1.decode(data.duplicate()).toString().replace("\0", "");
  }

  /** A number, counted as if the last index ran fastest. */
  double get(long index) {
    if (index < 0 || index >= length()) {
      throw damaged();
    }
    int at = (isColumnMajor ? columnMajor((int) index) : (int) index) * width;
    if (kind == 'f') {
      return width == 8 ? data.getDouble(at) : data.getFloat(at);
    }
    long whole =
        switch (width) {
          case 1 -> data.get(at);
          case 2 -> data.getShort(at);
          case 4 -> data.getInt(at);
          default -> data.getLong(at);
        };
    return kind == 'u' && whole < 0 ? (double) whole + Math.scalb(1.0, 8 * width) : (double) whole;
  }

  private int columnMajor(int index) {
    int place = 0;
    int rest = index;
    for (int axis = shape.length - 1; axis >= 0; axis--) {
      place = place * shape[axis] + rest % shape[axis];
      rest /= shape[axis];
    }
    return place;
  }

  /** A whole number from 0 and below a limit. */
  int index(long at, long limit) {
    double value = get(at);
    if (!(value >= 0 && value < limit) || value != (int) value) {
      throw new InputException(
          "%s holds %s, which is no index below %s; save it again"
              .formatted(name, Numbers.plain(value), limit));
    }
    return (int) value;
  }
}
