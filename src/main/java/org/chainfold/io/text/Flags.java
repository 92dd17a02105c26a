package org.chainfold.io.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Weights;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/**
 * What the user says about a matrix or table, where the file leaves it open.
 *
 * @param columns those of a list's source, target and weight, by title or from 1; or none. Without
 *     a weight, each row counts 1
 * @param sheet that of a workbook, or the array of an archive; or empty
 */
@Internal
public record Flags(
    @Nullable ChainType type,
    @Nullable Weights weights,
    List<String> columns,
    boolean transpose,
    boolean rescale,
    String sheet,
    Additions additions) {
  /** No flags: the file alone decides. */
  public static final Flags NONE =
      new Flags(null, null, List.of(), false, false, "", Additions.NONE);

  /** Refuses flags that cannot hold together. */
  public Flags {
    columns = columns.stream().map(String::strip).toList();
    if (type != null && weights != null && weights.type() != type) {
      throw new InputException(
          "--weights %s makes a %s, but --type says %s; leave out --type"
              .formatted(word(weights), weights.type(), type));
    } else if (!columns.isEmpty()
        && (columns.size() < 2 || columns.size() > 3 || columns.contains(""))) {
      throw new InputException(
          "--columns takes three titles or numbers, as in from,to,rate or 1,2,3, or two for a list"
              + " of observed moves, not "
              + Fields.shown(String.join(",", columns)));
    } else if (columns.size() == 2
        && (type == ChainType.CTMC || (weights != null && weights != Weights.COUNTS))) {
      throw new InputException(
          "--columns FROM,TO counts the rows, which makes a DTMC; name a column of weights too, or"
              + " leave out "
              + (weights == null ? "--type" : "--weights"));
    }
  }

  /** The same with other additions. */
  public Flags with(Additions others) {
    return new Flags(type, weights, columns, transpose, rescale, sheet, others);
  }

  /** Whether each row of a list is one observed move. */
  public boolean countsRows() {
    return columns.size() == 2;
  }

  /** The same with another sheet. */
  public Flags withSheet(String name) {
    return new Flags(type, weights, columns, transpose, rescale, name, additions);
  }

  /** A choice as it is typed. */
  public static String word(Enum<?> choice) {
    return choice.name().toLowerCase(Locale.ROOT);
  }

  /** The flags as arguments of a command. */
  public List<String> arguments() {
    List<String> words = new ArrayList<>();
    words.addAll(type == null ? List.of() : List.of("--type", word(type)));
    words.addAll(weights == null ? List.of() : List.of("--weights", word(weights)));
    words.addAll(columns.isEmpty() ? List.of() : List.of("--columns", String.join(",", columns)));
    words.addAll(transpose ? List.of("--transpose") : List.of());
    words.addAll(rescale ? List.of("--rescale") : List.of());
    words.addAll(sheet.isEmpty() ? List.of() : List.of("--sheet=" + sheet));
    words.addAll(additions.arguments());
    return words;
  }
}
