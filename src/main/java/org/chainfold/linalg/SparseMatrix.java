package org.chainfold.linalg;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.chainfold.linalg.Matrix.EntryVisitor;

/** An immutable matrix in compressed rows, with ascending columns and no stored zeros. */
public final class SparseMatrix implements Matrix {
  private static final int LONGEST_INSERTED = 48;
  private static final int MOST_DIGIT_BITS = 11;

  /** The most roundings that a term passes in {@link #timesColumn}; longer sums are compensated. */
  @Internal public static final int COLUMN_ROUNDINGS = 16;

  private final int columns;
  private final int[] start;
  private final int[] column;
  private final double[] value;

  /** Takes over arrays that already are in this form. */
  @Internal
  public SparseMatrix(int columns, int[] start, int[] column, double[] value) {
    this.columns = columns;
    this.start = start;
    this.column = column;
    this.value = value;
  }

  /** Starts a matrix of the given shape. */
  public static Builder builder(int rows, int columns) {
    return new Builder(rows, columns);
  }

  /** Copies a rectangular array. */
  public static SparseMatrix of(double[][] rows) {
    Builder builder = builder(rows.length, rows.length == 0 ? 0 : rows[0].length);
    for (int row = 0; row < rows.length; row++) {
      for (int column = 0; column < rows[row].length; column++) {
        builder.add(row, column, rows[row][column]);
      }
    }
    return builder.build();
  }

  /**
   * Copies compressed rows, as SciPy's {@code indptr}, {@code indices} and {@code data} are. The
   * columns of a row may come in any order, and repeated ones add up.
   */
  public static SparseMatrix ofRows(int columns, int[] starts, int[] indices, double[] values) {
    boolean isValid =
        starts.length > 0
            && starts[0] == 0
            && starts[starts.length - 1] == indices.length
            && indices.length == values.length
            && IntStream.range(1, starts.length).allMatch(row -> starts[row - 1] <= starts[row])
            && Arrays.stream(indices).allMatch(index -> index >= 0 && index < columns);
    if (!isValid) {
      throw new IllegalArgumentException(
          "the starts must rise from 0 to the number of values, and each value needs an index below"
              + " "
              + columns);
    }
    return ofUnsortedRows(columns, starts.clone(), indices.clone(), values.clone());
  }

  /** A copy of each row's {@link #start}, and then the number of entries. */
  public int[] starts() {
    return start.clone();
  }

  /** A copy of each entry's {@link #column}. */
  public int[] indices() {
    return Arrays.copyOf(column, entries());
  }

  /** A copy of each entry's {@link #value}. */
  public double[] values() {
    return Arrays.copyOf(value, entries());
  }

  /** Any matrix in this form. */
  @Internal
  public static SparseMatrix copyOf(Matrix matrix) {
    if (matrix instanceof SparseMatrix sparse) {
      return sparse;
    }
    int[] start = new int[matrix.rows() + 1];
    matrix.forEach((row, column, value) -> start[row + 1]++);
    Vectors.accumulate(start);
    int[] columns = new int[start[matrix.rows()]];
    double[] values = new double[columns.length];
    int[] next = {0};
    matrix.forEach(
        (row, column, value) -> {
          columns[next[0]] = column;
          values[next[0]++] = value;
        });
    return new SparseMatrix(matrix.columns(), start, columns, values);
  }

  @Override
  public int rows() {
    return start.length - 1;
  }

  @Override
  public int columns() {
    return columns;
  }

  /** The number of stored entries. */
  public int entries() {
    return start[rows()];
  }

  /** The number of a row's first entry; its entries end where those of the next row start. */
  public int start(int row) {
    return start[row];
  }

  /** The column of a numbered entry. */
  public int column(int entry) {
    return column[entry];
  }

  /** The value of a numbered entry. */
  public double value(int entry) {
    return value[entry];
  }

  /**
   * Each {@link #start}, not to be changed. A pass over the arrays themselves is several times
   * faster than one through calls, until it is fully compiled.
   */
  @Internal
  public int[] startArray() {
    return start;
  }

