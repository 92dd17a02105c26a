package org.chainfold.report;

import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.chainfold.chain.Numbers;

/** Maps values to coordinates, with round ticks, on a linear or a log scale. */
record Axis(double low, double high, double step, boolean logarithmic, double from, double to) {

  // Data that pass a tick by less than this share of a step do not extend the axis.
  private static final double UNSEEN = 1e-3;

  static Axis over(
      DoubleStream values, boolean logarithmic, double from, double to, int mostTicks) {
    DoubleSummaryStatistics range =
        values
            .filter(Double::isFinite)
            .map(value -> logarithmic ? Math.log10(value) : value)
            .summaryStatistics();
    double least = range.getCount() == 0 ? 0 : range.getMin();
    double most = range.getCount() == 0 ? 1 : range.getMax();
    // A line that hardly moves is shown flat above 0, and not as its last digits.
    if (!logarithmic && most - least <= 1e-4 * Math.max(Math.abs(least), Math.abs(most))) {
      least = Math.min(0, least);
      most = least == 0 && most == 0 ? 1 : Math.max(0, most);
    }
    double span = Math.max(most - least, logarithmic ? 1 : 0);
    double decade = Math.pow(10, Math.floor(Math.log10(span / mostTicks)));
    double step =
        logarithmic
            ? Math.ceil((Math.ceil(most) - Math.floor(least) + 1e-9) / mostTicks)
            : DoubleStream.of(1, 2, 5, 10)
                .map(factor -> factor * decade)
                .filter(size -> span / size <= mostTicks)
                .findFirst()
                .orElse(span);
    double low = Math.floor(least / step + UNSEEN) * step;
    double high = Math.max(low + step, Math.ceil(most / step - UNSEEN) * step);
    return new Axis(low, high, step, logarithmic, from, to);
  }

  /** The same, but it ends at a value if it would pass it. */
  Axis upTo(double most) {
    double end = Math.min(high, logarithmic ? Math.log10(most) : most);
    return new Axis(
        Math.min(low, Math.ceil(end / step - 1.5) * step), end, step, logarithmic, from, to);
  }

  double place(double value) {
    double scaled = logarithmic ? Math.log10(value) : value;
    return from + (to - from) * (Math.max(low, Math.min(high, scaled)) - low) / (high - low);
  }

  /** The ticks' values; a log axis of one or two decades gets 2 and 5 as well. */
  double[] ticks() {
    DoubleStream main =
        IntStream.rangeClosed(0, (int) ((high - low) / step + UNSEEN))
            .mapToDouble(i -> low + i * step);
    if (!logarithmic) {
      return main.toArray();
    }
    return main.flatMap(
            power ->
                (high - low <= 2 && power < high ? DoubleStream.of(1, 2, 5) : DoubleStream.of(1))
                    .map(f -> f * Math.pow(10, power)))
        .filter(tick -> Math.log10(tick) <= high + UNSEEN)
        .toArray();
  }

  String label(double tick) {
    long power = Math.round(Math.log10(tick));
    return logarithmic && high - low > 2 && Math.abs(power) > 2
        ? "1e" + power
        : Numbers.significant(!logarithmic && Math.abs(tick) < 1e-6 * step ? 0 : tick, 6);
  }
}
