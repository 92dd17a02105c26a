package org.chainfold.drift;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A box of valuations, each variable from its low end to its high one. An end may be infinite. */
record Cell(double[] low, double[] high) {
  static Cell at(int[] values) {
    double[] point = Arrays.stream(values).asDoubleStream().toArray();
    return new Cell(point, point.clone());
  }

  Cell with(int variable, double from, double to) {
    Cell other = new Cell(low.clone(), high.clone());
    other.low[variable] = from;
    other.high[variable] = to;
    return other;
  }

  boolean isEmpty() {
    return IntStream.range(0, low.length).anyMatch(variable -> low[variable] > high[variable]);
  }

  /** The corner from which a variable's values are counted: the low end if that is finite. */
  double origin(int variable) {
    return Double.isFinite(low[variable]) ? low[variable] : high[variable];
  }

  int[] corner() {
    return IntStream.range(0, low.length).map(variable -> (int) origin(variable)).toArray();
  }

  /** The parts up to a value of a variable, and beyond it. */
  List<Cell> cut(int variable, double value) {
    double last = Math.max(low[variable], Math.min(high[variable] - 1, Math.floor(value)));
    return List.of(with(variable, low[variable], last), with(variable, last + 1, high[variable]));
  }
}