  /** Each {@link #column}, not to be changed. */
  @Internal
  public int[] columnArray() {
    return column;
  }

  /** Each {@link #value}, not to be changed. */
  @Internal
  public double[] valueArray() {
    return value;
  }

  /** The number of the entry at a place, or a negative number if there is none. */
  @Internal
  public int find(int row, int wanted) {
    return Arrays.binarySearch(column, start[row], start[row + 1], wanted);
  }

  @Override
  public double get(int row, int wanted) {
    int entry = find(row, Objects.checkIndex(wanted, columns));
    return entry < 0 ? 0 : value[entry];
  }

  @Override
  public void forEach(EntryVisitor visitor) {
    for (int row = 0; row < rows(); row++) {
      for (int entry = start[row]; entry < start[row + 1]; entry++) {
        visitor.visit(row, column[entry], value[entry]);
      }
    }
  }

  /** Whether another is the same matrix, to the last bit. */
  @Internal
  public boolean hasSameEntries(SparseMatrix other) {
    return Arrays.equals(start, other.start)
        && Arrays.equals(column, 0, entries(), other.column, 0, entries())
        && Arrays.equals(value, 0, entries(), other.value, 0, entries());
  }

  /** The sum of a row, accurate to its last bit or so. */
  @Internal
  public double rowSum(int row) {
    return Vectors.sum(value, start[row], start[row + 1]);
  }

  /** Sets y to the product of this matrix and the column vector x. */
  @Internal
  public void timesColumn(double[] x, double[] y) {
    for (int row = 0; row < rows(); row++) {
      double sum = 0;
      double lost = 0;
      boolean isLong = start[row + 1] - start[row] > COLUMN_ROUNDINGS;
      for (int entry = start[row]; entry < start[row + 1]; entry++) {
        double term = value[entry] * x[column[entry]];
        double next = sum + term;
        lost += isLong ? Vectors.lostInSum(sum, term, next) : 0;
        sum = next;
      }
      y[row] = sum + lost;
    }
  }

  /** Adds the product of the row vector x and this matrix to y, without compensation. */
  @Internal
  public void addRowTimes(double[] x, double[] y) {
    for (int row = 0; row < x.length; row++) {
      for (int entry = start[row]; entry < start[row + 1]; entry++) {
        y[column[entry]] += x[row] * value[entry];
      }
    }
  }

  /** The matrix with rows and columns exchanged. */
  public SparseMatrix transpose() {
    int[] starts = new int[columns + 1];
    for (int entry = 0, end = entries(); entry < end; entry++) {
      starts[column[entry] + 1]++;
    }
    Vectors.accumulate(starts);
    int[] next = Arrays.copyOf(starts, columns);
    int[] sources = new int[entries()];
    double[] values = new double[entries()];
    for (int row = 0; row < rows(); row++) {
      for (int entry = start[row]; entry < start[row + 1]; entry++) {
        int place = next[column[entry]]++;
        sources[place] = row;
        values[place] = value[entry];
      }
    }
    return new SparseMatrix(rows(), starts, sources, values);
  }

  /** Takes over rows in any column order: sorts them, adds repeated entries and drops zeros. */
  @Internal
  public static SparseMatrix ofUnsortedRows(
      int columns, int[] start, int[] column, double[] value) {
    int kept = 0;
    for (int row = 0; row + 1 < start.length; row++) {
      int from = start[row];
      int to = start[row + 1];
      start[row] = kept;
      if (kept == from && isTidy(column, value, from, to)) {
        kept = to;
      } else {
        sortByColumn(column, value, from, to);
        kept = merge(column, value, from, to, kept);
      }
    }
    start[start.length - 1] = kept;
    boolean wasteful = kept < column.length - column.length / 8;
    return wasteful
        ? new SparseMatrix(columns, start, Arrays.copyOf(column, kept), Arrays.copyOf(value, kept))
        : new SparseMatrix(columns, start, column, value);
  }

  private static boolean isTidy(int[] column, double[] value, int from, int to) {
    int last = -1;
    for (int entry = from; entry != to; last = column[entry++]) {
      if (column[entry] <= last || value[entry] == 0) {
        return false;
      }
    }
    return true;
  }

  /** Moves a sorted row to a place, with one entry for each column; returns where it then ends. */
  private static int merge(int[] column, double[] value, int from, int to, int place) {
    int kept = place;
    for (int first = from, end = from + 1; first < to; first = end++) {
      while (end < to && column[end] == column[first]) {
        end++;
      }
      double sum = end == first + 1 ? value[first] : Vectors.sum(value, first, end);
      if (sum != 0) {
        column[kept] = column[first];
        value[kept++] = sum;
      }
    }
    return kept;
  }

  /** Sorts the entries of one row. */
  @Internal
  public static void sortByColumn(int[] column, double[] value, int from, int to) {
    if (to - from > LONGEST_INSERTED) {
      sortByDigits(column, value, from, to);
      return;
    }
    for (int i = from + 1; i < to; i++) {
      int index = column[i];
      double weight = value[i];
      int place = i;
      for (; place > from && column[place - 1] > index; place--) {
        column[place] = column[place - 1];
        value[place] = value[place - 1];
      }
      column[place] = index;
      value[place] = weight;
    }
  }

  private static void sortByDigits(int[] column, double[] value, int from, int to) {
    int bits = Math.min(MOST_DIGIT_BITS, 31 - Integer.numberOfLeadingZeros(to - from));
    int mask = (1 << bits) - 1;
    int differing = 0;
    for (int entry = from; entry < to; entry++) {
      differing |= column[entry] ^ column[from];
    }
    int[] columns = new int[to - from];
    double[] values = new double[to - from];
    for (int shift = 0; (long) differing >> shift != 0; shift += bits) {
      int[] next = new int[mask + 2];
      for (int entry = from; entry < to; entry++) {
        next[(column[entry] >> shift & mask) + 1]++;
      }
      Vectors.accumulate(next);
      for (int entry = from; entry < to; entry++) {
        int place = next[column[entry] >> shift & mask]++;
        columns[place] = column[entry];
        values[place] = value[entry];
      }
      System.arraycopy(columns, 0, column, from, to - from);
      System.arraycopy(values, 0, value, from, to - from);
    }
  }

  /** Collects entries in any order; those at the same place add up. */
  public static final class Builder {
    private final IntArrayList rowOf = new IntArrayList();
    private final IntArrayList columnOf = new IntArrayList();
    private final DoubleArrayList valueOf = new DoubleArrayList();
    private int rows;
    private int columns;

    private Builder(int rows, int columns) {
      this.rows = rows;
      this.columns = columns;
    }

    /** Makes the matrix at least {@code size} by {@code size}. */
    @Internal
    public Builder growTo(int size) {
      rows = Math.max(rows, size);
      columns = Math.max(columns, size);
      return this;
    }

    /** Adds to one entry. */
    public Builder add(int row, int column, double value) {
      Objects.checkIndex(row, rows);
      Objects.checkIndex(column, columns);
      if (value != 0) {
        rowOf.add(row);
        columnOf.add(column);
        valueOf.add(value);
      }
      return this;
    }

    /** The matrix so far. */
    public SparseMatrix build() {
      int count = rowOf.size();
      int[] start = new int[rows + 1];
      for (int i = 0; i < count; i++) {
        start[rowOf.getInt(i) + 1]++;
      }
      Vectors.accumulate(start);
      int[] next = Arrays.copyOf(start, rows);
      int[] column = new int[count];
      double[] value = new double[count];
      for (int i = 0; i < count; i++) {
        int place = next[rowOf.getInt(i)]++;
        column[place] = columnOf.getInt(i);
        value[place] = valueOf.getDouble(i);
      }
      return ofUnsortedRows(columns, start, column, value);
    }
  }
}
